import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fuzz, textOf } from '@maxiter/presets/fuzz';
import * as fc from 'fast-check';
import { afterAll, expect } from 'vitest';
import { compile } from '../src/compile.ts';
import { readTextFile } from '../src/text-file.ts';

const folder = mkdtempSync(join(tmpdir(), 'maxiter-fuzz-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(content) {
  const file = join(folder, 'view.eta');
  writeFileSync(file, content);
  return file;
}

const CODE = '<% <%= <%~ <%- %> %> -%> _%> it.a if(it){ } ( ) \' " ` ${ /* */ // \\ \n await'.split(
  ' ',
);

fuzz('a view compiles, or is refused with a line that it has', textOf(CODE), (text) => {
  const source = `a${text.replaceAll('\0', '')}`;
  try {
    expect(compile(saved(source), []).run).toBeTypeOf('function');
  } catch (error) {
    expect(error.code).toBe('MX_VIEW_SYNTAX');
    const line = Number(/view\.eta:(\d+)/.exec(error.message)[1]);
    expect(line).toBeLessThanOrEqual(source.split(/\r\n?|\n/).length);
  }
});

fuzz(
  'text outside tags never becomes code',
  textOf(CODE.filter((each) => each[0] !== '<')),
  (text) => {
    fc.pre(!/<%|[\0\r]/.test(text));
    const frame = { out: '' };
    compile(saved(`a${text}`), []).run({}, frame);
    expect(frame.out).toBe(`a${text}`);
  },
);

fuzz('any bytes are read as text, or refused with the remedy', fc.uint8Array(), (bytes) => {
  const file = saved(bytes);
  let text;
  try {
    text = readTextFile(file);
  } catch (error) {
    return expect(error.message).toContain('Save the file as UTF-8');
  }
  expect(text.isWellFormed() && !text.includes('\0')).toBe(true);
});
