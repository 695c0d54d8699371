import { i18n } from '@maxiter/i18n';
import { mail } from '@maxiter/mail';
import { Threads } from '@maxiter/module-comments';
import { Accounts, users } from '@maxiter/module-users';
import { databases } from '@maxiter/presets/databases';
import { queue } from '@maxiter/queue';
import { Disk, storage } from '@maxiter/storage';
import { testApp } from '@maxiter/testing';
import sharp from 'sharp';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { blog, Posts, Publisher } from '../src/index.ts';

const image = async (background) => {
  const png = sharp({ create: { width: 90, height: 60, channels: 3, background } }).png();
  return new File([await png.toBuffer()], 'photo.png');
};

describe.each(databases)('with accounts, on $name', ({ create }) => {
  let db, t, ada, bob, editor;
  beforeAll(async () => {
    db = await create();
    t = await testApp(blog({ at: '/blog' }), {
      modules: [
        users({ at: '/account' }),
        queue(),
        mail(),
        storage(),
        i18n({ config: { locales: ['en', 'de'] } }),
        blog({ as: 'news', at: '/news', config: { authorRoles: ['reporter'] } }),
      ],
      config: { database: { url: db.url } },
    });
    const member = async (name, roles) =>
      t.as(await t.resolve(Accounts).create({ name, email: `${name}@example.com`, roles }));
    [ada, bob, editor] = [await member('ada'), await member('bob'), await member('ed', ['editor'])];
  });
  afterAll(() => t.close().then(db.drop));

  const write = async (title, more = {}) =>
    (await ada.visit('/blog/new')).submit('Publish', { title, body: 'Text', ...more });

  it('lets authors change their own posts, and editors any', async () => {
    expect((await write('Own')).text).toMatch(/ada[^]*\/blog\/own\/edit/);
    expect((await bob.visit('/blog/own')).text).not.toContain('/edit');
    const attempt = async (client) =>
      (await client.put('/blog/own', { json: { body: 'Changed' } })).status;
    expect([
      await attempt(t),
      await attempt(bob),
      await attempt(ada),
      await attempt(editor),
    ]).toEqual([401, 403, 200, 200]);
    expect([
      (await bob.visit('/blog/own/edit')).status,
      (await bob.delete('/blog/own')).status,
    ]).toEqual([403, 403]);
    expect((await (await editor.visit('/blog/own/edit')).submit('Delete for good')).path).toBe(
      '/blog',
    );
    expect((await t.get('/blog/own')).status).toBe(404);
  });

  it('keeps a mount to its roles, and sends a visitor to sign in', async () => {
    const attempt = async (client) =>
      (await client.post('/news', { json: { title: 'A', body: 'B' } })).status;
    expect([await attempt(ada), await attempt(editor)]).toEqual([403, 201]);
    expect((await t.visit('/blog/new')).path).toBe('/account/sign-in?next=%2Fblog%2Fnew');
  });

  it('writes from the shell as a chosen user, through the same policy', async () => {
    const call = (...as) =>
      t.run('call', 'news:authors.create', '--title', 'Shell', '--body', 'B', ...as);
    const codes = [await call(), await call('--as', '1'), await call('--as', 'ED@example.com')].map(
      ({ code }) => code,
    );
    expect(codes).toEqual([1, 1, 0]);
  });

  it('takes tags as people type them, and lists by them', async () => {
    await write('Tagged', { tags: ' b,a , b,, ' });
    await (await ada.visit('/blog/tagged/edit')).submit('Save', { title: 'Still tagged' });
    expect((await t.get('/blog?tag=a')).json().posts.items).toMatchObject([
      { slug: 'tagged', tags: ['a', 'b'] },
    ]);
  });

  it('checks, replaces and removes a cover, and leaves no file behind', async () => {
    const files = async () => (await Array.fromAsync(t.resolve(Disk, 'blog').list())).length;
    const coverUrl = async () => (await t.get('/blog/covered')).json().post.cover_url;
    const edit = async (fields) => (await ada.visit('/blog/covered/edit')).submit('Save', fields);

    const refused = await write('Covered', { cover: new File(['<script>'], 'photo.png') });
    expect([refused.status, refused.text]).toEqual([
      422,
      expect.stringMatching(/value="Covered"[^]*The file must be/),
    ]);
    await refused.submit('Publish', { cover: await image('red') });
    const first = await coverUrl();
    expect(await sharp((await t.get(first)).bytes).metadata()).toMatchObject({
      format: 'webp',
      width: 1344,
    });

    await edit({ body: 'Same image' });
    expect(await coverUrl()).toBe(first);
    await edit({ cover: await image('blue') });
    expect([(await t.get(first)).status, await files()]).toEqual([404, 1]);
    await edit({ removeCover: true });
    expect([await coverUrl(), await files()]).toEqual([null, 0]);
  });

  it('gives a stale edit back, and replaces the newer text only when told to', async () => {
    await write('Shared');
    const mine = await ada.visit('/blog/shared/edit');
    await (await editor.visit('/blog/shared/edit')).submit('Save', { body: 'Theirs' });
    const body = async () => (await t.get('/blog/shared')).json().post.body;

    const invalid = await mine.submit('Save', { title: ' ', body: 'Mine' });
    const stale = await invalid.submit('Save', { title: 'Shared' });
    const again = await stale.submit('Save');
    expect([invalid.status, stale.status, again.status, await body()]).toEqual([
      422,
      409,
      409,
      'Theirs',
    ]);
    expect(stale.text).toMatch(
      /has changed meanwhile[^]*Saved meanwhile[^]*Theirs[^]*Mine<\/textarea>/,
    );

    // Agreeing to replace one version says nothing about the next.
    await editor.put('/blog/shared', { json: { tags: 'newer' } });
    const late = await again.submit('Save', { replaces: '2' });
    expect([late.status, late.text.includes(' checked')]).toEqual([409, false]);
    await late.submit('Save', { replaces: '3' });
    expect(await body()).toBe('Mine');
  });

  it('gives back the edit of a post that is gone, also if another has its slug', async () => {
    const publish = (body) => ada.post('/blog', { json: { title: 'Reborn', body } });
    await publish('First');
    const page = await ada.visit('/blog/reborn/edit');
    await ada.delete('/blog/reborn');
    const gone = await page.submit('Save', { body: 'Mine', tags: 'a, b' });
    expect(gone.status).toBe(404);
    expect(gone.text).toMatch(/deleted or renamed[^]*Mine<\/textarea>[^]*value="a, b"/);

    await publish('Second');
    const replaced = await page.submit('Save', { body: 'Mine' });
    expect((await t.get('/blog/reborn')).json().post.body).toBe('Second');
    expect((await replaced.submit('Publish')).path).toMatch(/^\/blog\/reborn-\w+$/);
  });

  it('lets one of several edits of a version through, whatever is commented', async () => {
    const { id, version } = (
      await ada.post('/blog', { json: { title: 'Raced', body: 'A' } })
    ).json();
    await ada.post(`/blog/comments/${id}`, { json: { author: 'Ada', body: 'No revision' } });
    const edit = async (json) => (await ada.put('/blog/raced', { json })).status;
    const statuses = await Promise.all(['B', 'C', 'D'].map((body) => edit({ body, version })));
    expect(statuses.sort()).toEqual([200, 409, 409]);
    expect(await edit({ body: 'Without a version' })).toBe(200);
    expect((await t.get('/blog/raced')).json().post.version).toBe(3);
  });

  it('leaves no cover behind when its post has changed meanwhile', async () => {
    const publisher = t.resolve(Publisher, 'blog');
    const files = async () => (await Array.fromAsync(t.resolve(Disk, 'blog').list())).length;
    const cover = await image('red');
    const post = await publisher.publish({ title: 'Old', summary: '', body: 'A', cover });
    await Promise.all([1, 2, 3].map(() => publisher.revise(post, { cover })));
    await expect(publisher.revise(post, { cover }, post)).rejects.toMatchObject({ status: 409 });
    expect(await files()).toBe(1);
    await publisher.withdraw(post);
    expect(await files()).toBe(0);
  });

  it('withdraws a post while comments come in, and keeps none of them', async () => {
    for (let round = 0; round < 5; round++) {
      const { id, slug } = (
        await ada.post('/blog', { json: { title: 'Going', body: 'A' } })
      ).json();
      const comment = () => t.post(`/blog/comments/${id}`, { json: { author: 'Eve', body: 'B' } });
      const answers = await Promise.all([
        ada.delete(`/blog/${slug}`),
        ...Array.from({ length: 8 }, comment),
      ]);
      expect(answers.filter(({ status }) => status >= 500)).toEqual([]);
      expect(await t.resolve(Posts, 'blog').find(id)).toBeUndefined();
      expect((await t.resolve(Threads, 'blog').page(String(id))).total).toBe(0);
    }
  });

  it('mails an author about the comments of others', async () => {
    const page = await write('Discussed');
    await page.submit('Post comment', { body: 'My own' });
    await (
      await t.visit(page.path)
    ).submit('Post comment', { author: 'Eve', body: '<b>Well</b> said' });
    await t.drain();
    const [notice, ...more] = t.inbox.to('ada@example.com');
    expect([notice.subject, more]).toEqual(['New comment on “Discussed”', []]);
    expect(notice.html).toMatch(new RegExp(`&lt;b&gt;Well[^]*${t.origin}/blog/discussed#comment-`));
  });

  it('has every message in German', async () => {
    expect(await t.run('i18n', 'missing')).toMatchObject({ code: 0 });
  });
});
