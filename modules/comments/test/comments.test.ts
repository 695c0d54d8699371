import { defineApp, on } from '@maxiter/core';
import { database } from '@maxiter/database';
import { databases } from '@maxiter/presets/databases';
import { testApp } from '@maxiter/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { CommentAdded, comments, Threads } from '../src/index.ts';

class Moderator {
  @on(CommentAdded)
  check({ body }) {
    if (body === 'spam') throw new Error('refused');
  }
}

describe.each(databases)('on $name', ({ create }) => {
  let db, app;
  beforeAll(async () => {
    db = await create();
    const modules = [database(), comments({ config: { pageSize: 2 } })];
    const config = { database: { url: db.url } };
    app = await testApp(defineApp({ modules, listeners: [Moderator] }), { config });
  });
  afterAll(() => app.close().then(db.drop));

  const send = (path, fields) =>
    fetch(app.origin + path, {
      method: 'POST',
      body: new URLSearchParams(fields),
      redirect: 'manual',
    });
  const thread = async (input) => (await app.call(comments, 'thread.list', input)).text();

  it('stores a comment and shows it as text, under its subject alone', async () => {
    const response = await send('/a', { author: ' Zoë ', body: '<script>😀</script>' });
    expect([response.status, await response.json()]).toEqual([
      201,
      {
        id: expect.any(Number),
        author: 'Zoë',
        body: '<script>😀</script>',
        created_at: expect.any(String),
      },
    ]);
    expect(await thread({ subject: 'a' })).toContain('&lt;script&gt;😀');
    expect(await thread({ subject: 'A' })).toContain('No comments yet');
  });

  it('sends a form back to its page, but never to another site', async () => {
    const locationFor = async (back) =>
      (await send('/b', { author: 'a', body: 'b', back })).headers.get('location');
    expect(await locationFor('/posts/1')).toMatch(/^\/posts\/1#comment-\d+$/);
    expect(await locationFor('//other.example')).toMatch(/^\/#comment/);
  });

  it('refuses blank and overlong fields, and one that no database can store', async () => {
    const response = await send('/c', { author: ' ', body: 'x'.repeat(5001) });
    expect(Object.keys((await response.json()).errors)).toEqual(['author', 'body']);
    expect((await send('/c', { author: 'a', body: 'a\0b' })).status).toBeLessThan(500);
  });

  it('keeps nothing when a listener refuses', async () => {
    await send('/d', { author: 'a', body: 'spam' });
    expect((await app.resolve(Threads).page('d')).total).toBe(0);
  });

  it('pages from the newest, and clears a thread', async () => {
    const threads = app.resolve(Threads);
    for (const body of ['first', 'second', 'third'])
      await threads.add({ subject: 'e', author: 'a', body });
    expect(await thread({ subject: 'e' })).toMatch(/third[^]*second[^]*comments=2/);
    expect(await thread({ subject: 'e', page: 2 })).toContain('first');
    await threads.clear('e');
    expect((await threads.page('e')).total).toBe(0);
  });
});
