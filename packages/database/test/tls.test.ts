import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { sql } from '../src/index.ts';
import { start } from './harness.ts';
import { ownServers, programs } from './own-servers.ts';

const ENCRYPTED = {
  postgres: sql`select from pg_stat_ssl where pid = pg_backend_pid() and ssl`,
  mysql: sql`show session status where variable_name = 'Ssl_cipher' and value <> ''`,
};

/** What happens with: a server without TLS, one with TLS, and that one under a wrong name. */
const OUTCOMES = {
  off: ['clear', 'clear', 'clear'],
  preferred: ['clear', 'encrypted', 'encrypted'],
  unchecked: ['no TLS', 'encrypted', 'encrypted'],
  untrusted: ['no TLS', 'certificate', 'certificate'],
  verified: ['no TLS', 'encrypted', 'certificate'],
  'verified if offered': ['clear', 'encrypted', 'certificate'],
  'untrusted if offered': ['clear', 'certificate', 'certificate'],
  refused: ['refused', 'refused', 'refused'],
};

type Cases = Partial<Record<keyof typeof OUTCOMES, string[]>>;

const BOTH: Cases = {
  off: [
    '',
    'ssl=false',
    'ssl=0',
    'sslmode=disable',
    'ssl-mode=DISABLED',
    'SslMode=None',
    'tls=false',
    'useSSL=false&verifyServerCertificate=false',
    'sslmode=disable&sslrootcert=missing.pem',
  ],
  preferred: ['sslmode=prefer', 'sslmode=allow', 'ssl-mode=PREFERRED', 'tls=preferred'],
  unchecked: [
    'sslmode=no-verify',
    'ssl=no-verify',
    'tls=skip-verify',
    'sslaccept=accept_invalid_certs',
    'ssl={"rejectUnauthorized":false}',
    'ssl[rejectUnauthorized]=false',
    'useSSL=true&verifyServerCertificate=false',
    'SSL Mode=Require&Trust Server Certificate=true',
    'sslmode=no-verify&ssl=true',
    'sslmode=no-verify&ssl_min_protocol_version=TLSv1.3',
  ],
  untrusted: [
    'ssl=true',
    'SSL=True',
    'ssl=1',
    'tls=true',
    'sslaccept=strict',
    'sslmode=verify-ca',
    'sslMode=VerifyFull',
    'ssl_mode=verify_identity',
    'ssl={"rejectUnauthorized":true}',
    'useSSL=true&verifyServerCertificate=true',
    'sslmode=verify-full&sslrootcert=system',
    'sslmode=verify-full&sslrootcert=other.pem',
    'sslmode=require&sslrootcert=other.pem',
    'ssl=true&sslaccept=accept_invalid_certs',
    'ssl=true&sslMode=no-verify',
  ],
  verified: [
    'sslmode=verify-full&sslrootcert=ca.pem',
    'ssl-mode=VERIFY_CA&ssl-ca=ca.pem',
    'sslca=ca.pem',
    'sslaccept=strict&sslcert=ca.pem',
    'ssl=true&sslrootcert=FOLDER/ca.pem',
  ],
  'untrusted if offered': ['sslmode=prefer&sslrootcert=other.pem'],
  refused: [
    'sslmode=requir',
    'sslmode=',
    'ssl',
    'tls=custom',
    'ssl={hunter2',
    'ssl={"hunter2":1}',
    'ssl=true&sslmode=disable',
    'useSSL=false&requireSSL=true',
    'sslrootcert=missing.pem',
    'sslrootcert=ca.key',
    'sslkey=holder.key',
    'sslcert=holder.pem&sslkey=other.key',
    'sslidentity=client.p12&sslpassword=hunter2',
    'trustCertificateKeyStoreUrl=file:store',
    'sslcrl=list.pem',
    'gssencmode=require',
    'a=b?sslmode=require',
    'a=b;SslMode=Required',
    'a=b&amp;sslmode=require',
  ],
};

const REQUIRE = [
  'sslmode=require',
  'ssl-mode=REQUIRED',
  'sslMode=require',
  'ssl=require',
  'useSSL=true',
  'requireSSL=true',
];

const ONLY: Record<string, Cases> = {
  postgres: {
    unchecked: [
      'uselibpqcompat=true&sslmode=require',
      'uselibpqcompat=true&sslmode=verify-ca&sslrootcert=ca.pem',
      'sslmode=require&sslmode=no-verify',
      'ssl=true&sslmode=no-verify',
    ],
    untrusted: [
      ...REQUIRE,
      'sslmode=require&sslaccept=accept_invalid_certs',
      'ssl=true&sslfactory=org.postgresql.ssl.NonValidatingFactory',
      'sslrootcert=other.pem&ssl=no-verify',
      'uselibpqcompat=true&sslmode=require&sslrootcert=other.pem',
      'channel_binding=require',
    ],
    verified: ['sslmode=require&sslrootcert=ca.pem'],
    'verified if offered': ['sslmode=prefer&sslrootcert=ca.pem'],
    refused: ['ssl=false&sslrootcert=ca.pem', 'sslmode=disable&channel_binding=require'],
  },
  mysql: {
    unchecked: [...REQUIRE, 'ssl-mode=REQUIRED&ssl-ca=ca.pem'],
    untrusted: ['ssl=Amazon RDS', 'ssl-mode=PREFERRED&ssl={"rejectUnauthorized":true}'],
  },
};

describe.each(programs)('TLS to $name', (program) => {
  const servers = ownServers(program);
  const boot = (url: string) => start(url, [], {}, {}, servers.folder);

  async function outcome(url: string): Promise<string> {
    try {
      const { db, logs } = await boot(url.replace('FOLDER', servers.folder));
      expect(logs).toEqual([]);
      // At once, so that connections after the first are asked too.
      const answers = await Promise.all(
        [1, 2].map(() => ENCRYPTED[program.name].execute(db('app'))),
      );
      return [
        ...new Set(answers.map(({ rows }) => (rows.length > 0 ? 'encrypted' : 'clear'))),
      ].join();
    } catch (error) {
      if (inspect(error, { depth: 9 }).includes('hunter2')) return 'a secret is shown';
      if (error.code === 'MX_DATABASE_URL') return 'refused';
      if (error.message.includes('Turn TLS on in the server')) return 'no TLS';
      return error.message.includes('sslrootcert=<file>') ? 'certificate' : error.message;
    }
  }

  const cases = [BOTH, ONLY[program.name]!]
    .flatMap((some) => Object.entries(some))
    .flatMap(([wanted, queries]) => queries.map((query) => [query, wanted]));

  test.each(cases)('?%s is %s', async (query, wanted) => {
    const urls = [servers.plain, servers.tls, servers.tls.replace('127.0.0.1', 'localhost')];
    const outcomes = await Promise.all(urls.map((url) => outcome(`${url}?${query}`)));
    expect(outcomes).toEqual(OUTCOMES[wanted]);
  });

  test('a client shows its own certificate', async () => {
    if (program.name === 'postgres') {
      await sql`create user holder`.execute((await boot(servers.tls)).db('app'));
    }
    const url = `${servers.tls.replace('app@', 'holder@')}?sslrootcert=ca.pem`;
    const own = `${url}&sslcert=holder.pem&sslkey=holder.key`;
    expect(await outcome(url)).toMatch(/valid client certificate|Access denied/);
    expect(await outcome(own)).toBe('refused');
    expect(await outcome(`${own}&sslpassword=hunter2`)).toBe('encrypted');
  });

  test.runIf(program.name === 'postgres')(
    'channel_binding=require takes nothing less',
    async () => {
      const users = sql`create user scram password 'hunter2'; create user clear password 'hunter2'`;
      await users.execute((await boot(servers.tls)).db('app'));
      const as = (user: string, binding: string) =>
        outcome(
          `${servers.tls.replace('app@', `${user}:hunter2@`)}?sslmode=require&sslrootcert=ca.pem&channel_binding=${binding}`,
        );
      expect(await as('scram', 'require')).toBe('encrypted');
      expect(await as('clear', 'prefer')).toBe('encrypted');
      expect(await as('clear', 'require')).toContain('without the channel binding');
      expect(await as('app', 'require')).toContain('without the channel binding');
    },
  );
});
