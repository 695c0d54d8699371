import type { FastifyRequest } from 'fastify';
import type { Action, Route } from '../action.ts';
import { contexts } from '../current-context.ts';
import type { Exchange } from '../exchange.ts';
import { HttpError, ValidationError } from '../http-errors.ts';
import { describeField, noteOn, type Printed } from '../input/form-fields.ts';
import { gatherInput } from '../input/gather-input.ts';
import { isForm } from '../input/read-body.ts';
import { paramText } from '../path-pattern.ts';
import { RunningContext } from '../running-context.ts';
import { sentNumbers } from '../schema/from-text.ts';
import { type Fields, isFields, memberOf } from '../schema/values.ts';
import { HTML } from '../sub-request.ts';
import { routeOf, urlOfRoute, withQuery } from '../urls.ts';
import { showsHtml } from './accept.ts';
import { type Answer, prepare } from './answer.ts';

/** A form that was sent and found invalid, while its page is rendered again. */
export interface RefusedForm {
  action: Action;
  /** The path's parameters and the query, which tell one row's form from the next. */
  sentTo: Fields;
  id: unknown;
  values: Fields;
  errors: Record<string, string[]>;
  /** Whether the page turned out to hold the form. */
  shown: boolean;
}

const isSafe = ({ methods }: Route) =>
  methods.every((method) => /^(GET|HEAD|OPTIONS)$/.test(method));

/** What the view helper needs to print a form for an action. */
export function formTarget(ctx: RunningContext, action: Action, params: object = {}, id?: string) {
  const { exchange } = ctx;
  const unsafe = action.routes.filter((each) => !isSafe(each));
  const route = routeOf(action, params, unsafe.length > 0 ? unsafe : action.routes);
  const { methods } = route;
  const method = isSafe(route)
    ? 'GET'
    : methods.includes('POST')
      ? 'POST'
      : methods.findLast((each) => each !== 'GET')!;
  const shape = action.input?.shape;
  const multipart = action.input?.takesFiles ?? false;

  const hidden: Record<string, string> = {};
  if (method !== 'GET') {
    if (method !== 'POST') hidden._method = method;
    if (id !== undefined) hidden._form = id;
    const { request, reply, router } = exchange;
    for (const fieldsOf of router.formFields) Object.assign(hidden, fieldsOf(ctx));
    if (reply && /^(GET|HEAD)$/.test(request.method)) {
      hidden._page = `${router.signer.sign('page', request.url)}${request.url}`;
    }
  }

  const refused = exchange.refusedForm;
  const sameValue = ([name, value]: [string, unknown]) =>
    value === undefined || typeof value === 'object' || refused?.sentTo[name] === paramText(value);
  const mine =
    refused?.action === action && refused.id === id && Object.entries(params).every(sameValue);
  if (mine) refused.shown = true;

  const url = urlOfRoute(exchange, route, params);
  // The action's limits must be known before the body is read.
  const early = hidden._method && (multipart || action.options.limits || action.options.body);
  return {
    url: early ? withQuery(url, [['_method', method]]) : url,
    method,
    multipart,
    hidden,
    state: mine ? refused : undefined,
    describe: (field: string, values?: object) => shape && describeField(shape, field, values),
    noteOn: (field: string, printed: Printed) =>
      shape && method !== 'GET' ? noteOn(shape, field, printed) : undefined,
  };
}

/** Rows are numbered anew when they are read. The client knows them by the numbers that it sent. */
export function numberedAsSent(error: ValidationError, input: unknown): ValidationError {
  const asSent = (field: string) => {
    let holder = input;
    const keys = field.split('.').map((key) => {
      const number = Array.isArray(holder) && sentNumbers.get(holder)?.[Number(key)];
      holder = memberOf(holder, key);
      return number || key;
    });
    return keys.join('.');
  };
  const entries = Object.entries(error.errors);
  if (entries.every(([field]) => asSent(field) === field)) return error;
  const { errors, message } = new ValidationError(
    Object.fromEntries(entries.map(([field, messages]) => [asSent(field), messages])),
  );
  const { stack, cause } = error;
  const copy: ValidationError = Object.create(Object.getPrototypeOf(error));
  return Object.assign(copy, error, { stack, cause, errors, message });
}

/**
 * Renders the page that a browser's invalid form came from, with its values and messages. The page
 * passes all its middleware, as if it had been asked for. Undefined if there is no such page.
 */
export async function showFormAgain(
  exchange: Exchange,
  error: HttpError,
): Promise<Answer | undefined> {
  const { request, route, router } = exchange;
  const { body, headers } = request;
  if (!route || !isForm(headers) || !isFields(body) || !showsHtml(headers)) return undefined;

  const sentTo = { ...(request.query as Fields), ...route.path.read(request.params) };
  const refused = {
    action: route.action,
    sentTo,
    id: body._form,
    values: body,
    errors: error instanceof ValidationError ? error.errors : { '': [error.message] },
    shown: false,
  };
  exchange.refusedForm = refused;
  try {
    for (const url of pagesOf(exchange, route, body)) {
      const match = router.table.match('GET', url);
      if (!match) continue;
      exchange.request = asGet(request, url, match.params);
      exchange.route = match.route;
      const answer = await renderPage(exchange, match.route);
      if (answer?.type === HTML && answer.status === 200 && refused.shown)
        return { ...answer, status: error.status };
    }
    return undefined;
  } finally {
    Object.assign(exchange, { request, route, refusedForm: undefined });
  }
}

/**
 * The client must not choose the page freely, or it would reach pages that a proxy guards by
 * their path. So the page is one that this app signed, or lies in the action's own controller.
 */
function pagesOf(exchange: Exchange, { action }: Route, body: Fields): Set<string> {
  const { request, router } = exchange;
  const pages = new Set<string>();
  const [, signature, page] =
    /^([\w-]+)(\/.*)$/.exec(typeof body._page === 'string' ? body._page : '') ?? [];
  if (page && router.signer.verify('page', page, signature)) pages.add(page);

  const referer = URL.parse(request.headers.referer ?? '');
  const from =
    referer &&
    router.origins.strip(referer.pathname + referer.search, router.origins.basePath(exchange));
  const holder = from && router.table.match('GET', from)?.route.action.holder;
  if (from && holder && holder === action.holder) pages.add(from);
  return pages.add(request.url);
}

function asGet(request: FastifyRequest, url: string, params: object): FastifyRequest {
  const search = new URLSearchParams(/\?.*/s.exec(url)?.[0]);
  const query = Object.fromEntries(
    [...search.keys()].map((name) => [
      name,
      search.getAll(name).length > 1 ? search.getAll(name) : search.get(name),
    ]),
  );
  const changes = { method: 'GET', url, params, query, body: undefined };
  return Object.create(request, Object.getOwnPropertyDescriptors(changes));
}

async function renderPage(exchange: Exchange, route: Route): Promise<Answer | undefined> {
  const { action } = route;
  const ctx = new RunningContext(exchange, action.scope, action.name);
  try {
    gatherInput(ctx, route);
    return await contexts.run(ctx, async () =>
      prepare(ctx, await action.fromOutside(ctx), action.scope),
    );
  } catch (error) {
    if (error instanceof HttpError && error.status < 500) return undefined;
    throw error;
  }
}
