import { existsSync, globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../src/workspace.ts';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');
const pages = globSync(['README.md', 'docs/*.md', '{packages,modules,apps,tooling}/*/README.md'], {
  cwd: ROOT,
});
const codesIn = (files) =>
  [...new Set(files.flatMap((file) => read(file).match(/\bMX_[A-Z_]+[A-Z]\b/g) ?? []))].sort();

it('documents every error code, and no other', () => {
  const codes = codesIn(globSync('{packages,modules}/*/src/**/*.ts', { cwd: ROOT }));
  expect(codes).toContain('MX_BOOT');
  expect(codesIn(pages)).toEqual(codes);
});

it('links only to files and headings that exist', () => {
  const headings = (file) =>
    [...read(file).matchAll(/^#+ (.*)/gm)].map(([, text]) =>
      text
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const links = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]+))?\)/g)].map(
      ([, path, anchor]) => ({
        page,
        file: path ? join(dirname(page), path) : page,
        anchor,
      }),
    ),
  );
  expect(links.length).toBeGreaterThan(20);
  expect(
    links.filter(
      ({ file, anchor }) =>
        !existsSync(join(ROOT, file)) || (anchor && !headings(file).includes(anchor)),
    ),
  ).toEqual([]);
});
