import type { Call } from './metered-site.ts';
import type { Route } from './routes.ts';

/** Just within the default limits, with room for a request's other fields. */
const [BYTES, URL_BYTES, VALUES, FIELDS] = [1_040_000, 15_000, 99_000, 980];

const keys = (amount: number, value: unknown) =>
  Object.fromEntries(Array.from({ length: amount }, (_, n) => [`k${n}`, value]));

const JSON_VALUES: Record<string, unknown> = {
  'a long text': 'a'.repeat(BYTES),
  'a long text of spaces': `a${' '.repeat(BYTES)}a`,
  'a long list in a text': 'a,'.repeat(BYTES / 2),
  'a long address': `${'a.'.repeat(BYTES / 2)}@`,
  'letters that normalizing multiplies': 'ﷺ'.repeat(BYTES / 3),
  'marks that normalizing sorts': `a${'\u0301\u0316'.repeat(BYTES / 4)}`,
  '99,000 numbers': Array(VALUES).fill(1),
  '99,000 texts': Array(VALUES).fill('a'),
  '99,000 objects': Array.from({ length: VALUES }, () => ({})),
};

const JSON_BODIES = {
  'objects of 980 keys': keys(99, keys(FIELDS, 1)),
  'lists 30 levels deep': keys(FIELDS, JSON.parse(`${'['.repeat(30)}${']'.repeat(30)}`)),
};

const formValues = (field: string, bytes: number): Record<string, string> => ({
  'a long text to escape': `${field}=${'"'.repeat(bytes / 3)}`,
  'a long text of lines': `${field}=${'a%0D'.repeat(bytes / 4)}`,
  '980 values': `${field}=a&`.repeat(Math.min(FIELDS, bytes / (field.length + 3))),
  'a far row': `${field}[999999999][999999999]=a`,
  'JSON in a field': `${field}=[${'1,'.repeat(bytes / 2)}1]`,
});

const filled = (piece: string, start = '', end = '') =>
  start + piece.repeat((100_000 - start.length - end.length) / piece.length) + end;

/** Bodies of posts, of the greatest length. */
export const MARKDOWN = {
  'a long reference': filled('[a] ', `[a]: /${'x'.repeat(40_000)}\n\n`),
  'a long title': filled('![a]', `[a]: / "${'&'.repeat(40_000)}"\n\n`),
  'wide tables': filled(`${'|a'.repeat(250)}\n${'|-'.repeat(250)}\n${'a\n'.repeat(250)}\n`),
  'deep quotes': filled('a\n', '>'.repeat(90)),
  'deep lists': filled(`${'- '.repeat(45)}a\n`),
  'deep brackets': filled('ß', `[a]: b\n\n${'['.repeat(90)}`, ']'.repeat(90)),
  'deep images': filled('a ', '!['.repeat(90), '](a)'.repeat(90)),
  'open brackets': filled('['),
  'open links': filled('[a]('),
  emphasis: filled('*a_'),
  addresses: filled('a@b.co>'),
  'quotation marks': filled('"\'\n'),
};

export type Input = Omit<Call, 'method'> & { what: string };

/** Each is a valid request with one part made as bad as the limits allow. */
export function* worstInputs(
  route: Route,
  path: string,
  valid: Record<string, string>,
): Generator<Input> {
  const page = { accept: 'text/html' };
  const json = (what: string, changes: object) => ({
    what,
    path,
    headers: { accept: 'application/json', 'content-type': 'application/json' },
    body: JSON.stringify({ ...valid, ...changes }),
  });

  if (/[:*]/.test(route.path)) {
    const long = route.path.replace(/[:*]\w+/g, '%22'.repeat(680));
    yield { what: 'a long path', path: long, headers: page };
  }
  if (route.method === 'GET') {
    yield { what: 'a page', path, headers: page };
    yield { what: 'JSON', path, headers: { accept: 'application/json' } };
    const lists = {
      accept: `${'a/b;q=0.1,'.repeat(700)}text/html`,
      'accept-language': 'a-b,'.repeat(1700),
    };
    yield { what: 'long headers', path, headers: lists };
    for (const field of route.fields) {
      for (const [what, query] of Object.entries(formValues(field, URL_BYTES)))
        yield { what: `${what} as ${field}`, path: `${path}?${query}`, headers: page };
    }
    return;
  }

  for (const [what, body] of Object.entries(JSON_BODIES)) yield json(what, body);
  for (const field of route.fields) {
    for (const [what, value] of Object.entries(JSON_VALUES))
      yield json(`${what} as ${field}`, { [field]: value });
    const others = new URLSearchParams(valid);
    others.delete(field);
    const headers = { ...page, 'content-type': 'application/x-www-form-urlencoded' };
    for (const [what, pairs] of Object.entries(formValues(field, BYTES)))
      yield { what: `${what} as the form's ${field}`, path, headers, body: `${others}&${pairs}` };
  }
  if (route.module === 'blog' && route.fields.includes('body')) {
    for (const [what, body] of Object.entries(MARKDOWN))
      yield json(`Markdown of ${what}`, { body });
  }
}
