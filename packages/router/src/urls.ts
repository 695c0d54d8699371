import type { Action, Route } from './action.ts';
import type { UrlOptions } from './context.ts';
import type { Exchange } from './exchange.ts';
import { flattenFields } from './input/fields.ts';
import { MaxiterError } from './maxiter-error.ts';
import type { RunningContext } from './running-context.ts';
import type { Fields } from './schema/values.ts';
import type { Scope } from './scope.ts';

const NO_PARAMS = Object.freeze({});

export function buildUrl(
  { exchange, absoluteUrls }: RunningContext,
  scope: Scope,
  name: string,
  params: object = NO_PARAMS,
  options?: UrlOptions,
): string {
  if (absoluteUrls) options = { ...options, absolute: true };
  if (!String(name).startsWith('/')) {
    return urlOfRoute(exchange, routeOf(scope.find(name), params), params, options);
  }
  const path = name.replace(/^[/\\\s]+/, '/');
  const url = baseOf(exchange, options) + path;
  return withQuery(url, queryOf(params as Fields, []));
}

/** The first route that the parameters fill. */
export function routeOf(action: Action, params: object, routes = action.routes): Route {
  const route = routes.length > 1 && routes.find(({ path }) => path.fits(params as Fields));
  if (route || routes[0]) return route || routes[0]!;
  throw new MaxiterError(
    'MX_ACTION_NO_URL',
    `"${action.name}" has no URL. Give it a route, or reach it with embed() or ctx.call().`,
  );
}

export function urlOfRoute(exchange: Exchange, route: Route, params: object, options?: UrlOptions) {
  const { action, path } = route;
  const url = baseOf(exchange, options) + path.build(params as Fields, action.name);
  const query = queryOf(params as Fields, path.params);
  if (action.options.signed) {
    exchange.router.signer.signUrl(route, params as Fields, query, options?.expiresInMs);
  } else if (options?.expiresInMs !== undefined) {
    throw new MaxiterError(
      'MX_ACTION_NOT_SIGNED',
      `A URL of "${action.name}" cannot expire. Give the action \`signed: true\`.`,
    );
  }
  return withQuery(url, query);
}

function baseOf(exchange: Exchange, options: UrlOptions | undefined): string {
  const { origins } = exchange.router;
  return options?.absolute ? origins.publicUrl() : origins.basePath(exchange);
}

function queryOf(params: Fields, used: { name: string }[]): [string, string][] {
  const query: [string, string][] = [];
  for (const key in params) {
    if (!used.some(({ name }) => name === key)) query.push(...flattenFields(params[key], key));
  }
  return query;
}

export function withQuery(url: string, query: [string, string][]): string {
  if (query.length === 0) return url;
  const end = url.includes('#') ? url.indexOf('#') : url.length;
  const before = url.slice(0, end);
  return `${before}${before.includes('?') ? '&' : '?'}${new URLSearchParams(query)}${url.slice(end)}`;
}
