import { MYSQL_ALARMS } from '../portable/translation.ts';
import type { Failure } from './driver.ts';

const MISFIT: Failure = {
  kind: 'value',
  problem: 'A value does not suit the type that it is cast to or stored as',
};

const ALARMS = new Map<number, Failure>([
  [MYSQL_ALARMS.division, { kind: 'division' }],
  [MYSQL_ALARMS.misfit, MISFIT],
  [
    MYSQL_ALARMS.inexact,
    {
      kind: 'unsupported',
      problem: 'MySQL cannot make the same text or decimal of a very large or very small float',
    },
  ],
]);

/** The number of the alarm that a translated statement has raised, if it has. */
export function alarmOf(error: unknown): number | undefined {
  if (!(error instanceof Error) || Reflect.get(error, 'errno') !== 1690) return undefined;
  return Number(/'exp\(+(71\d) \*/.exec(error.message)?.[1]) || undefined;
}

/** By number, since MariaDB and MySQL have different names for some. */
export function diagnoseMysql(error: unknown): Failure | undefined {
  if (!(error instanceof Error)) return undefined;
  const { message } = error;
  const [, name = ''] = /['`](.*?)['`]/.exec(message) ?? [];
  switch (Reflect.get(error, 'errno')) {
    case 1146:
      return { kind: 'missing-table', table: /'[^.]*\.([^']*)'/.exec(message)?.[1] ?? '' };
    case 1054:
      if (!/in 'having/i.test(message))
        return { kind: 'missing-column', column: name.replace(/.*\./, '') };
      return {
        kind: 'unsupported',
        problem: `MySQL's "having" knows only columns that are selected or grouped, which "${name}" is not`,
      };
    case 1091:
      return /column/i.test(message)
        ? { kind: 'missing-column', column: /[`'](\w+)[`'];/.exec(message)?.[1] ?? name }
        : undefined;
    case 1216:
    case 1217:
    case 1451:
    case 1452:
      return { kind: 'foreign-key' };
    case 1048:
    case 1263:
    case 1364:
      return { kind: 'required', column: /(?:column|field) '(.*?)'/i.exec(message)?.[1] ?? '' };
    case 3819:
    case 4025:
      return { kind: 'check', name };
    case 1406:
      return { kind: 'too-long', column: name };
    case 1365:
      return { kind: 'division' };
    case 1264:
    case 1441:
    case 1690:
    case 1916:
      return ALARMS.get(alarmOf(error) ?? 0) ?? { kind: 'range' };
    case 1242:
      return { kind: 'several-rows' };
    case 1265:
    case 1292:
    case 1300:
    case 1366:
    case 1525:
    case 1977:
    case 3140:
    case 3141:
    case 3854:
      return MISFIT;
    case 1390:
      return { kind: 'limit', problem: 'it takes 65,535 values, one for each placeholder' };
    case 1038:
      return {
        kind: 'limit',
        problem: 'its rows do not fit sort_buffer_size',
        remedy: 'Raise that setting, or leave large columns out of the select',
      };
    case 1116:
    case 1436:
    case 1473:
      return { kind: 'limit', problem: message };
    case 1064:
      // It goes on to quote the statement, with any literals.
      return {
        kind: 'unsupported',
        problem: `a syntax error near "${/near '([\w ]*)/.exec(message)?.[1]}"`,
      };
    case 1055:
    case 1093:
    case 1140:
    case 1235:
    case 1267:
    case 1270:
    case 1271:
    case 1305:
    case 3065:
      return { kind: 'unsupported', problem: message };
    case 1020:
    case 1213:
      return { kind: 'conflict' };
    // A server that is shutting down, or has closed this connection.
    case 1053:
    case 1927:
    case 4031:
      return { kind: 'disconnected' };
    default:
      return Reflect.get(error, 'fatal') ? { kind: 'disconnected' } : undefined;
  }
}
