import { controller, defineModule, get, injectable, Instance } from '@maxiter/core';
import { describe, expect, it } from 'vitest';
import { fake, testApp } from '../src/index.ts';

@injectable()
class Entries {}
@injectable()
class Rates {}
@injectable()
class Tickets {
  count() {
    return 3;
  }
}

@controller()
class Desk {
  constructor(private readonly tickets: Tickets) {}

  @get('/')
  count() {
    return { count: this.tickets.count() };
  }
}

const comments = defineModule({ name: 'comments', providers: [Entries] });
const prices = defineModule({ name: 'prices', providers: [Rates], exports: [Rates] });
const tickets = defineModule({
  name: 'tickets',
  models: [Tickets],
  controllers: { desk: Desk },
  modules: [comments()],
});

describe('a test of one module', () => {
  it.each([
    ['tickets', tickets],
    ['help', tickets({ as: 'help' })],
  ])('resolves and calls as %s', async (name, subject) => {
    const t = await testApp(subject);
    expect(t.resolve(Tickets)).toBe(t.app.resolve(Tickets, name));
    expect([t.resolve(Instance).name, t.resolve(Instance, name).name]).toEqual(['app', name]);
    expect(await t.call('desk.count')).toMatchObject({ data: { count: 3 } });
    expect(await t.call(`${name}:desk.count`)).toMatchObject({ data: { count: 3 } });
    expect(await t.call(tickets, 'desk.count')).toMatchObject({ data: { count: 3 } });
  });

  it('gets a fake, and what is mounted beside it', async () => {
    const replace = [fake(Tickets, { count: () => 7 })];
    const t = await testApp(tickets, { modules: [prices()], replace });
    expect(t.resolve(Tickets).count()).toBe(7);
    expect(t.resolve(Rates)).toBeInstanceOf(Rates);
  });
});

it("names the instance to ask for another's private provider", async () => {
  const one = await testApp(tickets);
  expect(() => one.resolve(Entries)).toThrow("t.resolve(Entries, 'tickets/comments')");
  expect(one.resolve(Entries, 'tickets/comments')).toBeInstanceOf(Entries);
  const whole = await testApp({ modules: [tickets(), tickets({ as: 'help', at: '/help' })] });
  expect(() => whole.resolve(Tickets)).toThrow('Tickets belongs to "tickets" and "help".');
});
