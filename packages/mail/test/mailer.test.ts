import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { simpleParser } from 'mailparser';
import { describe, expect, it } from 'vitest';
import { Inbox, Mailer } from '../src/index.ts';
import { boot, note } from './harness.ts';

const welcome = { to: 'ada@example.com', subject: 'Welcome', view: 'mail/welcome' };

async function rendered(views, data) {
  const { app, mailer } = await boot({ views });
  await mailer.send({ ...welcome, data });
  return app.resolve(Inbox).messages[0];
}

describe('bodies', () => {
  it('come from each instance’s views, with the app’s overrides and without its layout', async () => {
    const { app, mailer } = await boot({
      views: { 'views/mail/welcome.eta': `<a href="<%= url('join') %>">Join</a>` },
      overrides: {
        'views/layout.eta': 'site <%~ it.body %>',
        'views/modules/guild/mail/welcome.eta': 'Hail! <%~ original() %>',
      },
    });
    await mailer.send(welcome);
    await app.resolve(Mailer, 'guild').send(welcome);
    expect(app.resolve(Inbox).messages.map(({ html }) => html)).toEqual([
      '<a href="https://example.com/club/join">Join</a>',
      'Hail! <a href="https://example.com/guild/join">Join</a>',
    ]);
  });

  it('have a text part derived from the HTML, with whole links', async () => {
    const link = `https://example.com/?a=${'x'.repeat(200)}&b=2`;
    const view = `<title>T</title><style>p{}</style><h1>Hi <%= it.name %></h1><img src="a.png">
      <table><tr><td>One</td><td>Two</td></tr></table><a href="<%= it.link %>">Go</a>`;
    const { text, html } = await rendered(
      { 'views/mail/welcome.eta': view },
      { name: '<b>', link },
    );
    expect(html).toContain('Hi &lt;b&gt;');
    expect(text).toBe(`Hi <b>\n\nOne\nTwo\n\nGo <${link}>`);
  });

  it('use a text view if there is one, with the data as it was typed', async () => {
    const name = `O'Neil & "Sons" <b> &amp; &lt;`;
    const views = {
      'views/mail/welcome.eta': 'html',
      'views/mail/welcome.text.eta': `Hi <%= it.name %>\n<%= url('join', { a: 1, b: 2 }) %>`,
    };
    expect((await rendered(views, { name })).text).toBe(
      `Hi ${name}\nhttps://example.com/club/join?a=1&b=2`,
    );
  });

  it.each([
    [{}, 'mail/welcome'],
    [{ 'views/mail/welcome.eta': '', 'views/mail/welcome.text.eta': `<%~ include('x') %>` }, '"x"'],
  ])('case %#: fail when a view is missing', async (views, name) => {
    await expect(rendered(views)).rejects.toMatchObject({
      code: 'MX_VIEW_NOT_FOUND',
      message: expect.stringContaining(name),
    });
  });
});

describe('a mail that cannot be right', () => {
  const many = (count) => Array.from({ length: count }, (_, n) => `a${n}@example.com`);
  const file = (more) => ({ attachments: [{ filename: 'a.txt', content: '', ...more }] });

  it.each([
    [{ to: undefined }, 'no recipient'],
    [{ to: '' }, 'not one address'],
    [{ to: 'a@example.com, b@example.com' }, 'not one address'],
    [{ to: 'a@example.com, B <b@example.com>' }, 'not one address'],
    [{ to: 'A <a@example.com> <b@example.com>' }, 'not one address'],
    [{ to: 'all: a@example.com;' }, 'not one address'],
    [{ cc: { address: 'a@example.com\r\nBcc: b@example.com' } }, 'cc.0'],
    [{ from: 'nobody' }, 'from'],
    [{ to: many(101) }, '100'],
    [{ to: many(60), bcc: many(60) }, '120 recipients'],
    [{ subject: undefined }, 'subject'],
    [{ text: undefined }, 'no body'],
    [{ text: { path: 'package.json' } }, 'text'],
    [{ envelope: { to: 'b@example.com' } }, 'envelope'],
    [{ headers: { BCC: 'b@example.com' } }, '"BCC"'],
    [{ headers: { 'X-A: 1\r\nBcc': 'b@example.com' } }, 'cannot be set'],
    [file({ path: 'package.json' }), 'path'],
    [file({ content: { path: 'package.json' } }), 'never read'],
    [file({ content: new URL(import.meta.url) }), 'never read'],
    [file({ contentType: 'text/plain\r\nX: 1' }), 'contentType'],
  ])('case %#: is refused with the cause', async (change, cause) => {
    const { app, mailer } = await boot();
    for (const form of ['send', 'queue']) {
      await expect(mailer[form]({ ...note, ...change })).rejects.toMatchObject({
        code: 'MX_MAIL_INVALID',
        message: expect.stringContaining(cause),
      });
    }
    expect(app.resolve(Inbox).messages).toEqual([]);
  });

  it('is refused one byte past the limit', async () => {
    const { mailer } = await boot({ env: { MAIL_MAX_BYTES: '20' } });
    const send = (size) => mailer.send({ ...note, ...file({ content: new Uint8Array(size) }) });
    await send(10);
    await expect(send(11)).rejects.toMatchObject({ code: 'MX_MAIL_TOO_LARGE' });
  });
});

it.each([
  [' Ada.L+x@Example.com\n', { address: 'Ada.L+x@Example.com' }],
  ["o'neil@example.com", { address: "o'neil@example.com" }],
  ['jörg@bücher.example', { address: 'jörg@bücher.example' }],
  ['Lovelace, Ada <a@example.com>', { name: 'Lovelace, Ada', address: 'a@example.com' }],
  ['"Ada @ home" <a@example.com>', { name: 'Ada @ home', address: 'a@example.com' }],
])('understands the address %j', async (to, mailbox) => {
  const { app, mailer } = await boot();
  await mailer.send({ ...note, to });
  expect(app.resolve(Inbox).messages[0].to).toEqual([mailbox]);
});

describe('where mail goes', () => {
  it('is an inbox of each app in tests, even if .env names a server elsewhere', async () => {
    const other = await boot();
    const { app, mailer } = await boot({ env: { MAIL_URL: 'smtp://127.0.0.2:1' } });
    const inbox = app.resolve(Inbox);
    expect(inbox.messages).toEqual([]);
    await mailer.send({ ...note, bcc: 'Bob@example.com' });
    expect(inbox.to('bob@example.com')).toMatchObject([{ subject: 'Hello' }]);
    expect([inbox.to('eve@example.com'), other.app.resolve(Inbox).messages]).toEqual([[], []]);
    inbox.clear();
    expect(inbox.messages).toEqual([]);
  });

  it.each([
    [{ NODE_ENV: 'development' }, 'data/mail'],
    [{ NODE_ENV: 'staging', MAIL_URL: 'folder:out', MAIL_FROM: 'a@example.com' }, 'out'],
  ])('is a folder with %j', async (env, path) => {
    const views = { 'views/mail/welcome.eta': '<p>Grüße</p>' };
    const { app, mailer, root, logs } = await boot({ env, views });
    await mailer.send(welcome);
    const [eml, html, txt] = readdirSync(join(root, path)).map((name) => join(root, path, name));
    expect(await simpleParser(readFileSync(eml))).toMatchObject({ subject: 'Welcome' });
    expect(readFileSync(html, 'utf8')).toContain('<p>Grüße</p>');
    expect(readFileSync(txt, 'utf8')).toBe('To: ada@example.com\nSubject: Welcome\n\nGrüße');
    expect(statSync(eml).mode & 0o077).toBe(0);
    expect(logs.map(({ msg }) => msg).join()).toContain(txt);
    expect(() => app.resolve(Inbox).messages).toThrow('does not go to the inbox');
  });

  it('is never nowhere: a folder that cannot be written fails the send', async () => {
    const { mailer } = await boot({ overrides: { out: '' }, config: { url: 'folder:out' } });
    await expect(mailer.send(note)).rejects.toMatchObject({ code: 'MX_MAIL_FAILED' });
  });

  it.each([
    [{ NODE_ENV: 'production' }, /Set MAIL_URL .* and MAIL_FROM/],
    [{ NODE_ENV: 'production', MAIL_URL: 'folder:out' }, /Set MAIL_FROM/],
    [{ MAIL_FROM: 'The Club' }, /not one address[^]*MAIL_FROM/],
    [{ MAIL_URL: 'localhost:25' }, /MAIL_URL is no mail URL/],
    [{ MAIL_URL: 'smtp://me:hunter/2@localhost' }, /%2F/],
    [{ MAIL_URL: 'smtp://me:12#hunter@localhost' }, /%23/],
    [{ MAIL_URL: 'smtp://me:12?hunter@localhost' }, /%3F/],
  ])('is settled at boot: %j stops it', async (env, message) => {
    const error = await boot({ env }).catch((thrown) => thrown);
    expect(error.message).toMatch(message);
    expect(error.message).not.toContain('hunter');
  });
});
