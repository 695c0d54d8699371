import { type Context, MaxiterError, html } from '@maxiter/core';
import type { CursorPage, Page } from './page.ts';

interface Options {
  /** The query parameter that carries the page number or the cursor. */
  param?: string;
  label?: string;
  first?: string;
  previous?: string;
  next?: string;
}

/** The view helper: links to the other pages that keep the rest of the request's query. */
export function pagination(
  ctx: Context,
  list: Page<unknown> | CursorPage<unknown>,
  options: Options = {},
) {
  if (!Array.isArray(list?.items)) {
    throw new MaxiterError(
      'MX_MODEL',
      'pagination() takes the whole result of paginate() or cursorPaginate(), not its items.',
    );
  }
  const { label = 'Pages', first = 'First', previous = 'Previous', next = 'Next' } = options;
  const param = options.param ?? ('pages' in list ? 'page' : 'after');
  const query = new URLSearchParams(/\?(.*)/s.exec(ctx.request?.url ?? '')?.[1]);
  const continued = query.has(param);

  // Only a query, so that the link holds behind any proxy and can never name another site.
  function href(value: string | number | undefined): string {
    if (value === undefined) query.delete(param);
    else query.set(param, String(value));
    return `?${query}`;
  }

  const links = [];
  if ('pages' in list) {
    const { page, pages } = list;
    if (pages === 1 && page === 1) return html``;
    if (page > 1)
      links.push(html`<a rel="prev" href="${href(Math.min(page - 1, pages))}">${previous}</a>`);
    for (const number of numbersAround(page, pages)) {
      if (number === undefined) links.push(html`<span aria-hidden="true">…</span>`);
      else if (number === page)
        links.push(html`<a aria-current="page" href="${href(number)}">${number}</a>`);
      else links.push(html`<a href="${href(number)}">${number}</a>`);
    }
    if (page < pages) links.push(html`<a rel="next" href="${href(page + 1)}">${next}</a>`);
  } else {
    if (continued) links.push(html`<a href="${href(undefined)}">${first}</a>`);
    if (list.next) links.push(html`<a rel="next" href="${href(list.next)}">${next}</a>`);
    if (links.length === 0) return html``;
  }
  return html`<nav class="pagination" aria-label="${label}">
    ${links.map((link) => html`${link} `)}
  </nav>`;
}

/** The first, the last and the two on either side of `page`, with undefined for each gap. */
function numbersAround(page: number, pages: number): (number | undefined)[] {
  const near = [1, page - 2, page - 1, page, page + 1, page + 2, pages];
  const shown = [...new Set(near.filter((number) => number >= 1 && number <= pages))];
  return shown.flatMap((number, at) =>
    at > 0 && number - shown[at - 1]! > 1 ? [undefined, number] : [number],
  );
}
