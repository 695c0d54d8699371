import { type Context, inject, injectable, Instance, ModuleConfig } from '@maxiter/core';
import type { Config } from '../config.ts';
import { keepOutOfCaches, outermost, requestOf } from '../request.ts';
import { isSecret } from '../secrets.ts';

/** The cookie that holds a session's secret. */
@injectable()
export class SessionCookie {
  readonly name: string;
  readonly #options: { maxAgeMs?: number };
  readonly #changed = new WeakMap<object, string | null>();

  constructor(@inject(ModuleConfig) { session }: Config, instance: Instance) {
    this.name = session.cookie ?? `${instance.name.replaceAll('/', '_')}_session`;
    this.#options = session.persistent ? { maxAgeMs: session.lifetimeMs } : {};
  }

  /** What the browser holds once this request is answered. */
  read(ctx: Context): string | undefined {
    const changed = this.#changed.get(requestOf(ctx));
    if (changed !== undefined) return changed ?? undefined;
    const sent = ctx.request.headers.cookie && ctx.cookie(this.#nameFor(ctx));
    return isSecret(sent) ? sent : undefined;
  }

  /** What the browser sent, and what it holds once the request is answered. For Fastify's hooks. */
  of(request: Context['request']): { sent: string | undefined; held: string | undefined } {
    const cookies = request.headers.cookie ?? '';
    const sent = new RegExp(`(?:^|;) *(?:__Host-|__Secure-)?${this.name}=([\\w-]{43})`).exec(
      cookies,
    )?.[1];
    const changed = this.#changed.get(request.raw);
    return { sent, held: changed === undefined ? sent : (changed ?? undefined) };
  }

  write(ctx: Context, secret: string | null): void {
    this.#changed.set(requestOf(ctx), secret);
    outermost(ctx).setCookie(this.#nameFor(ctx), secret, this.#options);
    keepOutOfCaches(ctx);
  }

  /** No other host can plant a `__Host-` cookie. Browsers take one only over HTTPS and for `/`. */
  #nameFor(ctx: Context): string {
    if (ctx.request.protocol !== 'https') return this.name;
    return `${new URL(ctx.baseUrl).pathname === '/' ? '__Host-' : '__Secure-'}${this.name}`;
  }
}
