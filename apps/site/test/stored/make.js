import { randomBytes } from 'node:crypto';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createApp } from '@maxiter/core';
import { Mailer } from '@maxiter/mail';
import { QueueAdmin } from '@maxiter/queue';
import sharp from 'sharp';
import site from '../../dist/app.js';

const folder = join(import.meta.dirname, process.argv[2]);
mkdirSync(folder);
const key = randomBytes(32).toString('base64url');
const app = await createApp(site, {
  env: { NODE_ENV: 'test', APP_KEY: key, APP_URL: 'http://site.test' },
  config: {
    database: { url: `sqlite:${folder}/database.sqlite` },
    storage: { url: `folder:${folder}/files` },
  },
});
await app.run(['migrate']);
const origin = await app.listen({ port: 0 });

const facts = {
  madeAt: new Date(),
  key,
  email: 'ada@example.com',
  password: randomBytes(15).toString('hex'),
};
async function post(path, body, headers = { cookie: facts.cookie ?? '' }) {
  const json = body instanceof FormData ? {} : { 'content-type': 'application/json' };
  const response = await fetch(origin + path, {
    method: 'POST',
    headers: { accept: 'application/json', ...json, ...headers },
    body: body instanceof FormData ? body : JSON.stringify(body),
  });
  if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
  facts.cookie ??= response.headers.get('set-cookie')?.split(';')[0];
  return response.json();
}

const { email, password } = facts;
await post('/account/register', { email, password, name: 'Ada 😀' });
facts.apiToken = (await post('/account/tokens', { name: 'Script' })).secret;
Object.assign(facts, await post('/account/jwt', { email, password }));

const draft = new FormData();
for (const [name, value] of Object.entries({ title: 'Kept', body: 'For good', tags: 'old' }))
  draft.set(name, value);
const image = sharp({ create: { width: 8, height: 8, channels: 3, background: 'teal' } });
draft.set('cover', new Blob([await image.png().toBuffer()]));
const { id } = await post('/blog', draft, { authorization: `Bearer ${facts.apiToken}` });
await post(`/blog/comments/${id}`, { author: 'Bob', body: 'Still here' }, {});
const list = await post('/tasks/lists', { name: 'Week' });
await post(`/tasks/lists/${list.id}/tasks`, { title: 'Pay', due_on: '2020-01-01' });
await app.resolve(Mailer).queue({ to: email, subject: 'Queued', text: 'Encrypted' });
await app.resolve(QueueAdmin).schedules();
const shown = await fetch(`${origin}/blog/kept`, { headers: { accept: 'application/json' } });
facts.coverUrl = (await shown.json()).post.cover_url;

await app.close();
rmSync(join(folder, 'database.sqlite-lock'));
writeFileSync(join(folder, 'facts.json'), `${JSON.stringify(facts, null, 2)}\n`);
