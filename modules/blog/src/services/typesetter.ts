import { html, inject, injectable, ModuleConfig, ValidationError } from '@maxiter/core';
import type { Config } from '../config.ts';
import { toHtml } from '../markdown.ts';

/** The longest body that the actions take. */
export const MAX_BODY_LENGTH = 100_000;

/** Turns a post's Markdown into HTML, for a bounded amount of work. */
@injectable()
export class Typesetter {
  constructor(@inject(ModuleConfig) private readonly config: Config) {}

  /** Refuses a body that `render` could show only as it was typed. */
  check(body: string | undefined): void {
    if (body === undefined || this.#toHtml(body) !== undefined) return;
    throw new ValidationError({
      body: ['This is too much to format. Use fewer links, table cells or levels of nesting.'],
    });
  }

  render(body: string): string {
    return this.#toHtml(body) ?? String(html`<pre class="unformatted">${body}</pre>`);
  }

  /** A longer body comes from the app's own code, and may take as much more. */
  #toHtml(body: string): string | undefined {
    return toHtml(body, this.config.maxMarkdownSteps * Math.max(1, body.length / MAX_BODY_LENGTH));
  }
}
