import { validate } from '@readme/openapi-parser';
import * as v from 'valibot';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { UnauthorizedError } from '../src/index.ts';
import { serve } from './harness.ts';

const Author = z.object({ name: z.string() }).meta({ id: 'Author' });
const Post = z.object({ id: z.number(), author: Author, at: z.date() });
const Thread = z.object({
  text: z.string(),
  get replies() {
    return z.array(Thread);
  },
});
const none = () => undefined;

function routes(r) {
  const Query = z.object({
    page: z.number().default(1).describe('From <1>'),
    filter: z.object({ tag: z.string() }).optional(),
  });
  r.get(
    '/posts',
    { name: 'posts.index', input: Query, output: z.array(Post), summary: 'All <posts>' },
    none,
  );
  r.post(
    '/posts',
    { input: z.object({ author: Author, cover: z.file() }), output: Post, status: 201 },
    none,
  );
  r.route(
    ['PUT', 'PATCH'],
    '/posts/:id',
    { input: z.object({ id: z.number(), title: z.string() }) },
    none,
  );
  r.del('/posts/:slug', none);
  r.post('/threads', { input: Thread, output: Thread }, none);
  r.post('/either', { input: z.union([Author, Post]) }, none);
  r.post('/opaque', { input: v.object({ a: v.string() }) }, none);
  r.get('/archive/:year(\\d+)/:month?', { signed: true }, none);
  r.any('/files/*', none);
  r.get('/private', { openapi: false }, none);
}
const served = (more) =>
  serve(routes, {
    key: 'key',
    http: {
      basePath: '/v1',
      openapi: { title: 'Blog', path: '/openapi.json', reference: '/reference', ...more },
    },
  });

it('is valid OpenAPI 3.1', async () => {
  const document = await (await served()).json('/openapi.json');
  expect(await validate(structuredClone(document))).toMatchObject({ valid: true, warnings: [] });
  delete document.paths['/posts/{id}'].put.parameters;
  expect((await validate(document)).valid).toBe(false);
});

it('says what the schemas say', async () => {
  const { paths, components, servers } = await (await served()).json('/openapi.json');
  expect(servers).toEqual([{ url: '/v1' }]);
  expect(Object.keys(paths)).toEqual([
    '/posts',
    '/posts/{id}',
    '/threads',
    '/either',
    '/opaque',
    '/archive/{year}/{month}',
    '/archive/{year}',
    '/files/{path}',
    '/files',
  ]);
  expect(paths['/posts'].get).toMatchObject({
    operationId: 'app:posts.index',
    parameters: [
      { name: 'page', in: 'query', required: false, schema: { default: 1 } },
      { name: 'filter', style: 'deepObject' },
    ],
  });
  const { requestBody, responses } = paths['/posts'].post;
  expect([Object.keys(requestBody.content), Object.keys(responses)]).toEqual([
    ['multipart/form-data'],
    ['201', '422', 'default'],
  ]);
  expect(responses[201].content['application/json'].schema.properties.at).toEqual({
    type: 'string',
    format: 'date-time',
  });
  expect(paths['/posts/{id}'].put).toMatchObject({
    parameters: [{ name: 'id', in: 'path', schema: { type: 'number' } }],
  });
  expect(paths['/posts/{id}'].put.requestBody.content['application/json'].schema.required).toEqual([
    'title',
  ]);
  expect(components.schemas.Author.properties).toEqual({ name: { type: 'string' } });
});

it('has a reference page that loads nothing and escapes everything', async () => {
  const page = await (await served()).text('/reference');
  expect(page).toMatch(
    /<h1>Blog<\/h1>[^]*GET <code>\/posts<\/code>[^]*All &#60;posts&#62;[^]*From &#60;1&#62;/,
  );
  expect(page).not.toMatch(/<script|https?:\/\//);
});

it('is served only where asked for, behind its guards', async () => {
  const guarded = await served({ middleware: [() => Promise.reject(new UnauthorizedError())] });
  expect([await guarded.status('/openapi.json'), await guarded.status('/reference')]).toEqual([
    401, 401,
  ]);
  expect(await (await serve(routes, { key: 'key' })).status('/openapi.json')).toBe(404);
});

it('names a schema once, however it is reached, and its input apart if that differs', async () => {
  const Tag = z.object({ name: z.string() }).meta({ id: 'Tag' });
  const Note = z.object({ tags: z.array(Tag) }).meta({ id: 'Note' });
  const Page = z.object({ size: z.number().default(1), notes: z.array(Note) }).meta({ id: 'Page' });
  const { json } = await serve(
    (r) => {
      r.post('/pages', { input: z.object({ page: Page }), output: z.object({ page: Page }) }, none);
      r.post('/notes', { input: Note, output: z.array(Note) }, none);
      r.get('/notes', { output: z.object({ first: Note }) }, none);
    },
    { http: { openapi: { path: '/openapi.json' } } },
  );
  const { schemas } = (await json('/openapi.json')).components;
  expect(Object.keys(schemas).sort()).toEqual(['Note', 'Page', 'PageInput', 'Problem', 'Tag']);
  expect([schemas.Page.required, schemas.PageInput.required]).toEqual([
    ['size', 'notes'],
    ['notes'],
  ]);
});

it('documents text, unparsed bodies, unions and valibot as they are served', async () => {
  const Either = z.union([
    z.object({ id: z.number(), a: z.string() }),
    z.object({ id: z.number(), b: z.date() }),
  ]);
  const { json, ask } = await serve(
    (r) => {
      r.get('/text', { output: z.string() }, () => 'text');
      r.put('/bytes', { body: 'bytes', input: v.object({ name: v.string() }) }, none);
      r.route(['GET', 'POST'], '/either/:id', { input: Either }, none);
    },
    { http: { openapi: { path: '/openapi.json' } } },
  );
  const { paths } = await json('/openapi.json');
  const [type] = Object.keys(paths['/text'].get.responses[200].content);
  expect((await ask('/text')).headers.get('content-type')).toContain(type);
  expect(paths['/bytes'].put).toMatchObject({
    operationId: 'app:PUT_/bytes',
    security: [],
    parameters: [{ name: 'name', in: 'query', required: true }],
    requestBody: { content: { 'application/octet-stream': {} } },
  });
  const { get, post } = paths['/either/{id}'];
  expect(get.parameters.map(({ name, required }) => [name, required])).toEqual([
    ['id', true],
    ['a', false],
    ['b', false],
  ]);
  expect(
    post.requestBody.content['application/json'].schema.anyOf.map(({ required }) => required),
  ).toEqual([['a'], ['b']]);
});
