import { once } from 'node:events';
import { get as httpGet } from 'node:http';
import { Readable } from 'node:stream';
import { setInterval as every } from 'node:timers/promises';
import { file, sse } from '@maxiter/core';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { ApiTokens, Jwts, RefreshTokens, signedIn } from '../src/index.ts';
import { advance, sharedStores, start } from './harness.ts';

const config = { streamCheckMs: 20 };

async function startStreaming(options = {}) {
  const sources = { open: 0 };
  async function* ticks(value) {
    sources.open++;
    try {
      yield* every(10, value);
    } finally {
      sources.open--;
    }
  }
  const routes = (table) => {
    const get = (name, make) => table.get(`/${name}`, { name, middleware: [signedIn] }, make);
    get('events', () => sse(ticks({ data: 'tick' })));
    get('lines', () => Readable.from(ticks('tick\n')));
    get('download', () => file(ticks('tick\n'), { download: 'ticks.txt' }));
  };
  const site = await start({ config, ...options, app: { routes } });

  /** `state` becomes "ended" or "broken". */
  async function open({ headers, cookie }, path = '/events') {
    const request = httpGet(site.origin + path, { headers: { cookie, ...headers }, agent: false });
    const stream = { state: 'open', chunks: 0, leave: () => void request.destroy() };
    onTestFinished(stream.leave);
    const [response] = await once(request, 'response');
    expect(response.statusCode).toBe(200);
    response
      .on('data', () => stream.chunks++)
      .on('end', () => (stream.state = 'ended'))
      .on('error', () => (stream.state = 'broken'));
    return stream;
  }
  return { ...site, sources, open };
}

const until = (check) => vi.waitFor(check, { timeout: 20_000 });
const endOf = (stream) => until(() => (expect(stream.state).not.toBe('open'), stream.state));
/** For longer than several checks take. */
const goesOn = (stream, from = stream.chunks) =>
  until(() => expect(stream.chunks).toBeGreaterThan(from + 10));
const patient = { config: { streamCheckMs: 100 } };

it.each(sharedStores)(
  'a stream ends when another app on $name ends its session',
  async (options) => {
    const site = await startStreaming({ ...options, ...patient });
    const other = await start({ ...options, beside: site });
    const ada = await site.signIn('ada');
    const [mine, bobs] = [await site.open(ada), await site.open(await site.signIn('bob'))];
    await other.client({ cookie: ada.cookie }).send('POST', '/sign-out');
    expect(await endOf(mine)).toBe('ended');
    await goesOn(bobs);
    await until(() => expect(site.sources.open).toBe(1));
    bobs.leave();
    await until(() => expect(site.sources.open).toBe(0));
  },
);

describe('an open stream', () => {
  const credentials = {
    session: (site) => site.signIn('ada'),
    jwt: async (site) => site.bearer(await site.app.resolve(Jwts).sign(site.known.ada)),
    pair: async (site) =>
      site.bearer((await site.app.resolve(RefreshTokens).issue(site.known.ada)).accessToken),
    token: async (site) =>
      site.bearer(
        (await site.app.resolve(ApiTokens).create('ada', { name: 'CI', scopes: [] })).secret,
      ),
  };

  it.each([
    ['session', 'a new password', ({ known }) => (known.ada.credentialVersion = 1)],
    ['session', 'its idle time', () => advance(25 * 3_600_000)],
    ['session', 'the loss of a role', ({ known }) => known.ada.roles.pop()],
    ['session', 'a change of tenant', ({ known }) => (known.ada.tenant = 'globex')],
    ['jwt', 'its expiry', () => advance(16 * 60_000)],
    ['pair', 'a sign-out', ({ auth }) => auth.signOutEverywhere('ada')],
    ['token', 'its revocation', ({ app }) => app.resolve(ApiTokens).revokeAll('ada')],
    ['token', 'its user’s end', ({ known }) => delete known.ada],
    [
      'session',
      'a user source that keeps failing',
      ({ known }) =>
        Object.defineProperty(known, 'ada', { get: () => Promise.reject(new Error()) }),
    ],
  ])('of a %s ends with %s', async (kind, _, end) => {
    const site = await startStreaming();
    const stream = await site.open(await credentials[kind](site));
    await goesOn(stream);
    await end(site);
    expect(await endOf(stream)).toBe('ended');
  });

  it('breaks if it is no event stream, and goes on if it is a download', async () => {
    const site = await startStreaming();
    const ada = await site.signIn('ada');
    const [lines, download] = [await site.open(ada, '/lines'), await site.open(ada, '/download')];
    await ada.send('POST', '/sign-out');
    expect(await endOf(lines)).toBe('broken');
    await goesOn(download);
  });
});
