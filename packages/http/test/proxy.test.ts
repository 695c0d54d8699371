import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:https';
import { Readable } from 'node:stream';
import tls from 'node:tls';
import { promisify } from 'node:util';
import { freePort } from '@maxiter/presets/programs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { boot, failure, patiently, serve } from './harness.ts';
import { tinyproxy } from './tinyproxy.ts';

const run = promisify(execFile);
const clientWith = async (env, config) => (await boot(config, undefined, env)).client;
const wayOf = (res, req) => res.end(req.headers.via ? 'proxy' : 'direct');

it('names the proxy when it is down, without its password', async () => {
  const { url } = await serve();
  const client = await clientWith({ HTTP_PROXY: `me:hunter2@127.0.0.1:${await freePort()}` });
  const { code, message } = await failure(client.get(url));
  expect(code).toBe('MX_HTTP_NETWORK');
  expect(message).toContain('(ECONNREFUSED through the proxy in HTTP_PROXY)');
  expect(message).not.toContain('hunter2');
});

it('warns of a variable that names no HTTP proxy, and goes without', async () => {
  const { url } = await serve();
  const { client, logs } = await boot({}, undefined, { http_proxy: 'socks5://127.0.0.1:1080' });
  expect(await client.get(url).text()).toBe('ok');
  expect(logs.filter(({ code }) => code === 'MX_HTTP_PROXY')).toMatchObject([{ level: 'warn' }]);
});

describe.runIf(process.env.TEST_TINYPROXY)('behind a real proxy', () => {
  it('takes the way that curl takes', async () => {
    const [{ at }, { url }] = [await tinyproxy(), await serve(wayOf)];
    const named = url.replace('127.0.0.1', 'localhost');
    const http_proxy = `http://${at}`;
    const cases = [
      [url, { http_proxy }],
      [url, { http_proxy: at }],
      [url, { https_proxy: at }],
      [url, { ALL_PROXY: at }],
      [url, { http_proxy, no_proxy: 'other', NO_PROXY: '*' }],
      ...[
        '*',
        '127.0.0.1',
        'a, 127.0.0.1',
        '127.0.0.0/8',
        '10.0.0.0/8',
        '127.0.0.1/99',
        '0.0.1',
        '::1',
        'localhost',
      ].map((NO_PROXY) => [url, { http_proxy, NO_PROXY }]),
      ...['LOCALHOST', '.localhost', 'localhost.', 'host', '127.0.0.1'].map((no_proxy) => [
        named,
        { http_proxy, no_proxy },
      ]),
    ];
    const ways = new Set();
    for (const [target, env] of cases) {
      const { stdout } = await run('curl', ['-qsS', target], {
        env: { PATH: process.env.PATH, ...env },
      });
      const way = await (await clientWith(env)).get(target).text();
      expect({ env, way }).toEqual({ env, way: stdout });
      ways.add(way);
    }
    expect(ways).toEqual(new Set(['proxy', 'direct']));
  });

  it('chooses anew after a redirect, and sends a stream without a tunnel', async () => {
    const { at } = await tinyproxy('ConnectPort 443');
    const inner = await serve(wayOf);
    const outer = await serve((res, req) =>
      (req.method === 'GET' ? res.writeHead(302, { location: inner.url }) : res).end(),
    );
    const client = await clientWith({ HTTP_PROXY: at, NO_PROXY: new URL(inner.url).host });
    expect(await client.get(outer.url).text()).toBe('direct');
    await client.put(outer.url, {
      body: Readable.from(['a', 'b']),
      headers: { 'content-length': '2' },
    });
    const via = expect.stringContaining('tinyproxy');
    expect(outer.seen).toMatchObject([{ headers: { via } }, { headers: { via }, body: 'ab' }]);
  });

  it('signs in, tunnels HTTPS, and checks the certificate', async () => {
    const proxy = await tinyproxy('BasicAuth me pass-1');
    const options =
      'req -x509 -newkey ed25519 -nodes -keyout - -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
    const { stdout: pem } = await run('openssl', options.split(' '));
    const server = createServer({ key: pem, cert: pem }, (req, res) =>
      res.end(JSON.stringify(req.headers)),
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => server.close().closeAllConnections());
    const host = `127.0.0.1:${server.address().port}`;
    const get = async (env, url = `https://${host}`) =>
      (await clientWith(env, { retries: 0 })).get(url).json();
    const login = `http://me:pass%2D1@${proxy.at}`;

    expect((await failure(get({ HTTPS_PROXY: login }))).message).toContain('SELF_SIGNED');
    const trusted = tls.getCACertificates();
    tls.setDefaultCACertificates([pem.slice(pem.indexOf('-----BEGIN CERT'))]);
    onTestFinished(() => tls.setDefaultCACertificates(trusted));
    expect(await get({ HTTP_PROXY: proxy.at })).toMatchObject({ host });
    expect(await get({ HTTPS_PROXY: login })).not.toHaveProperty('proxy-authorization');
    await vi.waitFor(
      () => expect(proxy.asked()).toEqual([`CONNECT ${host}`, `CONNECT ${host}`]),
      patiently,
    );

    const plain = await serve((res) => res.end('1'));
    expect(await get({ HTTP_PROXY: login }, plain.url)).toBe(1);
    for (const url of [undefined, plain.url]) {
      const { message } = await failure(get({ ALL_PROXY: proxy.at }, url));
      expect(message).toContain('407 through the proxy in ALL_PROXY');
    }
  });
});
