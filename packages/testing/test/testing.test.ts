import { existsSync } from 'node:fs';
import { auth, role } from '@maxiter/auth';
import {
  command,
  controller,
  defineApp,
  defineModule,
  get,
  injectable,
  post,
  redirect,
  view,
} from '@maxiter/core';
import { columns, Database, database } from '@maxiter/database';
import { mail, Mailer } from '@maxiter/mail';
import { job, Queue, queue } from '@maxiter/queue';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { fake, fakeModule, testApp } from '../src/index.ts';

@injectable()
class Gateway {
  onBoot() {
    throw new Error('The real gateway was started.');
  }
  charge(_cents) {}
  refund() {}
}
const payments = defineModule({ name: 'payments', providers: [Gateway], exports: [Gateway] });

@job()
class Remind {
  constructor(private readonly mailer: Mailer) {}
  run() {
    return this.mailer.send({ to: 'ada@example.com', subject: 'Reminder', text: 'Hello' });
  }
}

@command()
class Count {
  constructor(private readonly db: Database) {}
  async run() {
    return `${(await this.db.selectFrom('orders').selectAll().execute()).length} orders`;
  }
}

const Order = z.object({
  item: z.string().min(2),
  note: z.string(),
  size: z.enum(['s', 'm']),
  gift: z.boolean(),
  scan: z.file().optional(),
});

@controller()
class Orders {
  constructor(
    private readonly db: Database,
    private readonly gateway: Gateway,
    private readonly jobs: Queue,
  ) {}

  @get('/')
  form() {
    return view('form');
  }

  @post('/', { input: Order })
  async create({ scan, ...order }, ctx) {
    await this.db.insertInto('orders').values({ item: order.item }).execute();
    await this.jobs.add(Remind, undefined, { delayMs: 3_600_000 });
    ctx.setCookie('last', JSON.stringify({ ...order, scan: await scan?.text() }));
    return redirect('/last');
  }

  @get('/last')
  last(_, ctx) {
    return ctx.cookie('last') ?? 'none';
  }

  @get('/charge', { middleware: [role('clerk')] })
  charge(_, ctx) {
    return { tenant: ctx.tenant, receipt: this.gateway.charge(5) };
  }
}

const shop = defineModule({
  name: 'shop',
  root: new URL('shop', import.meta.url),
  imports: [database, queue, mail, auth, payments],
  controllers: { orders: Orders },
  jobs: { remind: Remind },
  commands: { count: Count },
  migrations: {
    '0001': {
      up: (db) =>
        db.schema.createTable('orders').$call(columns.id).addColumn('item', 'text').execute(),
    },
  },
});

const gateway = fake(Gateway, { charge: (cents) => `paid ${cents}` });
const start = () => testApp(shop, { replace: [gateway] });
const order = { item: 'Tea', note: '', size: 's', gift: false };

it('boots a module with its imports, each time on a fresh database', async () => {
  const [one, other] = [await start(), await start()];
  await one.post('/', { json: order });
  expect([(await one.run('shop', 'count')).out, (await other.run('shop', 'count')).out]).toEqual([
    '1 orders',
    '0 orders',
  ]);
});

it('keeps an app away from the database that it names', async () => {
  const url = `${import.meta.dirname}/real.sqlite`;
  const app = defineApp({ modules: [database({ config: { url: `sqlite:${url}` } })] });
  expect((await (await testApp(app)).run('migrate', 'status')).code).toBe(0);
  expect(existsSync(url)).toBe(false);
});

describe('a client', () => {
  it('keeps cookies to itself', async () => {
    const t = await start();
    expect((await t.post('/', { form: order })).status).toBe(303);
    expect([(await t.get('/last')).json(), (await t.client().get('/last')).text]).toEqual([
      order,
      'none',
    ]);
  });

  it('submits a form with what it shows, and again after a refusal', async () => {
    const page = await (await start()).visit('/');
    const refused = await page.submit('Order now', { item: 'T', gift: false });
    const done = await refused.submit('Order now', {
      item: 'Tea',
      scan: new File(['seen'], 'a.txt'),
    });
    expect([refused.status, done.path]).toEqual([422, '/last']);
    expect(done.json()).toEqual({
      item: 'Tea',
      note: '\n<a & b>',
      size: 'm',
      gift: false,
      scan: 'seen',
    });
  });

  it('names the buttons and fields that there are', async () => {
    const page = await (await start()).visit('/');
    await expect(page.submit('Buy')).rejects.toThrow('It has: Order now.');
    await expect(page.submit('Order now', { itme: 'Tea' })).rejects.toThrow('no field "itme"');
  });

  it('acts as a user, whom the guards still judge', async () => {
    const t = await start();
    const clerk = await t.as({ id: 1, roles: ['clerk'], tenant: 'acme' }).get('/charge');
    const others = [await t.as({ id: 2, roles: [] }).get('/charge'), await t.get('/charge')];
    expect(clerk.json()).toEqual({ tenant: 'acme', receipt: 'paid 5' });
    expect(others.map(({ status }) => status)).toEqual([403, 401]);
  });

  it('stays within the app', async () => {
    await expect((await start()).get('http://127.0.0.1:1/')).rejects.toThrow('not in the app');
  });
});

describe('a fake', () => {
  it('stands for a whole import', async () => {
    const t = await testApp(shop, { modules: [fakeModule(payments, [gateway])] });
    expect((await t.as({ id: 1, roles: ['clerk'] }).get('/charge')).json().receipt).toBe('paid 5');
  });

  it('names the method that it lacks', async () => {
    const t = await start();
    expect(() => t.resolve(Gateway).refund()).toThrow('The fake Gateway has no refund()');
  });

  it('of something that nobody provides is an error', async () => {
    await expect(testApp(database, { replace: [gateway] })).rejects.toThrow(
      'no instance provides it',
    );
  });
});

it('moves the clock, drains the queue and reads the mail', async () => {
  const before = Date.now();
  const t = await start();
  await t.post('/', { json: order });
  expect(await t.drain()).toEqual({ completed: 0, failed: 0 });
  t.travel(3_600_000);
  expect(await t.drain()).toEqual({ completed: 1, failed: 0 });
  expect(t.inbox.to('ada@example.com')).toMatchObject([{ subject: 'Reminder' }]);
  await t.close();
  expect(Date.now() - before).toBeLessThan(3_600_000);
});
