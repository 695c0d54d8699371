import { AsyncLocalStorage } from 'node:async_hooks';
import type { Context } from './context.ts';
import type { RunningContext } from './running-context.ts';

export const contexts = new AsyncLocalStorage<RunningContext | undefined>();

export const runningContext = () => contexts.getStore();

/** The context of the running action, command or listener; undefined outside all of them. */
export function currentContext(): Context | undefined {
  return contexts.getStore();
}
