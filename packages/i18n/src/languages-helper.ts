import { type Context, inject, injectable, ModuleConfig } from '@maxiter/core';
import type { Config } from './config.ts';
import { Negotiation } from './negotiation.ts';

/** The view helper `languages`: for each locale, a link to this page in it. */
@injectable()
export class LanguagesHelper {
  readonly #named: { locale: string; name: string }[];

  constructor(
    @inject(ModuleConfig) private readonly config: Config,
    private readonly negotiation: Negotiation,
  ) {
    this.#named = config.locales.map((locale) => {
      const name = new Intl.DisplayNames(locale, { type: 'language' }).of(locale) ?? locale;
      return { locale, name: name.replace(/^./u, (first) => first.toLocaleUpperCase(locale)) };
    });
  }

  handle(ctx: Context) {
    const { url } = ctx.request;
    const inPath = this.negotiation.inPath(url);
    const rest = inPath && url.slice(inPath.length + 1).split('?', 1)[0];
    const query = new URLSearchParams(/\?.*/s.exec(url)?.[0]);
    const current = ctx.locale ?? this.config.locales[0];
    return this.#named.map(({ locale, name }) => {
      query.set(this.config.query, locale);
      const path = inPath ? ctx.url(`/${locale}${rest}`) : '';
      return { locale, name, href: `${path}?${query}`, current: locale === current };
    });
  }
}
