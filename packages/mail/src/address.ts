import { z } from 'zod';

/** An address and the name shown with it. */
export interface Mailbox {
  name?: string;
  address: string;
}

/** One mailbox: `ada@example.com`, `Ada <ada@example.com>` or `{ name, address }`. */
export type Address = string | Mailbox;

const ATOM = "[\\p{L}\\p{M}\\p{N}!#$%&'*+/=?^_`{|}~-]+";
const LABEL = '[\\p{L}\\p{M}\\p{N}-]+';
// Narrower than RFC 5322, whose quotes, comments and groups each server reads in its own way.
const ADDRESS = new RegExp(`^${ATOM}(\\.${ATOM})*@${LABEL}(\\.${LABEL})*$`, 'u');
const NAMED = /^(?:"([^"]*)" *|([^<>@]*))<([^<>]*)>$/;

/** Text for a header, where a line break would begin another header. */
export const oneLine = (text: string): string =>
  text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ').trim();

function split(given: Address): Mailbox {
  if (typeof given !== 'string') return given;
  const [, quoted, plain, address = given] = NAMED.exec(given.trim()) ?? [];
  return { name: quoted ?? plain, address };
}

export const AddressSchema = z
  .union([z.string().max(1000), z.object({ name: z.string().optional(), address: z.string() })], {
    error: 'expected an address, as a string or as { name, address }',
  })
  .transform((given, ctx): Mailbox => {
    const parts = split(given);
    const address = parts.address.trim();
    if (address.length > 254 || !ADDRESS.test(address)) {
      ctx.addIssue(
        `${JSON.stringify(address.slice(0, 80))} is not one address (give several as an array)`,
      );
    }
    const name = oneLine(parts.name ?? '')
      .slice(0, 200)
      .replace(/\p{Cs}$/u, '');
    return name ? { name, address } : { address };
  });
