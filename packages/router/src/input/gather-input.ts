import type { FastifyRequest } from 'fastify';
import type { Route } from '../action.ts';
import { convertFields, type Fields, fillUnsent, isFields } from '../schema/convert.ts';
import type { Shape } from '../schema/shape.ts';
import { nestFields, queryEntries } from './fields.ts';
import { isForm } from './read-body.ts';

/** Merges query, body and path, in rising rank, and converts what came as strings. */
export function gatherInput({ action, path }: Route, request: FastifyRequest): unknown {
  const params = path.read(request.params);
  if (!action.input) return params;

  const { shape } = action.input;
  const body = action.options.body ? undefined : request.body;
  const form = body !== undefined && isForm(request.headers);
  // A list or a text is the whole input.
  if (body !== undefined && !form && !isFields(body)) return body;

  const convert = (fields: Fields, isBody: boolean) =>
    shape ? convertFields(fields, shape, isBody) : fields;
  const query = nestFields(queryEntries(request.query), action.limits);
  if (action.options.signed) {
    delete query.expires;
    delete query.signature;
  }
  delete query._method;
  const fromQuery = convert(query, false);
  const input = {
    ...fromQuery,
    ...(form
      ? convert(withoutOwnFields(body as Fields, shape), true)
      : (body as Fields | undefined)),
    // What is signed cannot be outranked by what is not.
    ...(action.options.signed && fromQuery),
    ...convert(params, false),
  };
  return shape && (form || body === undefined) ? fillUnsent(input, shape, form) : input;
}

/** Names such as `_method` and `_csrf` belong to the framework, unless the schema asks for them. */
function withoutOwnFields(fields: Fields, shape: Shape | undefined): Fields {
  const isOwn = (name: string) =>
    shape
      ? name.startsWith('_') && !shape.fields.has(name)
      : /^_(method|page|form|csrf)$/.test(name);
  return Object.fromEntries(Object.entries(fields).filter(([name]) => !isOwn(name)));
}
