import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import {
  action,
  ConflictError,
  controller,
  createServer,
  del,
  get,
  NotFoundError,
  patch,
  post,
  put,
  route,
  UnauthorizedError,
} from '../src/index.ts';
import { asForm, asMultipart, serve } from './harness.ts';

const name = (_, ctx) => ctx.action;
const refuse = () => Promise.reject(new UnauthorizedError());

describe('decorators', () => {
  @controller('/posts')
  class Posts {
    @get()
    index() {
      return 'index';
    }
    @get('/:id')
    @get('/:id/view')
    show(input) {
      return input;
    }
    @post('/', { status: 201 })
    create() {
      return 'created';
    }
    @put('/:id')
    @patch('/:id')
    update(_, ctx) {
      return ctx.request.method;
    }
    @del('/:id')
    destroy() {}
    @route(['GET', 'POST'], '/all/search')
    search() {
      return 'search';
    }
    @action()
    hidden() {
      return 'hidden';
    }
  }
  const posts = () => serve({ controllers: { posts: new Posts() } });

  it('route each method, with or without a slash at the end', async () => {
    const { text, json, status } = await posts();
    expect([await text('/posts'), await text('/posts/')]).toEqual(['index', 'index']);
    expect([await json('/posts/1?extra=x'), await json('/posts/2/view/')]).toEqual([
      { id: '1' },
      { id: '2' },
    ]);
    expect([
      await status('/posts', { method: 'POST' }),
      await status('/posts/1', { method: 'DELETE' }),
    ]).toEqual([201, 204]);
    expect(await text('/posts/all/search', { method: 'POST' })).toBe('search');
    expect(await json('/posts/hidden')).toEqual({ id: 'hidden' });
  });

  it('answer HEAD, OPTIONS and 405 with Allow', async () => {
    const { ask, raw } = await posts();
    expect(await raw('HEAD /posts')).toMatch(
      /^HTTP\/1.1 200[^]*content-length: 5\r\n[^]*\r\n\r\n$/,
    );
    const [options, wrong] = [
      await ask('/posts/1', { method: 'OPTIONS' }),
      await ask('/posts/1', asForm('a=1')),
    ];
    expect([options.status, wrong.status]).toEqual([204, 405]);
    for (const { headers } of [options, wrong])
      expect(headers.get('allow')).toBe('GET, HEAD, PUT, PATCH, DELETE, OPTIONS');
    expect((await ask('/nothing', { method: 'OPTIONS' })).status).toBe(404);
  });

  it('let a form, and only a form that is posted, override its method', async () => {
    const { text, status, json } = await posts();
    expect(await text('/posts/1', asForm('_method=patch'))).toBe('PATCH');
    expect(await text('/posts/1?_method=PUT', asForm(''))).toBe('PUT');
    expect(await status('/posts/1', asMultipart([['_method', 'DELETE']]))).toBe(204);
    expect(await status('/posts', asForm('_method=DELETE'))).toBe(405);
    expect(await status('/posts', asForm('_method=GET'))).toBe(400);
    expect(await json('/posts/1?_method=DELETE')).toEqual({ id: '1' });
  });

  it('are inherited, with the base’s guards', async () => {
    @controller({ middleware: [refuse] })
    class Guarded extends Posts {}
    @controller('/news')
    class News extends Guarded {}
    expect(await (await serve({ controllers: { news: new News() } })).status('/news')).toBe(401);
  });
});

describe('the routes function', () => {
  it('nests groups, whose middleware also holds for a sub-request', async () => {
    const { text, status } = await serve((r) => {
      r.group({ prefix: '/a', middleware: [async (_, next) => `a(${await next()})`] }, (a) =>
        a.group({ prefix: 'b/', middleware: [async (_, next) => `b(${await next()})`] }, (b) =>
          b.get('/c', { name: 'c' }, name),
        ),
      );
      r.get('/inside', (_, ctx) => ctx.call('c'));
      r.any('/any', (_, ctx) => ctx.request.method);
      r.redirect('/old', '/any', 308);
    });
    expect([await text('/a/b/c'), await text('/inside')]).toEqual(['a(b(app:c))', 'a(b(app:c))']);
    expect([
      await text('/any', { method: 'PUT' }),
      await text('/any', { method: 'OPTIONS' }),
    ]).toEqual(['PUT', 'OPTIONS']);
    expect(await status('/old')).toBe(308);
  });

  it('makes a resource of the methods that a controller has', async () => {
    class Photos {
      index(_, ctx) {
        return ctx.url('photos.edit', { id: 3 });
      }
      new() {
        return 'new';
      }
      @action({ input: z.object({ id: z.number() }) })
      show(input) {
        return input;
      }
      edit() {}
      update() {
        return 'updated';
      }
    }
    const { text, json, status } = await serve((r) => r.resource('/photos', 'photos'), {
      controllers: { photos: new Photos() },
    });
    expect([await text('/photos'), await text('/photos/new'), await json('/photos/7')]).toEqual([
      '/photos/3/edit',
      'new',
      { id: 7 },
    ]);
    expect([
      await text('/photos/7', { method: 'PATCH' }),
      await status('/photos/7', { method: 'DELETE' }),
    ]).toEqual(['updated', 405]);
  });

  it('has constrained, optional and wildcard parameters', async () => {
    const { json, status } = await serve((r) => {
      r.get('/n/:id(\\d+)', (input) => input);
      r.get('/n/:slug', (input) => input);
      r.get('/lang/:code((en|de)-[A-Z]+)/:page?', (input) => input);
      r.get('/files/*path', (input) => input);
      r.get('/feeds/:name.xml', (input) => input);
      r.get('/:top', (input) => input);
    });
    const answers = await Promise.all(
      [
        '/n/12',
        '/n/1x',
        '/lang/de-AT',
        '/lang/en-GB/2',
        '/files/a/b.txt',
        '/files',
        '/feeds/a.b.xml',
      ].map((path) => json(path)),
    );
    expect(answers).toEqual([
      { id: '12' },
      { slug: '1x' },
      { code: 'de-AT' },
      { code: 'en-GB', page: '2' },
      { path: 'a/b.txt' },
      {},
      { name: 'a.b' },
    ]);
    expect([
      await status('/lang/fr-FR'),
      await status('/'),
      await status('/%zz'),
      await status(`/${'x'.repeat(3000)}`),
    ]).toEqual([404, 404, 400, 414]);
  });

  it.each([
    [['/a/:x', '/a/:y/'], 'Two actions answer GET /a/:y: "app:0" and "app:1".'],
    [['/a', '/a/:x?'], 'Two actions answer GET /a/:x?: "app:0" and "app:1".'],
    [['/a/:x?/b'], 'the optional parameter "x" is not at the end'],
    [['/:x/:x'], 'is there twice'],
    [['/:x-:y'], 'is not text, one :parameter or a *wildcard'],
    [['/:x((a+)+)'], 'is not safe'],
  ])('refuses %j at boot', async (paths, message) => {
    const routes = (r) => paths.forEach((path, at) => r.get(path, { name: String(at) }, name));
    await expect(createServer({ routes })).rejects.toThrow(message);
  });
});

describe('middleware', () => {
  it('never lets a guarded action run, however its path is spelt', async () => {
    let ran = 0;
    const { raw } = await serve((r) => r.get('/admin', { middleware: [refuse] }, () => ran++));
    const lines = [
      'GET /adm%69n',
      'GET /admin/',
      'HEAD /admin',
      'GET http://localhost/admin',
      'GET //admin',
      'GET /admin;x',
      'GET /ADMIN',
    ];
    const statuses = await Promise.all(lines.map(async (line) => (await raw(line)).slice(9, 12)));
    expect([statuses.join(' '), ran]).toEqual(['401 401 401 401 404 404 404', 0]);
  });

  it('runs before validation, sees the converted input, and may be a class or only await next()', async () => {
    class Stamp {
      async handle(ctx, next) {
        await next();
        ctx.header('x-id', typeof ctx.input.id);
      }
    }
    const input = z.object({ id: z.number() });
    const { ask, status } = await serve((r) => {
      r.get('/open/:id', { input, middleware: [Stamp] }, () => 'result');
      r.get('/closed/:id', { input, middleware: [refuse] }, () => 'result');
    });
    const response = await ask('/open/1');
    expect([
      await response.text(),
      response.headers.get('x-id'),
      await status('/closed/x'),
    ]).toEqual(['result', 'number', 401]);
  });
});

describe('errors', () => {
  it('are RFC 9457 JSON, or a page for a browser, and say nothing of a fault', async () => {
    const { ask, json, text, logs } = await serve((r) => {
      r.get('/gone', () =>
        Promise.reject(new NotFoundError('No <b>post', { headers: { 'x-why': 'gone' } })),
      );
      r.get('/bug', () =>
        Promise.reject(Object.assign(new Error('secret'), { status: 401, statusCode: 401 })),
      );
      r.get('/odd', () => Promise.reject('secret'));
    });
    const response = await ask('/gone');
    expect([response.headers.get('content-type'), response.headers.get('x-why')]).toEqual([
      'application/problem+json; charset=utf-8',
      'gone',
    ]);
    expect(await response.json()).toEqual({
      type: 'about:blank',
      title: 'Not Found',
      status: 404,
      detail: 'No <b>post',
      requestId: expect.any(String),
    });
    expect(await text('/gone', { headers: { accept: 'text/html,*/*;q=0.8' } })).toContain(
      '<p>No &#60;b&#62;post</p>',
    );
    for (const path of ['/bug', '/odd']) {
      expect(await json(path)).toEqual({
        type: 'about:blank',
        title: 'Internal Server Error',
        status: 500,
        requestId: logs.at(-1).requestId,
      });
    }
  });

  it('go to the controller’s handler, then the app’s, unknown paths under its prefix too', async () => {
    const onError = (error) => (error instanceof NotFoundError ? { by: 'controller' } : undefined);
    @controller('/api', { onError })
    class Api {
      @get('/clash')
      clash() {
        throw new ConflictError();
      }
    }
    const { ask } = await serve({
      controllers: { api: new Api() },
      onError: () => ({ by: 'app' }),
    });
    const answers = await Promise.all(
      ['/api/nothing', '/api/clash', '/nothing'].map((path) => ask(path)),
    );
    expect(
      await Promise.all(answers.map(async (each) => [each.status, (await each.json()).by])),
    ).toEqual([
      [404, 'controller'],
      [409, 'app'],
      [404, 'app'],
    ]);
  });

  it('still get an answer when the handler itself throws', async () => {
    const { status, logs } = await serve({ onError: () => JSON.parse('{') });
    expect([await status('/nothing'), logs.length]).toEqual([500, 1]);
  });
});
