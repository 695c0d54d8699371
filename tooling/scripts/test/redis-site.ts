import { Auth, auth, RateLimiter, signedIn } from '@maxiter/auth';
import { Cache, cache } from '@maxiter/cache';
import { onTestFinished } from 'vitest';
import { boot, jobOf } from '../../../packages/queue/test/harness.ts';

export const keyOf = (name) => `${name}-0123456789-abcdefghijklmnopqrstuvwxyz`;

class People {
  find(id) {
    return { id };
  }
}

/** An app with a database of its own, and sessions, cache and jobs under the default prefixes. */
export async function redisSite(env, config = {}) {
  const ran = [];
  // A secret job leaves nothing in Redis by which a second hand-over would be noticed.
  const Note = jobOf((text) => void ran.push(text), { secret: true });
  const onRedis = { config: { driver: 'redis' } };
  const site = await boot(
    'sqlite::memory:',
    { driver: 'redis', pollMs: 20, leaseMs: 2000, ...config },
    {
      modules: [auth(onRedis), cache(onRedis)],
      userSource: People,
      jobs: { note: Note },
      routes(routes) {
        routes.post('/sign-in', () => site.app.resolve(Auth).signIn({ id: '1' }));
        routes.get('/me', { middleware: [signedIn] }, () => 'me');
      },
    },
    { APP_KEY: keyOf('a'), ...env },
  );
  onTestFinished(() => site.app.close());
  await site.succeed('migrate');
  const origin = await site.app.listen({ port: 0, signals: false });
  return {
    ...site,
    ran,
    cache: site.app.resolve(Cache),
    limiter: site.app.resolve(RateLimiter),
    note: (text, options) => site.jobs.add(Note, text, options),
    codes: () => site.logs.flatMap(({ code }) => code ?? []),
    async signIn() {
      const { headers } = await fetch(`${origin}/sign-in`, { method: 'POST' });
      return headers.getSetCookie()[0].split(';')[0];
    },
    status: async (cookie) => (await fetch(`${origin}/me`, { headers: { cookie } })).status,
  };
}
