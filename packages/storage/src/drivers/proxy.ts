import { BlockList, isIP } from 'node:net';

type Variable = (name: string) => string | undefined;

function isInRange(address: string, range: string): boolean {
  const [, network = '', bits] = /^(.*)\/(\d+)$/.exec(range) ?? [];
  const version = isIP(network);
  if (!version || version !== isIP(address) || Number(bits) > (version === 4 ? 32 : 128)) {
    return false;
  }
  const family = version === 4 ? 'ipv4' : 'ipv6';
  const list = new BlockList();
  list.addSubnet(network, Number(bits), family);
  return list.check(address, family);
}

/**
 * The proxy variables as curl reads them, in the form that Node's agents take. Node alone knows no
 * `ALL_PROXY`, no proxy without a scheme, and in `NO_PROXY` no subdomain of a bare name and no range.
 */
export function proxiesOf(
  variable: Variable,
  endpoint: string | undefined,
  unusable: (name: string) => void,
): Record<string, string | undefined> | undefined {
  const find = (...names: string[]) =>
    names.flatMap((name) => [name, name.toUpperCase()]).find((name) => variable(name)?.trim());
  const url = endpoint === undefined ? undefined : new URL(endpoint);
  const host = url?.hostname.replace(/^\[|\]$/g, '') ?? '';
  const exceptions = variable(find('no_proxy') ?? 'no_proxy')?.match(/[^\s,]+/g) ?? [];
  if (exceptions.some((each) => each === '*' || isInRange(host, each))) return undefined;

  const own = url?.protocol === 'http:' ? 'http_proxy' : 'https_proxy';
  const name = find(own, 'all_proxy');
  if (!name) return undefined;
  const given = variable(name)!.trim();
  const proxy = URL.parse(given.includes('://') ? given : `http://${given}`);
  if (!proxy || !/^https?:$/.test(proxy.protocol)) {
    unusable(name);
    return undefined;
  }
  // With a dot before it, Node matches both a name and its subdomains.
  const names = exceptions.map((each) => each.replace(/^\*?\.|\.$|[[\]]/g, ''));
  return { [own]: proxy.href, no_proxy: names.flatMap((each) => [each, `.${each}`]).join() };
}
