import { connect, isIP } from 'node:net';
import type mysql from 'mysql2/promise';
import type { Server } from './server.ts';
import { negotiate } from './tls-negotiation.ts';
import { type Tls, takeTls } from './tls-options.ts';
import { UrlOptions } from './url-options.ts';

export type MysqlPool = Pick<mysql.Pool, 'getConnection' | 'end'>;

// Not among them is whatever changes values or rows, or resets what a session was set to.
const PASSED = [
  'allowPublicKeyRetrieval',
  'compress',
  'connectAttributes',
  'debug',
  'disableEval',
  'enableCleartextPlugin',
  'enableKeepAlive',
  'gracefulEnd',
  'idleTimeout',
  'insecureAuth',
  'keepAliveInitialDelay',
  'maxAllowedPacket',
  'maxIdle',
  'multipleStatements',
  'password1',
  'password2',
  'password3',
  'passwordSha1',
  'serverPublicKey',
  'socketPath',
  'trace',
];

/** Connects as the URL says, and with the options of `fixed` whatever it says. */
export async function openMysqlPool(
  library: typeof mysql,
  server: Server,
  fixed: mysql.PoolOptions,
): Promise<MysqlPool> {
  const given = new UrlOptions(server);
  // The one set of authorities that mysql2 knows by name.
  const [profile] = given.take(({ key, value }) => key === 'ssl' && value === 'Amazon RDS');
  const wanted = takeTls(given, profile && [{ option: profile, use: 'always' }]);
  if (profile && wanted && (wanted.check !== 'none' || Object.keys(wanted.context).length > 0)) {
    throw given.refuse(profile, 'whose profile cannot be combined with others. Use sslrootcert.');
  }
  // Prisma's template for PostgreSQL leaves it behind, and it means nothing here.
  given.take(({ key, value }) => key === 'schema' && value === 'public');
  const uri = given.finish(PASSED);
  const { poolSize, busyTimeoutMs, statementCacheSize } = server.options;

  return negotiate(wanted, async (tls) => {
    const pool = library.createPool({
      uri,
      ...(profile ? { ssl: profile.value } : tls && secured(tls, new URL(uri))),
      connectionLimit: poolSize,
      connectTimeout: busyTimeoutMs,
      maxPreparedStatements: Math.max(statementCacheSize, 1),
      trace: false,
      ...fixed,
    });
    try {
      (await pool.getConnection()).release();
      return pool;
    } catch (error) {
      await pool.end().catch(() => {});
      throw error;
    }
  });
}

function secured({ check, context }: Tls, url: URL): mysql.PoolOptions {
  const ssl = {
    ...(context as mysql.SslOptions),
    rejectUnauthorized: check !== 'none',
    verifyIdentity: check === 'full',
  };
  const host = url.hostname.replaceAll(/^\[|\]$/g, '');
  if (check !== 'full' || !isIP(host) || url.searchParams.has('socketPath')) return { ssl };
  // mysql2 does not tell Node.js an address, so the certificate would be compared with
  // "localhost". The socket's `_host` is the one other place where Node.js looks.
  const port = Number(url.port || 3306);
  const stream = () =>
    Object.assign(connect({ host, port, noDelay: true, keepAlive: true }), { _host: host });
  return { ssl, stream };
}
