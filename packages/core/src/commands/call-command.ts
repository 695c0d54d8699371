import { BadRequestError } from '@maxiter/router';
import { convertFields, fillUnsent, nestFields, type Scope } from '@maxiter/router/internal';
import type { Runner } from '../runner.ts';
import type { Output } from './command.ts';

/** An action's third door: `call news:posts.latest --limit 3`. */
export async function callAction(
  root: Scope,
  runner: Runner,
  output: Output,
  [name = '', ...words]: string[],
): Promise<number> {
  const action = root.find(name);
  const shape = action.input?.shape;
  const entries = fieldsOf(words).map(([key, value]): [string, string] => {
    const camel = key.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
    const field = shape?.fields.has(camel) ? camel : key;
    if (shape && !shape.rest && !shape.fields.has(field.replace(/\[.*/, ''))) {
      const known = [...shape.fields.keys()].map((each) => `--${each}`).join(', ') || 'none';
      throw new BadRequestError(`"${action.name}" has no field --${key}. It has ${known}.`);
    }
    return [field, value];
  });
  const fields = nestFields(entries, action.limits);
  const input = shape ? fillUnsent(convertFields(fields, shape, false), shape, false) : fields;

  const result = await runner.call(action, input, true);
  const text = result.headers.get('location') ?? (await result.text());
  if (text !== '') output.line(text);
  return result.status < 400 ? 0 : 1;
}

function fieldsOf(words: string[]): [string, string][] {
  const entries: [string, string][] = [];
  for (let at = 0; at < words.length; at++) {
    const [, key, inline] = /^--([^=]+)(?:=(.*))?$/s.exec(words[at]!) ?? [];
    if (key === undefined)
      throw new BadRequestError(`Write "${words[at]}" after a field: --field value.`);
    const hasValue = inline === undefined && words[at + 1]?.startsWith('--') === false;
    entries.push([key, inline ?? (hasValue ? words[++at]! : 'true')]);
  }
  return entries;
}
