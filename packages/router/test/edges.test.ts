import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { file, ForbiddenError, get, redirect } from '../src/index.ts';
import { asForm, asJson, asMultipart, folder, serve } from './harness.ts';

describe('a stream', () => {
  const slowly = async (_, next) => {
    const result = await next();
    await sleep(20);
    return result;
  };

  it('that fails while middleware still holds it is a 500, without its own headers', async () => {
    const missing = join(folder(), 'missing');
    const { ask } = await serve((r) =>
      r.get('/', { middleware: [slowly] }, (_, ctx) => {
        ctx.header('cache-control', 'max-age=9999');
        return file(createReadStream(missing), { download: 'a.txt' });
      }),
    );
    const { status, headers } = await ask('/');
    expect([status, headers.get('cache-control'), headers.get('content-disposition')]).toEqual([
      500,
      null,
      null,
    ]);
  });

  it('of objects is a 500, and the server lives', async () => {
    const { status } = await serve((r) => r.get('/', () => Readable.from([{ id: 1 }])));
    expect([await status('/'), await status('/')]).toEqual([500, 500]);
  });

  it('that middleware drops is closed with the request', async () => {
    const stream = new PassThrough();
    const refuse = async (_, next) => {
      await next();
      throw new ForbiddenError();
    };
    const { status } = await serve((r) => r.get('/', { middleware: [refuse] }, () => stream));
    expect(await status('/')).toBe(403);
    await vi.waitFor(() => expect(stream.destroyed).toBe(true));
  });

  it('that fetch has decoded is passed on without the headers of its encoding', async () => {
    const long = 'a'.repeat(5000);
    const upstream = await serve((r) => r.get('/', () => long), { http: { compression: true } });
    const { text } = await serve((r) => r.get('/', () => fetch(upstream.origin)));
    expect((await upstream.ask('/')).headers.get('content-encoding')).toBeTruthy();
    expect(await text('/')).toBe(long);
  });
});

it('a middleware may look at a failed next() late', async () => {
  const late = async (_, next) => {
    const result = next();
    await sleep(20);
    return result;
  };
  const { status } = await serve((r) =>
    r.get('/', { middleware: [late] }, () => Promise.reject(new ForbiddenError())),
  );
  expect(await status('/')).toBe(403);
});

it('Vary is added to, not replaced', async () => {
  const { ask } = await serve((r) =>
    r.get('/', (_, ctx) =>
      ['Cookie', 'Origin, Cookie'].forEach((names) => ctx.header('vary', names)),
    ),
  );
  expect((await ask('/')).headers.get('vary')).toBe('Cookie, Origin');
});

describe('input', () => {
  it('shows a guard the path although the body is a list', async () => {
    const notOne = (ctx, next) => {
      if (ctx.input.id === '1') throw new ForbiddenError();
      return next();
    };
    const options = { input: z.array(z.number()), middleware: [notOne] };
    const { status, json } = await serve((r) => r.post('/:id', options, (list) => list));
    expect(await status('/1', asJson([5]))).toBe(403);
    expect(await json('/2', asJson([5]))).toEqual([5]);
  });

  it('takes an empty JSON body for no cleared checkbox', async () => {
    const input = z.object({ active: z.boolean() });
    const { status } = await serve((r) => r.post('/', { input }, (fields) => fields));
    expect(await status('/', asJson(''))).toBe(422);
  });

  it('drops blank items at the end of a list, and moves none into a gap', async () => {
    const input = z.object({ n: z.array(z.number()).default([7]) });
    const { json } = await serve((r) => r.post('/', { input }, (fields) => fields));
    expect(await json('/', asForm('n=1&n=2&n='))).toEqual({ n: [1, 2] });
    expect((await json('/', asForm('n=1&n=&n=3'))).errors).toEqual({ 'n.1': ['Required'] });
    expect(await json('/', asForm('other=1'))).toEqual({ n: [] });
  });

  it('keeps the limits of the action that _method leads to', async () => {
    const input = z.object({ scan: z.file() });
    const { status } = await serve((r) => {
      r.post('/', { input }, () => 'posted');
      r.put('/', { input, limits: { fileSize: 10 } }, () => 'put');
    });
    const form = () =>
      asMultipart([
        ['_method', 'PUT'],
        ['scan', new File(['x'.repeat(11)], 'a')],
      ]);
    expect([await status('/', form()), await status('/?_method=PUT', form())]).toEqual([400, 413]);
  });
});

describe('URLs', () => {
  it('put a redirect to a path under the base path, once', async () => {
    const routes = (r) => {
      r.get('/plain', () => redirect('/login'));
      r.get('/built', (_, ctx) => redirect(ctx.url('/login')));
    };
    const { ask } = await serve(routes, { http: { basePath: '/shop' } });
    for (const path of ['/shop/plain', '/shop/built']) {
      expect((await ask(path)).headers.get('location')).toBe('/shop/login');
    }
  });

  it('put the query before the fragment', async () => {
    const { text } = await serve((r) => r.get('/', (_, ctx) => ctx.url('/a#top', { page: 2 })));
    expect(await text('/')).toBe('/a?page=2#top');
  });
});

it('a static method cannot be an action', () => {
  expect(() => {
    class Posts {
      @get('/')
      static index() {}
      show() {}
    }
    return Posts;
  }).toThrow('Posts.index is static');
});
