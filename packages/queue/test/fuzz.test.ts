import { fuzz, unlessRefused, withoutHanging } from '@maxiter/presets/fuzz';
import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { decode, encode } from '../src/stored-value.ts';

const isRefusal = ({ code }) => code === 'MX_JOB_UNSTORABLE' || code === 'MX_JOB_TOO_LARGE';
const store = (value) => unlessRefused(isRefusal, () => encode(value, 5000, 'The payload'));

const anything = fc.anything({
  stringUnit: 'binary',
  withBigInt: true,
  withDate: true,
  withMap: true,
  withSet: true,
  withTypedArray: true,
  withNullPrototype: true,
  withSparseArray: true,
});

fuzz(
  'a value comes back as it was, or is refused',
  fc.tuple(anything, fc.uint8Array()),
  ([any, bytes]) => {
    const value = { any, buffer: Buffer.from(bytes) };
    const text = store(value);
    // A database or Redis takes the text as UTF-8, and PostgreSQL takes no NUL.
    if (text) expect(decode(Buffer.from(text).toString().replaceAll('\0', ''))).toEqual(value);
  },
);

fuzz(
  'a value is refused exactly when it nests more than 64 levels',
  fc.array(fc.boolean(), { minLength: 55, maxLength: 75, size: 'max' }),
  (kinds) => {
    const value = kinds.reduce((inner, isList) => (isList ? [inner] : { inner }), 1);
    expect(store(value) === undefined).toBe(kinds.length > 64);
  },
  100,
);

it('looks at a part once, however often the value refers to it', () => {
  let value = [];
  for (let level = 1; level < 64; level++) value = [value, value];
  expect(withoutHanging(() => store(value))).toBeTypeOf('string');
  expect(withoutHanging(() => store([value[0], [value[0]]]))).toBeUndefined();
});
