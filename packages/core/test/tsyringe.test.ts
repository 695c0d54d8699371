import { EventEmitter } from 'node:events';
import { afterEach, describe, expect, it } from 'vitest';
import {
  controller,
  defineModule,
  get,
  inject,
  injectable,
  Instance,
  requestScoped,
} from '../src/index.ts';
import { boot, problems, serve } from './harness.ts';

// It needs the polyfill that core loads.
const tsyringe = await import('tsyringe');
const {
  autoInjectable,
  container,
  delay,
  injectAll,
  injectWithTransform,
  Lifecycle,
  registry,
  scoped,
  singleton,
} = tsyringe;

afterEach(() => container.reset());

const said = (found) =>
  found.map(({ code, message, fix }) => `${code} ${message} ${fix}`).join('\n');

describe.each(['ContainerScoped', 'ResolutionScoped'])('%s', (name) => {
  const lifecycle = Lifecycle[name];

  it.each([
    ['@scoped', (type) => (scoped(lifecycle)(type), type)],
    ['options', (type) => ({ token: type, useClass: type, options: { lifecycle } })],
  ])('by %s gives each request its own, and no long-lived class any', async (_, provide) => {
    class Basket {
      items = [];
    }
    @controller()
    class Shop {
      constructor(private basket: Basket) {}
      @get('/:item')
      add({ item }) {
        this.basket.items.push(item);
        return this.basket.items;
      }
    }
    const app = { providers: [provide(Basket)], controllers: { shop: Shop } };
    expect(said(await problems(app))).toMatch(/^MX_LIFETIME.*Mark Shop with @requestScoped/);
    requestScoped()(Shop);
    const { json } = await serve(app);
    expect([await json('/a'), await json('/b')]).toEqual([['a'], ['b']]);
  });
});

it('@singleton is one object, and a second one is warned of', async () => {
  @singleton()
  class Counter {}
  const counting = defineModule({ name: 'counting', providers: [Counter] });
  expect((await boot({ modules: [counting()] })).logs).toEqual([]);
  const { logs } = await boot({ modules: [counting(), counting({ as: 'again' })] });
  expect(JSON.stringify(logs)).toContain('Counter is a @singleton()');
});

it('useToken is another name for one object, for as long as that lives', async () => {
  let disposed = 0;
  class Store {}
  @requestScoped()
  class Unit {
    dispose = () => disposed++;
  }
  const providers = [
    { token: 'store', useToken: Store },
    { token: 'unit', useToken: Unit },
    Store,
    Unit,
  ];
  const { app } = await boot({ providers });
  expect(app.resolve('store')).toBe(app.resolve(Store));
  const same = await app.resolve(Instance).run(() => app.resolve('unit') === app.resolve(Unit));
  expect([same, disposed]).toEqual([true, 1]);
  const user = { token: 'user', inject: ['unit'], useFactory: () => 1 };
  expect(said(await problems({ providers: [user, ...providers] }))).toMatch(/^MX_LIFETIME/);
});

it('disposes of what it has made, once, and before what that needs', async () => {
  const calls = [];
  class Pool {
    async [Symbol.asyncDispose]() {
      calls.push('pool');
    }
  }
  @injectable()
  class Cache {
    constructor(readonly pool: Pool) {}
    dispose = () => calls.push('cache');
  }
  class Both {
    onShutdown = () => this.dispose();
    dispose = () => calls.push('both');
  }
  class Bin {
    dispose(item) {
      calls.push(item);
    }
  }
  @controller()
  class Waste {
    @get('/dispose')
    dispose() {
      calls.push('action');
    }
  }
  const passedOn = {
    token: 'pool',
    requestScoped: true,
    inject: [Pool],
    useFactory: (pool) => pool,
  };
  const lent = { token: 'lent', useValue: { dispose: () => calls.push('lent') } };
  const { app } = await boot({
    providers: [Cache, Pool, Both, Bin, lent, passedOn],
    controllers: { waste: Waste },
  });
  await app.resolve(Instance).run(() => app.resolve('pool'));
  await app.close();
  expect(calls).toEqual(['both', 'cache', 'pool']);
});

it('runs @autoInjectable and the three kinds of factory with the instance’s providers', async () => {
  class Clock {}
  @autoInjectable()
  class Report {
    constructor(readonly clock?: Clock) {}
  }
  const clockOf = (given) => given.resolve(Clock);
  const factories = [
    tsyringe.instanceCachingFactory(clockOf),
    tsyringe.instancePerContainerCachingFactory(clockOf),
    tsyringe.predicateAwareClassFactory(() => true, Clock, Report),
  ];
  const { app } = await boot({
    providers: [
      Clock,
      Report,
      ...factories.map((useFactory, at) => ({ token: `f${at}`, useFactory })),
    ],
  });
  const found = [app.resolve(Report).clock, ...factories.map((_, at) => app.resolve(`f${at}`))];
  expect(new Set(found)).toEqual(new Set([app.resolve(Clock)]));
  await expect(
    boot({ providers: [{ token: 'all', useFactory: (given) => given.resolveAll('a') }] }),
  ).rejects.toThrow('has no resolveAll()');
});

describe('stops the boot with the remedy', () => {
  class Mailer {}
  class Fake {}
  const needing = (decorate) => {
    class User {
      constructor(readonly given) {}
    }
    decorate(User, undefined, 0);
    return User;
  };

  it.each([
    [
      '@registry',
      () => (registry([{ token: 'a', useValue: 1 }])(Fake), [needing(inject('a'))]),
      /global container has it.*Move it to the providers/,
    ],
    [
      '@injectable({ token })',
      () => (
        tsyringe.injectable({ token: 'a' })(Fake),
        [needing(inject('a', { isOptional: true }))]
      ),
      /global container has it/,
    ],
    [
      'container.register',
      () => (container.register(Mailer, { useClass: Fake }), [Mailer]),
      /has another.*`replace`/,
    ],
    [
      'beforeResolution',
      () => (container.beforeResolution(Mailer, () => {}), [Mailer]),
      /interceptor.*onBoot/,
    ],
    [
      'afterResolution',
      () => (container.afterResolution(Mailer, () => {}), [Mailer]),
      /interceptor.*onBoot/,
    ],
    [
      'Transient',
      () => [{ token: Mailer, useClass: Mailer, options: { lifecycle: Lifecycle.Transient } }],
      /new object.*requestScoped/,
    ],
    ['@injectAll', () => [needing(injectAll('a'))], /injectAll.*factory/],
    ['@injectWithTransform', () => [needing(injectWithTransform('a', Fake))], /transform.*factory/],
    ['delay', () => [needing(inject(delay(() => Fake)))], /delay.*factory/],
    ['useClass: delay', () => [{ token: Mailer, useClass: delay(() => Fake) }], /without delay/],
    [
      '@inject on a property',
      () => {
        class User {}
        inject('a')(User.prototype, 'a');
        return [User];
      },
      /property.*constructor/,
    ],
  ])('%s', async (_, providers, remedy) => {
    expect(said(await problems({ providers: providers() }))).toMatch(remedy);
  });

  it('but not for a program that uses that container beside the app', async () => {
    container.registerInstance(Mailer, new Mailer());
    container.register('own', { useValue: 1 });
    const { app, logs } = await boot({
      providers: [Mailer, { token: 'own', useFactory: () => container.resolve('own') }],
    });
    expect([app.resolve('own'), logs]).toEqual([1, []]);
  });
});

it('refuses an undecorated base that needs its parameters, and warns of one that may not', async () => {
  class Base {
    constructor(readonly posts) {}
    count() {
      return this.posts.count();
    }
  }
  class Lenient {
    constructor(readonly options?) {}
    size() {
      return this.options?.size;
    }
  }
  @injectable()
  class Broken extends Base {}
  @injectable()
  class Working extends Lenient {}
  class Emitter extends EventEmitter {}
  class Own extends Base {
    constructor() {
      super([]);
    }
  }
  expect(said(await problems({ providers: [Broken] }))).toMatch(
    /^MX_METADATA_MISSING.*@injectable\(\) on Base/,
  );
  expect((await boot({ providers: [Working, Emitter, Own] })).logs).toMatchObject([
    { level: 'warn', code: 'MX_METADATA_MISSING' },
  ]);
});
