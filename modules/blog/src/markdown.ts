import MarkdownIt from 'markdown-it';

// HTML in the text stays text, and links such as javascript: are refused.
const renderer = new MarkdownIt({ html: false, linkify: true });

export const toHtml = (markdown: string): string => renderer.render(markdown);
