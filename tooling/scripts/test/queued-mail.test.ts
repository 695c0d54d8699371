import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { createApp, defineModule } from '@maxiter/core';
import { Database, database } from '@maxiter/database';
import { Mailer, mail } from '@maxiter/mail';
import { databases } from '@maxiter/presets/databases';
import { QueueAdmin, queue } from '@maxiter/queue';
import { Redis } from 'ioredis';
import { SMTPServer } from 'smtp-server';
import { describe, expect, it, onTestFinished } from 'vitest';

// Here, because mail and queue share a floor and know nothing of each other.

const redisUrl = process.env.TEST_REDIS_URL;
const setups = (redisUrl ? ['database', 'redis'] : ['database']).flatMap((driver) =>
  databases.map((kind) => ({ name: `${driver} driver, ${kind.name}`, driver, kind })),
);

/** `refusals` are the reply codes for the next recipients. */
async function smtp() {
  const [received, refusals] = [[], []];
  const server = new SMTPServer({
    authOptional: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 50,
    onRcptTo(_address, _session, done) {
      const responseCode = refusals.shift();
      done(responseCode && Object.assign(new Error('Refused'), { responseCode }));
    },
    async onData(stream, { envelope }, done) {
      received.push({ to: envelope.rcptTo[0].address, raw: await text(stream) });
      done();
    },
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => new Promise((resolve) => server.close(resolve)));
  return { received, refusals, url: `smtp://127.0.0.1:${server.server.address().port}` };
}

async function deleteKeys(prefix) {
  const redis = new Redis(redisUrl);
  for await (const keys of redis.scanStream({ match: `${prefix}:*`, count: 1000 })) {
    if (keys.length > 0) await redis.del(keys);
  }
  redis.disconnect();
}

/** A web process and a worker of one production app. */
async function deploy({ driver, kind }) {
  const server = await smtp();
  const { url, drop } = await kind.create();
  const prefix = `maxiter-test:${randomUUID()}`;
  onTestFinished(drop);
  if (driver === 'redis') onTestFinished(() => deleteKeys(prefix));

  const club = defineModule({ name: 'club', imports: [database, mail] });
  const config = { driver, url: redisUrl, prefix, pollMs: 10 };
  const modules = [database({ config: { url } }), queue({ config }), mail(), club()];
  const env = {
    NODE_ENV: 'production',
    APP_KEY: randomUUID() + randomUUID(),
    MAIL_URL: server.url,
    MAIL_FROM: 'club@example.com',
  };
  async function start() {
    const app = await createApp({ modules }, { env, output: { line() {}, error() {} } });
    onTestFinished(() => app.close());
    return app;
  }
  const web = await start();
  expect(await web.run(['migrate'])).toBe(0);
  const admin = (await start()).resolve(QueueAdmin);
  return {
    ...server,
    admin,
    db: web.resolve(Database, 'club'),
    invite: (to, more) =>
      web.resolve(Mailer, 'club').queue({ to, subject: 'Join', text: 'hunter2', ...more }),
    drain: () => admin.work({ untilEmpty: true, awaitRetries: false }),
  };
}

describe.each(setups)('$name', (setup) => {
  it('sends a queued mail only after the commit, and none after a rollback', async () => {
    const { db, admin, invite, drain, received } = await deploy(setup);
    const undone = db.atomic(async () => {
      await invite('rolled-back@example.com');
      throw new Error('rollback');
    });
    await expect(undone).rejects.toThrow('rollback');
    const file = Buffer.from([0, 255, 128]);
    await db.atomic(async () => {
      await invite('ada@example.com', { attachments: [{ filename: 'key.bin', content: file }] });
      expect(await admin.stats()).toMatchObject([{ waiting: 0, outbox: 0 }]);
    });
    expect(await admin.stats()).toMatchObject([{ waiting: 1 }]);
    expect(received).toEqual([]);

    expect(await drain()).toEqual({ completed: 1, failed: 0 });
    expect(received).toEqual([{ to: 'ada@example.com', raw: expect.stringContaining('hunter2') }]);
    expect(received[0].raw).toContain(file.toString('base64'));
    expect(await admin.list()).toEqual([]);
  });
});

it('retries a mail that the server puts off, and keeps one that it refuses', async () => {
  const { admin, invite, drain, received, refusals } = await deploy(setups[0]);
  refusals.push(451, 550);
  await invite('ada@example.com');
  await drain();
  const [putOff] = await admin.list();
  expect(putOff).toMatchObject({ error: expect.stringContaining('MX_MAIL_FAILED') });
  expect(JSON.stringify(putOff)).not.toContain('hunter2');

  expect(await admin.work({ untilEmpty: true })).toEqual({ completed: 0, failed: 1 });
  const error = expect.stringContaining('MX_MAIL_REJECTED');
  expect(await admin.get(putOff.id)).toMatchObject({ state: 'failed', attempts: 2, error });

  await admin.retry(putOff.id);
  await drain();
  expect(received).toMatchObject([{ to: 'ada@example.com' }]);
});
