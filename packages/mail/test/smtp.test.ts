import { randomBytes } from 'node:crypto';
import { inspect } from 'node:util';
import * as fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { Inbox } from '../src/index.ts';
import { boot, lazyQueue, note, refusal, smtp } from './harness.ts';

const onAuth = ({ username, password }, _, done) =>
  password === 'p@ss/1' ? done(null, { user: username }) : done(new Error('Wrong password'));
const APP_KEY = 'one-0123456789abcdefghijklmnopqrstuvwxyz';

it('delivers both parts, copies and attachments, and keeps blind copies blind', async () => {
  const { env, received } = await smtp();
  const { mailer } = await boot({ env, views: { 'views/hi.eta': '<p>Grüße 🎉</p><p>.</p>' } });
  const bytes = randomBytes(100_000);
  const receipt = await mailer.send({
    to: { name: 'Åda, "L"', address: 'ada@example.com' },
    cc: ['bob@example.com', 'ada@example.com'],
    bcc: 'eve@example.com',
    replyTo: 'help@example.com',
    subject: 'Grüße 🎉',
    view: 'hi',
    headers: { 'List-Unsubscribe': '<https://example.com/off>' },
    attachments: [
      { filename: '../Übersicht.pdf', content: bytes },
      { filename: 'a.txt', content: './package.json\n' },
      { filename: 'logo', content: new Blob(['png'], { type: 'image/png' }), cid: 'logo' },
    ],
  });
  const [mail] = received;
  expect(receipt).toEqual({ id: mail.messageId, rejected: [] });
  expect(mail).toMatchObject({
    sender: 'club@example.com',
    recipients: ['ada@example.com', 'bob@example.com', 'eve@example.com'],
    from: { value: [{ name: 'The Club' }] },
    to: { value: [{ name: 'Åda, "L"', address: 'ada@example.com' }] },
    replyTo: { text: 'help@example.com' },
    subject: 'Grüße 🎉',
    text: 'Grüße 🎉\n\n.',
    html: '<p>Grüße 🎉</p><p>.</p>',
  });
  expect(mail.raw).toContain('List-Unsubscribe: <https://example.com/off>');
  expect(mail.raw).not.toContain('eve@');
  const files = Object.fromEntries(mail.attachments.map((file) => [file.filename, file]));
  expect(files['Übersicht.pdf'].content.equals(bytes)).toBe(true);
  expect(String(files['a.txt'].content)).toBe('./package.json\n');
  expect(files.logo).toMatchObject({ contentType: 'image/png', cid: 'logo', related: true });
});

it('lets no text add a header, a recipient or a second mail', async () => {
  const { env, received } = await smtp();
  const { mailer } = await boot({ env });
  const pieces = ['\r\n', '\n', '\r', '\0', '\u2028', 'Bcc: e@example.com', '<e@example.com>', 'é'];
  const more = [
    '\r\n.\r\n',
    '\n.\n',
    'RCPT TO:<e@example.com>',
    '"',
    '\\',
    ',',
    ';',
    ':',
    '(',
    'a',
  ];
  const texts = fc.string({ unit: fc.constantFrom(...pieces, ...more) });
  const send = async (text) => {
    await mailer.send({
      to: { name: text, address: 'ada@example.com' },
      subject: `S${text}`,
      text: `T${text}`,
      headers: { 'X-Note': `N${text}` },
      attachments: [{ filename: text, content: text }],
    });
    const [mail, ...others] = received.splice(0);
    const to = mail.to.value.map(({ address }) => address);
    const files = mail.attachments.map(({ content }) => String(content));
    expect([others, mail.recipients, to]).toEqual([[], ['ada@example.com'], ['ada@example.com']]);
    expect(files).toEqual([text]);
    return mail.headerLines.map(({ key }) => key);
  };
  const usual = await send('a');
  await fc.assert(
    fc.asyncProperty(texts, async (text) => void expect(await send(text)).toEqual(usual)),
    { seed: 6, numRuns: 100 },
  );
});

describe('the connection', () => {
  it.each([
    ['smtp', {}],
    ['smtps', { secure: true }],
  ])('signs in over TLS with %s://, and checks the certificate', async (scheme, options) => {
    const { env, at, received } = await smtp({ ...options, disabledCommands: [], onAuth });
    const send = async (query) => {
      const MAIL_URL = `${scheme}://me@example.com:p%40ss%2F1@${at}${query}`;
      return (await boot({ env: { ...env, MAIL_URL } })).mailer.send(note);
    };
    await expect(send('')).rejects.toThrow(/certificate/);
    await send('?tls.rejectUnauthorized=false');
    expect(received).toMatchObject([{ secure: true, user: 'me@example.com' }]);
  });

  // Only Linux has a second loopback address, which the module takes for another machine.
  for (const host of process.platform === 'linux' ? ['127.0.0.2'] : []) {
    it('sends no password in the clear to another machine, unless told to', async () => {
      const seen = vi.fn(onAuth);
      const { env, at, received } = await smtp({ host, onAuth: seen, allowInsecureAuth: true });
      const send = async (query) => {
        const MAIL_URL = `smtp://me:p%40ss%2F1@${at}${query}`;
        return (await boot({ env: { ...env, MAIL_URL } })).mailer.send(note);
      };
      await expect(send('')).rejects.toThrow('Use smtps:// or a port with STARTTLS');
      expect(seen).not.toHaveBeenCalled();
      await send('?requireTLS=false');
      expect(received).toHaveLength(1);
    });
  }

  it('names a wrong password as the cause, without showing it', async () => {
    const { env, at } = await smtp({ onAuth, allowInsecureAuth: true });
    const { mailer, logs } = await boot({ env: { ...env, MAIL_URL: `smtp://me:hunter2@${at}` } });
    const error = await mailer.send(note).catch((thrown) => thrown);
    expect(error.message).toContain('Check the user and password in MAIL_URL');
    expect(inspect([error, logs], { depth: 9 })).not.toContain('hunter2');
  });

  it('is not needed to boot, and fails a send when the server is down', async () => {
    const { env, stop } = await smtp();
    await stop();
    const { mailer } = await boot({ env });
    await expect(mailer.send(note)).rejects.toMatchObject({
      code: 'MX_MAIL_FAILED',
      message: expect.stringContaining('ECONNREFUSED'),
    });
  });

  it.each(['onConnect', 'onData'])('is given up when the server hangs in %s', async (hook) => {
    const { env } = await smtp({ [hook]: () => {} });
    const { mailer } = await boot({ env, config: { timeoutMs: 300 } });
    await expect(mailer.send(note)).rejects.toThrow('no answer within 300 ms');
  });

  it('is one of a few, and closing the app waits for mail under way', async () => {
    const { env, received } = await smtp({ maxClients: 2 });
    const { app, mailer } = await boot({ env, config: { poolSize: 2 } });
    const sent = Promise.all(Array.from({ length: 30 }, () => mailer.send(note)));
    await vi.waitUntil(() => received.length > 0, { timeout: 20_000, interval: 1 });
    await app.close();
    expect(received).toHaveLength(30);
    expect(new Set(received.map(({ connection }) => connection)).size).toBeLessThanOrEqual(2);
    await sent;
  });
});

describe('refusals', () => {
  const onRcptTo = ({ address }, _, done) =>
    done(address.startsWith('gone') ? refusal(550, 'No such user') : undefined);

  it('are not final while one recipient is only put off', async () => {
    const { env } = await smtp({
      onRcptTo: ({ address }, _, done) => done(refusal(address === note.to ? 451 : 550, 'No')),
    });
    const { mailer } = await boot({ env });
    await expect(mailer.send({ ...note, cc: 'gone@example.com' })).rejects.toMatchObject({
      code: 'MX_MAIL_FAILED',
    });
  });

  it('of some recipients are returned and logged; of all, thrown', async () => {
    const { env } = await smtp({ onRcptTo });
    const { mailer, logs } = await boot({ env });
    const { rejected } = await mailer.send({ ...note, cc: 'gone@example.com' });
    expect(rejected).toEqual([
      { address: 'gone@example.com', reason: '550 No such user', temporary: false },
    ]);
    expect(logs).toContainEqual(expect.objectContaining({ level: 'error', rejected }));
    await expect(mailer.send({ ...note, to: 'gone@example.com' })).rejects.toMatchObject({
      code: 'MX_MAIL_REJECTED',
      retryable: false,
      message: expect.stringContaining('No such user'),
    });
  });
});

describe('a reply of 5xx that is not about the mail', () => {
  it('leaves a mail to be tried again when the server wants a sign-in', async () => {
    const { env } = await smtp({ authOptional: false, allowInsecureAuth: true, onAuth });
    const error = await (await boot({ env })).mailer.send(note).catch((thrown) => thrown);
    expect([error.code, error.retryable]).toEqual(['MX_MAIL_FAILED', undefined]);
    expect(error.message).toMatch(/530.*Check the user and password in MAIL_URL/);
  });

  it('reaches the recipients that were too many with the next mail, but no full mailbox', async () => {
    const onRcptTo = ({ address }, { envelope }, done) => {
      if (address.startsWith('full')) return done(refusal(552, '5.2.2 Mailbox full'));
      done(envelope.rcptTo.length > 0 ? refusal(552, 'Too many recipients') : undefined);
    };
    const { env, received } = await smtp({ onRcptTo });
    const { jobs, work, modules } = lazyQueue();
    const { mailer } = await boot({ env: { ...env, APP_KEY }, modules });
    const to = ['a@example.com', 'b@example.com', 'c@example.com'];
    await mailer.queue({ ...note, to, cc: 'full@example.com' });
    while (jobs.length > 0) await work();
    expect(received.flatMap(({ recipients }) => recipients)).toEqual(to);
  });

  it('is not 552 after the data, which says that the mail is too large', async () => {
    const onData = (stream, _, done) => stream.resume().on('end', () => done(refusal(552, 'Big')));
    const { mailer } = await boot({ env: (await smtp({ onData })).env });
    await expect(mailer.send(note)).rejects.toMatchObject({ code: 'MX_MAIL_REJECTED' });
  });
});

it.each([
  'x'.repeat(1212),
  `Re: ${'x'.repeat(1990)} end`,
  'x'.repeat(880),
  `a${' '.repeat(1500)}b`,
  'word '.repeat(399) + 'end',
  `ü${'x'.repeat(1500)}`,
  '"'.repeat(1500),
  '🎉'.repeat(900),
])('keeps every line within 998 bytes, and the subject whole (%#)', async (text) => {
  const { env, received } = await smtp();
  const link = `<https://example.com/${'t'.repeat(1900)}>`;
  await (
    await boot({ env })
  ).mailer.send({
    to: { name: text, address: note.to },
    subject: text,
    text,
    headers: { [`X-${'n'.repeat(74)}`]: text, 'List-Unsubscribe': link },
    attachments: [{ filename: `${text.slice(0, 1990)}.pdf`, content: text }],
  });
  const [{ raw, subject, headerLines, attachments }] = received;
  const lines = raw.split('\r\n');
  expect(lines.filter((line) => Buffer.byteLength(line) > 998)).toEqual([]);
  expect(subject).toBe(text);
  const { line } = headerLines.find(({ key }) => key === 'list-unsubscribe');
  expect(line.replace(/\s/g, '')).toBe(`List-Unsubscribe:${link}`);
  expect(attachments[0].filename).toMatch(/\.pdf$/);
});

describe('queued mail', () => {
  it('is sent at once when no queue is mounted', async () => {
    const { app, mailer } = await boot();
    await mailer.queue(note);
    expect(app.resolve(Inbox).messages).toMatchObject([{ text: note.text }]);
  });

  it('is rendered when added, stored unreadably, and sent by a worker', async () => {
    const { env, received } = await smtp();
    const { jobs, work, modules } = lazyQueue();
    const views = { 'views/hi.eta': '<%= it.at.getUTCFullYear() %> <%= it.code %>' };
    const { mailer } = await boot({ env: { ...env, APP_KEY, MAIL_RETRIES: '3' }, views, modules });
    const attachments = [
      { filename: 'a.bin', content: Buffer.from([0, 255, 10]) },
      { filename: 'b.bin', content: Buffer.from([10, 1]) },
    ];
    const data = { at: new Date(0), code: 'open sesame' };
    await mailer.queue({ to: note.to, subject: data.code, view: 'hi', data, attachments });
    expect([received, jobs]).toMatchObject([[], [{ options: { retries: 3 } }]]);
    const stored = jobs[0].json + Buffer.from(JSON.parse(jobs[0].json).sealed.slice(3), 'base64');
    expect(stored).not.toContain('sesame');
    await work();
    expect(received).toMatchObject([{ html: '1970 open sesame', attachments }]);
  });

  it('is tried again for just those whom the server put off, under one id', async () => {
    let busy = true;
    const onRcptTo = ({ address }, _, done) =>
      done(busy && address.startsWith('bob') ? refusal(451, 'Try later') : undefined);
    const { env, received } = await smtp({ onRcptTo });
    const { jobs, work, modules } = lazyQueue();
    const { mailer } = await boot({ env: { ...env, APP_KEY }, modules });
    await mailer.queue({ ...note, cc: 'bob@example.com' });
    await work();
    await expect(work()).rejects.toMatchObject({ code: 'MX_MAIL_FAILED' });
    busy = false;
    await work();
    expect(received.map(({ recipients }) => recipients)).toEqual([[note.to], ['bob@example.com']]);
    expect([received[1].messageId, jobs]).toEqual([received[0].messageId, []]);
  });

  it('outlives a change of the app’s key, if the old one is kept', async () => {
    const { jobs, modules } = lazyQueue();
    await (await boot({ env: { APP_KEY }, modules })).mailer.queue(note);
    const work = async (env) => {
      const queue = lazyQueue(jobs);
      const { app } = await boot({ env: { APP_KEY: `new-${APP_KEY}`, ...env }, ...queue });
      await queue.work();
      return app.resolve(Inbox).messages;
    };
    await expect(work()).rejects.toMatchObject({ code: 'MX_MAIL_KEY' });
    expect(await work({ APP_PREVIOUS_KEYS: APP_KEY })).toMatchObject([{ text: note.text }]);
  });

  it('is stored in a third more than its size', async () => {
    const { jobs, modules } = lazyQueue();
    const { mailer } = await boot({ modules });
    await mailer.queue({
      ...note,
      attachments: [{ filename: 'a', content: randomBytes(300_000) }],
    });
    expect(jobs[0].json.length).toBeLessThan(401_000);
  });

  it('needs APP_KEY in production', async () => {
    const { env } = await smtp();
    await expect(boot({ env, modules: lazyQueue().modules }).then(() => {})).rejects.toThrow(
      'APP_KEY',
    );
  });
});
