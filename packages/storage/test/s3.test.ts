import { execFileSync } from 'node:child_process';
import { hash, randomBytes } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { getCACertificates, setDefaultCACertificates } from 'node:tls';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { boot, on, picture } from './harness.ts';
import { s3, TEST_SEAWEEDFS, TEST_TINYPROXY, tinyproxy } from './servers.ts';

const LARGE = randomBytes(24_000_000);
const digest = (chunks) => hash('sha1', Buffer.concat(chunks));

describe.runIf(TEST_SEAWEEDFS)('S3', () => {
  it('stores a page so that the bucket itself serves it as a download', async () => {
    const { disk, send, prefix } = await on(s3);
    const headOf = (name) => send('HeadObject', { Key: `${prefix}/public/club/${name}` });
    for (const name of ['a.html', 'a.svg']) {
      await disk.put(`public/${name}`, '<script>1</script>');
      expect((await headOf(name)).ContentDisposition).toBe('attachment');
    }
    // SeaweedFS keeps the source's type, whatever a copy asks for.
    await disk.put('public/b.txt', '<script>1</script>');
    await disk.copy('public/b.txt', 'public/b.html');
    expect((await headOf('b.html')).ContentType).toMatch(
      /^(application\/octet-stream|text\/plain)/,
    );
  });

  it('sends the browser to a presigned URL if it is direct, and answers HEAD itself', async () => {
    const { disk, ask, endpoint } = await on(s3, '&direct=true');
    await disk.put('a.txt', 'from the bucket');
    const url = disk.signedUrl('a.txt', { download: 'ü.txt' });
    const response = await ask(url);
    expect(response.url).toMatch(new RegExp(`^${endpoint}/.*X-Amz-Expires=300.*X-Amz-Signature=`));
    expect(response.headers.get('content-disposition')).toBe(
      "attachment; filename*=UTF-8''%C3%BC.txt",
    );
    expect(await response.text()).toBe('from the bucket');
    const head = await ask(url, { method: 'HEAD' });
    expect([head.status, head.headers.get('content-length')]).toEqual([200, '15']);
  });

  it('calls off an upload in parts whose source fails', async () => {
    const { disk, send, prefix } = await on(s3);
    const begun = async () =>
      ((await send('ListMultipartUploads')).Uploads ?? []).filter(({ Key }) =>
        Key.includes(prefix),
      );
    async function* source() {
      yield Buffer.alloc(6_000_000);
      await vi.waitFor(async () => expect(await begun()).toHaveLength(1), 10_000);
      throw new Error('The source broke');
    }
    await expect(disk.put('a.bin', source())).rejects.toThrow('The source broke');
    expect([await begun(), await disk.exists('a.bin')]).toEqual([[], false]);
  });

  it('does not take a wrong secret for a missing file', async () => {
    const { url } = await s3();
    const { disk } = await boot({ config: { url: url.replace('ada/secret', 'hush') } });
    await expect(disk.exists('a.txt')).rejects.toThrow(/could not look up "a.txt".*HTTP 403/);
  });

  it('keeps images without the right to list, and says once that old variants stay', async () => {
    const url = (await s3()).url.replaceAll(/\bada(?=[:/])/g, 'unlisting');
    const { disk, logs } = await boot({ config: { url }, level: 'warn' });
    await expect(Array.fromAsync(disk.list())).rejects.toThrow('HTTP 403');
    await disk.put('a.png', await picture(20, 20));
    const red = await disk.getBytes('a.png', { width: 10 });
    await disk.put('a.png', await picture(20, 20, '#00f'));
    expect(await disk.getBytes('a.png', { width: 10 })).not.toEqual(red);
    await disk.move('a.png', 'b.png');
    await disk.delete('b.png');
    expect(logs.filter(({ msg }) => msg.includes('Old variants stay'))).toHaveLength(1);
  });

  it('serves other calls beside 60 open downloads', async () => {
    const { disk } = await on(s3);
    await disk.put('large.bin', LARGE.subarray(0, 1_000_000));
    const streams = await Promise.all(
      Array.from({ length: 60 }, () => disk.getStream('large.bin')),
    );
    await disk.put('a.txt', 'a');
    expect(await disk.get('a.txt')).toBe('a');
    for (const stream of streams) stream.destroy();
  });

  it('gives a reader that pauses the whole file, and never parts of two', async () => {
    const { disk, url } = await on(s3);
    await disk.put('a.bin', LARGE);
    await disk.copy('a.bin', 'b.bin');
    const hasty = await boot({ config: { url, timeoutMs: 700 } });
    const [unread, begun, replaced] = await Promise.all(
      ['a.bin', 'a.bin', 'b.bin'].map((key) => hasty.disk.getStream(key)),
    );
    const range = await hasty.ask(disk.signedUrl('a.bin'), {
      headers: { range: 'bytes=5-22999999' },
    });
    const { value: first } = await begun.iterator({ destroyOnReturn: false }).next();
    await setTimeout(1600);
    await disk.put('b.bin', Buffer.alloc(LARGE.length));
    expect(digest(await unread.toArray())).toBe(digest([LARGE]));
    expect(digest([first, ...(await begun.toArray())])).toBe(digest([LARGE]));
    expect(digest([await range.bytes()])).toBe(digest([LARGE.subarray(5, 23_000_000)]));
    await expect(replaced.toArray()).rejects.toThrow('replaced while it was read');
  });
});

describe.runIf(TEST_SEAWEEDFS && TEST_TINYPROXY)('S3 behind a proxy', () => {
  it.each(['http', 'https'])('sends every part through it, over %s', async (scheme) => {
    const [{ url, port, securePort, cert }, proxy] = [await s3(), await tinyproxy()];
    const trusted = getCACertificates();
    setDefaultCACertificates([cert]);
    onTestFinished(() => setDefaultCACertificates(trusted));
    const endpoint = `${scheme}://127.0.0.1:${scheme === 'http' ? port : securePort}`;
    const { disk } = await boot({
      config: { url: url.replace(/(?<=endpoint=).*/, endpoint) },
      env: { [`${scheme.toUpperCase()}_PROXY`]: `http://${proxy.address}` },
    });
    const content = LARGE.subarray(0, 6_000_000);
    await disk.put('ü #1.bin', content);
    expect(digest([await disk.getBytes('ü #1.bin')])).toBe(digest([content]));
    const seen = scheme === 'http' ? /^PUT .*partNumber=1/ : /^CONNECT 127/;
    expect(proxy.requests()).toContainEqual(expect.stringMatching(seen));
  });

  it('takes it or goes past it as curl does', async () => {
    const [{ url, port }, { address, requests }] = [await s3(), await tinyproxy()];
    const cases = [
      ['127.0.0.1', { http_proxy: address }, true],
      ['127.0.0.1', { ALL_PROXY: `http://${address}` }, true],
      ['127.0.0.1', { HTTPS_PROXY: address }, false],
      ['127.0.0.1', { http_proxy: address, NO_PROXY: '*' }, false],
      ['127.0.0.1', { http_proxy: address, NO_PROXY: 'a.example, 127.0.0.1' }, false],
      ['127.0.0.1', { http_proxy: address, no_proxy: '127.0.0.0/8' }, false],
      ['127.0.0.1', { http_proxy: address, no_proxy: '127.1.0.0/16' }, true],
      ['localhost', { http_proxy: address, no_proxy: '.LOCALHOST' }, false],
      ['localhost', { http_proxy: address, no_proxy: 'host' }, true],
    ];
    async function isProxied(work) {
      const before = requests().length;
      await work();
      return requests().length > before;
    }
    for (const [host, env, expected] of cases) {
      const { disk } = await boot({ config: { url: url.replace('127.0.0.1', host) }, env });
      const curl = () =>
        execFileSync('curl', ['-qs', `http://${host}:${port}`], {
          env: { PATH: process.env.PATH, ...env },
        });
      const found = [await isProxied(curl), await isProxied(() => disk.exists('a.txt'))];
      expect([env, ...found]).toEqual([env, expected, expected]);
    }
  });

  it('warns of a proxy that it cannot use, without its password', async () => {
    const { url, port } = await s3();
    const env = { ALL_PROXY: `socks5://ada:hush@127.0.0.1:${port}` };
    const { disk, logs } = await boot({ config: { url }, env, level: 'warn' });
    expect(await disk.exists('a.txt')).toBe(false);
    expect(JSON.stringify(logs)).toContain('ignores ALL_PROXY');
    expect(JSON.stringify(logs)).not.toContain('hush');
  });
});
