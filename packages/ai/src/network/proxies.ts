import { BlockList, isIP } from 'node:net';
import { unescape } from 'node:querystring';
import type { Environment, Logger } from '@maxiter/core';

export interface Proxy {
  /** The variable that names it. */
  variable: string;
  origin: string;
  authorization: string | undefined;
}

/** Reads the variables as curl does, and gives the function that finds a URL's proxy. */
export function proxiesOf(environment: Environment, logger: Logger) {
  const read = (...names: string[]) =>
    names
      .flatMap((name) => [name, name.toUpperCase()])
      .map((variable) => ({ variable, text: environment.get(variable)?.trim() ?? '' }))
      .find(({ text }) => text);

  function proxyOf(name: string): Proxy | undefined {
    const { variable, text } = read(name, 'all_proxy') ?? {};
    if (!variable || !text) return undefined;
    const url = URL.parse(text.includes('://') ? text : `http://${text}`);
    if (!url || !/^https?:$/.test(url.protocol)) {
      logger.warn(
        `${variable} names no HTTP proxy, so requests go without one. Give a URL such as http://proxy.example.com:3128.`,
        { code: 'MX_HTTP_PROXY' },
      );
      return undefined;
    }
    const login = Buffer.from(unescape(`${url.username}:${url.password}`)).toString('base64');
    const authorization = url.username || url.password ? `Basic ${login}` : undefined;
    return { variable, origin: url.origin, authorization };
  }

  const [plain, secure] = [proxyOf('http_proxy'), proxyOf('https_proxy')];
  const exceptions = (read('no_proxy')?.text.match(/[^\s,]+/g) ?? []).map(exceptionOf);
  return (url: URL): Proxy | undefined => {
    const [proxy, usualPort] = url.protocol === 'https:' ? [secure, '443'] : [plain, '80'];
    const excepted = (matches: Exception) => matches(bare(url.hostname), url.port || usualPort);
    return proxy && !exceptions.some(excepted) ? proxy : undefined;
  };
}

type Exception = (host: string, port: string) => boolean;

const bare = (host: string) => host.replace(/^\*?\.|\.$|[[\]]/g, '').toLowerCase();
const familyOf = (address: string) => (isIP(address) === 6 ? 'ipv6' : 'ipv4');

/** One item of `NO_PROXY`. curl knows neither `*.` nor a port, but most other programs do. */
function exceptionOf(item: string): Exception {
  if (item === '*') return () => true;
  const [, name = item, only] = /^([^:]+|\[.+\]):(\d+)$/.exec(item) ?? [];
  const [wanted = '', bits] = bare(name).split('/');
  let matches = (host: string) => !isIP(host) && `.${host}`.endsWith(`.${wanted}`);
  if (isIP(wanted)) {
    const range = new BlockList();
    const most = isIP(wanted) === 6 ? 128 : 32;
    const prefix = Number(/^\d+$/.exec(bits ?? String(most))?.[0]);
    if (prefix <= most) range.addSubnet(wanted, prefix, familyOf(wanted));
    matches = (host) => range.check(host, familyOf(host));
  }
  return (host, port) => (!only || only === port) && matches(host);
}
