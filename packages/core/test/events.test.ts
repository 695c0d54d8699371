import { expect, it } from 'vitest';
import { defineEvent, defineModule, Events, injectable, Instance, on } from '../src/index.ts';
import { boot, problems } from './harness.ts';

const Posted = defineEvent('posted');
const comments = defineModule({ name: 'comments' });

it('is heard only within reach, in the listener’s instance and the emitter’s request', async () => {
  const heard = [];
  @injectable()
  class Listener {
    constructor(private instance: Instance) {}
    @on(Posted)
    note(payload, ctx, source) {
      heard.push([this.instance.name, ctx.instance, source, payload.id, ctx.tenant]);
    }
  }
  const blog = defineModule({ name: 'blog', modules: [comments()], listeners: [Listener] });
  const { app } = await boot({ modules: [blog(), blog({ as: 'news' })], listeners: [Listener] });
  const emit = () => app.resolve(Events, 'blog/comments').emit(Posted, { id: 1 });
  await app.resolve(Instance).run(emit, { tenant: 'acme' });
  expect(heard).toEqual([
    ['blog', 'blog', 'blog/comments', 1, 'acme'],
    ['app', 'app', 'blog/comments', 1, 'acme'],
  ]);
});

it('runs every listener although one throws, and then rejects', async () => {
  const heard = [];
  class Listener {
    @on(Posted)
    first() {
      throw new Error('no mail');
    }
    @on(Posted)
    second() {
      heard.push('second');
    }
  }
  const { app } = await boot({ listeners: [Listener] });
  await expect(app.resolve(Events).emit(Posted)).rejects.toThrow('no mail');
  expect(heard).toEqual(['second']);
});

it('ends a loop of events', async () => {
  @injectable()
  class Echo {
    constructor(private events: Events) {}
    @on(Posted)
    again() {
      return this.events.emit(Posted);
    }
  }
  const { app } = await boot({ listeners: [Echo] });
  await expect(app.resolve(Events).emit(Posted)).rejects.toMatchObject({
    code: 'MX_SUB_REQUEST_DEPTH',
  });
});

it('refuses a listener that listens to nothing', async () => {
  expect(await problems({ listeners: [class Deaf {}] })).toMatchObject([
    { code: 'MX_LISTENER_INVALID' },
  ]);
});
