import { rmSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { installedWorkspace } from './workspace.ts';

const text = async (url) => (await fetch(url, { headers: { connection: 'close' } })).text();

describe('dev', () => {
  it(
    'outlives syntax errors, and sees code, views and new pages',
    { timeout: 180_000 },
    async () => {
      const shop = installedWorkspace();
      const config = 'modules/hello/src/config.ts';
      shop.edit(config, "'Hello'", "'Hello");
      const dev = shop.start('dev');
      await dev.prints(/config\.ts[^]*starts again when a file changes/);

      shop.edit(config, "'Hello", "'Hi'");
      const first = await dev.listens();
      shop.edit('modules/hello/views/show.eta', '!', '?');
      expect(await text(`${first}/hello/Ada`)).toContain('Hi, Ada?');

      shop.edit('apps/web/src/app.ts', 'modules: [', 'modules: [[');
      await dev.prints(/Restarting for apps\/web\/src\/app.ts[^]*starts again/);
      shop.edit('apps/web/src/app.ts', '[[', '[');
      await dev.listens();

      shop.write({ 'modules/hello/views/pages/a/b.eta': 'A new page' });
      const last = await dev.listens();
      expect(await text(`${last}/hello/a/b`)).toContain('A new page');

      dev.child.kill('SIGINT');
      const { code, out } = await dev.ended;
      expect(code).toBe(0);
      expect(out).not.toContain('show.eta');
      await expect(fetch(last)).rejects.toThrow('fetch failed');
    },
  );
});

const MAIN = `
import { appendFileSync, existsSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { defineApp, runApp } from '@maxiter/core';
import app from './app.ts';

await runApp(defineApp({
  ...app,
  routes(r) {
    r.get('/pid', () => String(process.pid));
    r.get('/slow', async () => {
      console.log('Begun');
      while (!existsSync('go')) await setTimeout(20);
      return 'finished';
    });
  },
  onShutdown: () => appendFileSync('stopped', 'x'),
}));`;

describe.runIf(process.env.TEST_INSTALL)('start', () => {
  it(
    'serves the build from workers, replaces a dead one, and ends gracefully',
    { timeout: 180_000 },
    async () => {
      const shop = installedWorkspace({ 'apps/web/src/main.ts': MAIN });
      rmSync(shop.path('turbo.json'));
      expect((await shop.run('start')).errors).toContain('[MX_NOT_BUILT]');
      expect(await shop.run('build')).toMatchObject({ code: 0 });
      shop.edit('modules/hello/src/config.ts', 'Hello', 'Unbuilt');

      const server = shop.start('start --workers 2');
      const origin = await server.listens();
      await server.listens();
      expect(await text(`${origin}/hello`)).toContain('Hello, world!');
      const pids = new Set();
      const meet = (count) =>
        vi.waitFor(
          async () => expect(pids.add(await text(`${origin}/pid`)).size).toBe(count),
          60_000,
        );
      await meet(2);
      process.kill(Number([...pids][0]), 'SIGKILL');
      await server.listens();
      await meet(3);

      const slow = text(`${origin}/slow`);
      await server.prints(/Begun/);
      server.child.kill('SIGTERM');
      await vi.waitFor(() => shop.read('stopped'), 60_000);
      shop.write({ go: '' });
      expect(await slow).toBe('finished');
      expect((await server.ended).code).toBe(0);
      expect(shop.read('stopped')).toBe('xx');

      const production = await shop.run('call hello:greetings.show', {
        env: { NODE_ENV: 'production' },
      });
      expect(production.out).toContain('Hello, world!');
    },
  );

  it(
    'gives up on workers that cannot start, or that keep dying',
    { timeout: 180_000 },
    async () => {
      const serveThenDie = `import('node:http').then(({ createServer }) =>
      createServer().listen(0, '127.0.0.1', () => setTimeout(() => process.exit(3), 50)));`;
      const shop = installedWorkspace({ 'apps/web/dist/main.js': 'throw new Error("Broken");' });
      const broken = await shop.run('start --workers 3');
      expect(broken.code).toBe(1);
      expect(broken.errors.match(/Broken/g)).toHaveLength(1);

      shop.write({ 'apps/web/dist/main.js': serveThenDie });
      const { code, errors } = await shop.run('start --workers 1');
      expect(errors.match(/\d+(?= ms)/g)).toEqual(['200', '400', '800', '1600']);
      expect(code).toBe(1);
      expect((await shop.run('start --workers 0')).code).toBe(2);
    },
  );
});
