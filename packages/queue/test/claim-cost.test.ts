import { createApp } from '@maxiter/core';
import { Database, database, sql } from '@maxiter/database';
import { expect, onTestFinished, test } from 'vitest';
import { Queue, QueueAdmin, queue } from '../src/index.ts';
import { jobOf } from './harness.ts';

test('no statement of a worker reads or sorts all the jobs that wait', async () => {
  const statements = new Set();
  const Task = jobOf((fails) => fails && Promise.reject(new Error('no')), {
    retries: 1,
    backoffMs: 1,
  });
  // Every query then counts as slow, and is logged.
  const modules = [
    database({ config: { url: ':memory:', slowQueryMs: 0 } }),
    queue({ config: { pollMs: 5 } }),
  ];
  const destination = { write: (line) => statements.add(JSON.parse(line).sql) };
  const app = await createApp(
    { modules, jobs: { task: Task } },
    { log: { level: 'info', format: 'json', destination }, output: { line() {}, error() {} } },
  );
  onTestFinished(() => app.close());
  await app.run(['migrate']);
  statements.clear();
  await app.resolve(Queue).addMany(Task, [{ payload: true, uniqueKey: 'a' }, { payload: false }]);
  await app.resolve(QueueAdmin).work({ untilEmpty: true });

  const steps = [];
  for (const text of [...statements].filter((it) => it?.includes('queue_jobs'))) {
    const explained = sql.raw(`explain query plan ${text.replaceAll('?', '1')}`);
    const { rows } = await explained.execute(app.resolve(Database));
    // The first entry of the index is the one thing that is read without a search.
    const isFirst = text.endsWith('from "queue_jobs" order by "queue" limit ?');
    if (!isFirst) steps.push(...rows.map(({ detail }) => `${detail}: ${text}`));
  }
  expect(steps.join('\n')).toMatch(/SEARCH queue_jobs USING INDEX queue_jobs_in_order.*"payload"/);
  expect(steps.filter((it) => /^(SCAN queue_jobs|USE TEMP B-TREE)/.test(it))).toEqual([]);
});
