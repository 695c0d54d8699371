import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { cacheResult, ForbiddenError, requestScoped, view } from '../src/index.ts';
import { browser, folder, serve } from './harness.ts';

const Any = z.looseObject({});

@requestScoped()
class Cart {}

class Hidden {
  #id;
  constructor(id) {
    this.#id = id;
  }
  toString() {
    return this.#id;
  }
}
class Member extends Hidden {
  get id() {
    return this.toString();
  }
}
class Discreet extends Member {
  toJSON() {
    return { kind: 'member' };
  }
}
class Uuid extends Hidden {
  toJSON() {
    return this.toString();
  }
}
const inTeam = (id) => {
  const user = { id, team: { members: [] } };
  user.team.members.push(user);
  return user;
};

/** Serves `part.eta` at /part as a cached page, and at / as a cached embed. */
async function site(
  source,
  { handler, userOf = (id) => ({ id }), guard = (_, next) => next(), output } = {},
) {
  const entries = new Map();
  const store = async (key, make) => {
    if (!entries.has(key)) entries.set(key, make());
    const text = await entries.get(key);
    if (text === undefined) entries.delete(key);
    return text;
  };
  const cached = (ctx, next) => (cacheResult(ctx, store), next());
  let runs = 0;
  let ticks = 0;
  const served = await serve({
    root: folder({
      'views/layout.eta': `<head></head>{<%= title() %>|<%~ block('side') %>|<%= ctx.request.headers.who %>}<%~ it.body %>`,
      'views/pages/index.eta': `<%~ embed('part', { n: 1 }, { cache: true }) %>`,
      'views/part.eta': source,
      'public/part.css': '',
    }),
    providers: [Cart, { token: 'store', useValue: { embedStore: () => store } }],
    middleware: [
      (ctx, next) => {
        const { user, tenant, locale } = ctx.request.headers;
        Object.assign(ctx, { user: user && userOf(user), tenant, locale });
        return next();
      },
    ],
    routes(r) {
      const options = { name: 'part', input: Any, output, middleware: [cached, guard] };
      r.get('/part', options, async (_, ctx) => {
        runs++;
        return (await handler?.(ctx, served.app)) ?? view('part', { runs });
      });
      r.get('/tick', { name: 'tick', input: Any }, async () => `tick ${++ticks}`);
      r.post('/save', { name: 'save' }, () => {});
    },
  });
  return { ...served, runs: () => runs };
}

describe.each([
  ['a cached page', '/part'],
  ['a cached embed', '/'],
])('%s', (_, path) => {
  it('runs once, keeps its stylesheet, and gets each request’s layout, embeds and nonce', async () => {
    const { ask, runs } = await site(
      `<% stylesheet('part.css') %>run <%= it.runs %>, <%~ embed('tick') %>, <%~ json(nonce()) %>`,
    );
    for (const [who, tick] of [
      ['ada', 1],
      ['bob', 2],
    ]) {
      const response = await ask(path, { headers: { who } });
      const [, nonce] = /nonce-([\w-]+)/.exec(response.headers.get('content-security-policy'));
      expect(await response.text()).toMatch(
        new RegExp(`part[.\\w]*\\.css[^]*\\|${who}\\}run 1, tick ${tick}, "${nonce}"$`),
      );
    }
    expect(runs()).toBe(1);
  });

  it('still passes a guard that stands after the cache', async () => {
    const guard = (ctx, next) => {
      if (!ctx.request.headers.key) throw new ForbiddenError();
      return next();
    };
    const { ask, runs } = await site('secret', { guard });
    const status = async (headers) => (await ask(path, { headers })).status;
    expect([await status({ key: 1 }), await status({}), await status({ key: 1 })]).toEqual([
      200, 403, 200,
    ]);
    expect(runs()).toBe(1);
  });

  it.each(['user', 'tenant', 'locale'])('is kept apart by %s', async (name) => {
    const { text, runs } = await site(`<%= ctx.${name}?.id ?? ctx.${name} %>`);
    for (const value of ['de', 'fr', 'de']) {
      expect(await text(path, { headers: { [name]: value } })).toMatch(new RegExp(`}${value}$`));
    }
    expect(runs()).toBe(2);
  });

  const either = (a, b) => (name) => ({ id: 1, mark: name === 'ada' ? a : b });
  it.each([
    ['a private id behind a getter', (id) => new Member(id), 2],
    ['a toJSON that leaves the id out', (id) => new Discreet(id), 2],
    ['a plain toJSON that does', (id) => ({ id, toJSON: () => ({}) }), 2],
    ['an id that is not enumerable', (id) => Object.defineProperty({}, 'id', { value: id }), 2],
    ['an id of a class', (id) => ({ id: new Uuid(id) }), 2],
    ['a Map', (id) => new Map([['id', id]]), 2],
    ['a Set', either(new Set(['admin']), new Set()), 2],
    ['a cycle', inTeam, 2],
    ['undefined and null', either([undefined], [null]), 2],
    ['Infinity and NaN', either(Infinity, NaN), 2],
    ['a bigint and its digits', either(7n, '7'), 2],
    ['a date and its text', either(new Date(0), new Date(0).toJSON()), 2],
    ['nothing to see', (id) => new Hidden(id), 4],
    ['a part with nothing to see', either(new Hidden('a'), new Hidden('b')), 4],
    ['only a closure', (id) => ({ name: () => id }), 4],
    ['a million parts', either(Array(1e6), Array(1e6)), 4],
  ])('never mixes up users with %s', async (_, userOf, wanted) => {
    let user;
    const { text, runs } = await site('<%= it.user %>', {
      userOf: (name) => userOf((user = name)),
      handler: () => view('part', { user }),
    });
    for (const name of ['ada', 'bob', 'ada', 'bob'])
      expect(await text(path, { headers: { user: name } })).toMatch(new RegExp(`}${name}$`));
    expect(runs()).toBe(wanted);
  });

  it.each([
    ['reads a header', '<%= ctx.request.headers.who %>'],
    ['reads one through its parent', '<%= (ctx.parent ?? ctx).request.headers.who %>'],
    ['reads a cookie', `<%= ctx.cookie('a') %>`],
    ['reads the host', '<%= ctx.baseUrl %>'],
    ['prints a form', `<%~ form('save').open() %>`],
    ['gives an embed what JSON would change', `<%~ embed('tick', { at: new Date() }) %>`],
    ['renders a nonce to text', '<%= nonce() %>', (_, app) => app.render('part')],
    [
      'renders a stylesheet to text',
      `<% stylesheet('part.css') %>`,
      (_, app) => app.render('part'),
    ],
    ['sets a cookie', '', (ctx) => ctx.setCookie('a', 'b')],
    ['uses a request-scoped object', '', (_, app) => void app.resolve(Cart)],
  ])('is not kept if it %s', async (_, source, handler) => {
    const { ask, runs } = await site(source, { handler });
    const answers = await Promise.all([ask(path), ask(path), ask(path)]);
    expect([answers.map(({ status }) => status), runs()]).toEqual([[200, 200, 200], 3]);
  });

  it('gives the error of one request to no other', async () => {
    let first = true;
    const handler = async () => {
      if (!first) return;
      first = false;
      await new Promise((resolve) => setTimeout(resolve, 50));
      throw new ForbiddenError();
    };
    const { ask } = await site('fine', { handler });
    const answers = await Promise.all([ask(path), ask(path)]);
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 403]);
  });
});

it('a fragment that reads its caller’s input is not kept', async () => {
  const { text, runs } = await site('<%= ctx.parent.input.who %>');
  await text('/');
  await text('/');
  expect(runs()).toBe(2);
});

describe('a cached page', () => {
  it('keeps its title, blocks and headers, and may read its query', async () => {
    const { ask, runs } = await site(
      `<% title('T'); block('side', () => { %><%~ embed('tick') %><% }) %><%= ctx.request.query.q %>`,
      { handler: (ctx) => ctx.header('x-own', 'yes') },
    );
    for (const [q, tick] of [
      ['a', 1],
      ['a', 2],
      ['b', 3],
    ]) {
      const response = await ask(`/part?q=${q}`);
      expect(await response.text()).toBe(`<head></head>{T|tick ${tick}|}${q}`);
      expect(response.headers.get('x-own')).toBe('yes');
    }
    expect(runs()).toBe(2);
  });

  it('does not give a GET what it made for a HEAD', async () => {
    const { ask, text } = await site('<%= ctx.request.method %>');
    await ask('/part', { method: 'HEAD' });
    expect(await text('/part')).toMatch(/}GET$/);
  });

  it('keeps its JSON apart from its HTML', async () => {
    const { ask, runs } = await site('<% layout(false) %>page', {
      output: z.object({ runs: z.number() }),
    });
    for (let round = 0; round < 2; round++) {
      const page = await ask('/part', browser);
      const data = await ask('/part', { headers: { accept: 'application/json' } });
      expect([await page.text(), await data.json()]).toEqual(['page', { runs: 2 }]);
      expect([page, data].map(({ headers }) => headers.get('vary'))).toEqual(['Accept', 'Accept']);
    }
    expect(runs()).toBe(2);
  });
});
