import { MaxiterError } from '@maxiter/core';
import type { DatabaseUrl } from '../database-url.ts';
import { codeOf, messageOf } from '../errors.ts';
import type { Driver } from './driver.ts';
import { openMysql } from './mysql.ts';
import { openPostgres } from './postgres.ts';
import type { Server } from './server.ts';
import { openSqlite } from './sqlite.ts';

export async function openDriver(server: Server): Promise<Driver> {
  const { url, options } = server;

  async function peer<T>(name: string, loading: Promise<T>): Promise<T> {
    try {
      return await loading;
    } catch (cause) {
      if (codeOf(cause) !== 'ERR_MODULE_NOT_FOUND') throw cause;
      throw new MaxiterError(
        'MX_DATABASE_DRIVER',
        `${url.label} needs the package "${name}". Install it with: pnpm add ${name}`,
        { cause },
      );
    }
  }

  try {
    switch (url.dialect) {
      case 'sqlite':
        return await openSqlite((await import('better-sqlite3')).default, url.target, options);
      case 'postgres':
        return await openPostgres((await peer('pg', import('pg'))).default, server);
      case 'mysql': {
        const mysql = await peer('mysql2', import('mysql2/promise'));
        return await openMysql(mysql.default, server);
      }
    }
  } catch (error) {
    throw error instanceof MaxiterError ? error : connectionError(url, error);
  }
}

/** It has no `cause`, because a driver's error may hold its configuration, password and all. */
export function connectionError(url: DatabaseUrl, error: unknown): MaxiterError {
  const remedy =
    url.dialect === 'sqlite'
      ? 'Check that the path is a SQLite file, or a new one, in a folder that may be written.'
      : 'Check that the server runs, that the database exists, and the user and password.';
  return new MaxiterError(
    'MX_DATABASE_CONNECTION',
    `Cannot reach the database ${url.label}: ${messageOf(error)}. ${remedy}`,
  );
}
