import { setImmediate as tick } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { describe, expect, it, vi } from 'vitest';
import {
  action,
  controller,
  currentContext,
  defineModule,
  from,
  get,
  inject,
  injectable,
  Instance,
  Logger,
  requestScoped,
} from '../src/index.ts';
import { boot, problems, serve } from './harness.ts';

const { singleton } = await import('tsyringe');

describe('providers', () => {
  it('injects values, classes and async factories, by class, string or symbol', async () => {
    const Pool = Symbol('Pool');
    abstract class Clock {}
    class FixedClock {
      now = 7;
    }
    @injectable()
    class Service {
      constructor(
        readonly clock: Clock,
        @inject(Pool) readonly pool,
        @inject('greeting') readonly greeting,
        @inject('absent', { isOptional: true }) readonly absent,
        readonly retries = 3,
      ) {}
    }
    const { app } = await boot({
      providers: [
        Service,
        { token: Pool, inject: ['url'], useFactory: async (url) => (await tick(), { url }) },
        { token: 'greeting', useFactory: (container) => `hello ${container.resolve('url')}` },
        { token: 'url', useValue: 'db' },
        { token: Clock, useClass: FixedClock },
      ],
    });
    expect({ ...app.resolve(Service) }).toEqual({
      clock: { now: 7 },
      pool: { url: 'db' },
      greeting: 'hello db',
      absent: undefined,
      retries: 3,
    });
  });

  it('gives a subclass the parameters of its base', async () => {
    @injectable()
    class Base {
      constructor(readonly instance: Instance) {}
    }
    class Derived extends Base {}
    expect((await boot({ providers: [Derived] })).app.resolve(Derived).instance.name).toBe('app');
  });

  it('does not share a class that tsyringe holds as a global singleton', async () => {
    @singleton()
    class Shared {}
    const module = defineModule({ name: 'm', providers: [Shared] });
    const definition = { modules: [module(), module({ as: 'n' })] };
    const [{ app }, other] = [await boot(definition), await boot(definition)];
    const all = [
      app.resolve(Shared, 'm'),
      app.resolve(Shared, 'n'),
      other.app.resolve(Shared, 'm'),
    ];
    expect(new Set(all).size).toBe(3);
    expect(() => app.resolve(Shared)).toThrow('is not offered there');
  });

  it('makes a perImporter provider once for each instance that uses it', async () => {
    @injectable()
    class Keys {
      constructor(
        readonly instance: Instance,
        @inject('store') readonly store,
      ) {}
    }
    const cache = defineModule({
      name: 'cache',
      providers: [
        { token: 'store', useFactory: () => new Map() },
        { token: Keys, useClass: Keys, perImporter: true },
      ],
      exports: [Keys],
    });
    const user = defineModule({ name: 'a', imports: [cache] });
    const { app } = await boot({ modules: [cache(), user(), user({ as: 'b' })] });
    const [a, b] = [app.resolve(Keys, 'a'), app.resolve(Keys, 'b')];
    expect([a.instance.name, b.instance.name]).toEqual(['a', 'b']);
    expect(a.store).toBe(b.store);
    expect(app.resolve(Keys, 'a')).toBe(a);
  });

  it('asks which instance is meant where several export a token', async () => {
    @injectable()
    class Posts {
      constructor(readonly instance: Instance) {}
    }
    const blog = defineModule({ name: 'blog', providers: [Posts], exports: [Posts] });
    const modules = [blog({ as: 'a' }), blog({ as: 'b' })];
    @injectable()
    class Vague {
      constructor(readonly posts: Posts) {}
    }
    @injectable()
    class Exact {
      constructor(@inject(from('b', Posts)) readonly posts: Posts) {}
    }
    expect(await problems({ modules, providers: [Vague] })).toMatchObject([
      { code: 'MX_PROVIDER_AMBIGUOUS', fix: "Choose one: @inject(from('a', Posts))." },
    ]);
    expect(
      (await boot({ modules, providers: [Exact] })).app.resolve(Exact).posts.instance.name,
    ).toBe('b');
  });

  it('names the instance and the request in each log entry', async () => {
    @controller()
    class Noisy {
      constructor(private logger: Logger) {}
      @get('/')
      async index(_, ctx) {
        await tick();
        this.logger.info('hello', { password: 'hunter2' });
        return ctx.requestId;
      }
    }
    const { text, logs } = await serve({
      modules: [defineModule({ name: 'm', controllers: { Noisy } })()],
    });
    const requestId = await text('/?token=abc');
    await vi.waitFor(() => expect(logs).toHaveLength(2));
    expect(logs).toMatchObject([
      { msg: 'hello', instance: 'm', requestId, password: '[redacted]' },
      { requestId, http: { method: 'GET', path: '/', status: 200 } },
    ]);
  });
});

describe('mistakes', () => {
  it('names the class, the parameter and the fix when a type is lost', async () => {
    interface Mailer {}
    @injectable()
    class Notifier {
      constructor(readonly mailer: Mailer) {}
    }
    const [problem] = await problems({ providers: [Notifier] });
    expect(problem.message).toBe(
      'The type of parameter 1 ("mailer") of Notifier does not exist at run time.',
    );
    expect(problem.fix).toMatch(/import type.*import cycle.*@inject/);
  });

  it('does the same for what an import cycle leaves undefined', async () => {
    class Early {
      constructor(readonly late) {}
    }
    Reflect.defineMetadata('design:paramtypes', [undefined], Early);
    expect(await problems({ providers: [Early] })).toMatchObject([{ code: 'MX_TYPE_LOST' }]);
  });

  it('tells when the runner wrote no decorator metadata', async () => {
    class Plain {
      constructor(readonly logger) {}
    }
    injectable()(Plain);
    const [problem] = await problems({ providers: [Plain] });
    expect(problem.message).toContain('parameter 1 ("logger") of Plain');
    expect(problem.fix).toContain('emitDecoratorMetadata');
  });

  it('says what to export and import when a provider belongs to another module', async () => {
    class Secret {}
    @injectable()
    class Snoop {
      constructor(readonly secret: Secret) {}
    }
    const vault = defineModule({ name: 'vault', providers: [Secret] });
    const snoop = defineModule({ name: 'snoop', providers: [Snoop] });
    expect((await problems({ modules: [vault(), snoop()] }))[0].fix).toBe(
      'It belongs to "vault": add Secret to the exports of the module "vault", and add vault to the imports of "snoop".',
    );
  });

  it('shows a loop of providers', async () => {
    const needs = (token, other) => ({ token, inject: [other], useFactory: () => 1 });
    const [problem] = await problems({ providers: [needs('a', 'b'), needs('b', 'a')] });
    expect(problem.message).toContain('a → b → a');
  });

  it('shows the chain from a long-lived class to a request-scoped one', async () => {
    @requestScoped()
    class Cart {}
    @injectable()
    class Checkout {
      constructor(readonly cart: Cart) {}
    }
    @controller()
    class Shop {
      constructor(readonly checkout: Checkout) {}
    }
    expect(await problems({ controllers: { Shop }, providers: [Cart, Checkout] })).toMatchObject([
      { code: 'MX_LIFETIME', message: expect.stringContaining('Shop → Checkout → Cart') },
    ]);
  });
});

describe('request scope', () => {
  function shop() {
    const seen = { made: 0, disposed: 0, refs: [] };
    @requestScoped()
    class Cart {
      id = ++seen.made;
      requestId = currentContext().requestId;
      constructor() {
        seen.refs.push(new WeakRef(this));
      }
      dispose() {
        seen.disposed++;
      }
    }
    @requestScoped()
    @controller()
    class Shop {
      constructor(private cart: Cart) {}
      @get('/')
      async outer(_, ctx) {
        await tick();
        return [
          this.cart.id,
          (await ctx.call('shop.inner')).data,
          this.cart.requestId === ctx.requestId,
        ];
      }
      @action()
      inner() {
        return this.cart.id;
      }
      @get('/fail')
      fail() {
        throw new Error('no');
      }
    }
    return {
      seen,
      definition: { controllers: { shop: Shop }, providers: [Cart], log: { access: false } },
    };
  }

  it('is one object for a request and its sub-requests, and another for the next', async () => {
    const { json } = await serve(shop().definition);
    const answers = await Promise.all([json('/'), json('/')]);
    expect(answers.toSorted()).toEqual([
      [1, 1, true],
      [2, 2, true],
    ]);
  });

  it('disposes after a failure too, and after a call without HTTP', async () => {
    const { seen, definition } = shop();
    const { ask, app } = await serve(definition);
    await ask('/fail');
    await app.call('shop.inner');
    await vi.waitFor(() => expect(seen).toMatchObject({ made: 2, disposed: 2 }));
  });

  it('disposes each of 10,000 once and retains none', async () => {
    const { seen, definition } = shop();
    const { json, app } = await serve(definition);
    const client = async () => {
      for (let count = 0; count < 500; count++) await json('/');
    };
    await Promise.all(Array.from({ length: 20 }, client));
    await vi.waitFor(() => expect(seen).toMatchObject({ made: 10_000, disposed: 10_000 }));

    // An idle connection keeps its last response; the app itself stays open.
    app.server.server.closeIdleConnections();
    setFlagsFromString('--expose-gc');
    await vi.waitFor(() => {
      runInNewContext('gc')();
      expect(seen.refs.filter((ref) => ref.deref()).length).toBe(0);
    }, 5000);
  }, 90_000);
});
