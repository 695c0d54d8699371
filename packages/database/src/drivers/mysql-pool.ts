import type mysql from 'mysql2/promise';
import type { Server } from './server.ts';

export type MysqlPool = Pick<mysql.Pool, 'getConnection' | 'end'>;

/** Connects as the URL says, and with the options of `fixed` whatever it says. */
export async function openMysqlPool(
  library: typeof mysql,
  { url, options }: Server,
  fixed: mysql.PoolOptions,
): Promise<MysqlPool> {
  return library.createPool({
    ...withTls(url.target),
    connectionLimit: options.poolSize,
    connectTimeout: options.busyTimeoutMs,
    maxPreparedStatements: Math.max(options.statementCacheSize, 1),
    trace: false,
    ...fixed,
  });
}

/** mysql2 would ignore `ssl-mode`, which hosting services put into their URLs, and not encrypt. */
function withTls(text: string): Pick<mysql.PoolOptions, 'uri' | 'ssl'> {
  const url = new URL(text);
  const given = [...url.searchParams].find(
    ([key, value]) => /^ssl[-_]?mode$/i.test(key) || (key === 'ssl' && /^(?:true|1)$/.test(value)),
  );
  if (!given) return { uri: text };
  const [key, mode] = given;
  url.searchParams.delete(key);
  if (/^(?:disable|prefer)/i.test(mode)) return { uri: url.href };
  // As in MySQL's own client, `required` encrypts without checking the certificate.
  const verify = !/^require/i.test(mode);
  return { uri: url.href, ssl: { rejectUnauthorized: verify, verifyIdentity: verify } };
}
