import type { CacheOptions } from './options.ts';

/** The cached values of the instance that injects it, for the running tenant. */
export abstract class Cache {
  /** The same cache with entries that belong to no tenant, for what is alike for all. */
  abstract readonly shared: Cache;

  /** The stored value, else what `compute` gives. Callers at the same time share one computation. */
  abstract getOrSet<Value>(
    key: string,
    options: CacheOptions,
    compute: () => Value | Promise<Value>,
  ): Promise<Value>;

  /** Undefined if there is none. */
  abstract get<Value = unknown>(key: string): Promise<Value | undefined>;

  /** Prefer `getOrSet`, which notices a clearing while the value is computed. */
  abstract set(key: string, value: unknown, options: CacheOptions): Promise<void>;

  abstract delete(key: string): Promise<void>;

  /**
   * Clears the values, pages and fragments that have any of these tags: this instance's, of all
   * tenants, unless `scope` names another instance or one tenant.
   */
  abstract invalidate(
    tags: string | readonly string[],
    scope?: { instance?: string; tenant?: string },
  ): Promise<void>;

  /** Clears all that an instance has cached, for all tenants: this one, unless `scope` names another. */
  abstract clear(scope?: { instance?: string }): Promise<void>;
}

/** What a module has where the app mounts no cache. */
export class NoCache extends Cache {
  readonly shared: Cache = this;

  async getOrSet<Value>(_key: string, _options: unknown, compute: () => Value | Promise<Value>) {
    return compute();
  }

  async get() {
    return undefined;
  }

  async set() {}
  async delete() {}
  async invalidate() {}
  async clear() {}
}
