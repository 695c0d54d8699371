import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Agent, get as httpGet } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { defineModule, injectable, Instance } from '../src/index.ts';
import { boot, folder, serve } from './harness.ts';

function recorder() {
  const calls = [];
  const part = (name, more = {}) => ({
    token: name,
    useFactory: () => ({
      onBoot: async () => void calls.push(`+${name}`),
      onShutdown: async () => void calls.push(`-${name}`),
      ...more,
    }),
  });
  return { calls, part };
}

describe('hooks', () => {
  it('start in dependency order and stop in reverse, once, however often close is called', async () => {
    const { calls, part } = recorder();
    const db = defineModule({ name: 'db', providers: [part('db')] });
    const child = defineModule({ name: 'child', providers: [part('child')] });
    const blog = defineModule({
      name: 'blog',
      imports: [db],
      modules: [child()],
      providers: [{ ...part('service'), inject: ['model'] }, part('model')],
      onBoot: (instance) => calls.push(`+${instance.name}`),
      onShutdown: (instance) => calls.push(`-${instance.name}`),
    });
    const { app } = await boot({ providers: [part('root')], modules: [blog(), db()] });
    await Promise.all([app.close(), app.close()]);
    await app.close();
    expect(calls.join(' ')).toBe(
      '+db +child +model +service +blog +root -root -blog -service -model -child -db',
    );
    await expect(app.run(['x'])).rejects.toMatchObject({ code: 'MX_APP_CLOSED' });
  });

  it('stop what had started when a boot fails halfway', async () => {
    const { calls, part } = recorder();
    const broken = part('b', { onBoot: () => Promise.reject(new Error('no disk')) });
    await expect(boot({ providers: [part('a'), broken, part('c')] })).rejects.toThrow(
      'b of "app" failed to start: no disk',
    );
    expect(calls).toEqual(['+a', '-a']);
  });

  it('go on stopping when one fails and one hangs', async () => {
    const { calls, part } = recorder();
    const { app } = await boot({
      shutdownTimeoutMs: 100,
      providers: [
        part('a'),
        part('fails', { onShutdown: () => Promise.reject(new Error('stuck')) }),
        part('hangs', { onShutdown: () => new Promise(() => {}) }),
      ],
    });
    await expect(app.close()).rejects.toThrow('failed to stop');
    expect(calls.at(-1)).toBe('-a');
  });

  it('let work with a signal of its own go on for a while, and then abort it', async () => {
    const { app } = await boot({ shutdownTimeoutMs: 300 });
    const work = async (ctx) => {
      await sleep(1);
      const early = ctx.signal.aborted;
      await once(ctx.signal, 'abort');
      return [ctx.action, early, ctx.signal.reason.code];
    };
    const running = app
      .resolve(Instance)
      .run(work, { name: 'job', signal: new AbortController().signal });
    await app.close();
    expect(await running).toEqual(['app:job', false, 'MX_APP_CLOSED']);
  });

  it('wait for an action whose client has left', async () => {
    const { calls, part } = recorder();
    const entered = Promise.withResolvers();
    const slow = async () => {
      entered.resolve();
      await sleep(150);
      calls.push('action done');
    };
    const { app, ask } = await serve({ providers: [part('db')], routes: (r) => r.get('/', slow) });
    const client = new AbortController();
    const request = ask('/', { signal: client.signal }).catch(() => {});
    await entered.promise;
    client.abort();
    await request;
    await app.close();
    expect(calls).toEqual(['+db', 'action done', '-db']);
  });
});

describe('health', () => {
  it('answers past the app’s guards, with reasons but never an error’s text', async () => {
    let check = () => undefined;
    @injectable()
    class Store {
      checkReady() {
        return check();
      }
    }
    const { ask, json } = await serve({ providers: [Store], middleware: [() => 'guarded'] });
    expect(await json('/readyz')).toEqual({ status: 'ok' });
    check = () => '2 migrations are pending.';
    expect((await json('/readyz')).reasons).toEqual(['2 migrations are pending.']);
    check = () => Promise.reject(new Error('password is hunter2'));
    const response = await ask('/readyz');
    expect([response.status, (await response.json()).reasons]).toEqual([
      503,
      ['Store of "app" is not ready.'],
    ]);
    expect(await json('/healthz')).toEqual({ status: 'ok' });
  });
});

describe('Fastify plug-ins', () => {
  it('see every route, add their own, and have their refusals answered', async () => {
    const bodies = [];
    const plugin = defineModule({
      name: 'plugin',
      async fastify(server, instance) {
        server.addHook('onSend', async (_, reply) => void reply.header('x-by', instance.name));
        server.addHook('preHandler', async (request) => {
          bodies.push(request.body);
          if (request.query.limited)
            throw Object.assign(new Error('Slow down'), { statusCode: 429 });
        });
        await server.register(async (inner) => inner.post('/plain', (request) => request.body));
      },
    });
    const { ask, json } = await serve({
      modules: [plugin()],
      routes: (r) => r.post('/', () => 'ok'),
    });
    const init = {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: '{"a":1}',
    };
    expect((await ask('/', init)).headers.get('x-by')).toBe('plugin');
    expect(await json('/plain', init)).toEqual({ a: 1 });
    expect(bodies).toEqual([{ a: 1 }, { a: 1 }]);
    expect(await json('/?limited=1', init)).toMatchObject({ status: 429, detail: 'Slow down' });
  });
});

it('shows nothing of an onSend hook that always fails', async () => {
  const { ask, logs } = await serve(
    {
      fastify: (server) => server.addHook('onSend', () => Promise.reject(new Error('hunter2'))),
      routes: (r) => r.get('/', { name: 'home' }, () => 'a'),
    },
    { NODE_ENV: 'production' },
  );
  const response = await ask('/');
  expect([response.status, await response.text()]).toEqual([500, '']);
  expect(JSON.stringify(logs)).toContain('hunter2');
});

describe('a process', () => {
  const core = new URL('../dist/index.js', import.meta.url).href;

  function launch(code, { args = [], env = {} } = {}) {
    const root = folder({ 'main.mjs': `import { createApp, runApp } from '${core}';\n${code}` });
    const child = spawn(process.execPath, ['main.mjs', ...args], {
      cwd: root,
      env: { PORT: '0', ...env },
    });
    const seen = { out: '', err: '' };
    child.stdout.on('data', (chunk) => (seen.out += chunk));
    child.stderr.on('data', (chunk) => (seen.err += chunk));
    onTestFinished(() => void child.kill('SIGKILL'));
    const printed = (pattern) =>
      vi.waitFor(() => pattern.exec(seen.out)?.[0] ?? Promise.reject(new Error(seen.err)), 20_000);
    return { child, seen, printed, exit: once(child, 'close').then(([status]) => status) };
  }

  const slowApp = (ms) => `{
    providers: [{ token: 'db', useValue: { onShutdown: () => console.log('database closed') } }],
    routes(r) {
      r.get('/', () => 'quick');
      r.get('/slow', async () => {
        console.log('request began');
        await new Promise((resolve) => setTimeout(resolve, ${ms}));
        console.log('request ended');
        return 'done';
      });
    },
  }`;

  const faultyApp = `await runApp({
    providers: [{ token: 'db', useValue: { onShutdown: () => console.log('database closed') } }],
    commands: { forget: class { async run() { void Promise.reject(new Error('Late')); await new Promise(setImmediate); } } },
    routes(r) {
      const later = () => new Promise((resolve) => setTimeout(resolve, 5));
      r.get('/forget', { name: 'forget' }, (_, ctx) => (later().then(() => Promise.reject(new Error('Late'))), ctx.requestId));
      r.get('/throw', async (_, ctx) => {
        setInterval(() => { throw new Error('Boom') }, 20);
        await new Promise((resolve) => setTimeout(resolve, 200));
        return ctx.requestId;
      });
    },
  })`;
  const inProduction = { env: { NODE_ENV: 'production' } };

  it('logs a promise that nobody awaited with its request, and serves on', async () => {
    const { printed } = launch(faultyApp, inProduction);
    const origin = await printed(/http:[^"]+/);
    const requestId = await (await fetch(`${origin}/forget`)).text();
    expect(JSON.parse(await printed(/.*nobody awaited.*/))).toMatchObject({
      requestId,
      action: 'app:forget',
      err: { message: 'Late' },
    });
    expect((await fetch(`${origin}/healthz`)).status).toBe(200);
    expect(await launch(faultyApp, { args: ['forget'] }).exit).toBe(1);
  });

  it('logs an uncaught exception as fatal, finishes its requests, and stops its parts', async () => {
    const { printed, seen, exit } = launch(faultyApp, inProduction);
    const requestId = await (await fetch(`${await printed(/http:[^"]+/)}/throw`)).text();
    expect(await exit).toBe(1);
    expect(JSON.parse(/.*Fatal.*/.exec(seen.out)[0])).toMatchObject({
      level: 'critical',
      requestId,
      err: { message: 'Boom' },
    });
    expect(seen.out).toContain('database closed');
  });

  it.each([
    ['runApp', `await runApp(${slowApp(400)})`],
    ['listen', `console.log(await (await createApp(${slowApp(400)})).listen())`],
  ])('by %s finishes its request on SIGTERM, despite idle connections', async (_, code) => {
    const { child, seen, printed, exit } = launch(code, { env: { SHUTDOWN_TIMEOUT_MS: '120000' } });
    const origin = await printed(/http:\S+/);
    const agent = new Agent({ keepAlive: true });
    onTestFinished(() => agent.destroy());
    await new Promise((resolve) =>
      httpGet(origin, { agent }, (res) => res.resume().on('end', resolve)),
    );

    const slow = fetch(`${origin}/slow`);
    await printed(/request began/);
    child.kill('SIGTERM');
    expect([(await slow).status, await (await slow).text()]).toEqual([200, 'done']);
    expect(await exit).toBe(0);
    expect(seen.out).toMatch(/request ended[^]*database closed/);
  });

  it('exits at the deadline when a request will not end', async () => {
    const { child, seen, printed, exit } = launch(`await runApp(${slowApp(600_000)})`, {
      env: { SHUTDOWN_TIMEOUT_MS: '500' },
    });
    const stuck = fetch(`${await printed(/http:\S+/)}/slow`).catch(() => 'cut');
    await printed(/request began/);
    child.kill('SIGTERM');
    await exit;
    expect(await stuck).toBe('cut');
    expect(seen.out).toContain('database closed');
  });

  it.each([
    ['a wiring mistake', 'await runApp({ modules: [1] })', {}, 'MX_MOUNT_INVALID'],
    ['the same from createApp', 'await createApp({ modules: [1] })', {}, 'MX_MOUNT_INVALID'],
    [
      'a failing hook',
      'await runApp({ onBoot() { setInterval(() => {}, 1e3); throw new Error("no disk") } })',
      {},
      'no disk',
    ],
    ['a bad port', 'await runApp({})', { PORT: 'http' }, 'PORT is "http"'],
  ])('reports %s on stderr and exits with 1', async (_, code, env, message) => {
    const { seen, exit } = launch(code, { env });
    expect(await exit).toBe(1);
    expect(seen.err).toContain(message);
  });

  it('runs a command and exits with its code', async () => {
    const code = `await runApp({ commands: { greet: class { run() { console.log('hi'); return 3 } } } })`;
    const { seen, exit } = launch(code, { args: ['greet'] });
    expect([await exit, seen.out]).toEqual([3, 'hi\n']);
  });
});
