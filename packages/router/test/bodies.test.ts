import { EventEmitter, on, once } from 'node:events';
import { openAsBlob, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import zlib from 'node:zlib';
import { describe, expect, it, vi } from 'vitest';
import { file, sse } from '../src/index.ts';
import { folder, serve } from './harness.ts';

const TEXT = Array.from({ length: 9000 }, (_, at) => `line ${at}\n`).join('');
const TYPE = 'text/plain; charset=utf-8';
const compressing = { http: { compression: true } };
const plain = { 'accept-encoding': 'identity' };

function saved(content) {
  const path = join(folder(), 'a.txt');
  writeFileSync(path, content);
  return path;
}

/** Those whose length is known, from their content. */
const SIZED = {
  'a path': (content) => file(saved(content)),
  bytes: (content) => file(Buffer.from(content), { type: TYPE }),
  'bare bytes': (content) => Buffer.from(content),
  'a Blob': (content) => new Blob([content], { type: TYPE }),
  'a Blob on disk': async (content) => file(await openAsBlob(saved(content)), { type: TYPE }),
};

/** Those that are being made, from the Node stream that feeds them. */
const FLOWING = {
  'a Node stream': (feed) => feed,
  'a stream as a file': (feed) => file(feed, { type: TYPE }),
  'a web stream': (feed) => Readable.toWeb(feed),
  'an iterable': (feed) => {
    const chunks = on(feed, 'data', { close: ['end'], highWaterMark: 1 });
    const iterator = {
      next: () => chunks.next().then(({ done, value }) => ({ done, value: value?.[0] })),
      return: async () => ({ done: true, value: feed.destroy() }),
    };
    return { [Symbol.asyncIterator]: () => iterator };
  },
  'a Response': (feed) => new Response(Readable.toWeb(feed), { headers: { 'content-type': TYPE } }),
};

const ALL = {
  ...SIZED,
  ...Object.fromEntries(
    Object.entries(FLOWING).map(([name, make]) => [
      name,
      (content) => make(new PassThrough().end(content)),
    ]),
  ),
  'a generator': (content) => content.split(/(?<=00\n)/).values(),
};

const serving = (make, more, headers = {}) =>
  serve(
    (r) =>
      r.route(['GET', 'POST'], '/', (_, ctx) => {
        for (const [name, value] of Object.entries({ 'content-type': TYPE, ...headers }))
          ctx.header(name, value);
        return make(ctx);
      }),
    more,
  );

describe.each(Object.keys(ALL))('%s', (name) => {
  const make =
    (content = TEXT) =>
    () =>
      ALL[name](content);
  const hasRanges = name in SIZED;

  it('is sent by the range if its length is known, and else whole', async () => {
    const { ask } = await serving(make(), compressing);
    const part = async (range, init = {}) => {
      const response = await ask('/', { ...init, headers: { range, ...init.headers } });
      return [response.status, response.headers.get('content-range'), await response.text()];
    };
    const size = TEXT.length;
    const whole = [200, null, TEXT];
    const ranged = (start, end) =>
      hasRanges ? [206, `bytes ${start}-${end}/${size}`, TEXT.slice(start, end + 1)] : whole;
    expect(await part('bytes=2-5000')).toEqual(ranged(2, 5000));
    expect(await part('bytes=-3')).toEqual(ranged(size - 3, size - 1));
    expect(await part('bytes=-999999')).toEqual(ranged(0, size - 1));
    expect(await part('bytes=10-')).toEqual(ranged(10, size - 1));
    expect(await part(`bytes=10-${size * 2}`)).toEqual(ranged(10, size - 1));
    expect((await part(`bytes=${size}-`)).slice(0, 2)).toEqual(
      hasRanges ? [416, `bytes */${size}`] : [200, null],
    );
    expect(await part('bytes=0-1,9-10')).toEqual(whole);
    expect(await part('bytes=0-1', { headers: { 'if-range': '"old"' } })).toEqual(whole);
    expect(await part('bytes=0-1', { method: 'POST' })).toEqual(whole);
    const { headers } = await ask('/', { method: 'HEAD', headers: plain });
    expect([headers.get('accept-ranges'), headers.get('content-length')]).toEqual(
      hasRanges ? ['bytes', String(size)] : [null, null],
    );
  });

  it('resumes and revalidates by the action’s own ETag', async () => {
    const { status } = await serving(make(), {}, { etag: '"v1"' });
    expect(await status('/', { headers: { range: 'bytes=5-', 'if-range': '"v1"' } })).toBe(
      hasRanges ? 206 : 200,
    );
    expect(await status('/', { headers: { range: 'bytes=5-', 'if-none-match': '"v1"' } })).toBe(
      304,
    );
  });

  it.each(['gzip', 'br', 'zstd', 'deflate'])('is compressed with %s', async (coding) => {
    const { ask } = await serving(make(), compressing, { etag: '"v1"' });
    const response = await ask('/', { headers: { 'accept-encoding': coding } });
    expect([
      response.headers.get('content-encoding'),
      response.headers.get('etag'),
      await response.text(),
    ]).toEqual([coding, 'W/"v1"', TEXT]);
  });

  it.each([{ 'cache-control': 'no-transform' }, { 'content-type': 'application/octet-stream' }])(
    'is left as it is with %j',
    async (headers) => {
      const response = await (await serving(make(), compressing, headers)).ask('/');
      expect([response.headers.get('content-encoding'), await response.text()]).toEqual([
        null,
        TEXT,
      ]);
    },
  );

  it('has the headers of CORS, middleware, a sub-request and compression together', async () => {
    const outer = (ctx, next) => {
      ctx.header('vary', 'Cookie');
      ctx.setCookie('a', '1');
      return next();
    };
    const { ask } = await serve(
      (r) => {
        r.get('/', (_, ctx) => ctx.call('inner'));
        r.get('/inner', { name: 'inner' }, (_, ctx) => {
          ctx.header('content-type', TYPE);
          ctx.header('vary', 'X-Inner, cookie');
          ctx.setCookie('b', '2');
          return ALL[name](TEXT);
        });
      },
      { ...compressing, middleware: [outer], cors: { origins: ['https://a.example'] } },
    );
    const response = await ask('/');
    expect(response.headers.get('vary')).toBe('Cookie, X-Inner, Origin, accept-encoding');
    expect(response.headers.getSetCookie().map((each) => each.slice(0, 3))).toEqual(['a=1', 'b=2']);
    expect([response.headers.get('x-content-type-options'), await response.text()]).toEqual([
      'nosniff',
      TEXT,
    ]);
  });

  it('lets the app close after a client has left midway', async () => {
    const { origin, server, logs } = await serving(make(TEXT.repeat(100)));
    const [response] = await once(get(origin), 'response');
    response.destroy();
    await server.close();
    expect([response.complete, logs]).toEqual([false, []]);
  });
});

describe.each(Object.keys(FLOWING))('%s, while it is being made,', (name) => {
  it.each(['identity', 'gzip', 'br', 'zstd'])(
    'arrives piece by piece as %s, and ends when the client leaves',
    async (coding) => {
      const feed = new PassThrough();
      const { origin } = await serving(() => FLOWING[name](feed), compressing);
      feed.write('a');
      const [response] = await once(
        get(origin, { headers: { 'accept-encoding': coding } }),
        'response',
      );
      const unpack = {
        gzip: zlib.createGunzip,
        br: zlib.createBrotliDecompress,
        zstd: zlib.createZstdDecompress,
      }[coding];
      const pieces = on(unpack ? response.pipe(unpack()) : response, 'data');
      expect(String((await pieces.next()).value)).toBe('a');
      feed.write('b');
      expect(String((await pieces.next()).value)).toBe('b');
      response.destroy();
      await vi.waitFor(() => expect(feed.destroyed).toBe(true), 5000);
    },
  );

  it('ends if only its head is asked for', async () => {
    const feed = new PassThrough();
    await (await serving(() => FLOWING[name](feed))).ask('/', { method: 'HEAD' });
    await vi.waitFor(() => expect(feed.destroyed).toBe(true), 5000);
  });
});

it.each(['a path', 'bytes', 'a Blob'])(
  'gives %s an ETag to resume and revalidate by',
  async (name) => {
    const result = SIZED[name](TEXT);
    const { ask, status } = await serving(() => result);
    const etag = (await ask('/')).headers.get('etag');
    expect(await status('/', { headers: { 'if-none-match': etag } })).toBe(304);
    expect(await status('/', { headers: { 'if-range': etag, range: 'bytes=1-' } })).toBe(206);
  },
);

it('adds to the Vary and the cookies of a Response', async () => {
  const own = [
    ['vary', 'X-Own'],
    ['set-cookie', 'a=1'],
    ['set-cookie', 'b=2'],
  ];
  const { ask } = await serving(
    () => new Response('x', { headers: own }),
    {},
    { vary: 'Cookie', 'set-cookie': 'c=3' },
  );
  const { headers } = await ask('/');
  expect([headers.get('vary'), headers.getSetCookie()]).toEqual([
    'X-Own, Cookie',
    ['a=1', 'b=2', 'c=3'],
  ]);
});

it('sends a download that is gzip already byte for byte', async () => {
  const packed = zlib.gzipSync(TEXT);
  const { ask } = await serve(
    (r) => r.get('/', () => file(packed, { download: 'backup' })),
    compressing,
  );
  expect(Buffer.from(await (await ask('/')).arrayBuffer())).toEqual(packed);
});

it('answers a stream that fails at once with a readable error, also where it would be compressed', async () => {
  const failing = () =>
    new Readable({
      read() {
        this.destroy(new Error('No'));
      },
    });
  const response = await (await serving(failing, compressing)).ask('/');
  expect([response.status, (await response.json()).title]).toEqual([500, 'Internal Server Error']);
});

describe('a quiet source of events ends when the client leaves', () => {
  it.each([
    [
      'an emitter',
      () => {
        const emitter = new EventEmitter();
        return [on(emitter, 'event'), () => emitter.listenerCount('event') === 0];
      },
    ],
    [
      'a Node stream',
      () => {
        const stream = new PassThrough({ objectMode: true });
        return [stream, () => stream.destroyed];
      },
    ],
    [
      'a web stream',
      () => {
        let cancelled = false;
        return [new ReadableStream({ cancel: () => void (cancelled = true) }), () => cancelled];
      },
    ],
  ])('%s', async (_, make) => {
    const [source, isEnded] = make();
    const { origin, logs } = await serve((r) => r.get('/', () => sse(source)));
    const [response] = await once(get(origin), 'response');
    expect(isEnded()).toBe(false);
    response.destroy();
    await vi.waitFor(() => expect(isEnded()).toBe(true), 5000);
    expect(logs).toEqual([]);
  });
});

it.each([
  ['gzip', zlib.gzipSync],
  ['br', zlib.brotliCompressSync],
  ['zstd', zlib.zstdCompressSync],
])('passes on a %s Response, whether fetch has decoded its body or not', async (coding, pack) => {
  const upstream = await serving(
    () =>
      new Response(pack(TEXT), {
        headers: { 'content-encoding': coding, 'content-length': String(pack(TEXT).length) },
      }),
  );
  const { text } = await serving(async () => {
    const fetched = await upstream.ask('/');
    return new Response(fetched.body, fetched);
  });
  expect([await upstream.text('/'), await text('/')]).toEqual([TEXT, TEXT]);
});

it.each([3, 100])('cuts off a stream of 8 bytes that claims %i, and says so', async (length) => {
  const { text, logs } = await serving(
    () => Readable.from(['ab', 'cdefgh']),
    {},
    { 'content-length': length },
  );
  await expect(text('/')).rejects.toThrow(/terminated|fetch failed/);
  expect(logs[0].err.message).toContain(`Content-Length of ${length}`);
});

it('takes a text for an event, 0 for no heartbeat, and 204 for the end', async () => {
  const { text, status } = await serve((r) => {
    r.get('/', () =>
      sse(
        (async function* () {
          yield 'a';
          await new Promise((resolve) => setTimeout(resolve, 30));
          yield { data: 'b', id: null };
        })(),
        { heartbeatMs: 0 },
      ),
    );
    r.get('/over', (_, ctx) => ((ctx.status = 204), sse([])));
  });
  expect([await text('/'), await status('/over')]).toEqual([':\n\ndata: a\n\ndata: b\n\n', 204]);
});
