import { AsyncLocalStorage } from 'node:async_hooks';
import { MaxiterError } from '@maxiter/core';
import PQueue from 'p-queue';
import { z } from 'zod';
import { parseOptions } from './options.ts';

/** The limits of a `MemoryQueue`. */
export interface MemoryQueueOptions {
  /** How many tasks run at once. 1 by default. */
  concurrency?: number;
  /** How many may wait before `add` refuses. 10,000 by default. */
  maxWaiting?: number;
}

const Options = z.strictObject({
  concurrency: z.number().int().min(1).default(1),
  maxWaiting: z.number().int().min(1).default(10_000),
});

/** Runs functions in this process, first in first out. Nothing is stored or retried. */
export class MemoryQueue {
  readonly #queue: PQueue;
  readonly #maxWaiting: number;
  readonly #tasks = new Set<AbortController>();

  constructor(options: MemoryQueueOptions = {}) {
    const { concurrency, maxWaiting } = parseOptions('MemoryQueue', Options, options);
    this.#queue = new PQueue({ concurrency });
    this.#maxWaiting = maxWaiting;
  }

  /** How many tasks have not started. */
  get waiting(): number {
    return this.#queue.size;
  }

  /** How many tasks are running. */
  get running(): number {
    return this.#queue.pending;
  }

  /**
   * Gives the task's result. When `signal` aborts, a waiting task is dropped and rejects; a running
   * one is told through its own signal, and keeps its place until it ends.
   */
  async add<T>(
    task: (signal: AbortSignal) => T,
    options: { signal?: AbortSignal } = {},
  ): Promise<Awaited<T>> {
    if (this.waiting >= this.#maxWaiting) {
      throw new MaxiterError(
        'MX_QUEUE_FULL',
        `${this.waiting} tasks are waiting already. Add them more slowly, or raise maxWaiting.`,
      );
    }
    const own = new AbortController();
    const signal = options.signal ? AbortSignal.any([own.signal, options.signal]) : own.signal;
    signal.throwIfAborted();
    // p-queue would free the place of a running task as soon as its signal aborts.
    const whileWaiting = new AbortController();
    const drop = () => whileWaiting.abort(signal.reason);
    signal.addEventListener('abort', drop);
    // Or a task would run in the request and transaction of the one that ended before it.
    const start = AsyncLocalStorage.bind(async () => {
      signal.removeEventListener('abort', drop);
      return await task(signal);
    });
    this.#tasks.add(own);
    try {
      return await this.#queue.add(start, { signal: whileWaiting.signal });
    } finally {
      this.#tasks.delete(own);
    }
  }

  /** Cancels every task that was added so far. */
  cancel(reason?: unknown): void {
    // The latest first, so that none starts in a place that another has just left.
    for (const task of [...this.#tasks].reverse()) task.abort(reason);
  }

  /** Resolves once nothing is waiting or running. */
  idle(): Promise<void> {
    return this.#queue.onIdle();
  }
}
