import { generateKeyPairSync, sign, X509Certificate } from 'node:crypto';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { folder } from './harness.ts';

const SIGNALS = ['SIGTERM', 'SIGINT', 'SIGQUIT'];

/** Each gives the `url` of a disk on a real server on loopback, and the `files` that it keeps. */
export function local() {
  const files = folder();
  return { url: `folder:${files}`, files };
}

export async function s3() {
  const { default: S3rver } = await import('@20minutes/s3rver');
  const files = folder();
  const server = new S3rver({
    address: '127.0.0.1',
    port: 0,
    silent: true,
    // It miscalculates the signature of a listing. It still refuses an unknown key.
    allowMismatchedSignatures: true,
    directory: files,
    configureBuckets: [{ name: 'files' }],
  });
  const endpoint = `http://127.0.0.1:${(await server.run()).port}`;
  const requests = [];
  server.httpServer.prependListener('request', ({ method, url }) =>
    requests.push(`${method} ${url}`),
  );
  // It reads a copy's source with decodeURI, which leaves signs such as # and & escaped.
  server.httpServer.prependListener('request', ({ headers }) => {
    headers['x-amz-copy-source'] &&= encodeURI(decodeURIComponent(headers['x-amz-copy-source']));
  });
  onTestFinished(() => {
    server.httpServer.closeAllConnections();
    return server.close();
  });
  return { url: `s3://S3RVER:S3RVER@files/site?endpoint=${endpoint}`, files, endpoint, requests };
}

export async function ftp({ tls } = {}) {
  const { FtpSrv } = await import('ftp-srv');
  const files = folder();
  const pem = tls && certificate();
  const log = new Proxy({}, { get: () => () => log });
  const listeners = SIGNALS.map((signal) => process.listeners(signal));
  const server = new FtpSrv({
    url: `${tls === 'implicit' ? 'ftps' : 'ftp'}://127.0.0.1:0`,
    pasv_url: '127.0.0.1',
    tls: pem,
    log,
  });
  // It would end the process on these signals.
  for (const [index, signal] of SIGNALS.entries()) {
    for (const added of process.listeners(signal).slice(listeners[index].length))
      process.off(signal, added);
  }
  // Its own search for a port races with other processes; 0 lets the system choose.
  server.getNextPasvPort = async () => 0;
  const logins = [];
  server.on('login', ({ connection, username, password }, resolve, reject) => {
    logins.push({ secure: Boolean(connection.secure) });
    if (username === 'ada' && password === 'p@ss/word') resolve({ root: files });
    else reject(new Error('Wrong password'));
  });
  await server.listen();
  onTestFinished(() => server.close());
  const at = `ada:p@ss/word@127.0.0.1:${server.server.address().port}/site`;
  const ca = pem && join(folder({ 'ca.pem': pem.cert }), 'ca.pem');
  const url = tls ? `ftps://${at}?implicit=${tls === 'implicit'}&ca=${ca}` : `ftp://${at}`;
  return { url, files, logins, server };
}

/** A self-signed certificate for 127.0.0.1. Node can read one, but has no function to make one. */
function certificate() {
  const der = (tag, ...parts) => {
    const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
    const { length } = body;
    const size =
      length < 128 ? [length] : length < 256 ? [0x81, length] : [0x82, length >> 8, length];
    return Buffer.concat([Buffer.from([tag, ...size]), body]);
  };
  const list = (...parts) => der(0x30, ...parts);
  const id = (hex) => der(6, Buffer.from(hex, 'hex'));
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const ecdsaWithSha256 = list(id('2a8648ce3d040302'));
  const name = list(der(0x31, list(id('550403'), der(0x0c, 'test'))));
  const content = list(
    der(0xa0, der(2, [2])),
    der(2, [1]),
    ecdsaWithSha256,
    name,
    list(der(0x17, '200101000000Z'), der(0x18, '99991231235959Z')),
    name,
    publicKey.export({ type: 'spki', format: 'der' }),
    der(0xa3, list(list(id('551d11'), der(4, list(der(0x87, [127, 0, 0, 1])))))),
  );
  const signed = list(content, ecdsaWithSha256, der(3, [0], sign('sha256', content, privateKey)));
  return {
    cert: new X509Certificate(signed).toString(),
    key: privateKey.export({ type: 'pkcs8', format: 'pem' }),
  };
}
