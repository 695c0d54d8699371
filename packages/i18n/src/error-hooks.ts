import { type Context, type Hooks, type HttpError, injectable } from '@maxiter/core';
import { Catalogue } from './catalogue.ts';
import { Catalogues } from './catalogues.ts';
import { ErrorWording, type Pattern, patternsOf } from './error-wording.ts';
import { Negotiation } from './negotiation.ts';

/** Translates every error that a client is about to see. */
@injectable()
export class ErrorTranslator implements Hooks {
  readonly #patterns: Pattern[];

  constructor(
    private readonly catalogues: Catalogues,
    private readonly negotiation: Negotiation,
  ) {
    this.#patterns = patternsOf(catalogues.frameworkKeys);
  }

  translateError(error: HttpError, ctx: Context): HttpError {
    // A body is read, and may be refused, before any middleware has run.
    const locale = ctx.locale ?? this.negotiation.apply(ctx);
    // It may come from a service or an action of an import or a child.
    const { catalogues } = this;
    const reach = catalogues.members.get(ctx.instance)?.instance.reach.values() ?? [];
    const nearest = [ctx.instance, ...reach].flatMap((name) => catalogues.of(name) ?? []);
    const sources = [...nearest, catalogues.app];
    const headers = { 'content-language': locale, ...error.headers };
    return new ErrorWording(sources, locale, this.#patterns).of(error, headers);
  }
}

/** Without i18n, a module's symbolic keys still need the words of its source language. */
@injectable()
export class SourceErrors implements Hooks {
  constructor(private readonly catalogue: Catalogue) {}

  translateError(error: HttpError, ctx: Context): HttpError {
    const { catalogue } = this;
    if (ctx.instance !== catalogue.instance || catalogue.keys.size === 0) return error;
    return new ErrorWording([catalogue], catalogue.source).of(error);
  }
}
