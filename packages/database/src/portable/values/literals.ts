import type { Dialect } from '../../database-url.ts';
import { encodeValue, isoDate, mysqlDate } from '../../drivers/values.ts';

/** A value as SQL text, which the database takes as it would take the parameter. */
export function literalOf(given: unknown, dialect: Dialect): string {
  if (dialect === 'postgres' && Array.isArray(given)) {
    return `array[${given.map((item) => literalOf(item, dialect)).join(', ')}]`;
  }
  const value = encodeValue(given, dialect === 'mysql' ? mysqlDate : isoDate);
  if (value === null) return 'null';
  if (Buffer.isBuffer(value)) {
    const digits = value.toString('hex');
    return dialect === 'postgres' ? `decode('${digits}', 'hex')` : `x'${digits}'`;
  }
  const text = String(value);
  if (typeof value !== 'string' && dialect !== 'postgres') {
    // Without an exponent, MySQL would take a float for a decimal.
    const isFloat = typeof value === 'number' && !Number.isSafeInteger(value) && !/e/.test(text);
    const number = isFloat ? `${text}e0` : text;
    return text.startsWith('-') ? `(${number})` : number;
  }
  const isSimple = dialect === 'sqlite' ? !text.includes('\0') : !/['\\\0]/.test(text);
  if (isSimple) return `'${text.replaceAll("'", "''")}'`;
  // In hexadecimal, no setting of the server can change where the text ends.
  const digits = Buffer.from(text).toString('hex');
  if (dialect === 'sqlite') return `(cast(x'${digits}' as text) || '')`;
  if (dialect === 'mysql') return `convert(x'${digits}', char)`;
  return `e'${text.replaceAll(/['\\\0]/g, (it) => `\\x${it.charCodeAt(0).toString(16).padStart(2, '0')}`)}'`;
}
