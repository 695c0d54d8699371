import {
  currentContext,
  HttpError,
  inject,
  injectable,
  Instance,
  MaxiterError,
} from '@maxiter/core';
import { digest } from '../secrets.ts';
import { Stores } from '../stores.ts';
import { networkOf } from './network.ts';

/** So many hits in so much time. */
export interface Rate {
  limit: number;
  /** At least 1,000; rounded up to whole seconds. */
  windowMs: number;
}

const YEAR_MS = 366 * 24 * 3_600_000;

export function checkRate({ limit, windowMs }: Rate): void {
  if (Number.isSafeInteger(limit) && limit >= 1 && windowMs >= 1000 && windowMs <= YEAR_MS) return;
  throw new MaxiterError(
    'MX_RATE_INVALID',
    `A rate of ${limit} in ${windowMs} ms cannot work. Give a whole limit of 1 or more, and a windowMs from 1,000 (one second) to a year.`,
  );
}

/** Counts hits by key, across processes. Each instance has keys of its own. */
@injectable()
export class RateLimiter {
  constructor(
    @inject(Stores) private readonly stores: Pick<Stores, 'counters'>,
    private readonly instance: Instance,
  ) {}

  /** Counts a hit, and throws a 429 with `Retry-After` if it is one too many. */
  async consume(key: string, rate: Rate): Promise<{ remaining: number }> {
    const { hits, leftMs } = await this.#add(key, 1, rate);
    if (hits <= rate.limit) return { remaining: rate.limit - hits };
    throw tooMany(leftMs);
  }

  /** Throws that 429 if the next hit would be one too many, and counts nothing. */
  async check(key: string, rate: Rate): Promise<void> {
    const { hits, leftMs } = await this.#add(key, 0, rate);
    if (hits >= rate.limit) throw tooMany(leftMs);
  }

  /** Takes a hit back, for limits on failures: count first, and refund a success. */
  async refund(key: string, rate: Rate): Promise<void> {
    const { hits } = await this.#add(key, -1, rate);
    // The window ended in between.
    if (hits < 0) await this.#add(key, 1, rate);
  }

  /** Forgets a key's hits. */
  async reset(key: string): Promise<void> {
    await this.stores.counters.delete(this.#idOf(key));
  }

  /** The running request's address as a part of a key: for IPv6 its /64. Empty without HTTP. */
  address(): string {
    return networkOf(currentContext()?.request.ip);
  }

  #add(key: string, hits: number, rate: Rate) {
    checkRate(rate);
    return this.stores.counters.add(this.#idOf(key), hits, Math.ceil(rate.windowMs / 1000));
  }

  /** Keys hold what clients send, of any length. */
  #idOf(key: string): string {
    return digest(`${this.instance.name}:${key}`);
  }
}

function tooMany(leftMs: number): HttpError {
  const seconds = Math.max(Math.ceil(leftMs / 1000), 1);
  return new HttpError(429, `Too many requests. Try again in ${inWords(seconds)}.`, {
    headers: { 'retry-after': String(seconds) },
  });
}

function inWords(seconds: number): string {
  const [size, unit] =
    seconds > 7200 ? [3600, 'hour'] : seconds > 90 ? [60, 'minute'] : [1, 'second'];
  const count = Math.ceil(seconds / size);
  return `${count} ${unit}${count === 1 ? '' : 's'}`;
}
