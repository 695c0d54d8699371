import { expect, it } from 'vitest';
import { RecentMail } from '../src/index.ts';
import { boot, note, smtp } from './harness.ts';

const subjects = (app) => app.resolve(RecentMail).messages.map(({ subject }) => subject);

it('keeps what was sent in development, latest first', async () => {
  const { app, mailer } = await boot({ env: { NODE_ENV: 'development' } });
  await mailer.send({ ...note, subject: 'First' });
  await mailer.send({ ...note, subject: 'Second' });
  expect(app.resolve(RecentMail).messages).toMatchObject([
    { subject: 'Second', text: note.text, sentAt: expect.any(Date) },
    { subject: 'First' },
  ]);
});

it('keeps 50 messages, and fewer if they are large', async () => {
  const { app, mailer } = await boot();
  for (let at = 1; at <= 52; at++) await mailer.send({ ...note, subject: `${at}` });
  expect([subjects(app).length, subjects(app).at(-1)]).toEqual([50, '3']);

  const attachments = [{ filename: 'scan', content: Buffer.alloc(9 * 1024 * 1024) }];
  for (const subject of ['a', 'b', 'c']) await mailer.send({ ...note, subject, attachments });
  expect(subjects(app)).toEqual(['c', 'b']);
});

it('keeps nothing in production', async () => {
  const { env, received } = await smtp();
  const { app, mailer } = await boot({ env });
  await mailer.send(note);
  expect([received.length, subjects(app)]).toEqual([1, []]);
});
