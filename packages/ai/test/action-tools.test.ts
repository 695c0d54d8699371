import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { defineModule, ForbiddenError, redirect, view } from '@maxiter/core';
import { generateText, isStepCount, streamText } from 'ai';
import { describe, expect, it, onTestFinished } from 'vitest';
import { z } from 'zod';
import { Ai, ai as aiModule, FakeAi, textResponse } from '../src/index.ts';
import { boot } from './harness.ts';

const Order = z.object({
  count: z
    .number()
    .max(5)
    .transform((count) => count * 10),
  free: z.boolean().default(false),
  lines: z.array(z.object({ name: z.string(), price: z.number().optional() })).optional(),
});
const signedIn = (ctx, next) => {
  if (!ctx.user) throw new ForbiddenError('Sign in first');
  return next();
};

/** `helper` imports `shop`, which the app calls `store`; `secret` is out of its reach. */
async function store(type, config) {
  const root = mkdtempSync(join(tmpdir(), 'maxiter-ai-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  mkdirSync(join(root, 'views'));
  writeFileSync(join(root, 'views/card.eta'), '<%= it.name %>');
  const orders = [];
  const shop = defineModule({
    name: 'shop',
    root,
    routes(r) {
      const output = z.object({ for: z.string() });
      r.post(
        '/order',
        { name: 'order', input: Order, output, middleware: [signedIn] },
        (order, ctx) => {
          orders.push(order);
          return { for: ctx.user.name, margin: 'hunter2' };
        },
      );
      r.get('/card', { name: 'card' }, () => view('card', { name: 'Ada', hash: 'hunter2' }));
      r.get('/broken', { name: 'broken' }, () => Promise.reject(new Error('SQL with hunter2')));
      r.get('/away', { name: 'away', middleware: [() => redirect('/login')] }, () => 'hunter2');
      r.get('/gone', { name: 'gone' }, () => new Response('No', { status: 410 }));
      r.get('/long', { name: 'long' }, () => 'x'.repeat(100_001));
      r.get('/quiet', { name: 'quiet' }, () => {});
    },
  });
  const helper = defineModule({
    name: 'helper',
    imports: [aiModule, shop],
    routes(r) {
      const options = () => ({
        model: ai.language(),
        prompt: 'Buy',
        tools,
        stopWhen: isStepCount(2),
      });
      r.get('/', { name: 'ask' }, async () => (await generateText(options())).text);
      r.get('/stream', () => textResponse(streamText(options())));
    },
  });
  const secret = defineModule({
    name: 'secret',
    routes: (r) => r.get('/s', { name: 'a' }, () => ''),
  });
  const identify = (ctx, next) => {
    ctx.user = ctx.request.query.as && { name: ctx.request.query.as };
    return next();
  };
  const made = await boot(type, {
    config,
    middleware: [identify],
    modules: [shop({ as: 'store', at: '/store' }), helper(), secret()],
  });
  const ai = made.app.resolve(Ai, 'helper');
  const tools = { order: ai.tool('shop:order', { description: 'Orders', input: Order }) };
  return { ...made, ai, tools, orders, origin: await made.listen() };
}

describe.each(['openai', 'anthropic', 'ollama'])('with %s', (type) => {
  it.each(['/', '/stream'])('runs the action as each request’s own user, at %s', async (path) => {
    const { origin, turns, seen, orders } = await store(type);
    const echo = ({ raw }) => {
      const result = /user\d|Sign in first/.exec(raw);
      return result ? { text: result[0] } : { tool: 'order', input: { count: 2 } };
    };
    turns.push(...Array.from({ length: 12 }, () => echo));
    const as = async (name) => (await fetch(`${origin}${path}?as=${name}`)).text();
    // The second round runs over connections that the first has opened.
    expect(await Promise.all(['user1', '', 'user2'].map(as))).toEqual([
      'user1',
      'Sign in first',
      'user2',
    ]);
    expect(await Promise.all(['', 'user3', 'user4'].map(as))).toEqual([
      'Sign in first',
      'user3',
      'user4',
    ]);
    expect(orders).toEqual(Array.from({ length: 4 }, () => ({ count: 20, free: false })));
    expect(seen[0].raw).toMatch(/"Orders".*"count":\{"type":"number"/);
    expect(JSON.stringify(seen.map(({ raw }) => raw))).not.toContain('hunter2');
  });
});

it('keeps the user when the tool is called late in a stream that had to wait for its reader', async () => {
  const { origin, turns, seen, usage } = await store('ollama');
  turns.push({ text: `${'x'.repeat(40_000)} `.repeat(200), tool: 'order', input: { count: 1 } });
  const response = await fetch(`${origin}/stream?as=ada`);
  await setTimeout(200);
  expect((await response.text()).slice(-11)).toBe('Hello there');
  expect(seen[1].body.messages.at(-1).content).toBe('{"for":"ada"}');
  expect(usage().map(({ requestId }) => typeof requestId)).toEqual(['string', 'string']);
});

describe('what the model is told', () => {
  async function told(action, input, schema) {
    const { app, ai, tools, origin, ...rest } = await store('ollama', { live: undefined });
    tools.it = ai.tool(action, { description: 'It', input: schema });
    const fake = app.resolve(FakeAi).reply({ tool: 'it', input }, 'Done');
    expect(await (await fetch(`${origin}/stream?as=ada`)).text()).toBe('Done');
    return { ...rest, text: fake.calls[1].text.replace('Buy\n', '') };
  }

  it.each([
    ['card', 'Ada'],
    ['quiet', '{"status":204}'],
    ['away', '{"status":302,"location":"/login"}'],
    ['gone', 'HttpError: Gone'],
    ['long', 'HttpError: The result is over 100000 characters. Ask for less.'],
  ])('of %s is %s', async (action, expected) => {
    expect((await told(`shop:${action}`)).text).toBe(expected);
  });

  it('of a fault is nothing, while the log has it', async () => {
    const { text, logs } = await told('shop:broken');
    expect(text).toBe('AiError: The tool failed.');
    expect(logs).toContainEqual(
      expect.objectContaining({ level: 'error', msg: 'The tool "store:broken" failed' }),
    );
  });

  it.each([
    ['the action’s', 6, z.object({ count: z.number() })],
    ['the tool’s', 3, z.object({ count: z.number().max(2) })],
  ])('of input that fails %s schema is the reason', async (_, count, schema) => {
    const { text, orders } = await told('shop:order', { count }, schema);
    expect(text).toContain(count === 3 ? '<=2' : 'Enter 5 or less.');
    expect(orders).toEqual([]);
  });

  it('bounds what it can pass', async () => {
    const lines = z.array(z.object({ name: z.string() })).nullable();
    const input = { count: 1, free: true, lines: [{ name: 'Tea', price: 0 }] };
    const { orders } = await told('shop:order', input, z.object({ count: z.number(), lines }));
    expect(orders).toEqual([{ count: 10, free: false, lines: [{ name: 'Tea' }] }]);
  });
});

it('refuses an action that does not exist or is out of reach', async () => {
  const { ai, app } = await store('ollama');
  for (const name of ['shop:ordr', 'order', 'secret:a']) {
    expect(() => ai.tool(name, { description: '' })).toThrow(/reaches no action.*store:order/);
  }
  expect(ai.tool('ask', { description: 'Own' }).description).toBe('Own');
  expect(await app.resolve(Ai).tool('secret:a', { description: '' }).execute({})).toEqual({
    status: 200,
  });
});

it('meets the guards with no user outside a request', async () => {
  const { tools } = await store('ollama');
  await expect(tools.order.execute({ count: 1 })).rejects.toThrow(ForbiddenError);
});
