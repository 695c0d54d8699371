import { describe, expect, it } from 'vitest';
import { Jwts } from '../src/index.ts';
import { APP_KEY, start } from './harness.ts';

const tokenIn = ({ text }) => /name="_csrf" value="([^"]+)"/.exec(text)[1];
const submit = (client, fields, headers = {}) =>
  client.send('POST', '/form', { body: new URLSearchParams({ title: 'Hi', ...fields }), headers });

describe('a form sent with a session cookie', () => {
  it('needs a token of that session, which differs on each page', async () => {
    const { signIn } = await start();
    const [ada, bob] = [await signIn('ada'), await signIn('bob')];
    const [one, two] = [tokenIn(await ada.get('/form')), tokenIn(await ada.get('/form'))];
    expect(one).not.toBe(two);
    expect((await submit(ada, { _csrf: one })).data).toEqual({ title: 'Hi' });
    expect((await submit(ada, {}, { 'x-csrf-token': two })).status).toBe(200);

    const wrong = [
      {},
      { _csrf: '' },
      { _csrf: `${one}x` },
      { '_csrf[a]': one },
      { _csrf: tokenIn(await bob.get('/form')) },
    ];
    for (const fields of wrong) expect((await submit(ada, fields)).status).toBe(403);
    await signIn('ada', ada);
    expect((await submit(ada, { _csrf: one })).status).toBe(403);
  });

  it('comes back with a working token when it is invalid', async () => {
    const ada = await (await start()).signIn('ada');
    const again = await submit(
      ada,
      { title: '', _csrf: tokenIn(await ada.get('/form')) },
      { accept: 'text/html' },
    );
    expect(again.status).toBe(422);
    expect((await submit(ada, { _csrf: tokenIn(again) })).status).toBe(200);
  });

  it('survives a change of APP_KEY', async () => {
    const site = await start({ store: 'database' });
    const ada = await site.signIn('ada');
    const _csrf = tokenIn(await ada.get('/form'));
    const next = await start({
      beside: site,
      env: { APP_KEY: `new-${APP_KEY}`, APP_PREVIOUS_KEYS: APP_KEY },
    });
    expect((await submit(next.client({ cookie: ada.cookie }), { _csrf })).status).toBe(200);
  });

  it('is a visitor’s without a token, in sub-requests too', async () => {
    const ada = await (await start()).signIn('ada');
    const init = { method: 'POST', body: new URLSearchParams(), path: '/do-identified' };
    expect((await ada.do((ctx) => ({ user: ctx.user }), init)).data).toEqual({});
    expect((await ada.do((ctx) => ctx.call('pages.me'), init)).status).toBe(403);
  });
});

it('is demanded only of what a page of another origin could send', async () => {
  const { signIn, bearer, app, known, origin } = await start();
  const ada = await signIn('ada');
  const status = async (init, client = ada, path = '/me') =>
    (await client.send('POST', path, init)).status;
  const multipart = new FormData();
  multipart.set('a', 'b');
  expect({
    json: await status({ body: '{}', headers: { 'content-type': 'application/json' } }),
    program: await status({}),
    ownScript: await status({ headers: { 'sec-fetch-site': 'same-origin' } }),
    ownScriptOverHttp: await status({ headers: { origin } }),
    formWithJwt: await status({ body: multipart }, bearer(await app.resolve(Jwts).sign(known.ada))),
    multipart: await status({ body: multipart }),
    text: await status({
      body: '{}',
      headers: { 'content-type': 'Text/Plain; a="application/json"' },
    }),
    overridden: await status({ body: new URLSearchParams({ _method: 'DELETE' }) }),
    sibling: await status({ headers: { 'sec-fetch-site': 'same-site' } }),
    foreignOverHttp: await status({ headers: { origin: 'http://other.example' } }),
  }).toEqual({
    json: 200,
    program: 200,
    ownScript: 200,
    ownScriptOverHttp: 200,
    formWithJwt: 200,
    multipart: 403,
    text: 403,
    overridden: 403,
    sibling: 403,
    foreignOverHttp: 403,
  });
});
