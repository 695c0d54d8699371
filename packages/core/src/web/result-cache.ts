import { type Context, View } from '@maxiter/router';
import {
  contexts,
  isData,
  isFields,
  prefersJson,
  RequestWatch,
  type RunningContext,
  toJson,
} from '@maxiter/router/internal';
import type { RecordedView, ViewRenderer } from './views.ts';

/**
 * Gives the text that is stored under a key, else awaits `make` and stores what that gives. Both
 * give `undefined` for a result that belongs to one request. The key may be long and holds the
 * user, so hash it.
 */
export type ResultStore = (
  key: string,
  make: () => Promise<string | undefined>,
) => Promise<string | undefined>;

type Stored = { headers: [string, string][] } & (
  | { name: string; view: RecordedView }
  | { value: unknown }
);

/** Raised whenever `Stored` changes, so that a store's older entries are passed over. */
const FORMAT = 1;
const MAX_KEY_PARTS = 10_000;
const MAX_KEY_DEPTH = 32;
const IN_KEY_OF_PAGE = ['url', 'query', 'params', 'method'];

/**
 * For middleware: has the action's result come from a store. All other middleware and the
 * validation still run, as do the app's layout and the view's embeds. It does nothing in a
 * sub-request, or for a method other than GET and HEAD.
 */
export function cacheResult(ctx: Context, store: ResultStore): void {
  const { parent, exchange } = ctx as RunningContext;
  if (parent || !exchange.reply || !/^(GET|HEAD)$/.test(exchange.request.method)) return;
  serveFrom(ctx as RunningContext, store);
}

export function serveFrom(ctx: RunningContext, store: ResultStore): void {
  ctx.around = async (input, run) => {
    if (!isPlain(input, true)) return run();
    const { exchange, action, user, tenant, locale, absoluteUrls, parent } = ctx;
    const wantsJson = !parent && prefersJson(exchange.request.headers.accept);
    const base = exchange.router.origins.basePath(exchange);
    const page = !parent && [exchange.request.method, exchange.request.url, wantsJson];
    const key = keyOf([FORMAT, action, input, user, tenant, locale, base, absoluteUrls, page]);
    if (key === undefined) return run();

    // Others may be waiting for this, and must get neither its error nor a personal result.
    let own: ReturnType<typeof capture> | undefined;
    const text = await store(key, () => {
      own = contexts.run(ctx, capture, ctx, run, wantsJson);
      return own.then(
        (made) => made.text,
        () => undefined,
      );
    });
    if (own) return (await own).result;
    return text === undefined ? run() : restore(ctx, JSON.parse(text));
  };
}

async function capture(ctx: RunningContext, run: () => unknown, wantsJson: boolean) {
  const { exchange, parent, watch: outer } = ctx;
  const before = { ...ctx.headers };
  const watch = (ctx.watch = new RequestWatch(parent ? [] : IN_KEY_OF_PAGE));
  exchange.watched = true;
  try {
    let result = await run();
    let content: { name: string; view: RecordedView } | { value: unknown } | undefined;
    if (result instanceof View && result.asJson && !parent) {
      ctx.header('vary', 'Accept');
      if (wantsJson) result = await result.asJson();
    }
    if (result instanceof View) {
      const { name } = result;
      const renderer = exchange.router.options.renderer as ViewRenderer;
      const view = await renderer.record(ctx, result, !parent);
      if (isPlain(view.slots, false)) content = { name, view };
      result = replayOf(name, view);
    } else if (typeof result === 'string' || isData(result)) {
      content = { value: result };
      // As on a hit, so that middleware never finds a Date the first time and a string the next.
      result = JSON.parse(toJson(result));
    }

    const headers = Object.entries(ctx.headers ?? {}).filter(([name, now]) => now !== before[name]);
    const personal = headers.some(
      ([name, value]) =>
        name === 'set-cookie' || (name === 'cache-control' && /private|no-store/i.test(`${value}`)),
    );
    const shared = content && !watch.touched && !personal && (ctx.status ?? 200) === 200;
    return { result, text: shared ? toJson({ ...content, headers }) : undefined };
  } finally {
    ctx.watch = outer;
    if (watch.touched) outer?.touch();
  }
}

function restore(ctx: RunningContext, stored: Stored): unknown {
  for (const [name, value] of stored.headers) ctx.header(name, value);
  return 'view' in stored ? replayOf(stored.name, stored.view) : stored.value;
}

const replayOf = (name: string, recording: RecordedView) =>
  Object.assign(new View(name, {}, undefined), { recording });

/** Whether JSON keeps all of a value. */
function isPlain(value: unknown, dates: boolean): boolean {
  if (Array.isArray(value) || isFields(value)) {
    return Object.values(value).every((item) => isPlain(item, dates));
  }
  if (value instanceof Date || typeof value === 'bigint') return dates;
  if (typeof value === 'number') return Number.isFinite(value);
  return value === null || ['string', 'boolean', 'undefined'].includes(typeof value);
}

/**
 * A text that only equal values share, which JSON is not: it makes `{}` of a Map and of an object
 * with private fields. Undefined if the value cannot be told from others, or is too large.
 */
function keyOf(whole: unknown): string | undefined {
  const parts: string[] = [];
  const around: object[] = [];

  function add(value: unknown): boolean {
    if (parts.length > MAX_KEY_PARTS || around.length > MAX_KEY_DEPTH) return false;
    if (typeof value === 'function' || typeof value === 'symbol') return false;
    if (typeof value !== 'object' || value === null) {
      parts.push(`${typeof value} ${Object.is(value, -0) ? '-0' : String(value)}`);
      return true;
    }
    if (around.includes(value)) return parts.push(`again ${around.indexOf(value)}`) > 0;
    const members = membersOf(value);
    if (!members) return false;
    parts.push(`object ${Object.getPrototypeOf(value)?.constructor?.name}`);
    around.push(value);
    for (const member of members) if (!add(member)) return false;
    around.pop();
    return parts.push('end') > 0;
  }

  try {
    return add(whole) ? JSON.stringify(parts) : undefined;
  } catch {
    // A getter threw.
    return undefined;
  }
}

/** What an object consists of. One that can hide something must show an `id`, or be a text in JSON. */
function membersOf(value: object): Iterable<unknown> | undefined {
  if (Array.isArray(value) || value instanceof Map || value instanceof Set) return value;
  if (value instanceof Date) return [value.getTime()];
  if (value instanceof Uint8Array) return [Buffer.from(value).toString('base64')];

  const { id, toJSON } = value as { id?: unknown; toJSON?: () => unknown };
  const hasId = id !== undefined && id !== null && typeof id !== 'function';
  if (!hasId && !isFields(value)) {
    const text = toJSON?.call(value);
    return typeof text === 'string' && text !== '[object Object]' ? [text] : undefined;
  }
  const names = new Set(Reflect.ownKeys(value));
  let above: object | null = Object.getPrototypeOf(value);
  for (; above && above !== Object.prototype; above = Object.getPrototypeOf(above)) {
    for (const name of Reflect.ownKeys(above)) names.add(name);
  }
  const members = [...names].map((name) => [String(name), Reflect.get(value, name)]);
  if (!hasId) return members.flat();
  return [id, ...members.filter(([, member]) => typeof member !== 'function').flat()];
}
