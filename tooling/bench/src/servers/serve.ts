import { type App, type AppDefinition, createApp } from '@maxiter/core';
import { announce, LOOPBACK } from './announce.ts';

/** Serves an app without the headers that no peer sends, unless it is run with `--defaults`. */
export async function serve(
  definition: AppDefinition,
  prepare?: (app: App) => Promise<void>,
): Promise<void> {
  const app = await createApp({
    ...definition,
    log: { access: false },
    http: process.argv.includes('--defaults') ? {} : { securityHeaders: false, etag: false },
  });
  await prepare?.(app);
  announce(await app.listen(LOOPBACK));
}
