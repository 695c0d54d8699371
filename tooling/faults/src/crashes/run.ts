import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Check, count, note } from '../check.ts';
import { freePort, HOST, type Sandbox, until } from '../sandbox.ts';
import { Balancer } from './balancer.ts';
import type { Database } from './database.ts';
import { Ledger, Tally } from './ledger.ts';
import { Mailbox } from './mailbox.ts';
import { Mysql } from './mysql.ts';
import { Person } from './person.ts';
import { Postgres } from './postgres.ts';
import { Redis } from './redis.ts';
import { SiteProcess } from './site-process.ts';
import { Sqlite } from './sqlite.ts';
import { checkMails, checkPrivacy, checkRoll, checkSessions, checkWrites } from './verdicts.ts';

const USERS = 8;
const VISITORS = 4;
const CALM_MS = 2500;
const OUTAGE_MS = 3000;

/** Each database, and the driver of sessions, jobs and the cache beside it. */
export const SETUPS = {
  sqlite: { Store: Sqlite, driver: 'database' },
  postgres: { Store: Postgres, driver: 'database' },
  mysql: { Store: Mysql, driver: 'database' },
  redis: { Store: Postgres, driver: 'redis' },
};
export type Setup = keyof typeof SETUPS;

/** Runs the site under load while its processes and servers are killed, then restarts it gently. */
export async function checkCrashes(sandbox: Sandbox, setup: Setup): Promise<Check[]> {
  const { database, redis, mailbox, webs, workers } = await startSite(sandbox, setup);
  const ledger = new Ledger();
  const balancer = new Balancer(webs.map(({ port }) => port!));
  const people = Array.from(
    { length: USERS + VISITORS },
    (_, n) => new Person(n, balancer, ledger),
  );
  const users = people.slice(0, USERS);
  for (const user of users) await user.register();

  const crashing = await underLoad(people, ledger, async () => {
    for (const [at, web] of webs.entries()) {
      const worker = workers[at]!;
      note(`killing ${web.name} and ${worker.name}`);
      await Promise.all([web, worker].map((each) => each.stop('SIGKILL').then(() => each.start())));
      await sleep(CALM_MS);
    }
    note('killing both workers in the middle of a job');
    await mailbox.duringNextMail(() => Promise.all(workers.map((each) => each.stop('SIGKILL'))));
    await Promise.all(workers.map((each) => each.start()));
    const { server: own } = database;
    const outages = {
      ...(own && { 'the database': [own] }),
      ...(own && redis && { Redis: [redis], 'both servers': [own, redis] }),
      // With no process left, the next one to open the file has to recover it.
      ...(!own && { 'all four processes': [...webs, ...workers] }),
    };
    for (const [name, servers] of Object.entries(outages)) {
      note(`killing ${name}`);
      await Promise.all(servers.map((server) => server.kill()));
      await sleep(OUTAGE_MS);
      await Promise.all(servers.map((server) => server.start()));
      for (const web of webs) {
        if (!(await until(30_000, () => web.isReady())))
          throw new Error(`${web.name} did not recover.`);
      }
      await sleep(CALM_MS);
    }
  });

  const exitCodes: (number | null)[] = [];
  const rolling = await underLoad(people, ledger, async () => {
    for (const each of [...webs, ...workers]) {
      note(`restarting ${each.name} gracefully`);
      exitCodes.push(await (each.port ? stopMidRequest(each, users[0]!) : each.stop('SIGTERM')));
      await each.start();
      await sleep(CALM_MS);
    }
  });

  note('waiting for the last jobs');
  await until(60_000, () => ledger.mails.keys().every((text) => mailbox.recipients.has(text)));
  ledger.tally = new Tally();
  const checks = [
    await checkWrites(ledger, database, crashing),
    checkMails(ledger, mailbox),
    await checkSessions(users),
    checkPrivacy(ledger),
    checkRoll(rolling, exitCodes),
  ];
  // Fails if one of them has ended by itself.
  await Promise.all([...webs, ...workers].map((each) => each.stop('SIGTERM')));
  mailbox.close();
  return checks.map((check) => ({ ...check, claim: `${setup}: ${check.claim}` }));
}

async function startSite(sandbox: Sandbox, setup: Setup) {
  note(`starting two web processes and two workers on ${setup}`);
  const { Store, driver } = SETUPS[setup];
  const database: Database = new Store(sandbox);
  const redis = driver === 'redis' ? new Redis(sandbox) : undefined;
  const mailbox = new Mailbox();
  await Promise.all([database.create(), redis?.start()]);
  const ports = [await freePort(), await freePort()];
  const env = {
    NODE_ENV: 'production',
    APP_KEY: randomBytes(32).toString('base64'),
    APP_URL: `http://${HOST}:${ports[0]}`,
    TRUST_PROXY: 'loopback',
    DATABASE_URL: database.url,
    ...(redis && { REDIS_URL: redis.url }),
    MAIL_URL: await mailbox.listen(),
    STORAGE_URL: `folder:${join(sandbox.folder, 'storage')}`,
    STORAGE_RESUMABLE_FOLDER: join(sandbox.folder, 'resumable'),
    AUTH_DRIVER: driver,
    CACHE_DRIVER: driver,
    QUEUE_DRIVER: driver,
    QUEUE_WORKER: 'false',
    QUEUE_LEASE_MS: '5000',
  };
  const webs = ports.map((port, at) => new SiteProcess(sandbox, `web ${at + 1}`, env, port));
  const workers = [1, 2].map((number) => new SiteProcess(sandbox, `worker ${number}`, env));
  await Promise.all(webs.map((web) => web.start()));
  await Promise.all(workers.map((worker) => worker.start()));
  return { database, redis, mailbox, webs, workers };
}

async function underLoad(people: Person[], ledger: Ledger, faults: () => Promise<void>) {
  const tally = (ledger.tally = new Tally());
  const done = new AbortController();
  const load = people.map(async (person) => {
    while (!done.signal.aborted) await Promise.all([person.act(), sleep(50)]);
  });
  await sleep(CALM_MS);
  await faults();
  done.abort();
  await Promise.all(load);
  note(`${count(tally.answered)} requests answered`);
  return tally;
}

/** Holds a comment's body back until well after the signal, so that one request is surely open. */
async function stopMidRequest(web: SiteProcess, person: Person): Promise<number | null> {
  let stopping: Promise<number | null> | undefined;
  await person.comment({
    port: web.port,
    onAccepted() {
      stopping = web.stop('SIGTERM');
      return sleep(1000);
    },
  });
  return stopping ?? web.stop('SIGTERM');
}
