import type pg from 'pg';
import { urlError } from '../database-url.ts';
import type { Server } from './server.ts';
import { type Said, type Tls, takeTls } from './tls-options.ts';
import { UrlOptions, plain } from './url-options.ts';

const TIMEOUTS = [
  'statement_timeout',
  'lock_timeout',
  'idle_in_transaction_session_timeout',
  'query_timeout',
];

const PASSED = [
  'host',
  'port',
  'user',
  'password',
  'options',
  'application_name',
  'fallback_application_name',
  ...TIMEOUTS,
];

/** What a PostgreSQL URL says. */
export interface PostgresOptions {
  config: pg.ClientConfig;
  tls: Tls | false | undefined;
  /** Whether it says that the server is a pooler. */
  pooled: boolean;
  channelBinding: boolean;
  /** Throws unless a session looks for tables where the URL says. */
  checkSchema(client: pg.ClientBase): Promise<void>;
}

export function readPostgresOptions(server: Server): PostgresOptions {
  const given = new UrlOptions(server);
  const takeOneOf = (name: string, values: string[]) => {
    const option = given.take((it) => it.name === name).at(-1);
    if (option && !values.includes(plain(option.value))) {
      throw given.refuse(option, `whose value must be one of: ${values.join(', ')}.`);
    }
    return option && { ...option, value: plain(option.value) };
  };
  const binding = takeOneOf('channelbinding', ['require', 'prefer', 'disable']);
  const negotiation = takeOneOf('sslnegotiation', ['direct', 'postgres']);
  const needingTls = [binding, negotiation].flatMap((option): Said[] =>
    option?.value === 'require' || option?.value === 'direct' ? [{ option, use: 'always' }] : [],
  );
  const tls = takeTls(given, needingTls);
  const pooled = given.take(
    ({ name, value }) => name === 'pgbouncer' && /^(?:true|1)$/i.test(value),
  );

  // pg would read "30s" as 30 ms.
  const [unit] = given.take(
    ({ key, value }) => TIMEOUTS.includes(key) && !/^\d*(?:ms)?$/.test(value),
  );
  if (unit) throw given.refuse(unit, 'whose value is no number. Write it in milliseconds.');
  // They choose among several hosts, and there is one. A replica fails the first write.
  given.take(
    ({ name, value }) =>
      /^target(?:sessionattrs|servertype)$/.test(name) &&
      /^(?:any|read-write|primary|master)$/i.test(value),
  );
  const schemas = given.take(({ name }) => /^(?:(?:current)?schema|searchpath)$/.test(name));
  const connectionString = given.finish(PASSED);

  return {
    config: {
      connectionString,
      enableChannelBinding: binding !== undefined && binding.value !== 'disable',
      ...(negotiation && { sslnegotiation: negotiation.value as 'direct' | 'postgres' }),
    },
    tls,
    pooled: pooled.length > 0,
    channelBinding: binding?.value === 'require',
    async checkSchema(client) {
      const startup = new URL(connectionString).searchParams.getAll('options').at(-1) ?? '';
      const sent = [...startup.matchAll(/search[_-]path=((?:\\.|\S)+)/g)].at(-1)?.[1];
      if (!sent && schemas.length === 0) return;
      const { rows } = await client.query<{ path: string; used: string[] }>(
        "select current_setting('search_path') as path, current_schemas(false)::text[] as used",
      );
      const { path, used } = rows[0]!;
      if (sent && namesIn(sent.replaceAll(/\\(.)/g, '$1')).join() !== namesIn(path).join()) {
        throw urlError(
          server.instance,
          `sets search_path in "options", which a pooler has dropped. ${ALTER_ROLE}`,
        );
      }
      // To go there instead would hide the tables of an app that has run with the option ignored.
      const unmet = schemas.find(({ value }) => namesIn(value).some((it, at) => it !== used[at]));
      if (!unmet) return;
      throw given.refuse(
        unmet,
        `but tables are kept in ${used[0] ? `the schema "${used[0]}"` : 'no schema that exists'}. ` +
          'To stay there, remove the option. To use another, create it and add ' +
          `options=-c%20search_path%3D<schema> to the URL. Behind a pooler: ${ALTER_ROLE}`,
      );
    },
  };
}

const ALTER_ROLE = 'Run "alter role <user> set search_path = <schema>" instead.';

const namesIn = (path: string) =>
  path
    .split(',')
    .map((name) => name.trim().replaceAll('"', ''))
    .filter((name) => name !== '' && name !== '$user');

/** pg's `ssl`. Left out, pg follows PGSSLMODE. */
export function sslOf(tls: Tls | false | undefined): pg.ClientConfig['ssl'] {
  if (!tls) return tls;
  return {
    ...tls.context,
    rejectUnauthorized: tls.check !== 'none',
    ...(tls.check === 'signer' && { checkServerIdentity: () => undefined }),
  };
}
