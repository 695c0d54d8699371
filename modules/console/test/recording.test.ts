import { inspect as dump } from 'node:util';
import { createApp, ForbiddenError, Logger, Tracer } from '@maxiter/core';
import { expect, it, onTestFinished, vi } from 'vitest';
import { RequestRecorder } from '../src/recording/request-recorder.ts';
import { guarded, MARKUP, panelsOf, PRODUCTION, start, wordsOf } from './harness.ts';

const rowsOf = ({ text }) =>
  [...text.matchAll(/Level (\d+), ([\w -]+):<\/span>([^]*?)<\/div>/g)].map(([, depth, , cell]) => {
    const words = cell.replace(/<pre>[^]*<\/pre>/, '').replaceAll(/<[^>]*>/g, ' ');
    return '  '.repeat(depth) + words.replaceAll(/\s+/g, ' ').trim();
  });

const pathsOf = ({ text }) => [...text.matchAll(/<bdi>(.*?)<\/bdi>/g)].map(([, path]) => path);

it('nests concurrent sub-requests with their own queries and renders, and marks repeats', async () => {
  const { t, admin, inspect } = await start();
  await Promise.all([t.visit('/shop'), t.visit('/shop/item/1')]);
  const page = await inspect('shelf.show');
  expect(rowsOf(page)).toEqual([
    'shop:shelf.show',
    '  render shop:shelf',
    ...[1, 2, 3].flatMap((id) => [
      '    shop:shelf.item',
      '      select … from shop_items where id = ? repeated ×3',
      '      render shop:item',
      '        shop:shelf.price',
      `          select ? as price_${id}`,
    ]),
    '  send the answer',
  ]);
  expect(wordsOf(page)).toMatch(/Sub-requests 6 Renders 4 Queries 6 Repeated 2 .*×3 select/);
  expect(pathsOf(await admin.visit('/console/requests?only=repeated'))).toEqual(['/shop']);
});

it('shows a request’s job and log entries, but not the job’s own queries', async () => {
  const { t, order, inspect } = await start();
  await order('tea');
  await t.drain();
  const page = await inspect('orders');
  expect(rowsOf(page)).toContain('  job added shop:charge');
  expect(wordsOf(page)).toContain('An order came in');
  expect(page.text).not.toContain('charged');
});

it('holds no values, bodies, cookies or secrets of URLs', async () => {
  const { t, admin, order, inspect } = await start();
  const client = t.client({ cookie: 'a=hush', authorization: 'Basic hush' });
  await order('hush');
  const asked = ['/shop/invite/hush', '/shop/item/2?next=hush', '/shop/invited/hush', '/hush1'];
  for (const path of [...asked, `/shop/tag/${encodeURIComponent(MARKUP)}`]) await client.get(path);
  expect((await inspect('tag')).text).not.toContain(MARKUP);
  expect(pathsOf(await admin.visit('/console/requests'))).toEqual([
    '/shop/tag/&lt;img src=x onerror=alert(1)&gt;',
    '/…',
    '/shop/…',
    '/shop/item/2',
    '/shop/invite/:code',
    '/shop/orders',
  ]);
  const kept = dump(t.resolve(RequestRecorder, 'console').recent, { depth: null });
  expect(kept).toContain('insert into shop_items');
  expect(kept).not.toContain('hush');
});

it('leaves out its own requests, assets and probes', async () => {
  const { t, admin, inspect } = await start();
  const empty = await admin.visit('/console/requests');
  expect(wordsOf(empty)).toContain('No requests');
  const sheet = /href="([^"]+\.css[^"]*)"/.exec(empty.text)[1].replaceAll('&amp;', '&');
  expect((await t.get(sheet)).status).toBe(200);
  for (const path of ['/console/jobs/1', '/console/typo', '/readyz', '/shop/broken'])
    await admin.visit(path);
  expect(wordsOf(await inspect('broken'))).toMatch(/500 .*Out of tea/);
  expect(pathsOf(await admin.visit('/console/requests'))).toEqual(['/shop/broken']);
});

it('keeps to its bounds', async () => {
  const config = { maxRequests: 2, maxSpans: 4, maxLogEntries: 2 };
  const { t, admin, inspect } = await start({ config });
  for (const path of ['/shop/tag/a', '/shop/tag/b', '/shop']) await t.visit(path);
  const page = await inspect('shelf.show');
  expect([rowsOf(page).length, wordsOf(page)]).toEqual([6, expect.stringContaining('last 12 ')]);
  expect(pathsOf(await admin.visit('/console/requests'))).toEqual(['/shop', '/shop/tag/b']);
  expect((await admin.visit('/console/requests/gone')).status).toBe(404);

  const logger = t.resolve(Logger, 'shop');
  for (const word of ['first', 'second', 'third'])
    logger.info({ more: 'y '.repeat(50_000) }, `${word} ${'x '.repeat(50_000)}`);
  const logs = await admin.visit('/console/logs');
  expect(wordsOf(logs).match(/\b(first|second|third) x/g)).toEqual(['third x', 'second x']);
  expect(logs.text.length).toBeLessThan(25_000);
});

it('filters the log, whose entries stay redacted text', async () => {
  const { t, admin } = await start();
  const logger = t.resolve(Logger, 'shop');
  logger.info('Kettle is on');
  logger.error({ password: 'hush', note: MARKUP }, `Spilt ${MARKUP}`);
  logger.notice({ err: 'plain' }, 'Odd');
  const said = async (query) =>
    wordsOf(await admin.visit(`/console/logs?${query}`)).match(/Kettle|Spilt|No entries/g);
  expect(await said('')).toEqual(['Spilt', 'Kettle']);
  expect(await said('level=warn')).toEqual(['Spilt']);
  expect(await said('search=+KETTLE++shop')).toEqual(['Kettle']);
  expect(await said('search=coffee')).toEqual(['No entries']);
  const { text } = await admin.visit(`/console/logs?search=${encodeURIComponent(MARKUP)}`);
  expect(text).toContain('Spilt &lt;img');
  expect(text).not.toMatch(/hush|<img src=x/);
});

it('leaves the access log, with its whole paths, out of the log panel', async () => {
  const lines = [];
  const door = (ctx, next) => (ctx.request.ip ? next() : Promise.reject(new ForbiddenError()));
  const app = await createApp(
    { modules: [guarded({ middleware: [door] })] },
    { log: { level: 'info', destination: { write: (line) => lines.push(line) } } },
  );
  onTestFinished(() => app.close());
  const origin = await app.listen({ port: 0, host: '127.0.0.1', signals: false });
  await fetch(`${origin}/invite/hush`);
  await vi.waitFor(() => expect(lines.join()).toContain('/invite/hush'));
  expect(await (await fetch(`${origin}/console/logs`)).text()).toContain('No entries');
});

it('records nothing in production, where tracing stays off and there is no mail panel', async () => {
  const { t, admin } = await start({ env: PRODUCTION });
  await t.visit('/shop/broken');
  expect(t.resolve(Tracer).enabled).toBe(false);
  for (const panel of ['requests', 'logs'])
    expect(wordsOf(await admin.visit(`/console/${panel}`))).toContain('Recording is off');
  expect(panelsOf(await admin.visit('/console/jobs'))).not.toContain('Mail');
  expect((await admin.visit('/console/mail')).status).toBe(404);
});

it('records in production when asked to', async () => {
  const { t, inspect } = await start({ env: { ...PRODUCTION, CONSOLE_RECORD: 'true' } });
  await t.visit('/shop/item/2');
  expect(rowsOf(await inspect('item'))).toContain('  render shop:item');
});
