import type { Context } from '../context.ts';
import type { RunningContext } from '../running-context.ts';
import { Routes } from '../routes.ts';
import type { Scope } from '../scope.ts';
import { HTML } from '../sub-request.ts';
import { type OpenApiDocument, openApiDocument } from './document.ts';
import { referencePage } from './reference-page.ts';

/** Serves the document and the reference page where the settings ask for them. */
export function addOpenApiRoutes(root: Scope): void {
  const { router } = root;
  const { path, reference, middleware } = router.http.openapi ?? {};
  const routes = new Routes(root);
  let built: OpenApiDocument | undefined;
  const documentFor = (ctx: Context) => {
    const url = router.origins.basePath((ctx as RunningContext).exchange) || '/';
    return { ...(built ??= openApiDocument(ctx as RunningContext)), servers: [{ url }] };
  };

  if (path) {
    routes.get(path, { name: 'openapi.document', middleware, openapi: false }, (_, ctx) =>
      documentFor(ctx),
    );
  }
  if (reference) {
    routes.get(reference, { name: 'openapi.reference', middleware, openapi: false }, (_, ctx) => {
      const { exchange } = ctx as RunningContext;
      ctx.header('content-type', HTML);
      return referencePage(documentFor(ctx), exchange.nonce);
    });
  }
}
