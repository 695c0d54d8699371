import { AbortedTransactionError } from 'kysely';
import type pg from 'pg';
import { codeOf, messageOf } from '../errors.ts';
import type { Failure } from './driver.ts';

const DISCONNECTED =
  /^(?:08...|57P0[1-3]|E(?:CONN\w+|PIPE|TIMEDOUT|HOSTUNREACH|NOTFOUND|AI_AGAIN))$/;
// Syntax, grouping, types that do not go together, no such function or operator, no such feature.
const UNSUPPORTED = /^(?:0A000|42(?:601|725|803|804|846|883|P10|P18|P20))$/;

const PLAIN: Record<string, Failure> = {
  22003: { kind: 'range' },
  22012: { kind: 'division' },
  22021: { kind: 'unstorable-text' },
  23503: { kind: 'foreign-key' },
  '25P02': { kind: 'aborted' },
  40001: { kind: 'conflict' },
  '40P01': { kind: 'conflict' },
};

export function diagnosePostgres(error: unknown): Failure | undefined {
  if (error instanceof AbortedTransactionError) return { kind: 'aborted' };
  if (!(error instanceof Error)) return undefined;
  const code = codeOf(error);
  const message = messageOf(error);
  const { table = '', column = '', constraint = '', detail = '' } = error as pg.DatabaseError;
  switch (code) {
    case '23505': {
      const list = /^[^(]*\(([^()]*)\)=/.exec(detail)?.[1];
      const columns = list?.split(', ').map((name) => name.replaceAll(/^"|"$/g, '')) ?? [];
      return { kind: 'unique', table, columns };
    }
    case '42P01': {
      const name = /(?:relation|table) "(.*)" does not exist/.exec(message)?.[1];
      return name ? { kind: 'missing-table', table: name } : undefined;
    }
    case '42703':
      return {
        kind: 'missing-column',
        column: /"(.*?)"|\.(\S+)/.exec(message)?.findLast(Boolean) ?? '',
      };
    case '23502':
      return { kind: 'required', column };
    case '23514':
      return { kind: 'check', name: constraint };
    case '22001':
      return { kind: 'too-long', length: Number(/\((\d+)\)/.exec(message)?.[1]) || undefined };
    case '21000':
      if (!/ON CONFLICT|MERGE/.test(message)) return { kind: 'several-rows' };
      return {
        kind: 'value',
        problem: 'PostgreSQL does not let one upsert change a row twice. Leave out the duplicates',
      };
  }
  if (Object.hasOwn(PLAIN, code)) return PLAIN[code];
  // What follows the colon is the value.
  if (/^22...$/.test(code))
    return {
      kind: 'value',
      problem: `A value does not suit its type (${message.replace(/:.*|".*/s, '').trim()})`,
    };
  if (/^54...$/.test(code)) return { kind: 'limit', problem: message };
  if (UNSUPPORTED.test(code)) return { kind: 'unsupported', problem: message };
  // A pooler or the server reports a statement that it cannot decode with the code of a broken connection.
  if (code === '08P01' && message.startsWith('bind message'))
    return { kind: 'limit', problem: 'it takes 65,535 values, one for each placeholder' };
  const broken = code === '' && /^Connection terminated|is not queryable$/.test(message);
  return broken || DISCONNECTED.test(code) ? { kind: 'disconnected' } : undefined;
}
