import { once } from 'node:events';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { parse as parseDisposition } from 'content-disposition';
import * as fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { file, localUrl, redirect, sse } from '../src/index.ts';
import { asForm, folder, serve } from './harness.ts';

const answerOf = async (handler, init, options = {}) =>
  (await serve((r) => r.any('/', options, handler))).ask('/', init);

describe('results', () => {
  it.each([
    ['a string', () => '<b>', 200, 'text/plain; charset=utf-8', '<b>'],
    ['undefined', () => undefined, 204, null, ''],
    ['null', () => null, 200, 'application/json; charset=utf-8', 'null'],
    ['false', async () => false, 200, 'application/json; charset=utf-8', 'false'],
    [
      'a big integer',
      () => ({ n: 2n ** 64n }),
      200,
      'application/json; charset=utf-8',
      '{"n":"18446744073709551616"}',
    ],
    ['bytes', () => Buffer.from('ab'), 200, 'application/octet-stream', 'ab'],
    ['a Node stream', () => Readable.from(['a', 'b']), 200, 'application/octet-stream', 'ab'],
    ['a web stream', () => new Blob(['ab']).stream(), 200, 'application/octet-stream', 'ab'],
    ['a File', () => new File(['a,b'], 'x.csv'), 200, 'text/csv; charset=utf-8', 'a,b'],
    [
      'a Response',
      () => new Response('ab', { status: 202, headers: { 'content-type': 'a/b' } }),
      202,
      'a/b',
      'ab',
    ],
  ])('sends %s', async (_, handler, status, type, body) => {
    const response = await answerOf(handler);
    expect([response.status, response.headers.get('content-type'), await response.text()]).toEqual([
      status,
      type,
      body,
    ]);
  });

  it('lets no more leave than the output schema names, and blames a mismatch on the server', async () => {
    const output = z.object({ name: z.string() });
    expect(
      await (await answerOf(() => ({ name: 'a', hash: 'secret' }), {}, { output })).json(),
    ).toEqual({ name: 'a' });
    expect((await answerOf(async () => ({ name: 1 }), {}, { output })).status).toBe(500);
  });

  it('redirects with 302, or 303 after a form', async () => {
    const go = () => redirect('/café?q=a b&r=%2F');
    const [got, posted] = [await answerOf(go), await answerOf(go, asForm(''))];
    expect([got.status, posted.status, got.headers.get('location')]).toEqual([
      302,
      303,
      '/caf%C3%A9?q=a%20b&r=%2F',
    ]);
  });
});

describe('any text', () => {
  const text = fc.string({
    unit: fc.constantFrom(
      '/',
      '\\',
      '\r\n',
      '\t',
      ' ',
      'x-evil: 1',
      'other.example',
      'https:',
      '"',
      ';',
      ',',
      '%',
      '\0',
      'é😀',
      '\ud800',
      '.',
      '@',
    ),
  });

  it('stays on the site as a next parameter', () => {
    const property = fc.property(text, (next) => {
      const targets = [localUrl(next), `/${next}`].map(
        (url) => new URL(redirect(url).location, 'https://site.example/a').host,
      );
      expect(targets).toEqual(['site.example', 'site.example']);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
    expect(
      ['//other.example', '/\\other.example', 'https://other.example', '/a?b'].map((each) =>
        localUrl(each),
      ),
    ).toEqual(['/', '/', '/', '/a?b']);
    expect([
      redirect('//other.example').location,
      redirect('https://other.example/').location,
    ]).toEqual(['/other.example', 'https://other.example/']);
  });

  it('stays within its header as a location, a cookie, a file name or a value', async () => {
    let value;
    const { ask } = await serve((r) => {
      r.get('/redirect', (_, ctx) => (ctx.setCookie('c', value), redirect(`/${value}`)));
      r.get('/download', () => file(Buffer.from(''), { download: `a${value}` }));
      r.get('/header', (_, ctx) => ctx.header('x-own', value));
    });
    const property = fc.asyncProperty(text, async (each) => {
      value = each;
      const answers = await Promise.all(
        ['/redirect', '/download', '/header'].map((path) => ask(path)),
      );
      expect(answers.map(({ headers }) => headers.get('x-evil'))).toEqual([null, null, null]);
      expect(
        decodeURIComponent(
          /^c=([^;]*); Path=\/; HttpOnly; SameSite=Lax$/.exec(
            answers[0].headers.get('set-cookie'),
          )[1],
        ),
      ).toBe(each.toWellFormed());
      expect(
        parseDisposition(answers[1].headers.get('content-disposition')).parameters.filename,
      ).toMatch(/^a[^\r\n/\\]*$/);
      expect([204, 500]).toContain(answers[2].status);
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });
});

describe('streams', () => {
  it('are read no faster than the client reads, and end with its signal when it leaves', async () => {
    const seen = { chunks: 0 };
    const { open } = await serve((r) =>
      r.get('/', async function* (_, ctx) {
        try {
          for (seen.signal = ctx.signal; seen.chunks < 100_000; seen.chunks++)
            yield Buffer.alloc(65_536);
        } finally {
          seen.ended = true;
        }
      }),
    );
    const socket = open().pause();
    socket.write('GET / HTTP/1.1\r\nhost: localhost\r\n\r\n');
    await vi.waitFor(() => expect(seen.chunks).toBeGreaterThan(0));
    await sleep(200);
    expect(seen.chunks).toBeLessThan(1000);
    socket.destroy();
    await vi.waitFor(() => expect([seen.ended, seen.signal.aborted]).toEqual([true, true]));
  });

  it('are an error answer if they fail at once, and a cut connection if they fail midway', async () => {
    const { ask, json, logs } = await serve((r) =>
      r.get('/:when', async function* ({ when }) {
        if (when === 'midway') yield await sleep(1, 'half');
        await sleep(20);
        throw new Error('secret');
      }),
    );
    expect(await json('/early')).toEqual({
      type: 'about:blank',
      title: 'Internal Server Error',
      status: 500,
      requestId: expect.any(String),
    });
    await expect((await ask('/midway')).text()).rejects.toThrow('terminated');
    expect(logs.map(({ err }) => err.message)).toEqual(['secret', 'secret']);
  });

  it('are not read for HEAD', async () => {
    const stream = new Readable({ read() {} });
    expect([(await answerOf(() => stream, { method: 'HEAD' })).status, stream.destroyed]).toEqual([
      200,
      true,
    ]);
  });
});

describe('server-sent events', () => {
  it('keep each text within its event', async () => {
    const response = await answerOf(() =>
      sse([
        { data: 'a\r\n\nevent: b', event: 'x\ndata: y', id: 1 },
        { data: { n: 1 }, retryMs: 500 },
      ]),
    );
    expect(response.headers.get('content-type')).toBe('text/event-stream; charset=utf-8');
    expect(await response.text()).toBe(
      ':\n\nevent: x data: y\nid: 1\ndata: a\ndata: \ndata: event: b\n\nretry: 500\ndata: {"n":1}\n\n',
    );
  });

  it.each(['the client leaves', 'the server closes'])(
    'arrive as they happen, beat while idle, and end when %s',
    async (end) => {
      let ended = false;
      async function* events(signal) {
        yield { data: 'first' };
        await once(signal, 'abort');
        ended = true;
      }
      const { ask, server } = await serve(
        (r) => r.get('/', (_, ctx) => sse(events(ctx.signal), { heartbeatMs: 10 })),
        {
          http: { compression: true, timeoutMs: 5 },
        },
      );
      const reader = (await ask('/')).body.pipeThrough(new TextDecoderStream()).getReader();
      let text = '';
      while (!text.includes('first\n\n:\n\n')) text += (await reader.read()).value;
      expect(ended).toBe(false);
      await (end === 'the client leaves' ? reader.cancel() : server.close());
      await vi.waitFor(() => expect(ended).toBe(true));
    },
  );
});

describe('files', () => {
  async function files() {
    const base = folder();
    const root = join(base, 'files');
    mkdirSync(join(root, 'sub'), { recursive: true });
    for (const name of ['files/100% a#.txt', 'files/.env', 'files/x.html', 'secret'])
      writeFileSync(join(base, name), '0123456789');
    symlinkSync(join(base, 'secret'), join(root, 'link'));
    return serve((r) =>
      r.get('/*path', ({ path }) =>
        file(path, {
          root,
          download: 'Übersicht 日本.txt',
          type: path.endsWith('html') ? 'text/html' : undefined,
        }),
      ),
    );
  }
  const path = `/${encodeURIComponent('100% a#.txt')}`;

  it('download under a name in any script', async () => {
    const { headers } = await (await files()).ask(path);
    expect(headers.get('content-disposition')).toBe(
      `attachment; filename="Ubersicht __.txt"; filename*=UTF-8''%C3%9Cbersicht%20%E6%97%A5%E6%9C%AC.txt`,
    );
    expect([headers.get('content-type'), headers.get('content-length')]).toEqual([
      'text/plain; charset=utf-8',
      '10',
    ]);
  });

  it('have ranges, and 304', async () => {
    const { ask, status, raw } = await files();
    const part = await ask(path, { headers: { range: 'bytes=2-4' } });
    expect([part.status, part.headers.get('content-range'), await part.text()]).toEqual([
      206,
      'bytes 2-4/10',
      '234',
    ]);
    const beyond = await ask(path, { headers: { range: 'bytes=20-' } });
    expect([beyond.status, beyond.headers.get('content-range')]).toEqual([416, 'bytes */10']);
    expect(await status(path, { headers: { range: 'bytes=2-4', 'if-range': '"stale"' } })).toBe(
      200,
    );
    expect(await raw(`GET ${path}`, { 'if-none-match': part.headers.get('etag') })).toMatch(
      /^HTTP\/1.1 304/,
    );
    expect(await raw(`HEAD ${path}`)).toMatch(/content-length: 10\r\n[^]*\r\n\r\n$/);
  });

  it('stay inside their root, and cannot run as pages', async () => {
    const { status, ask } = await files();
    const paths = ['/..%2Fsecret', '/link', '/.env', '/sub', '/missing', '/a%00b'];
    expect(await Promise.all(paths.map((each) => status(each)))).toEqual(paths.map(() => 404));
    expect((await ask('/x.html')).headers.get('content-security-policy')).toBe('sandbox');
  });
});

describe('caching and compression', () => {
  it('gives JSON an ETag where asked, and honours one that the action sets', async () => {
    const { ask, status } = await serve((r) => {
      r.get('/plain', () => ({ a: 1 }));
      r.any('/tagged', { etag: true }, () => ({ a: 1 }));
      r.get('/own', (_, ctx) => (ctx.header('etag', '"v1"'), 'text'));
    });
    const headers = {
      'if-none-match': `"other", ${(await ask('/tagged')).headers.get('etag')}, W/"v1"`,
    };
    expect([
      await status('/tagged', { headers }),
      await status('/own', { headers }),
      await status('/tagged', { method: 'POST', headers }),
    ]).toEqual([304, 304, 200]);
    expect((await ask('/plain')).headers.get('etag')).toBeNull();
  });

  it.each([
    [undefined, null],
    [true, 'gzip'],
  ])('with compression %s is encoded as %s, but never a range', async (compression, encoding) => {
    const path = join(folder(), 'a.txt');
    writeFileSync(path, 'x'.repeat(5000));
    const { ask } = await serve(
      (r) => (r.get('/', () => 'x'.repeat(5000)), r.get('/file', () => file(path))),
      { http: { compression } },
    );
    const headers = { 'accept-encoding': 'gzip' };
    const [response, range] = [
      await ask('/', { headers }),
      await ask('/file', { headers: { ...headers, range: 'bytes=0-2999' } }),
    ];
    expect([response.headers.get('content-encoding'), (await response.text()).length]).toEqual([
      encoding,
      5000,
    ]);
    expect([range.status, range.headers.get('content-encoding')]).toEqual([206, null]);
  });
});

describe('ctx.signal', () => {
  const waits = (reasons) => async (_, ctx) => {
    reasons.push('began');
    await once(ctx.signal, 'abort');
    reasons.push(ctx.signal.reason.message);
    return 'late';
  };

  it('aborts when the client leaves, also after a body', async () => {
    const reasons = [];
    const { ask } = await serve((r) => r.post('/', waits(reasons)));
    const client = new AbortController();
    const request = ask('/', { ...asForm('a=1'), signal: client.signal }).catch(() => {});
    await vi.waitFor(() => expect(reasons).toEqual(['began']));
    client.abort();
    await request;
    await vi.waitFor(() => expect(reasons).toEqual(['began', 'The client left.']));
  });

  it('aborts at the time limit, when the answer is 503', async () => {
    const reasons = [];
    const response = await answerOf(waits(reasons), {}, { timeoutMs: 20 });
    expect([response.status, reasons[1]]).toEqual([503, 'The request took longer than 20 ms.']);
  });

  it('does not abort for a request that ends well', async () => {
    let signal;
    await (await answerOf((_, ctx) => ((signal = ctx.signal), 'ok'))).text();
    await sleep(20);
    expect(signal.aborted).toBe(false);
  });
});
