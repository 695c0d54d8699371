import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';

/** Reads a file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark. */
export function readTextFile(file: string): string {
  const bytes = readFileSync(file);
  const [first, second] = bytes;
  const encoding =
    (first === 0xff && second === 0xfe) || (first !== 0 && second === 0)
      ? 'utf-16le'
      : (first === 0xfe && second === 0xff) || first === 0
        ? 'utf-16be'
        : 'utf-8';
  if (encoding === 'utf-8' && !isUtf8(bytes)) {
    const lines = bytes.toString('latin1').split('\n');
    const line = lines.findIndex((text) => !isUtf8(Buffer.from(text, 'latin1'))) + 1;
    throw new Error(`${file}:${line} is neither UTF-8 nor UTF-16. Save the file as UTF-8.`);
  }
  const text = new TextDecoder(encoding).decode(bytes);
  if (text.includes('\0')) {
    throw new Error(`${file} is neither UTF-8 nor UTF-16. Save the file as UTF-8.`);
  }
  return text.replace(/\r\n?/g, '\n');
}
