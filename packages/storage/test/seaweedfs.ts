import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, programFolder, startProgram } from '@maxiter/presets/programs';
import { certificate } from './certificate.ts';

const PARTS = ['master', 'volume', 'filer', 's3'];

const identity = (name, actions) => ({
  name,
  credentials: [{ accessKey: name, secretKey: `${name}/secret` }],
  actions,
});

/** A command of the AWS SDK on the bucket, past the driver. */
export async function askSeaweed(endpoint, name, input) {
  const sdk = await import('@aws-sdk/client-s3');
  const client = new sdk.S3Client({
    endpoint,
    region: 'us-east-1',
    forcePathStyle: true,
    credentials: { accessKeyId: 'ada', secretAccessKey: 'ada/secret' },
  });
  const command = new sdk[`${name}Command`]({ Bucket: 'files', ...input });
  return client.send(command).finally(() => client.destroy());
}

/** Vitest's global set-up: one SeaweedFS for all files, since it takes seconds to start. */
export default async function startSeaweed({ provide }) {
  if (!process.env.TEST_SEAWEEDFS) return undefined;
  const cwd = programFolder();
  const free = new Set();
  while (free.size < 9) free.add(await freePort());
  const names = [
    ...PARTS.flatMap((part) => [`${part}.port`, `${part}.port.grpc`]),
    's3.port.https',
  ];
  const ports = Object.fromEntries([...free].map((port, index) => [names[index], port]));
  const { cert, key } = certificate();
  const identities = [
    identity('ada', ['Admin', 'Read', 'Write', 'List']),
    identity('unlisting', ['Read', 'Write']),
  ];
  const files = {
    'cert.pem': cert,
    'key.pem': key,
    's3.json': JSON.stringify({ identities }),
    // One volume will do, in place of seven.
    'master.toml': '[master.volume_growth]\ncopy_1 = 1\n',
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const flags = {
    ...ports,
    dir: cwd,
    ip: '127.0.0.1',
    'ip.bind': '127.0.0.1',
    'master.peers': 'none',
    'master.telemetry': false,
    'volume.max': 50,
    'volume.minFreeSpace': 0,
    filer: true,
    'filer.localSocket': join(cwd, 'filer.sock'),
    s3: true,
    's3.config': 's3.json',
    's3.cert.file': 'cert.pem',
    's3.key.file': 'key.pem',
    's3.localSocket': join(cwd, 's3.sock'),
    's3.port.iceberg': 0,
  };
  const stop = await startProgram(
    process.env.TEST_SEAWEEDFS,
    [
      '-logtostderr',
      'server',
      ...Object.entries(flags).map(([name, value]) => `-${name}=${value}`),
    ],
    { cwd, ready: /S3 API Server .* at http port/, signal: 'SIGKILL' },
  );
  const endpoint = `http://127.0.0.1:${ports['s3.port']}`;
  await askSeaweed(endpoint, 'CreateBucket');
  // Until then 4.18 takes one write, and has the others wait. Other tests can run meanwhile.
  const warmAt = Date.now() + 14_000;
  provide('seaweedfs', {
    warmAt,
    port: ports['s3.port'],
    securePort: ports['s3.port.https'],
    cert,
  });
  return async () => {
    await stop();
    rmSync(cwd, { recursive: true, force: true });
    // No flag moves these.
    for (const part of PARTS) {
      rmSync(`/tmp/seaweedfs-${part}-grpc-${ports[`${part}.port.grpc`]}.sock`, { force: true });
    }
  };
}
