import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort } from '@maxiter/presets/programs';
import { Redis } from 'ioredis';
import { expect, onTestFinished } from 'vitest';
import { until } from './harness.ts';

// Dozens of workers are started, and loading is most of what each one costs.
const NODE_COMPILE_CACHE = join(import.meta.dirname, '../node_modules/.cache/workers');

function folder() {
  const path = mkdtempSync(join(tmpdir(), 'maxiter-test-'));
  onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  return path;
}

/** A process that ends with the test at the latest. */
function child(program, args, env = {}) {
  const started = spawn(program, args, { env: { ...process.env, ...env } });
  const exited = once(started, 'close').then(([code, signal]) => code ?? signal);
  const kill = (signal = 'SIGKILL') => (started.kill(signal), exited);
  onTestFinished(() => kill());
  let output = '';
  for (const stream of [started.stdout, started.stderr]) stream.on('data', (it) => (output += it));
  return { pid: started.pid, exited, kill, output: () => output };
}

/** Starts worker processes, which tell in a shared file what they began and ended. */
export function crew(url, config) {
  const journal = join(folder(), 'journal');
  writeFileSync(journal, '');
  const entries = () =>
    [...readFileSync(journal, 'utf8').matchAll(/^(\d+) (\w+) (\w+)\n/gm)].map(
      ([, pid, event, n]) => {
        return { pid: Number(pid), event, n: Number(n) };
      },
    );
  return {
    entries,
    /** The process that began a job, if one has. Cheap enough to poll while the journal is long. */
    whoBegan(n) {
      const text = readFileSync(journal, 'latin1');
      const at = text.lastIndexOf(` began ${n}\n`);
      return at < 0 ? undefined : Number(text.slice(text.lastIndexOf('\n', at) + 1, at));
    },
    hire(settings = {}) {
      const program = join(import.meta.dirname, 'fixtures/worker.js');
      const WORKER = JSON.stringify({ url, config, journal, ...settings });
      return child(process.execPath, [program, 'queue', 'work'], { WORKER, NODE_COMPILE_CACHE });
    },
    began: (count = 1) =>
      until(() => expect(entries().filter(({ event }) => event === 'began')).toHaveLength(count)),
    release: () => writeFileSync(`${journal}.released`, ''),
  };
}

/** A Redis of the test's own, which keeps on disk whatever it has acknowledged. */
export async function ownRedis(...more) {
  const port = await freePort();
  const settings = {
    port,
    bind: '127.0.0.1',
    dir: folder(),
    appendonly: 'yes',
    appendfsync: 'always',
  };
  const args = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]);
  let server;
  return {
    port,
    url: `redis://127.0.0.1:${port}`,
    kill: (signal) => server.kill(signal),
    async start() {
      server = child('redis-server', [...args, '--save', '', ...more]);
      await until(() => expect(server.output()).toMatch(/ready to accept connections/i));
    },
  };
}

/** For looking into a server of the test's own. */
export function clientOf({ port }, password = undefined) {
  const client = new Redis({ host: '127.0.0.1', port, password }).on('error', () => {});
  onTestFinished(() => client.disconnect());
  return client;
}

/** A master, its replica and three sentinels, with passwords that need escaping. */
export async function ownSentinels() {
  const [password, guardPassword] = ['p@ss/1,2', 'w+tch&me'];
  const common = ['--requirepass', password, '--masterauth', password, '--appendonly', 'no'];
  const master = await ownRedis(...common, '--repl-diskless-sync-delay', '0');
  const replica = await ownRedis(...common, '--replicaof', '127.0.0.1', String(master.port));
  await master.start();
  await replica.start();
  const [onMaster, onReplica] = [master, replica].map((each) => clientOf(each, password));
  await until(async () => expect(await onReplica.info()).toContain('master_link_status:up'));

  const sentinels = [];
  for (let n = 0; n < 3; n++) {
    const [port, dir] = [await freePort(), folder()];
    const lines = [
      `port ${port}`,
      'bind 127.0.0.1',
      `dir ${dir}`,
      `requirepass "${guardPassword}"`,
      `sentinel monitor main 127.0.0.1 ${master.port} 2`,
      `sentinel auth-pass main "${password}"`,
      'sentinel down-after-milliseconds main 1500',
      'sentinel failover-timeout main 3000',
    ];
    writeFileSync(join(dir, 'sentinel.conf'), lines.join('\n'));
    sentinels.push({ port, ...child('redis-server', [join(dir, 'sentinel.conf'), '--sentinel']) });
  }
  for (const { output } of sentinels)
    await until(() => expect(output().match(/\+sentinel sentinel|\+slave slave/g)).toHaveLength(3));

  const hosts = sentinels.map(({ port }) => `127.0.0.1:${port}`);
  const [secret, guardSecret] = [password, guardPassword].map(encodeURIComponent);
  return {
    url: `redis+sentinel://:${secret}@${hosts}/main/2?sentinelPassword=${guardSecret}`,
    master,
    replica,
    sentinels,
    onMaster,
    onReplica,
    onSentinel: clientOf(sentinels[2], guardPassword),
  };
}
