import { execFile } from 'node:child_process';
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { freePort, programFolder, startProgram, unprivileged } from '@maxiter/presets/programs';
import { afterAll, beforeAll } from 'vitest';

const { TEST_POSTGRES_BIN: postgresBin, TEST_MARIADBD: mariadbd } = process.env;

const run = (cwd: string, program: string, args: string) =>
  promisify(execFile)(program, args.split(' '), { ...unprivileged, cwd });

/** The server's certificate is for the address 127.0.0.1, and not for the name localhost. */
async function makeCertificates(folder: string) {
  const make = (name: string, more: string) =>
    run(
      folder,
      'openssl',
      `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -days 2 -subj /CN=${name} -keyout ${name}.key -out ${name}.pem ${more}`,
    );
  const signed = '-CA ca.pem -CAkey ca.key -addext basicConstraints=CA:false';
  await make('ca', '-nodes');
  await make('other', '-nodes');
  await make('server', `-nodes ${signed} -addext subjectAltName=IP:127.0.0.1`);
  await make('holder', `-passout pass:hunter2 ${signed}`);
}

const postgres = {
  name: 'postgres',
  async prepare(folder: string) {
    await run(
      folder,
      join(postgresBin!, 'initdb'),
      '-D plain -U app --no-sync --no-locale -E UTF8',
    );
    await writeFile(
      join(folder, 'plain/pg_hba.conf'),
      `host all app 127.0.0.1/32 trust
      host all clear 127.0.0.1/32 password
      hostssl all scram 127.0.0.1/32 scram-sha-256
      hostssl all holder 127.0.0.1/32 trust clientcert=verify-full\n`,
    );
  },
  start(folder: string, data: string, port: number) {
    const tls =
      ' -l --ssl_cert_file=../server.pem --ssl_key_file=../server.key --ssl_ca_file=../ca.pem';
    const args = `-D ${data} -F -h 127.0.0.1 -p ${port} --unix_socket_directories=${data === 'tls' ? tls : ''}`;
    return startProgram(join(postgresBin!, 'postgres'), args.split(' '), {
      cwd: folder,
      ready: /ready to accept connections/,
      signal: 'SIGQUIT',
    });
  },
  url: (port: number) => `postgres://app@127.0.0.1:${port}/postgres`,
};

const SMALL = '--no-defaults --innodb-log-file-size=4M --innodb-buffer-pool-size=16M';

const mysql = {
  name: 'mysql',
  async prepare(folder: string) {
    await run(folder, 'mariadb-install-db', `${SMALL} --datadir=${folder}/plain --skip-test-db`);
    await writeFile(
      join(folder, 'init.sql'),
      `create database app;
      create user app@'127.0.0.1';
      create user holder@'127.0.0.1' require x509;
      grant all on app.* to app@'127.0.0.1', holder@'127.0.0.1';\n`,
    );
  },
  start(folder: string, data: string, port: number) {
    const tls = `--ssl-cert=${folder}/server.pem --ssl-key=${folder}/server.key --ssl-ca=${folder}/ca.pem`;
    const args =
      `${SMALL} --datadir=${folder}/${data} --socket=${folder}/${data}.sock --init-file=${folder}/init.sql ` +
      `--skip-name-resolve --bind-address=127.0.0.1 --port=${port} ${data === 'tls' ? tls : '--skip-ssl'}`;
    return startProgram(mariadbd!, args.split(' '), {
      cwd: folder,
      ready: /ready for connections/,
      signal: 'SIGKILL',
    });
  },
  url: (port: number) => `mysql://app@127.0.0.1:${port}/app`,
};

export const programs = [...(postgresBin ? [postgres] : []), ...(mariadbd ? [mysql] : [])];

/** For the enclosing suite: the URLs of a server with TLS and one without, and their folder. */
export function ownServers(program: typeof postgres) {
  const servers = { folder: '', tls: '', plain: '' };
  const stops: (() => Promise<void>)[] = [];
  beforeAll(async () => {
    const folder = (servers.folder = programFolder());
    await Promise.all([makeCertificates(folder), program.prepare(folder)]);
    await run(folder, 'cp', '-a plain tls');
    for (const data of ['tls', 'plain'] as const) {
      const port = await freePort();
      stops.push(await program.start(folder, data, port));
      servers[data] = program.url(port);
    }
  });
  afterAll(async () => {
    await Promise.all(stops.map((stop) => stop()));
    await rm(servers.folder, { recursive: true, force: true });
  });
  return servers;
}
