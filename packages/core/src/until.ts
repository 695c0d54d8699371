/** Calls `ended` when the work has, with the kind of its error if it failed. */
export function until<T>(work: () => T, ended: (failure?: string) => void): T {
  const fail = (error: unknown) => ended(error instanceof Error ? error.name : 'unknown');
  let result: T;
  try {
    result = work();
  } catch (error) {
    fail(error);
    throw error;
  }
  if (result instanceof Promise) void result.then(() => ended(), fail);
  else ended();
  return result;
}
