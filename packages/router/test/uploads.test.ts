import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { ForbiddenError, UnauthorizedError } from '../src/index.ts';
import { asMultipart, folder, posting, serve } from './harness.ts';

const Upload = z.object({ title: z.string(), scan: z.file().optional(), more: z.array(z.file()) });
const fileOf = (size, name = 'a.bin') => new File([Buffer.alloc(size, 'x')], name);

async function uploads(handler, limits = {}) {
  const uploadFolder = folder();
  const served = await serve((r) => r.post('/', { input: Upload }, handler), {
    http: { uploadFolder, limits },
  });
  const files = () => readdirSync(uploadFolder);
  return { ...served, files, cleaned: () => vi.waitFor(() => expect(files()).toEqual([])) };
}

it('gives files as fields, with a field that follows them, and removes them afterwards', async () => {
  const kept = join(folder(), 'new/scan.txt');
  const { json, cleaned } = await uploads(async ({ title, scan, more }) => {
    await scan.saveAs(kept);
    return [
      title,
      scan.name,
      scan.type,
      await scan.text(),
      readFileSync(scan.path, 'utf8'),
      more.map(({ size }) => size),
    ];
  });
  const scan = new File(['héllo'], '../Résumé 日本.txt', { type: 'text/plain' });
  const answer = await json(
    '/',
    asMultipart([
      ['scan', scan],
      ['more', fileOf(0)],
      ['more', fileOf(300_000)],
      ['title', 'after'],
    ]),
  );
  expect(answer).toEqual([
    'after',
    'Résumé 日本.txt',
    'text/plain',
    'héllo',
    'héllo',
    [0, 300_000],
  ]);
  await cleaned();
  expect(readFileSync(kept, 'utf8')).toBe('héllo');
});

it('takes an empty file input for no file', async () => {
  const { json } = await uploads((input) => input);
  const part = (name, rest) => `--b\r\nContent-Disposition: form-data; name="${name}"${rest}\r\n`;
  const body = `${part('scan', '; filename=""\r\nContent-Type: application/octet-stream\r\n\r\n')}${part('title', '\r\n\r\nt')}--b--\r\n`;
  expect(await json('/', posting('multipart/form-data; boundary=b', body))).toEqual({
    title: 't',
    more: [],
  });
});

it('completes and cleans up when the action never reads a file, throws, or is refused its input', async () => {
  const { status, cleaned } = await uploads(({ title }) =>
    title === 'ok' ? 'ok' : JSON.parse('{'),
  );
  const send = (...entries) =>
    status('/', asMultipart([['undeclared', fileOf(2_000_000)], ...entries]));
  expect([await send(['title', 'ok']), await send(['title', 'bad']), await send()]).toEqual([
    200, 500, 422,
  ]);
  await cleaned();
});

it('takes a file of the limit, and refuses one byte more with no file left', async () => {
  const sizes = [];
  const { ask, files, cleaned } = await uploads(({ scan }) => void sizes.push(scan.size), {
    fileSize: 200_000,
    files: 2,
  });
  const send = (...list) => ask('/', asMultipart([['title', 't'], ...list]));
  expect((await send(['scan', fileOf(200_000)])).status).toBe(204);
  await cleaned();

  const refused = await send(['more', fileOf(10)], ['scan', fileOf(200_001)]);
  expect([refused.status, (await refused.json()).detail]).toEqual([
    413,
    'The file in "scan" is larger than 200000 bytes.',
  ]);
  expect((await send(['more', fileOf(1)], ['more', fileOf(1)], ['more', fileOf(1)])).status).toBe(
    413,
  );
  expect([files(), sizes]).toEqual([[], [200_000]]);
});

it('answers 413 to a client that is still sending a far larger file', async () => {
  const { status, files } = await uploads(() => 'ok', { fileSize: 100_000 });
  for (const size of [1_500_000, 30_000_000]) {
    expect(await status('/', asMultipart([['scan', fileOf(size)]]))).toBe(413);
  }
  expect(files()).toEqual([]);
});

it('streams to disk as the file arrives, and removes it when the client leaves', async () => {
  let ran = false;
  const { open, files, cleaned, logs } = await uploads(() => (ran = true));
  const socket = open();
  socket.write(
    'POST / HTTP/1.1\r\nhost: localhost\r\ncontent-type: multipart/form-data; boundary=b\r\ncontent-length: 900000\r\n\r\n',
  );
  socket.write(
    `--b\r\nContent-Disposition: form-data; name="scan"; filename="a"\r\n\r\n${'x'.repeat(100_000)}`,
  );
  await vi.waitFor(() => expect(files()).toHaveLength(1));
  socket.destroy();
  await cleaned();
  expect([ran, logs]).toEqual([false, []]);
});

describe('a large upload', () => {
  const MIB = 1024 * 1024;
  const Input = z.object({ scan: z.file(), team: z.string().optional() });
  const large = (before = [], after = []) =>
    asMultipart([...before, ['scan', fileOf(8 * MIB)], ...after]);
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

  async function guarded(guard, options = {}, method = 'POST') {
    const uploadFolder = folder();
    const stored = () =>
      readdirSync(uploadFolder).reduce(
        (sum, name) => sum + statSync(join(uploadFolder, name)).size,
        0,
      );
    const seen = [];
    const noting = async (ctx, next) => {
      // Time enough for all of it to arrive, if nothing held it.
      await pause(100);
      seen.push(stored());
      return guard(ctx, next);
    };
    const served = await serve(
      (r) =>
        r.route(
          method,
          '/',
          { input: Input, middleware: [noting], ...options },
          ({ scan, team }) => [scan.size, team],
        ),
      { http: { uploadFolder } },
    );
    return {
      ...served,
      seen,
      cleaned: () => vi.waitFor(() => expect(readdirSync(uploadFolder)).toEqual([]), 5000),
    };
  }
  const onlyTeam = (ctx, next) =>
    ctx.input.team === 'a' ? next() : Promise.reject(new ForbiddenError());
  const notTeam = (ctx, next) =>
    ctx.input.team === 'a' ? Promise.reject(new ForbiddenError()) : next();

  it.each([
    ['throws', () => Promise.reject(new UnauthorizedError()), 401],
    ['answers by itself', () => 'no', 200],
    ['reads a field that came first', onlyTeam, 403],
  ])('has at most 1 MiB on disk when a guard %s', async (_, guard, expected) => {
    const { status, seen, cleaned } = await guarded(guard);
    expect(await status('/', large([['team', 'b']]))).toBe(expected);
    expect(seen).toHaveLength(1);
    expect(seen[0]).toBeLessThanOrEqual(MIB);
    await cleaned();
  });

  it('arrives whole once it is let through, with each middleware run once', async () => {
    const { json, seen, cleaned } = await guarded((_, next) => next());
    expect([await json('/', large([], [['team', 'a']])), seen.length]).toEqual([[8 * MIB, 'a'], 1]);
    await cleaned();
  });

  it('is judged again if a guard asked for a field that came after the file', async () => {
    expect(await (await guarded(onlyTeam)).json('/', large([], [['team', 'a']]))).toEqual([
      8 * MIB,
      'a',
    ]);
    expect(await (await guarded(onlyTeam)).status('/', large())).toBe(403);
    expect(await (await guarded(notTeam)).status('/', large([], [['team', 'a']]))).toBe(403);
    expect(await (await guarded(notTeam)).status('/?team=b', large([], [['team', 'a']]))).toBe(403);
  });

  it('keeps what middleware has set in its input', async () => {
    const { json } = await guarded((ctx, next) => ((ctx.input.team = 'mine'), next()));
    expect(await json('/', large([['team', 'theirs']]))).toEqual([8 * MIB, 'mine']);
  });

  it('is refused at once by a schema without files', async () => {
    const { json, seen, cleaned } = await guarded((_, next) => next(), {
      input: z.object({ team: z.string() }),
    });
    expect([await json('/', large()), seen]).toMatchObject([
      { status: 413, detail: expect.stringContaining('takes none') },
      [],
    ]);
    await cleaned();
  });

  it('may name its method after the file, but not another than was guarded', async () => {
    const { status } = await guarded((_, next) => next(), {}, 'PUT');
    const sent = (...after) => status('/', large([], after));
    expect([
      await sent(['_method', 'put']),
      await sent(['_method', 'DELETE']),
      await sent(),
    ]).toEqual([200, 400, 400]);
  });

  it('does not count the time that it is sent in against the action’s', async () => {
    const { json } = await guarded((_, next) => next(), { timeoutMs: 1500 });
    const head = '--b\r\nContent-Disposition: form-data; name="scan"; filename="a"\r\n\r\n';
    async function* body() {
      yield Buffer.from(head + 'x'.repeat(2 * MIB));
      await pause(1800);
      yield Buffer.from('x\r\n--b--\r\n');
    }
    expect(
      await json('/', { ...posting('multipart/form-data; boundary=b', body()), duplex: 'half' }),
    ).toEqual([2 * MIB + 1, null]);
  });

  it('is stored first where the limit says so', async () => {
    const { status, seen } = await guarded((_, next) => next(), {
      limits: { unguarded: 100 * MIB },
    });
    expect([await status('/', large()), seen]).toEqual([200, [8 * MIB]]);
  });
});
