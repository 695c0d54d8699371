import { ViewError, type Views } from '@maxiter/core';
import type { HtmlToTextOptions } from 'html-to-text';
import type { CheckedMail } from './mail.ts';

const ESCAPED: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', '#39': "'" };
const ROW = { leadingLineBreaks: 1, trailingLineBreaks: 1 };

const AS_TEXT: HtmlToTextOptions = {
  // A wrapped link no longer works.
  wordwrap: false,
  limits: { maxDepth: 200, maxInputLength: Infinity },
  selectors: [
    { selector: 'a', options: { hideLinkHrefIfSameAsText: true, linkBrackets: ['<', '>'] } },
    ...['img', 'title'].map((selector) => ({ selector, format: 'skip' })),
    ...['td', 'th'].map((selector) => ({ selector, format: 'block', options: ROW })),
    ...[1, 2, 3, 4, 5, 6].map((n) => ({ selector: `h${n}`, options: { uppercase: false } })),
  ],
};

export async function renderBody(views: Views, { view, data, text }: CheckedMail) {
  if (view === undefined) return { text: text!, html: undefined };
  const render = (name: string) => views.render(name, data, { absoluteUrls: true });
  const html = await render(view);
  text ??= await render(`${view.replace(/\.eta$/, '')}.text`).then(unescape, async (error) => {
    // With a location, the text view is there and lacks something that it includes.
    if (!(error instanceof ViewError) || error.code !== 'MX_VIEW_NOT_FOUND' || error.location) {
      throw error;
    }
    return (await import('html-to-text')).convert(html, AS_TEXT);
  });
  return { text: text!, html };
}

/** The exact inverse of `<%= %>`. */
const unescape = (text: string) =>
  text.replace(/&(lt|gt|amp|quot|#39);/g, (_, name: string) => ESCAPED[name]!);
