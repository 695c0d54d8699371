import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Background, background, createApp, defineModule, Instance } from '@maxiter/core';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { onTestFinished } from 'vitest';
import { Mailer, mail } from '../src/index.ts';

function folder(files = {}) {
  const root = mkdtempSync(join(tmpdir(), 'maxiter-mail-'));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return root;
}

/** An app in which `club` and its second instance `guild` send mail. */
export async function boot({ env = {}, config, views = {}, overrides, modules = [] } = {}) {
  const club = defineModule({
    name: 'club',
    root: folder(views),
    imports: [mail],
    routes: (r) => r.get('/join', { name: 'join' }, () => ''),
  });
  const root = folder(overrides);
  const logs = [];
  const mounts = [mail({ config }), club({ at: '/club' }), club({ as: 'guild', at: '/guild' })];
  const app = await createApp(
    { root, modules: [...mounts, ...modules] },
    {
      env: { APP_URL: 'https://example.com', MAIL_URL: '', MAIL_FROM: '', ...env },
      log: {
        level: 'debug',
        format: 'json',
        destination: { write: (line) => logs.push(JSON.parse(line)) },
      },
    },
  );
  onTestFinished(() => app.close());
  return { app, root, logs, mailer: app.resolve(Mailer, 'club') };
}

/** A real SMTP server on loopback, and the environment of a production app that uses it. */
export async function smtp({ host = '127.0.0.1', ...options } = {}) {
  const received = [];
  const server = new SMTPServer({
    authOptional: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 50,
    async onData(stream, { envelope, secure, user, id: connection }, done) {
      const recipients = envelope.rcptTo.map(({ address }) => address);
      const sender = envelope.mailFrom.address;
      const raw = Buffer.concat(await stream.toArray());
      const parsed = await simpleParser(raw, { skipImageLinks: true, skipHtmlToText: true });
      received.push({ ...parsed, raw: String(raw), recipients, sender, secure, user, connection });
      done();
    },
    ...options,
  });
  // A client that hangs up is part of several tests.
  server.on('error', () => {});
  await new Promise((resolve) => server.listen(0, host, resolve));
  const stop = () => new Promise((resolve) => server.close(resolve));
  onTestFinished(stop);
  const at = `${host}:${server.server.address().port}`;
  const env = {
    NODE_ENV: 'production',
    MAIL_URL: `smtp://${at}`,
    MAIL_FROM: 'The Club <club@example.com>',
  };
  return { received, at, env, stop };
}

export const refusal = (responseCode, text) => Object.assign(new Error(text), { responseCode });

/** A queue that stores JSON in `jobs`. `work` runs the first job, and keeps it if it fails. */
export function lazyQueue(jobs = []) {
  const handlers = new Map();
  const useFactory = (instance) => ({
    define(name, run, options) {
      handlers.set(name, (payload) => instance.run((ctx) => run(payload, ctx)));
      return async (payload) => void jobs.push({ name, options, json: JSON.stringify(payload) });
    },
  });
  const module = defineModule({
    name: 'lazy',
    implements: [background],
    exports: [Background],
    providers: [{ token: Background, perImporter: true, inject: [Instance], useFactory }],
  });
  async function work() {
    await handlers.get(jobs[0].name)(JSON.parse(jobs[0].json));
    jobs.shift();
  }
  return { jobs, work, modules: [module()] };
}

export const note = { to: 'ada@example.com', subject: 'Hello', text: 'Hello, Ada' };
