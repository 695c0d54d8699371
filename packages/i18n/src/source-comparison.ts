import { casesIn, namesIn } from './elements.ts';
import type { LocaleFiles } from './locale-files.ts';
import type { Message } from './message.ts';

/** Callers give what the source asks for, so a translation can rely on nothing else. */
export function compareWithSource(
  key: string,
  { file, elements, quoted }: Message,
  source: Message,
  files: LocaleFiles,
): void {
  const place = `${file} ${JSON.stringify(key)}`;
  const known = [...namesIn(source.elements), ...source.quoted];
  const isStray = (name: string) => !known.includes(name);

  const stray = namesIn(elements).find(isStray);
  if (stray) files.fault(`${place} uses {${stray}}, which its source lacks.`);
  for (const name of quoted.filter(isStray)) {
    files.warn(
      `${place} has '{${name}}', a value that its source lacks. Correct it, or write '{'${name}'}' for that very text.`,
    );
  }

  const expected = casesIn(source.elements);
  for (const [name, cases] of casesIn(elements)) {
    // A language may need more cases than the source, or fewer. Both at once is a renamed one.
    const own = expected.get(name) ?? [];
    const added = cases.find((each) => !own.includes(each));
    const dropped = own.filter((each) => !cases.includes(each));
    if (!added || dropped.length === 0) continue;
    files.warn(
      `${place} selects {${name}} by "${added}", where its source has ${dropped.join(', ')}. Spell the cases as the source does.`,
    );
  }
}
