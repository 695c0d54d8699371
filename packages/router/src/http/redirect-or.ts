import { runningContext } from '../current-context.ts';
import { isForm } from '../input/read-body.ts';
import { type Redirect, redirect } from '../results.ts';
import { acceptsHtml, prefersJson } from './accept.ts';

/**
 * For an action that has changed something: sends a browser or a form on to the named action, and gives
 * the data to an API client, a sub-request or a command. Without data they get 204.
 */
export function redirectOr<Data = undefined>(
  name: string,
  params?: object,
  data?: Data,
): Data | Redirect {
  const ctx = runningContext();
  const headers = ctx && !ctx.parent ? ctx.request.headers : {};
  const wantsPage = acceptsHtml(headers) || (isForm(headers) && !prefersJson(headers.accept));
  return wantsPage ? redirect(ctx!.url(name, params)) : (data as Data);
}
