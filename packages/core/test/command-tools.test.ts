import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { z } from 'zod';
import { command, Output, Prompt, requireSecret, requireSystemUser, view } from '../src/index.ts';
import { hashSecret } from '../src/internal.ts';
import { boot, folder, serve } from './harness.ts';

async function run(body, argv = [], options = {}, env = {}) {
  @command(options)
  class Own {
    constructor(
      readonly output: Output,
      readonly prompt: Prompt,
    ) {}
    run() {
      return body(this);
    }
  }
  const { app, out, errors } = await boot({ commands: { own: Own } }, env);
  const code = await app.run(['own', ...argv]);
  return { code, out: out.join('\n'), errors: errors.join('\n') };
}

const rows = [
  { name: 'a\x1b[31m\nb', at: new Date(0) },
  { name: 'c', tags: ['x', 'y'] },
];

describe('what a command prints', () => {
  it('is a table without control codes', async () => {
    expect((await run(() => rows)).out.split('\n')).toEqual([
      'name      at                        tags',
      'a [31m b  1970-01-01T00:00:00.000Z',
      'c                                   x, y',
    ]);
  });

  it.each([
    ['its result', ({ output }) => (output.line('Working'), { n: 1n }), { n: '1' }, 'Working'],
    ['its table', ({ output }) => output.table([{ n: 1 }]), [{ n: 1 }], ''],
    ['its lines', ({ output }) => output.line('Done'), ['Done'], ''],
  ])('is one value under --json: %s', async (_, body, value, errors) => {
    const result = await run(body, ['--json']);
    expect([JSON.parse(result.out), result.errors]).toEqual([value, errors]);
  });

  it('is not mixed with the log under --json', () => {
    const program = join(import.meta.dirname, 'fixtures/noisy.js');
    const { stdout, stderr } = spawnSync(process.execPath, [program, 'count', '--json'], {
      env: {},
      encoding: 'utf8',
    });
    expect([JSON.parse(stdout), stderr]).toEqual([{ count: 1 }, expect.stringContaining('Noise')]);
  });

  it('has examples in its help, and a suggestion for a slip', async () => {
    const options = { input: z.object({ dryRun: z.boolean() }), examples: ['--dry-run'] };
    expect((await run(() => {}, ['--help'], options)).out).toContain(
      'Examples:\n  app own --dry-run',
    );
    expect(await run(() => {}, ['--dry-rum'], options)).toMatchObject({
      code: 2,
      errors: expect.stringContaining('Did you mean --dry-run?'),
    });
  });
});

it('a prompt without a terminal takes its fallback, or ends the command as wrongly called', async () => {
  expect((await run(({ prompt }) => prompt.text('Name?', 'Ada'))).out).toBe('Ada');
  expect(await run(({ prompt }) => prompt.confirm('Sure?'))).toMatchObject({
    code: 2,
    errors: expect.stringContaining('no terminal to ask: Sure?'),
  });
});

// util-linux's `script` gives the program a real terminal.
describe.runIf(process.env.TEST_INSTALL)('on a terminal', () => {
  async function talk(replies, env = {}) {
    const program = join(import.meta.dirname, 'fixtures/interview.js');
    const child = spawn(
      'script',
      ['-qec', `stty cols 80; "${process.execPath}" "${program}" ask`, '/dev/null'],
      {
        env: { PATH: process.env.PATH, TERM: 'xterm-256color', ...env },
      },
    );
    onTestFinished(() => void child.kill());
    let screen = '';
    child.stdout.on('data', (chunk) => (screen += chunk));
    const closed = once(child, 'close');
    for (const [question, keys] of replies) {
      await expect.poll(() => screen, { timeout: 20_000 }).toContain(question);
      child.stdin.write(keys);
    }
    return { code: (await closed)[0], screen };
  }
  const replies = [
    ['Name?', 'Ada\r'],
    ['Password?', 'hunter2\r'],
    ['Plan?', '\x1b[B\r'],
    ['Sure?', 'y'],
  ];

  it('asks, hides a secret, and draws a bar and a bold heading', async () => {
    const { code, screen } = await talk(replies);
    expect(screen).toMatch(/█{30} 3\/3[^]*\[1mname[^]*Ada +7 +paid +true/);
    expect([code, screen.includes('hunter2')]).toEqual([0, false]);
  });

  it('uses no colour under NO_COLOR', async () => {
    const { screen } = await talk(replies, { NO_COLOR: '1' });
    expect(screen).toContain('paid');
    expect(screen).not.toMatch(/\[\d+m/);
  });

  it('ends with 130 on Ctrl+C', async () => {
    expect((await talk([['Name?', '\x03']])).code).toBe(130);
  });
});

describe('a command’s middleware', () => {
  const guarded = (guard, env) => run(() => 'ran', [], { middleware: [guard] }, env);

  it('lets only the named system users through', async () => {
    expect((await guarded(requireSystemUser('other', userInfo().username))).out).toBe('ran');
    expect(await guarded(requireSystemUser('other'))).toMatchObject({ code: 1, out: '' });
  });

  it('takes a key from a file, and refuses another, none, or a missing hash', async () => {
    const root = folder({ right: '\ufeffopen sesame\r\n', wrong: 'open' });
    const OPS = await hashSecret('open sesame');
    const codeWith = async (env) => (await guarded(requireSecret('OPS'), env)).code;
    expect([
      await codeWith({ OPS, COMMAND_SECRET_FILE: join(root, 'right') }),
      await codeWith({ OPS, COMMAND_SECRET_FILE: join(root, 'wrong') }),
      await codeWith({ OPS }),
      await codeWith({ COMMAND_SECRET_FILE: join(root, 'right') }),
    ]).toEqual([0, 1, 2, 1]);
  });

  it('lets no HTTP request through', async () => {
    const middleware = [requireSystemUser(userInfo().username)];
    const { ask } = await serve({ routes: (r) => r.get('/', { middleware }, () => 'ran') });
    expect((await ask('/')).status).toBe(403);
  });
});

it('call lists an action’s fields, and takes no missing value for "true"', async () => {
  const input = z.object({ title: z.string(), live: z.boolean() });
  const { app, out } = await boot({
    routes: (r) => r.post('/', { name: 'add', input }, (fields) => fields),
  });
  const call = (...words) => app.run(['call', 'add', ...words]);
  expect([
    await call('--title', '--live'),
    await call('--live', '--title', 'A'),
    await call('--help'),
  ]).toEqual([2, 0, 0]);
  expect(out).toEqual(['{"title":"A","live":true}', 'app:add\nFields: --title, --live']);
});

it('call runs as a user that a provider knows, or one given as JSON', async () => {
  const findCaller = (name) => (name === 'ada' ? { id: 1, tenant: 'acme' } : undefined);
  const { app, out } = await boot({
    providers: [{ token: 'people', useValue: { findCaller } }],
    routes: (r) =>
      r.get('/', { name: 'me' }, (_, { user, tenant }) => view('none', { id: user.id, tenant })),
  });
  const codes = [];
  for (const as of ['ada', '{"id":2}', 'bob'])
    codes.push(await app.run(['call', 'me', '--as', as, '--json']));
  expect([codes, out]).toEqual([
    [0, 0, 2],
    ['{"id":1,"tenant":"acme"}', '{"id":2}'],
  ]);
});
