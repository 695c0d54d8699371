import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import {
  controller,
  defineModule,
  ForbiddenError,
  get,
  html,
  requestScoped,
  sse,
  view,
  Views,
} from '../src/index.ts';
import { boot, browser, folder, serve } from './harness.ts';

const Any = z.looseObject({});

it('an error page cannot embed its way round the middleware that refused the request', async () => {
  const members = (ctx, next) => {
    if (!ctx.request.headers.member) throw new ForbiddenError();
    return next();
  };
  const { text } = await serve({
    root: folder({ 'views/error.eta': `[<%~ embed('secret', {}, { fallback: 'no' }) %>]` }),
    middleware: [members],
    routes: (r) => r.get('/secret', { name: 'secret' }, () => 'secret'),
  });
  expect(await text('/secret', browser)).toBe('[no]');
  expect(await text('/none', { headers: { ...browser.headers, member: '1' } })).toBe('[secret]');
});

it('markup of the html tag is a page with a policy', async () => {
  const { ask } = await serve({ routes: (r) => r.get('/', () => html`<b>${'<'}</b>`) });
  const response = await ask('/');
  expect(await response.text()).toBe('<b>&lt;</b>');
  expect(response.headers.get('content-security-policy')).toContain("default-src 'self'");
});

it('an embed can be the input of another', async () => {
  const { text } = await serve({
    root: folder({
      'views/pages/index.eta': `<%~ embed('card', { body: embed('inner') }) %>`,
      'views/card.eta': '(<%~ it.body %>)',
    }),
    routes(r) {
      r.get('/card', { name: 'card', input: Any }, async (input) => view('card', input));
      r.get('/inner', { name: 'inner' }, async () => 'inner');
    },
  });
  expect(await text('/')).toBe('(inner)');
});

it('a view rendered to a string keeps its stylesheets out of the running page', async () => {
  let mail;
  const { app, text } = await serve({
    root: folder({
      'views/mail.eta': `<% stylesheet('mail.css') %>mail`,
      'views/page.eta': 'page',
      'public/mail.css': '',
    }),
    routes: (r) =>
      r.get('/', async () => {
        mail = await app.resolve(Views).render('mail');
        return view('page');
      }),
  });
  expect(await text('/')).toBe('page');
  expect(mail).toMatch(/mail\.\w+\.css|mail\.css/);
});

it('a helper printed in place of data is an error', async () => {
  const { app } = await boot({ root: folder({ 'views/page.eta': '<%= title %>' }) });
  await expect(app.render('page', { title: 'A' })).rejects.toThrow('write `it.`');
});

describe('request-scoped objects live', () => {
  @requestScoped()
  class Cart {
    open = true;
    dispose() {
      this.open = false;
    }
  }
  const seen = [];

  @requestScoped()
  @controller()
  class Carts {
    constructor(private readonly cart: Cart) {}
    @get('/')
    show() {
      return view('show', { cart: this.cart });
    }
    @get('/events')
    events(_, ctx) {
      const { cart } = this;
      return sse(
        (async function* () {
          try {
            yield { data: 'first' };
            await new Promise((resolve) => ctx.signal.addEventListener('abort', resolve));
            await new Promise((resolve) => setTimeout(resolve, 20));
          } finally {
            seen.push(cart.open);
          }
        })(),
      );
    }
  }
  const shop = () =>
    defineModule({
      name: 'shop',
      root: folder({ 'views/show.eta': '<%= it.cart.open %>' }),
      providers: [Cart],
      controllers: { carts: Carts },
    });

  it('until the view of app.call is rendered', async () => {
    const module = shop();
    const { app } = await boot({ modules: [module()] });
    expect(await (await app.call(module, 'carts.show')).text()).toBe('true');
  });

  it('until a generator of events has ended', async () => {
    const { ask } = await serve({ modules: [shop()()] });
    await (await ask('/events')).body.cancel();
    await expect.poll(() => seen).toEqual([true]);
  });
});

describe('form controls', () => {
  const Search = z.object({
    in: z.string(),
    tags: z.array(z.string()),
    plan: z.enum(['a', 'b']),
    day: z.iso.datetime(),
  });
  const printed = async (source) => {
    const { app } = await boot({
      root: folder({
        'views/form.eta': `<% const f = form('search', { in: 'posts' }, { id: 'f' }) %><%~ ${source} %>`,
      }),
      routes: (r) => r.get('/search', { name: 'search', input: Search }, () => {}),
    });
    return app.render('form');
  };

  it.each([
    ['f.open()', '<input type="hidden" name="in" value="posts">'],
    [`f.field('tags', { options: ['x'] })`, ' multiple><option value="x">'],
    [`f.field('plan', { options: ['a'] })`, 'required><option value=""></option><option'],
    [`f.field('plan', { options: ['a'], value: 'a' })`, 'required><option value="a" selected>'],
    [`f.field('day', { value: '2026-03-08T10:30:00.000Z' })`, 'value="2026-03-08T10:30"'],
  ])('%s sends what it shows', async (source, expected) => {
    expect(await printed(source)).toContain(expected);
  });
});
