import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { describe, expect, it } from 'vitest';
import { folder } from './harness.ts';
import { spawnServer } from './process.ts';
import { local, s3, TEST_SEAWEEDFS, TEST_VSFTPD, vsftpd } from './servers.ts';

const MIB = 1024 * 1024;
const BLOCK = randomBytes(MIB).fill(1, 0, 16);

async function send(url, method, headers, mebibytes, [before, after] = ['', '']) {
  const asking = request(url, { method, headers });
  const body = [before, ...Array(mebibytes).fill(BLOCK), after];
  const [[answer]] = await Promise.all([once(asking, 'response'), pipeline(body, asking)]);
  expect(answer.statusCode).toBeLessThan(300);
  return answer;
}

/** Each sends so many MiB, and gives the file's key. */
const WAYS = {
  async stream(origin, size) {
    (await send(`${origin}/raw/${size}.bin`, 'PUT', { 'content-type': 'a/b' }, size)).resume();
    return `${size}.bin`;
  },
  async form(origin, size) {
    const headers = { 'content-type': 'multipart/form-data; boundary=boundary' };
    const head = '--boundary\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n';
    const answer = await send(`${origin}/form`, 'POST', headers, size, [head, '\r\n--boundary--']);
    return (await json(answer)).key;
  },
  async tus(origin, size) {
    const tus = { 'tus-resumable': '1.0.0', 'content-type': 'application/offset+octet-stream' };
    const answer = await send(
      `${origin}/tus`,
      'POST',
      { ...tus, 'upload-length': size * MIB },
      size,
    );
    return answer.resume().headers['upload-key'];
  },
};

async function digest(chunks) {
  const sum = createHash('sha1');
  for await (const chunk of chunks) sum.update(chunk);
  return sum.digest('hex');
}

/** Runs the work small, so that code is loaded, and then large. Gives the peak's rise in MB. */
async function riseOf(root, url, work) {
  const { origin, kill } = await spawnServer(root, { url });
  const memory = async () => (await fetch(`${origin}/memory`)).json();
  await work(origin, 1);
  const { now } = await memory();
  await work(origin, 1024);
  const { peak } = await memory();
  await kill();
  return Math.round((peak - now) / 1e6);
}

describe.runIf(process.env.TEST_INSTALL)('1 GiB', { timeout: 600_000 }, () => {
  it.each([
    ['stream', 'local', local],
    ['form', 'local', local],
    ['tus', 'local', local],
    ...(TEST_SEAWEEDFS ? [['stream', 'S3', s3]] : []),
    ...(TEST_VSFTPD ? [['stream', 'FTP', vsftpd]] : []),
  ])('goes by %s to %s and back in less than 128 MB', async (way, name, start) => {
    const [root, { url }, keys] = [folder(), await start(), {}];
    const up = await riseOf(root, url, async (origin, size) => {
      keys[size] = await WAYS[way](origin, size);
    });
    const down = await riseOf(root, url, async (origin, size) => {
      const { body } = await fetch(`${origin}/raw/${keys[size]}`);
      expect(await digest(body)).toBe(await digest(Array(size).fill(BLOCK)));
    });
    console.info(`${way} to ${name}: up ${up} MB, down ${down} MB`);
    expect(up).toBeLessThan(128);
    expect(down).toBeLessThan(128);
  });
});
