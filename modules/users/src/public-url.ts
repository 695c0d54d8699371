import { type Context, MaxiterError } from '@maxiter/core';

/** Whether links can be absolute. The URL has several sources, so the router is asked. */
export function knowsPublicUrl(ctx: Context): boolean {
  try {
    ctx.url('/', {}, { absolute: true });
    return true;
  } catch (error) {
    if (error instanceof MaxiterError && error.code === 'MX_APP_URL_MISSING') return false;
    throw error;
  }
}
