import { setTimeout as sleep } from 'node:timers/promises';
import { defineApp, Meter } from '@maxiter/core';
import { Database } from '@maxiter/database';
import { freePort } from '@maxiter/presets/programs';
import { testApp } from '@maxiter/testing';
import { metrics } from '@opentelemetry/api';
import { PrometheusExporter } from '@opentelemetry/exporter-prometheus';
import { MeterProvider } from '@opentelemetry/sdk-metrics';
import { expect, it, onTestFinished } from 'vitest';
import { setups } from './harness.ts';

it('measures nothing without an SDK', async () => {
  const { t, stop } = await setups[0].start();
  onTestFinished(stop);
  expect(t.resolve(Meter).enabled).toBe(false);
});

/** Registers an SDK. A scrape gives the sum of a metric's series that have all these labels. */
async function prometheus() {
  const port = await freePort();
  const exporter = new PrometheusExporter({ host: '127.0.0.1', port, preventServerStart: true });
  const provider = new MeterProvider({ readers: [exporter] });
  await exporter.startServer();
  metrics.setGlobalMeterProvider(provider);
  onTestFinished(() => (metrics.disable(), provider.shutdown()));
  return async () => {
    const lines = (await (await fetch(`http://127.0.0.1:${port}/metrics`)).text()).split('\n');
    return (name, ...labels) =>
      lines
        .filter(
          (line) => line.startsWith(`${name}{`) && labels.every((label) => line.includes(label)),
        )
        .reduce((sum, line) => sum + Number(line.split(' ').at(-1)), 0);
  };
}

it('counts a stream that fails midway as a failure', async () => {
  const scrape = await prometheus();
  async function* rows() {
    yield 'first';
    await sleep(20);
    throw new Error('The source is gone');
  }
  const t = await testApp(defineApp({ routes: (r) => r.get('/', () => rows()) }));
  onTestFinished(() => t.close());
  await expect(t.get('/')).rejects.toThrow('terminated');
  const seen = await scrape();
  expect(seen('http_server_request_duration_count', 'error_type="stream_failed"')).toBe(1);
});

it.each(setups)('is scraped by Prometheus, on $name', { timeout: 120_000 }, async ({ start }) => {
  const scrape = await prometheus();
  const { t, editor, stop } = await start();
  onTestFinished(stop);

  await t.drain();
  const before = await scrape();
  for (const path of ['/', '/blog', '/blog', '/blog/none', '/no/such/page']) await t.get(path);
  await t.post('/account/forgot', { json: { email: editor.email } });
  const waiting = await scrape();
  const requests = (...labels) => waiting('http_server_request_duration_count', ...labels);
  expect(
    requests('maxiter_action="blog:posts.index"', 'http_route="/blog"', 'status_code="200"'),
  ).toBe(2);
  expect(requests('http_route="/blog/:slug"', 'status_code="404"')).toBe(1);
  expect([requests(), requests('no/such')]).toEqual([6, 0]);
  expect(waiting('http_server_request_duration_bucket', 'le="2.5"')).toBeGreaterThan(0);
  expect(waiting('maxiter_sub_request_duration_count', 'maxiter_kind="embed"')).toBeGreaterThan(0);
  const queries = (seen) =>
    seen(
      'db_client_operation_duration_count',
      'db_operation_name="SELECT"',
      'maxiter_instance="blog"',
    );
  expect(queries(waiting)).toBeGreaterThan(queries(before));
  const added =
    waiting('messaging_client_sent_messages_total') -
    before('messaging_client_sent_messages_total');
  const depth = (seen) =>
    seen('maxiter_queue_jobs', 'state="waiting"') + seen('maxiter_queue_jobs', 'state="outbox"');
  expect([added, depth(waiting) - depth(before)]).toEqual([1, 1]);

  const { completed } = await t.drain();
  const done = await scrape();
  expect(
    done('messaging_process_duration_count') - before('messaging_process_duration_count'),
  ).toBe(completed);
  expect(depth(done)).toBe(0);

  // The queue's depth is read during a scrape, and on SQLite would wait for a write.
  const held = await t
    .resolve(Database)
    .connection()
    .execute(() => scrape());
  expect(held('db_client_connection_count', 'state="used"')).toBeGreaterThanOrEqual(1);
  expect(held('db_client_connection_wait_time_count')).toBeGreaterThan(0);
});
