import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { freePort, programFolder, startProgram } from './programs.js';

const quoted = (text) => `"${decodeURIComponent(text).replaceAll('"', '""')}"`;

/** Vitest's global set-up: PgBouncer in transaction mode, and otherwise as it comes. */
export default async function startPgBouncer() {
  const { TEST_PGBOUNCER: program, TEST_POSTGRES_URL: url } = process.env;
  if (!program) return undefined;
  if (!url) throw new Error('TEST_PGBOUNCER needs TEST_POSTGRES_URL.');
  const server = new URL(url);
  const [folder, port] = [programFolder(), await freePort()];
  await writeFile(join(folder, 'users'), `${quoted(server.username)} ${quoted(server.password)}\n`);
  await writeFile(
    join(folder, 'pgbouncer.ini'),
    `[databases]
* = host=${server.hostname} port=${server.port || 5432}
[pgbouncer]
pool_mode = transaction
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = trust
auth_file = users
`,
  );
  const stop = await startProgram(program, ['pgbouncer.ini'], {
    cwd: folder,
    ready: /process up/,
    signal: 'SIGKILL',
  });
  process.env.MAXITER_TEST_POOLER = `127.0.0.1:${port}`;
  return async () => {
    await stop();
    await rm(folder, { recursive: true, force: true });
  };
}
