import { AsyncLocalStorage } from 'node:async_hooks';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { MemoryQueue } from '../src/index.ts';

test('tasks start in order, so many at once, and each gives its own outcome', async () => {
  const tasks = new MemoryQueue({ concurrency: 2 });
  const started = [];
  const outcomes = [1, 2, 3, 4].map((n) =>
    tasks.add(async () => {
      started.push(n);
      await nextTurn();
      if (n === 2) throw new Error('two');
      return n * 10;
    }),
  );
  expect([tasks.running, tasks.waiting]).toEqual([2, 2]);
  const settled = Promise.allSettled(outcomes);
  await tasks.idle();
  expect(started).toEqual([1, 2, 3, 4]);
  expect((await settled).map((it) => it.value ?? it.reason.message)).toEqual([10, 'two', 30, 40]);
});

test('a cancelled task never starts if it waits, and keeps its place if it runs', async () => {
  const tasks = new MemoryQueue();
  const [gate, stop] = [Promise.withResolvers(), new AbortController()];
  const running = tasks.add((signal) => gate.promise.then(() => signal.reason), stop);
  const dropped = tasks.add(() => 'started', stop);
  const next = tasks.add(() => 'next');
  stop.abort('enough');
  await expect(dropped).rejects.toBe('enough');
  await expect(tasks.add(() => 'started', stop)).rejects.toBe('enough');
  expect([tasks.running, tasks.waiting]).toEqual([1, 1]);
  gate.resolve();
  expect([await running, await next]).toEqual(['enough', 'next']);
});

test('cancel reaches every task, and the queue goes on', async () => {
  const tasks = new MemoryQueue();
  const running = tasks.add((signal) => nextTurn(undefined, { signal }));
  const waiting = tasks.add(() => 'started');
  tasks.cancel('closing');
  expect(await Promise.allSettled([running, waiting])).toMatchObject([
    { reason: { cause: 'closing' } },
    { reason: 'closing' },
  ]);
  expect(await tasks.add(() => 1)).toBe(1);
});

test('a task runs in the context that added it', async () => {
  const [tasks, store] = [new MemoryQueue(), new AsyncLocalStorage()];
  const read = () => tasks.add(() => nextTurn().then(() => store.getStore()));
  expect(await Promise.all([store.run('a', read), store.run('b', read)])).toEqual(['a', 'b']);
});

test('it refuses more than maxWaiting, and limits that make no sense', async () => {
  const tasks = new MemoryQueue({ maxWaiting: 1 });
  const taken = [tasks.add(() => nextTurn()), tasks.add(() => {})];
  await expect(tasks.add(() => {})).rejects.toMatchObject({ code: 'MX_QUEUE_FULL' });
  await Promise.all(taken);
  expect(() => new MemoryQueue({ concurrency: 0 })).toThrow('concurrency');
});
