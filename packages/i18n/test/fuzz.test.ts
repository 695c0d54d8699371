import { fuzz, fuzzLength, textOf, unlessRefused } from '@maxiter/presets/fuzz';
import * as fc from 'fast-check';
import { expect } from 'vitest';
import { parseMessage } from '../src/message.ts';
import { Negotiation } from '../src/negotiation.ts';
import { canonicalTag } from '../src/tags.ts';

const LOCALES = ['en', 'de', 'pt-BR', 'zh-Hant'];
const PIECES = 'de ZH und iw - _ -AT -Hant -419 -1996 -u -t -x -ca -en -posix , ; ;q= 0 . *'.split(
  ' ',
);

const choose = (header) =>
  new Negotiation({ locales: LOCALES, query: 'lang', cookie: 'locale' }).apply({
    request: { url: '/', headers: { 'accept-language': header } },
    cookie: () => undefined,
    header() {},
  });

fuzz(
  'a tag is refused, or is one that Intl takes and leaves as it is',
  textOf(PIECES, 5),
  (rest) => {
    const tag = canonicalTag(`de${rest}`) ?? 'en';
    expect(Intl.getCanonicalLocales(tag)).toEqual([tag]);
  },
);

fuzz('any Accept-Language gives an offered locale', textOf(PIECES), (header) =>
  expect(LOCALES).toContain(choose(header)),
);

const ranked = fc.uniqueArray(fc.tuple(fc.constantFrom(...LOCALES, 'fi'), fc.nat(10)), {
  selector: ([, q]) => q,
});
fuzz('the offered locale of the highest quality wins', ranked, (ranges) => {
  const [best] = ranges.filter(([tag, q]) => tag !== 'fi' && q > 0).sort((a, b) => b[1] - a[1]);
  expect(choose(ranges.map(([tag, q]) => `${tag};q=${q / 10}`).join(', '))).toBe(best?.[0] ?? 'en');
});

fuzzLength('no Accept-Language hangs', PIECES, choose);

const ICU = [
  '{',
  '}',
  '{n}',
  "'",
  "l'",
  '#',
  '{n, plural,',
  ' other {',
  '{n, number, ::',
  '<b>',
  'a',
];
fuzz('a message is parsed, or refused as no ICU message', textOf(ICU), (text) => {
  const isRefusal = ({ message }) => message.startsWith('is no ICU message');
  expect(unlessRefused(isRefusal, () => parseMessage(text, 'en'))?.elements ?? []).toBeInstanceOf(
    Array,
  );
});
