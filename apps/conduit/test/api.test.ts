import { Jwts } from '@maxiter/auth';
import { Monitor } from '@maxiter/core';
import { Accounts } from '@maxiter/module-users';
import { databases } from '@maxiter/presets/databases';
import { testApp } from '@maxiter/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import conduit from '../src/app.ts';

const ISO = expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/);
const redisUrl = process.env.TEST_REDIS_URL;

describe.each(databases)('on $name', ({ name, create }) => {
  let db, t, ada, bob;

  /** A function that calls the API with this token, and gives the status beside the body. */
  const caller = (token?) => async (method, path, json?) => {
    const headers = token ? { authorization: `Token ${token}` } : {};
    const reply = await t.request(method, `/api${path}`, { headers, json });
    return { status: reply.status, ...(reply.text && reply.json()) };
  };
  const anybody = caller();
  async function register(username) {
    const user = { username, email: `${username}@example.com`, password: 'password' };
    const answer = await anybody('POST', '/users', { user });
    expect(answer.status).toBe(201);
    return caller(answer.user.token);
  }
  const write = async (author, title, tagList = []) =>
    (
      await author('POST', '/articles', {
        article: { title, description: 'In short', body: 'Text', tagList },
      })
    ).article;
  const slugs = async (who, path) => (await who('GET', path)).articles.map(({ slug }) => slug);

  beforeAll(async () => {
    db = await create();
    const onRedis = name === 'postgres' && redisUrl;
    const auth = onRedis ? { driver: 'redis', url: redisUrl, prefix: db.url.split('/').pop() } : {};
    t = await testApp(conduit, { config: { database: { url: db.url }, auth } });
    [ada, bob] = [await register('ada'), await register('bob')];
  });
  afterAll(() => t.close().then(db.drop));

  it('gives a limited token only what its scopes name', async () => {
    await (
      await register('lim')
    )('POST', '/profiles/ada/follow');
    const account = await t.app.resolve(Accounts).findByUsername('lim');
    const limitedTo = async (...scopes) =>
      caller(await t.app.resolve(Jwts).sign(account, { scopes }));
    const [other, social] = [await limitedTo('other'), await limitedTo('social')];
    const guarded = t.app
      .describe()
      .actions.flatMap(({ routes }) => routes)
      .filter(({ methods, path }) =>
        methods[0] === 'GET' ? /\/(user|feed)$/.test(path) : !path.startsWith('/api/users'),
      );
    expect(guarded).toHaveLength(12);
    for (const { methods, path } of guarded) {
      const { status } = await other(methods[0], path.slice(4).replaceAll(/:\w+/g, '1'));
      expect([path, status]).toEqual([path, 403]);
    }
    const follows = async (who) => (await who('GET', '/profiles/ada')).profile.following;
    expect([await follows(other), await follows(social)]).toEqual([false, true]);
    expect((await social('GET', '/user')).status).toBe(403);
  });

  it('keeps a list’s text within a million characters', async () => {
    const author = await register('long');
    const article = { description: 'Long', body: 'x'.repeat(100_000) };
    for (let at = 0; at < 11; at++)
      await author('POST', '/articles', { article: { ...article, title: `Long ${at}` } });
    const { articles } = await anybody('GET', '/articles?author=long');
    expect(articles.map(({ body }) => body?.length)).toEqual([
      ...Array(10).fill(100_000),
      undefined,
    ]);
    for (const { slug } of articles) await author('DELETE', `/articles/${slug}`);
  });

  it('signs in, shows and changes a user, and ends old tokens with the password', async () => {
    const old = await register('cy');
    const login = (password) =>
      anybody('POST', '/users/login', { user: { email: 'CY@example.com', password } });
    const user = {
      email: 'cy@example.com',
      token: expect.any(String),
      username: 'cy',
      bio: '',
      image: '',
    };
    expect(await login('password')).toEqual({ status: 200, user });
    expect((await old('PUT', '/user', { user: { bio: 'Hi', password: '' } })).user.bio).toBe('Hi');
    const { user: changed } = await old('PUT', '/user', { user: { password: 'another one' } });
    expect(await caller(changed.token)('GET', '/user')).toEqual({
      status: 200,
      user: { ...user, bio: 'Hi' },
    });
    expect([(await old('GET', '/user')).status, (await login('password')).status]).toEqual([
      401, 401,
    ]);
  });

  it('changes all of a user or nothing', async () => {
    const answer = await ada('PUT', '/user', {
      user: { email: 'new@example.com', username: 'BOB' },
    });
    expect(answer).toEqual({
      status: 422,
      errors: { username: ['Already taken'], body: ['username: Already taken'] },
    });
    expect((await ada('GET', '/user')).user.email).toBe('ada@example.com');
  });

  it('answers every error in the API’s format', async () => {
    const { slug } = await write(ada, 'Not yours');
    const long = { title: 'Long', description: 'x'.repeat(301), body: 'Text' };
    const answers = [
      await anybody('GET', '/articles/feed'),
      await caller('nonsense')('GET', '/user'),
      await bob('PUT', `/articles/${slug}`, { article: { body: 'Mine' } }),
      await bob('DELETE', `/articles/${slug}`),
      await anybody('GET', '/articles/none'),
      await anybody('GET', '/profiles/nobody'),
      await anybody('POST', '/users', {
        user: { username: 'x', email: 'ada@example.com', password: 'password' },
      }),
      await ada('POST', '/articles', { article: long }),
    ];
    expect(answers.map(({ status }) => status)).toEqual([401, 401, 403, 403, 404, 404, 422, 422]);
    for (const { errors } of answers) expect(errors.body).toEqual([expect.any(String)]);
    expect(answers.at(-1).errors.body[0]).toMatch(/^description: /);
  });

  it('serves none of the modules’ own routes', async () => {
    const answers = [
      await t.get('/sign-in'),
      await t.post('/comments/1', { json: { author: 'A', body: 'B' } }),
    ];
    expect(answers.map(({ status }) => status)).toEqual([404, 404]);
  });

  it('writes, renames and deletes an article', async () => {
    const article = await write(ada, 'How to train', ['training', 'dragons']);
    expect(article).toEqual({
      slug: 'how-to-train',
      title: 'How to train',
      description: 'In short',
      body: 'Text',
      tagList: ['dragons', 'training'],
      createdAt: ISO,
      updatedAt: ISO,
      favorited: false,
      favoritesCount: 0,
      author: { username: 'ada', bio: '', image: '', following: false },
    });
    expect((await anybody('GET', '/tags')).tags).toEqual(expect.arrayContaining(article.tagList));
    expect(
      (await ada('PUT', '/articles/how-to-train', { article: { title: 'Feed' } })).article,
    ).toMatchObject({
      slug: expect.stringMatching(/^feed-/),
      body: 'Text',
      tagList: article.tagList,
    });
    const [slug] = await slugs(anybody, '/articles?tag=dragons');
    await bob('POST', `/articles/${slug}/favorite`);
    expect(await ada('DELETE', `/articles/${slug}`)).toEqual({ status: 204 });
    expect((await anybody('GET', '/tags')).tags).not.toContain('dragons');
  });

  it('follows and favourites once, and filters by both', async () => {
    const [dee, eve] = [await register('dee'), await register('eve')];
    for (const title of ['D1', 'D2', 'D3']) await write(dee, title, title === 'D2' ? [] : ['odd']);
    for (const path of ['/profiles/dee/follow', '/articles/d1/favorite']) {
      await Promise.all([eve('POST', path), eve('POST', path)]);
    }
    await bob('POST', '/articles/d1/favorite');

    expect(await slugs(eve, '/articles/feed')).toEqual(['d3', 'd2', 'd1']);
    expect(await slugs(anybody, '/articles?author=dee&tag=odd')).toEqual(['d3', 'd1']);
    expect(await slugs(anybody, '/articles?author=nobody')).toEqual([]);
    expect(await anybody('GET', '/articles?author=dee&limit=1&offset=1')).toMatchObject({
      articles: [{ slug: 'd2' }],
      articlesCount: 3,
    });
    const [liked] = (await eve('GET', '/articles?favorited=eve')).articles;
    expect(liked).toMatchObject({
      favorited: true,
      favoritesCount: 2,
      author: { following: true },
    });

    expect((await eve('DELETE', '/articles/d1/favorite')).article).toMatchObject({
      favorited: false,
      favoritesCount: 1,
    });
    expect((await eve('DELETE', '/profiles/dee/follow')).profile.following).toBe(false);
    expect(await slugs(eve, '/articles/feed')).toEqual([]);
  });

  it('lets only its author delete a comment, and only under its article', async () => {
    const [{ slug }, other] = [await write(ada, 'Discussed'), await write(ada, 'Other')];
    const path = `/articles/${slug}/comments`;
    const { comment } = await bob('POST', path, { comment: { body: 'Well said' } });
    expect(comment).toMatchObject({
      body: 'Well said',
      createdAt: ISO,
      author: { username: 'bob' },
    });
    expect((await anybody('GET', path)).comments).toEqual([comment]);
    const answers = [
      await ada('DELETE', `${path}/${comment.id}`),
      await bob('DELETE', `/articles/${other.slug}/comments/${comment.id}`),
      await bob('DELETE', `${path}/${comment.id}`),
    ];
    expect(answers.map(({ status }) => status)).toEqual([403, 404, 204]);
    expect((await anybody('GET', path)).comments).toEqual([]);
  });

  it('answers requests that cross each other without a fault', async () => {
    for (let round = 0; round < 4; round++) {
      const path = `/articles/${(await write(ada, 'Contended')).slug}`;
      const retag = () => ada('PUT', path, { article: { tagList: ['a', 'b'] } });
      expect((await Promise.all([retag(), retag(), retag()])).map(({ status }) => status)).toEqual([
        200, 200, 200,
      ]);
      const { comment } = await bob('POST', `${path}/comments`, { comment: { body: 'Brief' } });
      const answers = await Promise.all([
        bob('DELETE', `${path}/comments/${comment.id}`),
        ada('DELETE', path),
        bob('POST', `${path}/favorite`),
      ]);
      expect([answers[1].status, answers.filter(({ status }) => status >= 500)]).toEqual([204, []]);
    }
  });

  it('makes as many queries for a long list as for a short one', async () => {
    let queries = 0;
    t.resolve(Monitor).onSpan(({ attributes }) => (queries += 'db.system.name' in attributes));
    const { slug } = await write(ada, 'Counted');
    async function growAndCount(authors) {
      for (const [at, author] of authors.entries()) {
        await write(author, `Listed ${at}`, ['listed', `tag${at}`]);
        await author('POST', `/articles/${slug}/comments`, { comment: { body: 'Me too' } });
      }
      const counts = [];
      for (const path of ['/articles?tag=listed', '/articles/feed', `/articles/${slug}/comments`]) {
        queries = 0;
        await bob('GET', path);
        counts.push(queries);
      }
      return counts;
    }
    await bob('POST', '/profiles/ada/follow');
    const short = await growAndCount([ada]);
    expect(short).toEqual([7, 7, 5]);
    expect(await growAndCount([ada, bob, await register('fay'), ada, bob, ada])).toEqual(short);
  });
});
