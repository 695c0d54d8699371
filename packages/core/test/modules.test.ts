import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import {
  action,
  controller,
  defineModule,
  get,
  inject,
  injectable,
  Instance,
  ModuleConfig,
  optional,
  Tree,
} from '../src/index.ts';
import { boot, problems, serve } from './harness.ts';

@injectable()
class Counter {
  count = 0;
  constructor(readonly instance: Instance) {}
}

@controller()
class CounterController {
  constructor(
    private counter: Counter,
    @inject(ModuleConfig) private config,
  ) {}

  @get('/')
  next(_, ctx) {
    this.counter.count += this.config.step;
    return { count: this.counter.count, instance: ctx.instance, url: ctx.url('main.next') };
  }
}

const counter = defineModule({
  name: 'counter',
  config: z.object({ step: z.number().default(1) }),
  controllers: { main: CounterController },
  providers: [Counter],
  exports: [Counter],
});

@injectable()
class Reader {
  constructor(readonly counter: Counter) {}
}
const reader = defineModule({ name: 'reader', imports: [counter], providers: [Reader] });
const boundTo = (app, instance) => app.resolve(Reader, instance).counter.instance.name;

describe('mounts', () => {
  it('gives each mount its own objects, config and URLs', async () => {
    const { json } = await serve({
      modules: [counter({ at: '/a' }), counter({ as: 'tens', at: 'b/', config: { step: 10 } })],
    });
    await json('/a');
    expect(await json('/a')).toEqual({ count: 2, instance: 'counter', url: '/a' });
    expect(await json('/b')).toEqual({ count: 10, instance: 'tens', url: '/b' });
  });

  it('shares nothing between two apps of one definition', async () => {
    const definition = { modules: [counter()] };
    const [one, two] = [await serve(definition), await serve(definition)];
    await one.json('/');
    expect((await two.json('/')).count).toBe(1);
  });

  it('mounts children under the path and name of each parent, and those that the app adds', async () => {
    const shop = defineModule({ name: 'shop', modules: [counter({ at: '/visits' })] });
    const { json } = await serve({
      modules: [
        shop({ at: '/shop' }),
        shop({ as: 'outlet', at: '/outlet', modules: [counter({ as: 'sales', at: '/sales' })] }),
      ],
    });
    expect((await json('/shop/visits')).instance).toBe('shop/counter');
    expect((await json('/outlet/visits')).instance).toBe('outlet/counter');
    expect((await json('/outlet/sales')).instance).toBe('outlet/sales');
  });

  it('describes the tree, in copies that cannot change it', async () => {
    const guard = (_, next) => next();
    const { app } = await boot({ modules: [counter({ at: '/c', middleware: [guard] }), reader()] });
    const tree = app.resolve(Tree, 'reader').describe();
    expect(tree.children).toMatchObject([
      {
        name: 'counter',
        exports: ['Counter'],
        actions: [
          {
            name: 'counter:main.next',
            routes: [{ methods: ['GET'], path: '/c' }],
            middleware: ['guard'],
          },
        ],
      },
      { name: 'reader', imports: { counter: 'counter' } },
    ]);
    tree.children.length = 0;
    expect(app.describe().children).toHaveLength(2);
  });
});

describe('imports', () => {
  const two = [counter({ as: 'one', at: '/1' }), counter({ as: 'two', at: '/2' })];

  it('takes the bound instance, else the one with the module’s name, else the only one', async () => {
    const { app } = await boot({
      modules: [...two, counter(), reader(), reader({ as: 'bound', bind: { counter: 'two' } })],
    });
    expect([boundTo(app, 'bound'), boundTo(app, 'reader')]).toEqual(['two', 'counter']);
    expect(boundTo((await boot({ modules: [reader(), two[0]] })).app, 'reader')).toBe('one');
  });

  it('lists the candidates when it cannot choose', async () => {
    expect(await problems({ modules: [...two, reader()] })).toEqual([
      {
        code: 'MX_IMPORT_AMBIGUOUS',
        message: '"reader" imports "counter", which could be "one", "two".',
        fix: "Choose in its mount: bind: { counter: 'one' }.",
      },
    ]);
  });

  it('passes a bind down to children, and prefers a sibling to a stranger', async () => {
    const shell = defineModule({ name: 'shell', modules: [reader()] });
    const pair = defineModule({ name: 'pair', modules: [counter(), reader()] });
    const { app } = await boot({
      modules: [
        ...two,
        shell({ bind: { counter: 'two' } }),
        pair({ at: '/p' }),
        pair({ as: 'q', at: '/q' }),
      ],
    });
    expect([boundTo(app, 'shell/reader'), boundTo(app, 'q/reader')]).toEqual(['two', 'q/counter']);
  });

  it('lets a child that the app adds import its parent', async () => {
    const { app } = await boot({ modules: [counter({ as: 'news', modules: [reader()] })] });
    expect(boundTo(app, 'news/reader')).toBe('news');
  });

  it('works with and without an optional import', async () => {
    const casual = defineModule({
      name: 'casual',
      imports: [optional(counter)],
      providers: [Reader],
    });
    const without = await boot({ modules: [casual()] });
    expect(without.app.resolve(Reader, 'casual').counter).toBeUndefined();
    expect(boundTo((await boot({ modules: [casual(), counter()] })).app, 'casual')).toBe('counter');
  });

  it('shows the loop when modules import each other', async () => {
    const imports = [];
    const a = defineModule({ name: 'a', imports });
    const b = defineModule({ name: 'b', imports: [a] });
    imports.push(b);
    const [problem] = await problems({ modules: [a(), b()] });
    expect(problem).toMatchObject({
      code: 'MX_MODULE_CYCLE',
      message: expect.stringContaining('a → b → a'),
    });
  });

  it('shows the loop when a module mounts itself', async () => {
    const modules = [];
    const a = defineModule({ name: 'a', modules });
    modules.push(a());
    expect((await problems({ modules: [a()] }))[0].message).toContain('a → a');
  });
});

describe('boundaries', () => {
  @controller()
  class Caller {
    @action({ input: z.object({ name: z.string() }) })
    async byName({ name }, ctx) {
      return (await ctx.call(name)).data;
    }

    @action()
    async byModule(_, ctx) {
      return (await ctx.call(counter, 'main.next')).data;
    }
  }
  const caller = (more) => defineModule({ name: 'caller', controllers: { c: Caller }, ...more });

  it('knows an import by its module’s name, whatever the instance is called', async () => {
    const { app } = await boot({
      modules: [counter({ as: 'news' }), caller({ imports: [counter] })()],
    });
    expect((await app.call('caller:c.byName', { name: 'counter:main.next' })).data.instance).toBe(
      'news',
    );
    expect((await app.call('caller:c.byModule')).data.instance).toBe('news');
  });

  it('refuses an instance that is neither imported nor a child', async () => {
    const { app } = await boot({ controllers: { c: Caller }, modules: [counter(), caller()()] });
    const refused = { code: 'MX_OUT_OF_REACH' };
    await expect(app.call('caller:c.byModule')).rejects.toMatchObject(refused);
    await expect(app.call('caller:c.byName', { name: 'counter:main.next' })).rejects.toMatchObject(
      refused,
    );
    await expect(app.call('caller:c.byName', { name: 'app:c.byModule' })).rejects.toMatchObject(
      refused,
    );
  });

  it('lets the root reach any instance, by name or by mount', async () => {
    const inner = counter({ as: 'deep' });
    const { app } = await boot({ modules: [defineModule({ name: 'outer', modules: [inner] })()] });
    expect((await app.call('outer/deep:main.next')).data.count).toBe(1);
    expect((await app.call(inner, 'main.next')).data.count).toBe(2);
  });
});

describe('keys of other packages', () => {
  @injectable()
  class Task {
    constructor(readonly instance: Instance) {}
  }
  const scheduler = defineModule({
    name: 'scheduler',
    keys: {
      tasks: {
        check: (tasks) => (Array.isArray(tasks) ? [] : ['it is no list.']),
        classes: (tasks) => tasks,
      },
      priority: { on: 'mount' },
    },
  });

  it('hands them to their owner with the instances that declare them, imports first', async () => {
    const base = defineModule({ name: 'base', imports: [scheduler], tasks: [Task] });
    const top = defineModule({ name: 'top', imports: [scheduler, base], tasks: [Task] });
    const { app } = await boot({ modules: [top({ priority: 3 }), base(), scheduler()] });
    const found = app
      .resolve(Instance, 'scheduler')
      .importers.map((each) => [
        each.declared('tasks')?.map((type) => each.resolve(type).instance.name),
        each.declared('priority'),
      ]);
    expect(found).toEqual([
      [['base'], undefined],
      [['top'], 3],
      [undefined, undefined],
    ]);
  });

  it('refuses a key whose package is not imported, and a value that its owner refuses', async () => {
    const lone = defineModule({ name: 'lone', tasks: [] });
    const wrong = defineModule({ name: 'wrong', imports: [scheduler], tasks: 1 });
    expect(await problems({ modules: [lone(), wrong(), scheduler()] })).toMatchObject([
      { code: 'MX_KEY_UNKNOWN', fix: "Add scheduler to the module's imports." },
      { code: 'MX_KEY_INVALID', message: 'In the "tasks" of "wrong": it is no list.' },
    ]);
  });
});

it('reports all wiring mistakes at once, and starts nothing', async () => {
  let started = false;
  const found = await problems({
    onBoot: () => (started = true),
    root: '/no/such/folder',
    middleware: [undefined],
    controlers: {},
    modules: [
      counter({ config: { step: 'x' } }),
      counter(),
      counter({ as: 'twin' }),
      counter({ as: 'not valid' }),
      reader,
      reader({ bind: { counter: 'nobody', blog: 'news' } }),
      defineModule({
        name: 'needy',
        imports: [reader(), defineModule({ name: 'ghost' })],
        exports: [Reader],
      })(),
    ],
  });
  expect(new Set(found.map(({ code }) => code))).toEqual(
    new Set([
      'MX_ROOT_MISSING',
      'MX_INSTANCE_DUPLICATE',
      'MX_NAME_INVALID',
      'MX_MOUNT_INVALID',
      'MX_BIND_INVALID',
      'MX_IMPORT_INVALID',
      'MX_IMPORT_MISSING',
      'MX_CONFIG_INVALID',
      'MX_KEY_UNKNOWN',
      'MX_MIDDLEWARE_INVALID',
      'MX_ROUTE_DUPLICATE',
      'MX_EXPORT_UNKNOWN',
    ]),
  );
  expect(found.find(({ code }) => code === 'MX_ROUTE_DUPLICATE').message).toBe(
    'Two actions answer GET /: "counter:main.next" and "twin:main.next".',
  );
  expect(started).toBe(false);
});
