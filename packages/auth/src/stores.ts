import {
  AppKeys,
  Environment,
  inject,
  injectable,
  Instance,
  Logger,
  ModuleConfig,
} from '@maxiter/core';
import { Database } from '@maxiter/database';
import type { Redis } from 'ioredis';
import type { Config } from './config.ts';
import { Declarations } from './declarations.ts';
import {
  type Counters,
  DatabaseCounters,
  memoryCounters,
  redisCounters,
} from './limits/counters.ts';
import { Residence } from './redis-residence.ts';
import { connectRedis } from './redis.ts';
import { DatabaseStore } from './sessions/database-store.ts';
import { MemoryStore } from './sessions/memory-store.ts';
import { RedisStore } from './sessions/redis-store.ts';
import type { SessionStore } from './sessions/store.ts';
import type { Tables } from './tables.ts';

/** The session store and the counters that the config asks for. */
@injectable()
export class Stores {
  counters!: Counters;
  #builtIn!: SessionStore;
  #sessions: SessionStore | undefined;
  #redis: Redis | undefined;
  #residence: Residence | undefined;

  constructor(
    @inject(ModuleConfig) private readonly config: Config,
    private readonly db: Database<Tables>,
    private readonly declarations: Declarations,
    private readonly instance: Instance,
    private readonly environment: Environment,
    private readonly keys: AppKeys,
    private readonly logger: Logger,
  ) {}

  get sessions(): SessionStore {
    return (this.#sessions ??= this.declarations.customStore() ?? this.#builtIn);
  }

  async onBoot(): Promise<void> {
    const { driver, url, session } = this.config;
    if (driver === 'redis') {
      const prefix = `${this.config.prefix ?? `maxiter:${this.instance.name}`}:`;
      this.#redis = await connectRedis(url ?? this.environment.get('REDIS_URL'), this.logger);
      const residence = (this.#residence = new Residence(
        this.#redis,
        prefix,
        this.keys,
        this.logger,
      ));
      await residence.begin().catch((error) => {
        this.onShutdown();
        throw error;
      });
      this.#builtIn = residence.guard(new RedisStore(this.#redis, prefix, session.lifetimeMs));
      this.counters = await redisCounters(this.#redis, residence.ownPrefix);
    } else if (driver === 'memory') {
      if (this.environment.production) {
        this.logger.warn('Sessions and rate limits are in memory: no other process shares them.');
      }
      this.#builtIn = new MemoryStore();
      this.counters = await memoryCounters();
    } else {
      this.#builtIn = new DatabaseStore(this.db);
      this.counters = new DatabaseCounters(this.db);
    }
  }

  checkReady(): string | undefined {
    return this.#redis && this.#redis.status !== 'ready' ? 'Redis is out of reach.' : undefined;
  }

  onShutdown(): void {
    this.#residence?.end();
    this.#redis?.disconnect();
  }
}
