import { randomUUID } from 'node:crypto';
import { execFileSync } from 'node:child_process';
import { chownSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { freePort, programFolder, startListener, unprivileged } from '@maxiter/presets/programs';
import { inject, onTestFinished } from 'vitest';
import { certificate } from './certificate.ts';
import { filesIn, folder } from './harness.ts';
import { askSeaweed } from './seaweedfs.ts';

export const { TEST_SEAWEEDFS, TEST_VSFTPD, TEST_PURE_FTPD, TEST_NGINX, TEST_TINYPROXY } =
  process.env;

const PASSWORD = 'p@ss/word';
/** From `openssl passwd -6`. */
const HASH =
  '$6$maxiter$20mZq7E4glUGcqzWF87N2VCA4Nkk/S1nFz.CfVVc7QGUU7U.ua22fDNQ67J9vLQcQ5wnoKFmQVfaqKgr3gfN0/';

/** Each gives the `url` of a disk on a real server on loopback, and the paths that it has `kept`. */
export function local() {
  const files = folder();
  return { url: `folder:${files}`, kept: () => filesIn(files) };
}

/** A part of its own in SeaweedFS's bucket. */
export async function s3() {
  const seaweed = inject('seaweedfs');
  await setTimeout(Math.max(0, seaweed.warmAt - Date.now()));
  const endpoint = `http://127.0.0.1:${seaweed.port}`;
  const send = (name, input) => askSeaweed(endpoint, name, input);
  const prefix = randomUUID();
  const kept = async () =>
    ((await send('ListObjectsV2', { Prefix: `${prefix}/` })).Contents ?? []).map(({ Key }) => Key);
  const url = `s3://ada:ada/secret@files/${prefix}?endpoint=${endpoint}`;
  return { ...seaweed, url, kept, endpoint, prefix, send };
}

/** A program's folder with a certificate and an empty `files`, and a port for it. */
async function prepare() {
  const cwd = programFolder();
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true, maxRetries: 3 }));
  const write = (name, text) => (writeFileSync(join(cwd, name), text), join(cwd, name));
  const { cert, key } = certificate();
  const files = join(cwd, 'files');
  mkdirSync(files);
  if (unprivileged.uid) chownSync(files, unprivileged.uid, unprivileged.gid);
  const port = await freePort();
  async function start(program, args, options) {
    const stop = await startListener(program, args, { cwd, port, ...options });
    onTestFinished(stop);
    return stop;
  }
  return { cwd, write, files, port, start, cert, pem: write('server.pem', cert + key) };
}

function ftpDisk({ files, port, pem }, user, tls) {
  const at = `${user}:${PASSWORD}@127.0.0.1:${port}/site`;
  const url = tls ? `ftps://${at}?implicit=${tls === 'implicit'}&ca=${pem}` : `ftp://${at}`;
  return { url, files, kept: () => filesIn(files) };
}

/** Only its anonymous user needs no account on the machine. It has a password all the same. */
export async function vsftpd({ tls } = {}) {
  const place = await prepare();
  const log = join(place.files, '../log');
  const on = `listen run_as_launching_user anonymous_enable secure_email_list_enable write_enable
    anon_upload_enable anon_mkdir_write_enable anon_other_write_enable xferlog_enable log_ftp_protocol
    ${tls ? 'ssl_enable allow_anon_ssl force_anon_logins_ssl force_anon_data_ssl' : ''}
    ${tls === 'implicit' ? 'implicit_ssl' : ''}`;
  const config = `${on.replace(/\s*(\w+)\s*/g, '$1=YES\n')}listen_address=127.0.0.1
listen_port=${place.port}
anon_root=${place.files}
anon_umask=022
ftp_username=${unprivileged.uid ? 'nobody' : userInfo().username}
delay_failed_login=0
seccomp_sandbox=NO
email_password_file=${place.write('passwords', `${PASSWORD}\n`)}
rsa_cert_file=${place.pem}
vsftpd_log_file=${log}
`;
  const path = place.write('vsftpd.conf', config);
  if (unprivileged.uid) chownSync(path, unprivileged.uid, unprivileged.gid);
  let stop = await place.start(TEST_VSFTPD, [path]);
  return {
    ...ftpDisk(place, 'anonymous', tls),
    logins: () => readFileSync(log, 'utf8').match(/OK LOGIN/g).length,
    async restart() {
      await stop();
      stop = await place.start(TEST_VSFTPD, [path]);
    },
  };
}

/** It runs only as root, and gives the files to `nobody`. */
export async function pureFtpd({ tls, listed = 10_000 } = {}) {
  const place = await prepare();
  const { uid, gid } = unprivileged;
  const users = place.write('users', `ada:${HASH}:${uid}:${gid}::${place.files}/./::::::::::::\n`);
  execFileSync(join(TEST_PURE_FTPD, '../../bin/pure-pw'), ['mkdb', `${users}.pdb`, '-f', users]);
  const flags = {
    bind: `127.0.0.1,${place.port}`,
    login: `puredb:${users}.pdb`,
    pidfile: join(place.cwd, 'pid'),
    limitrecursion: `${listed}:5`,
    syslogfacility: 'none',
    ...(tls && { tls: 3, certfile: place.pem }),
  };
  const args = Object.entries(flags).map(([name, value]) => `--${name}=${value}`);
  await place.start(TEST_PURE_FTPD, ['--noanonymous', '--dontresolve', ...args], {
    uid: 0,
    gid: 0,
  });
  return ftpDisk(place, 'ada', tls);
}

/** nginx with the configuration that the manual prints, but for its ports and certificate. */
export async function nginx(...origins) {
  const { cwd, write, port, start, pem, cert, files } = await prepare();
  const page = readFileSync(new URL('../../../docs/deployment.md', import.meta.url), 'utf8');
  const site = /```nginx\n([^`]+)```/
    .exec(page)[1]
    .replace(/127\.0\.0\.1:300([12])/g, (_, n) => new URL(origins[n - 1] ?? origins[0]).host)
    .replace('listen 443', `listen 127.0.0.1:${port}`)
    .replace(/\/etc\/ssl\/\S+\.pem/g, pem);
  const folders = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${files}/${name};`,
  );
  const config = `daemon off; pid pid; events {} http { access_log off; ${folders.join(' ')} ${site} }`;
  const args = ['-p', cwd, '-e', 'stderr', '-c', write('nginx.conf', config)];
  await start(TEST_NGINX, args);
  return { origin: `https://127.0.0.1:${port}`, ca: cert };
}

/** A forward proxy with a password, and the requests that it has seen. */
export async function tinyproxy() {
  const { write, port, start, files } = await prepare();
  const log = join(files, 'log');
  const config = `Listen 127.0.0.1\nPort ${port}\nBasicAuth ada secret\nLogLevel Connect\nLogFile "${log}"\n`;
  await start(TEST_TINYPROXY, ['-d', '-c', write('tinyproxy.conf', config)]);
  const requests = () =>
    readFileSync(log, 'utf8').match(/(?<=Request \(file descriptor \d+\): ).*/g) ?? [];
  return { address: `ada:secret@127.0.0.1:${port}`, requests };
}
