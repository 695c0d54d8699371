import { expect, it } from 'vitest';
import { Passwords } from '../src/index.ts';
import { start } from './harness.ts';

const passwords = async (config = {}) => (await start({ config })).app.resolve(Passwords);

it('salts each hash, and matches only the password however its accents are composed', async () => {
  const hasher = await passwords();
  const hash = await hasher.hash('caf\u00e9 au lait');
  expect(hash).toMatch(/^\$argon2id\$v=19\$m=19456,t=2,p=1\$/);
  expect(await hasher.hash('caf\u00e9 au lait')).not.toBe(hash);
  expect(await hasher.verify('cafe\u0301 au lait', hash)).toBe(true);
  expect(await hasher.verify('caf\u00e9 au lait ', hash)).toBe(false);
  expect(await hasher.verify('', undefined)).toBe(false);
  await expect(hasher.verify('plain', 'plain')).rejects.toMatchObject({ code: 'MX_PASSWORD_HASH' });
});

it('reads a test vector of the reference implementation, and knows its cost from its own', async () => {
  const vector =
    '$argon2id$v=19$m=65536,t=2,p=1$c29tZXNhbHQ$CTFhFdXPJO1aFaMaO6Mm5c8y7cJHAph8ArZWb2GRPPc';
  const hasher = await passwords();
  expect([await hasher.verify('password', vector), hasher.needsRehash(vector)]).toEqual([
    true,
    true,
  ]);
  expect((await passwords({ passwords: { memoryKib: 65_536 } })).needsRehash(vector)).toBe(false);
});
