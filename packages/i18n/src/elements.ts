import { IntlMessageFormat } from 'intl-messageformat';

export type Elements = ReturnType<IntlMessageFormat['getAst']>;
type Element = Elements[number];
type Choice = Extract<Element, { options: object }>;

const LITERAL = 0;
const FORMATS = new Map<number, 'number' | 'date' | 'time'>([
  [2, 'number'],
  [3, 'date'],
  [4, 'time'],
]);
const PLURAL_FORM = /^(zero|one|two|few|many|other)$/i;

/** With those inside plurals and selects. */
const flatten = (elements: Elements): Elements =>
  elements.flatMap((element) => [
    element,
    ...('options' in element
      ? Object.values(element.options).flatMap(({ value }) => flatten(value))
      : []),
  ]);

const isValue = (element: Element): element is Extract<Element, { value: string }> =>
  Number(element.type) !== LITERAL && 'value' in element;

const isPlural = (element: Element): element is Extract<Element, { pluralType: unknown }> =>
  'pluralType' in element;

/** The names of the values that a message uses. */
export const namesIn = (elements: Elements): string[] =>
  flatten(elements)
    .filter(isValue)
    .map(({ value }) => value);

/** The cases of each select but `other`, by the name of its value. */
export function casesIn(elements: Elements): Map<string, string[]> {
  const cases = new Map<string, string[]>();
  for (const element of flatten(elements)) {
    if (!('options' in element) || isPlural(element)) continue;
    const own = Object.keys(element.options).filter((each) => each !== 'other');
    cases.set(element.value, [...(cases.get(element.value) ?? []), ...own]);
  }
  return cases;
}

/** Respells in place what has one meaning but would never match, such as the plural form `One`. */
export function respell(elements: Elements): void {
  for (const element of flatten(elements).filter(isValue)) {
    element.value = element.value.normalize();
    if ('style' in element && typeof element.style === 'string') {
      element.style = element.style.toLowerCase();
    }
    if (!('options' in element)) continue;
    const { options } = element;
    element.options = Object.fromEntries(
      Object.entries(options).map(([written, option]) => {
        const meant = selectorOf(element, written);
        return [Object.hasOwn(options, meant) ? written : meant, option];
      }),
    );
    if (!element.options.other) throw new SyntaxError('missing other clause');
  }
}

function selectorOf(choice: Choice, written: string): string {
  if (!isPlural(choice)) return /^other$/i.test(written) ? 'other' : written.normalize();
  if (written.startsWith('=')) return `=${Number(written.slice(1))}`;
  return PLURAL_FORM.test(written) ? written.toLowerCase() : written;
}

/** Says which forms and styles are valid ICU, but have no effect. */
export function idlePartsOf(elements: Elements, locale: string): string[] {
  return flatten(elements).flatMap((element) => {
    if (isPlural(element)) {
      const rules = new Intl.PluralRules(locale, { type: element.pluralType });
      const forms: string[] = rules.resolvedOptions().pluralCategories;
      // Where a language has no `one`, it is a harmless copy from the source.
      return Object.keys(element.options)
        .filter((form) => !form.startsWith('=') && form !== 'one' && !forms.includes(form))
        .map(
          (form) =>
            `has the plural form "${form}", which ${locale} never chooses. Use ${forms.join(', ')}, or a number such as =0`,
        );
    }
    const format = FORMATS.get(element.type);
    if (!format || !('style' in element) || typeof element.style !== 'string') return [];
    // `currency` is known, but names none.
    const styles = Object.keys(IntlMessageFormat.formats[format]).filter((s) => s !== 'currency');
    if (styles.includes(element.style)) return [];
    const skeleton = { number: 'currency/EUR', date: 'yMMdd', time: 'HHmm' }[format];
    return `gives {${element.value}} a style that does not work. Use ${styles.join(', ')}, or a skeleton such as ::${skeleton}`;
  });
}
