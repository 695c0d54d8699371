import { fuzz, fuzzLength, textOf } from '@maxiter/presets/fuzz';
import * as fc from 'fast-check';
import { expect } from 'vitest';
import { AddressSchema } from '../src/address.ts';

const PIECES = [
  'a',
  'é',
  'a@b.c',
  '<a@b.c>',
  '@',
  '.',
  '<',
  '>',
  '"',
  ',',
  ';',
  ' ',
  '\r\n',
  '(',
  '\\',
];
const text = textOf(PIECES, 5);

fuzz(
  'an address is one mailbox on one line, or is refused',
  fc.oneof(text, fc.record({ name: text, address: text })),
  (given) => {
    const { name = '', address = 'a@b' } = AddressSchema.safeParse(given).data ?? {};
    expect(address).toMatch(/^[^\s@<>,;"()\\]+@[^\s@<>,;"()\\]+$/);
    expect(name).not.toMatch(/\p{Cc}/u);
  },
);

fuzz(
  'an ordinary address is taken in each form',
  fc.emailAddress(),
  (address) => {
    for (const given of [
      ` ${address} `,
      `Ada <${address}>`,
      `"L, Ada" <${address}>`,
      { address },
    ]) {
      expect(AddressSchema.parse(given).address).toBe(address);
    }
  },
  100,
);

fuzz(
  'a long name is cut between characters',
  fc.nat(300),
  (length) => {
    const { name } = AddressSchema.parse({
      name: 'a'.repeat(length) + '😀'.repeat(200),
      address: 'a@b.c',
    });
    expect([name.length <= 200, name.isWellFormed()]).toEqual([true, true]);
  },
  100,
);

fuzzLength('no address hangs', PIECES, (long) =>
  [long, long.slice(-1000), { name: long, address: long }, { address: long.slice(-254) }].map(
    (given) => AddressSchema.safeParse(given),
  ),
);
