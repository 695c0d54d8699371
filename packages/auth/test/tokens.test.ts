import { createHmac, createPrivateKey, generateKeyPairSync } from 'node:crypto';
import { Database } from '@maxiter/database';
import { databases } from '@maxiter/presets/databases';
import * as fc from 'fast-check';
import { createLocalJWKSet, decodeJwt, jwtVerify, SignJWT, UnsecuredJWT } from 'jose';
import { describe, expect, it } from 'vitest';
import { ApiTokens, Jwts, RefreshTokens } from '../src/index.ts';
import { Sweeper } from '../src/sweeper.ts';
import { advance, APP_KEY, start } from './harness.ts';

const SECRET = 'a-shared-secret-of-more-than-32-characters';
const DAY = 24 * 3_600_000;
const pemOf = (type, options = {}) =>
  generateKeyPairSync(type, {
    ...options,
    privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
    publicKeyEncoding: { type: 'spki', format: 'pem' },
  });
const signedBy = (site, options = {}) => site.app.resolve(Jwts).sign(site.known.ada, options);

describe('a JWT', () => {
  const jwt = { keys: [SECRET], issuer: 'shop', audience: 'api' };
  const claims = () => ({
    sub: 'ada',
    iss: 'shop',
    aud: 'api',
    exp: Math.floor(Date.now() / 1000) + 600,
  });
  const make = (changes, { alg = 'HS256', key = SECRET } = {}) =>
    new SignJWT({ ...claims(), ...changes }).setProtectedHeader({ alg }).sign(Buffer.from(key));

  it('is accepted only if every part is right', async () => {
    const site = await start({ config: { jwt } });
    const good = await make({});
    expect((await site.bearer(good).get('/me')).data).toEqual({
      id: 'ada',
      tenant: 'acme',
      kind: 'jwt',
    });
    const [head, body, signature] = good.split('.');
    const bad = {
      unsigned: new UnsecuredJWT(claims()).encode(),
      stripped: `${head}.${body}.`,
      altered: `${head}.${(await make({ sub: 'bob' })).split('.')[1]}.${signature}`,
      otherKey: await make({}, { key: `other-${SECRET}` }),
      otherAlgorithm: await make({}, { alg: 'HS512' }),
      expired: await make({ exp: Math.floor(Date.now() / 1000) - 10 }),
      endless: await make({ exp: undefined }),
      early: await make({ nbf: Math.floor(Date.now() / 1000) + 300 }),
      otherAudience: await make({ aud: 'billing' }),
      noAudience: await make({ aud: undefined }),
      otherIssuer: await make({ iss: 'other' }),
      noSubject: await make({ sub: undefined }),
      listAsSubject: await make({ sub: ['ada'] }),
      unknownUser: await make({ sub: 'zed' }),
      otherVersion: await make({ ver: 1 }),
      empty: '',
    };
    const statuses = {};
    for (const [name, token] of Object.entries(bad))
      statuses[name] = await site.bearer(token).status();
    expect(statuses).toEqual(Object.fromEntries(Object.keys(bad).map((name) => [name, 401])));
  });

  it('is a 401, never a failure, whatever it holds', async () => {
    const jwts = (await start({ config: { jwt } })).app.resolve(Jwts);
    const json = fc.oneof(
      fc.jsonValue(),
      fc.record(
        {
          alg: fc.constant('HS256'),
          kid: fc.jsonValue(),
          crit: fc.jsonValue(),
          b64: fc.jsonValue(),
        },
        { requiredKeys: ['alg'] },
      ),
    );
    const part = fc.oneof(
      fc.string(),
      json.map((value) => Buffer.from(JSON.stringify(value)).toString('base64url')),
    );
    const property = fc.asyncProperty(
      fc.array(part, { minLength: 2, maxLength: 5 }),
      async (parts) => {
        await expect(jwts.verify(parts.join('.'))).rejects.toMatchObject({ status: 401 });
      },
    );
    await fc.assert(property, { seed: 5, numRuns: 1000 });
  });

  it.each([
    [{ scope: 'a b' }, ['a', 'b']],
    [{ scope: ['a', 7, 'b'] }, ['a', 'b']],
    [{ scp: 'a b' }, ['a', 'b']],
    [{ scp: ['a', 'b'] }, ['a', 'b']],
    [{ scope: '', scp: ['*'] }, []],
    [{ scp: { a: true } }, []],
  ])('with %j has the scopes %j', async (changes, scopes) => {
    const site = await start({ config: { jwt } });
    const client = site.bearer(await make(changes));
    const { data } = await client.do(() => site.auth.credential(), { path: '/do-identified' });
    expect(data.scopes).toEqual(scopes);
  });

  it('without a kid may be from any of its issuer’s keys', async () => {
    const keys = [1, 2, 3].map(() => pemOf('ed25519').privateKey);
    const shared = { ...jwt, algorithm: 'EdDSA' };
    const issuer = await start({ config: { jwt: { ...shared, keys: keys.slice(0, 2) } } });
    const jwksUrl = `${issuer.origin}/.well-known/jwks.json`;
    const site = await start({ config: { jwt: { ...shared, keys: [], jwksUrl } } });
    const statusBy = async (key) => {
      const unsigned = new SignJWT(claims()).setProtectedHeader({ alg: 'EdDSA' });
      return site.bearer(await unsigned.sign(createPrivateKey(key))).status();
    };
    expect(await Promise.all(keys.map(statusBy))).toEqual([200, 200, 401]);
  });

  it('expires, and says so', async () => {
    const site = await start();
    const [usual, longer] = [await signedBy(site), await signedBy(site, { lifetimeMs: DAY })];
    advance(15 * 60_000 + 6000);
    expect((await site.bearer(usual).get('/me')).data.detail).toBe('The token has expired.');
    expect(await site.bearer(longer).status()).toBe(200);
    await expect(signedBy(site, { lifetimeMs: 900 })).rejects.toMatchObject({
      code: 'MX_TOKEN_LIFETIME',
    });
  });

  it('comes under the configured scheme, and passes the custom check', async () => {
    class Hooks {
      validateJwt = ({ plan }) => plan === 'paid';
    }
    const site = await start({ config: { scheme: 'Token' }, app: { authHooks: Hooks } });
    const token = await signedBy(site, { claims: { plan: 'paid' } });
    expect(await site.client({ authorization: `token  ${token}` }).status()).toBe(200);
    expect((await site.bearer(token).get('/me')).headers.get('www-authenticate')).toBe(
      'Token realm="auth"',
    );
    expect(await site.client({ authorization: `Token ${await signedBy(site)}` }).status()).toBe(
      401,
    );
    expect((await site.app.openapi()).components.securitySchemes.Token).toMatchObject({
      in: 'header',
      name: 'Authorization',
    });
  });

  it.each(['HS256', 'EdDSA'])(
    'of %s outlives a change of APP_KEY while the old one is listed',
    async (algorithm) => {
      const config = { jwt: { algorithm } };
      const old = await start({ config });
      const during = await start({
        config,
        env: { APP_KEY: `new-${APP_KEY}`, APP_PREVIOUS_KEYS: APP_KEY },
      });
      const after = await start({ config, env: { APP_KEY: `new-${APP_KEY}` } });
      expect(await during.bearer(await signedBy(old)).status()).toBe(200);
      expect(await after.bearer(await signedBy(old)).status()).toBe(401);
      expect(await after.bearer(await signedBy(during)).status()).toBe(200);
      expect(await old.client().status('/.well-known/jwks.json')).toBe(
        algorithm === 'HS256' ? 404 : 200,
      );
    },
  );

  it.each([
    ['EdDSA', 'ed25519', {}],
    ['ES256', 'ec', { namedCurve: 'P-256' }],
    ['RS256', 'rsa', { modulusLength: 2048 }],
  ])('of %s is verified by the public keys alone', async (algorithm, type, options) => {
    const [current, previous] = [pemOf(type, options), pemOf(type, options)];
    const withKeys = (...keys) => start({ config: { jwt: { ...jwt, algorithm, keys } } });
    const site = await withKeys(current.privateKey.replaceAll('\n', '\\n'), previous.publicKey);
    expect(await site.bearer(await signedBy(await withKeys(previous.privateKey))).status()).toBe(
      200,
    );

    const { data, text } = await site.client().get('/.well-known/jwks.json');
    expect(data.keys).toHaveLength(2);
    expect(text).not.toContain('"d"');
    expect((await jwtVerify(await signedBy(site), createLocalJWKSet(data))).payload.sub).toBe(
      'ada',
    );

    const unsigned = (await make({})).split('.', 2).join('.');
    const confused = `${unsigned}.${createHmac('sha256', current.publicKey).update(unsigned).digest('base64url')}`;
    expect(await site.bearer(confused).status()).toBe(401);
    await expect(signedBy(await withKeys(current.publicKey))).rejects.toThrow('not sign any');
  });

  it('of another issuer is checked against its JWKS, and is a 503 while that is away', async () => {
    const shared = { algorithm: 'EdDSA', issuer: 'issuer', audience: 'api' };
    const issuer = await start({ config: { jwt: shared } });
    const config = { jwt: { ...shared, jwksUrl: `${issuer.origin}/.well-known/jwks.json` } };
    const [site, late] = [await start({ config }), await start({ config })];
    const { accessToken } = await issuer.app.resolve(RefreshTokens).issue(issuer.known.ada);
    expect(await site.bearer(accessToken).status()).toBe(200);
    const impostor = await start({ config: { jwt: shared }, env: { APP_KEY: `other-${APP_KEY}` } });
    expect(await site.bearer(await signedBy(impostor)).status()).toBe(401);
    await issuer.app.close();
    expect([
      await site.bearer(accessToken).status(),
      await late.bearer(accessToken).status(),
    ]).toEqual([200, 503]);
  });

  it.each([
    [{ keys: ['short'] }, /32 or more/],
    [{ keys: [pemOf('ed25519').publicKey] }, /32 or more/],
    [{ algorithm: 'ES256' }, /needs a P-256 key/],
    [{ algorithm: 'ES256', keys: [pemOf('ed25519').privateKey] }, /not a P-256 key/],
    [{ algorithm: 'RS256', keys: [pemOf('rsa', { modulusLength: 1024 }).privateKey] }, /2,048/],
    [{ algorithm: 'RS256', jwksUrl: 'http://issuer.invalid/keys' }, /https/],
    [{ algorithm: 'RS256', jwksUrl: 'https://issuer.invalid/keys' }, /jwt.audience/],
    [{ algorithm: 'none' }, /jwt.algorithm/],
  ])('with unsafe keys stops the boot (%#)', async (settings, message) => {
    await expect(start({ config: { jwt: settings } })).rejects.toThrow(message);
  });
});

describe.each(databases)('on $title', (on) => {
  const rows = (site, table) =>
    site.app.resolve(Database, 'auth').selectFrom(table).selectAll().execute();
  const refused = { status: 401 };

  it('a refresh token that is used twice ends its sign-in, and no other', async () => {
    const site = await start({ on });
    const tokens = site.app.resolve(RefreshTokens);
    const [first, other] = [
      await tokens.issue(site.known.ada, { scopes: ['read'] }),
      await tokens.issue(site.known.ada),
    ];
    const third = await tokens.rotate((await tokens.rotate(first.refreshToken)).refreshToken);
    expect(decodeJwt(third.accessToken).scope).toBe('read');
    expect([
      await site.bearer(third.accessToken).status(),
      await site.bearer(third.refreshToken).status(),
    ]).toEqual([200, 401]);
    expect(JSON.stringify(await rows(site, 'refresh_tokens'))).not.toMatch(
      new RegExp(third.refreshToken.slice(4).replace('.', '|')),
    );

    await expect(tokens.rotate(first.refreshToken)).rejects.toMatchObject(refused);
    await expect(tokens.rotate(third.refreshToken)).rejects.toMatchObject(refused);
    expect([
      await site.bearer(third.accessToken).status(),
      await site.bearer(other.accessToken).status(),
    ]).toEqual([401, 200]);
  });

  it('a refresh token serves several tabs at once, and ends its sign-in later', async () => {
    const site = await start({ on });
    const [here, there] = [site, await start({ on, beside: site })].map(({ app }) =>
      app.resolve(RefreshTokens),
    );
    const { refreshToken } = await here.issue(site.known.ada);
    const pairs = await Promise.all(
      Array.from({ length: 6 }, (_, at) => (at % 2 ? here : there).rotate(refreshToken)),
    );
    advance(3000);
    pairs.push(await there.rotate(refreshToken));
    expect(new Set(pairs.map((pair) => pair.refreshToken)).size).toBe(1);
    for (const { accessToken } of pairs) expect(await site.bearer(accessToken).status()).toBe(200);

    advance(9000);
    await expect(here.rotate(refreshToken)).rejects.toMatchObject(refused);
    expect(await rows(site, 'refresh_tokens')).toEqual([]);
  });

  it('a refresh token works for one request only, without a grace', async () => {
    const site = await start({ on, config: { jwt: { refreshGraceMs: 0 } } });
    const tokens = site.app.resolve(RefreshTokens);
    const { refreshToken } = await tokens.issue(site.known.ada);
    const results = await Promise.allSettled(
      Array.from({ length: 6 }, () => tokens.rotate(refreshToken)),
    );
    expect(results.filter(({ status }) => status === 'fulfilled')).toHaveLength(1);
    expect(await rows(site, 'refresh_tokens')).toEqual([]);
  });

  it('a user has at most 100 API tokens, however many are made at once', async () => {
    const site = await start({ on });
    const tokens = site.app.resolve(ApiTokens);
    const create = () => tokens.create('ada', { name: 'CI', scopes: [] });
    await site.app.resolve(Database, 'auth').atomic(async () => {
      for (let count = 0; count < 99; count++) await create();
    });
    const results = await Promise.allSettled(Array.from({ length: 5 }, create));
    expect(results.flatMap(({ reason }) => reason?.status ?? [])).toEqual([422, 422, 422, 422]);
    expect(await tokens.list('ada')).toHaveLength(100);
  });

  it('a credential makes no API token once another request has ended it', async () => {
    const site = await start({ on });
    const tokens = site.app.resolve(ApiTokens);
    const create = () => tokens.create('ada', { name: 'CI', scopes: ['*'] });
    const path = '/do-identified';
    const [admitted, revoked] = [Promise.withResolvers(), Promise.withResolvers()];
    const late = (await site.signIn('ada')).do(
      () => (admitted.resolve(), revoked.promise.then(create)),
      { path },
    );
    await admitted.promise;
    await site.auth.signOutEverywhere('ada');
    revoked.resolve();
    expect([(await late).status, await tokens.list('ada')]).toEqual([401, []]);

    const { id, secret } = await create();
    const renewal = await site
      .bearer(secret)
      .do(() => tokens.revoke('ada', id).then(create), { path });
    expect(await site.bearer(renewal.data.secret).status()).toBe(200);
  });

  it('sweeps do not fail, nor make others fail, beside revocations', async () => {
    const site = await start({ on });
    const db = site.app.resolve(Database, 'auth');
    const [sweeper, tokens] = [site.app.resolve(Sweeper, 'auth'), site.app.resolve(ApiTokens)];
    const ids = ['ada', 'bob', 'eve'];
    for (let round = 0; round < 5; round++) {
      const expired = Array.from({ length: 150 }, (_, at) => ({
        hash: `${round}-${at}`,
        user_id: ids[at % 3],
        scopes: [],
        expires_at: new Date(Date.now() - 1000 * (at + 1)),
      }));
      const asToken = (row) => ({ ...row, name: 'Old', created_at: new Date() });
      const asChain = (row) => ({ ...row, id: row.hash, credential_version: 0 });
      await db.insertInto('api_tokens').values(expired.map(asToken)).execute();
      await db.insertInto('refresh_tokens').values(expired.map(asChain)).execute();
      await Promise.all([
        sweeper.sweep(),
        ...ids.flatMap((id) => [tokens.revokeAll(id), site.auth.signOutEverywhere(id)]),
      ]);
    }
    expect([await rows(site, 'api_tokens'), await rows(site, 'refresh_tokens')]).toEqual([[], []]);
  });

  it('a refresh token ends with a sign-out, a new credential version and time', async () => {
    const site = await start({ on });
    const tokens = site.app.resolve(RefreshTokens);
    const [ada, bob, eve] = await Promise.all(
      ['ada', 'bob', 'eve'].map((id) => tokens.issue(site.known[id])),
    );
    await site.bearer(ada.accessToken).send('POST', '/sign-out');
    site.known.bob.credentialVersion = 1;
    advance(29 * DAY);
    const last = await tokens.rotate(eve.refreshToken);
    for (const { refreshToken } of [ada, bob])
      await expect(tokens.rotate(refreshToken)).rejects.toMatchObject(refused);
    advance(DAY);
    await expect(tokens.rotate(last.refreshToken)).rejects.toMatchObject(refused);
    expect((await site.run('auth', 'sweep')).text).toContain('tokens: 1');
  });

  it('an API token is stored hashed, and works until it expires or its user revokes it', async () => {
    const site = await start({ on });
    const tokens = site.app.resolve(ApiTokens);
    const lasting = await tokens.create('ada', { name: 'CI 🦉', scopes: ['read'] });
    const brief = await tokens.create('ada', { name: 'Once', scopes: [], lifetimeMs: DAY });
    expect(JSON.stringify(await rows(site, 'api_tokens'))).not.toContain(lasting.secret.slice(4));
    expect((await site.bearer(lasting.secret).get('/me')).data).toEqual({
      id: 'ada',
      tenant: 'acme',
      kind: 'token',
    });
    expect(await site.bearer(brief.secret).status()).toBe(200);
    advance(DAY);
    expect(await site.bearer(brief.secret).status()).toBe(401);
    expect(await tokens.list('ada')).toMatchObject([
      { name: 'CI 🦉', scopes: ['read'], usedAt: expect.any(Date) },
    ]);
    expect((await site.run('auth', 'sweep')).text).toContain('tokens: 1');
    expect([
      await tokens.revoke('bob', lasting.id),
      await tokens.revoke('ada', lasting.id),
    ]).toEqual([false, true]);
    expect(await site.bearer(lasting.secret).status()).toBe(401);
  });

  it('an API token’s quota counts each request once', async () => {
    const site = await start({ on, store: 'database' });
    const quota = { limit: 2, windowMs: 30 * DAY };
    const client = site.bearer(
      (await site.app.resolve(ApiTokens).create('ada', { name: 'CI', scopes: [], quota })).secret,
    );
    await client.value((ctx) => Promise.all([ctx.call('pages.me'), ctx.call('pages.me')]));
    expect(await client.status()).toBe(200);
    const { status, headers } = await client.get('/me');
    expect([status, Math.round(headers.get('retry-after') / 86_400)]).toEqual([429, 30]);
  });
});
