import { type Context, type Html, html, injectable } from '@maxiter/core';
import { Catalogue } from './catalogue.ts';

const Markup = html``.constructor;

/** The view helper `t`. */
@injectable()
export class TranslateHelper {
  constructor(private readonly catalogue: Catalogue) {}

  /** Text, for `<%= %>` to escape. If a value is markup, all the rest is escaped here. */
  handle(ctx: Context, key: string, values?: object): string | Html {
    const parts = this.catalogue.translate(key, values, ctx.locale);
    return parts.some((part) => part instanceof Markup) ? html`${parts}` : parts.join('');
  }
}
