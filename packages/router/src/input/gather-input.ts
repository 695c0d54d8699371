import type { Route } from '../action.ts';
import type { RunningContext } from '../running-context.ts';
import { convertFields, type Fields, fillUnsent, isFields } from '../schema/convert.ts';
import type { Shape } from '../schema/shape.ts';
import { nestFields, queryEntries } from './fields.ts';
import { isForm, isJson } from './read-body.ts';

/** Merges query, body and path, in rising rank, and converts what came as strings. */
export function gatherInput(ctx: RunningContext, { action, path }: Route): void {
  const { request } = ctx;
  const params = path.read(request.params);
  if (!action.input) {
    ctx.input = params;
    return;
  }

  const { shape } = action.input;
  const body = action.options.body ? undefined : request.body;
  const form = body !== undefined && isForm(request.headers);
  // A list or a text is the whole input, but a guard must still find the path's parameters.
  if (body !== undefined && !isFields(body)) ctx.wholeInput = { value: body };
  ctx.inputIsText = form || (body === undefined && !isJson(request.headers));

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
    ...(isFields(body) && (form ? convert(withoutOwnFields(body, shape), true) : body)),
    // What is signed cannot be outranked by what is not.
    ...(action.options.signed && fromQuery),
    ...convert(params, false),
  };
  ctx.input = shape && ctx.inputIsText ? fillUnsent(input, shape, form) : input;
}

/** Names such as `_method` and `_csrf` belong to the framework, unless the schema asks for them. */
function withoutOwnFields(fields: Fields, shape: Shape | undefined): Fields {
  const isOwn = (name: string) =>
    shape
      ? name.startsWith('_') && !shape.fields.has(name)
      : /^_(method|page|form|csrf)$/.test(name);
  return Object.fromEntries(Object.entries(fields).filter(([name]) => !isOwn(name)));
}
