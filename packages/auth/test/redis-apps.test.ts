import { describe, expect, it } from 'vitest';
import { digest, newSecret } from '../src/secrets.ts';
import { APP_KEY, redisUrls, start } from './harness.ts';

const OTHER_KEY = 'other-key-0123456789-abcdefghijklmnopqrstuvwxyz';

describe.each(redisUrls)('under one prefix in Redis', () => {
  it('an app with another key neither accepts, lists nor ends a session', async () => {
    const a = await start({ store: 'redis' });
    const b = await start({ beside: a, env: { APP_KEY: OTHER_KEY } });
    const [atA, atB] = [await a.signIn('ada'), await b.signIn('ada')];
    expect(await a.client({ cookie: atB.cookie }).status()).toBe(401);
    expect(await a.auth.sessionsOf('ada')).toHaveLength(1);
    await a.auth.signOutEverywhere('ada');
    expect([await atA.status(), await atB.status()]).toEqual([401, 200]);
    await b.auth.signOutEverywhere('ada');
    expect(await atB.status()).toBe(401);
  });

  it('a session outlives a rotation, even if Redis has dropped the register', async () => {
    const before = await start({ store: 'redis' });
    const { cookie } = await before.signIn('ada');
    await before.storage.redis.del(`${before.storage.config.prefix}:.apps`);
    const env = { APP_KEY: OTHER_KEY, APP_PREVIOUS_KEYS: APP_KEY };
    expect(await (await start({ beside: before, env })).client({ cookie }).status()).toBe(200);
  });

  it('a session as 0.1.0 stores it is accepted', async () => {
    const { storage, client } = await start({ store: 'redis' });
    const [secret, now] = [newSecret(), new Date()];
    await storage.redis.hset(`${storage.config.prefix}:session:${digest(secret)}`, {
      fixed: `{"userId":"ada","credentialVersion":0,"address":"127.0.0.1","userAgent":"","createdAt":"${now.toJSON()}"}`,
      seenAt: now.getTime(),
      expiresAt: now.getTime() + 60_000,
    });
    expect(await client({ cookie: `auth_session=${secret}` }).status()).toBe(200);
  });
});
