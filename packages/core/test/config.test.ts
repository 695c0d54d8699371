import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { createApp, defineModule, Environment, Logger, ModuleConfig } from '../src/index.ts';
import { boot, folder, problems } from './harness.ts';

const mailer = defineModule({
  name: 'mailer',
  config: z.object({
    from: z.string().default('default'),
    leaseMs: z.number().default(1),
    secure: z.boolean().default(true),
    hosts: z.array(z.string()).default([]),
    smtp: z.object({ port: z.number(), user: z.string().optional() }).optional(),
  }),
});
const configOf = async (definition, env, instance = 'mailer') =>
  (await boot(definition, env)).app.resolve(ModuleConfig, instance);

describe('config', () => {
  it('ranks code, the environment, .env.<environment>, .env and the defaults', async () => {
    const root = folder({
      '.env': 'A_FROM=file\nB_FROM=file\nC_FROM=file\nD_FROM=file',
      '.env.test': 'A_FROM=test\nB_FROM=test\nC_FROM=test',
      '.env.production': 'D_FROM=production',
    });
    const modules = [
      mailer({ as: 'a', config: { from: 'code' } }),
      ...[...'bcde'].map((as) => mailer({ as })),
    ];
    const { app } = await boot({ root, modules }, { A_FROM: 'env', B_FROM: 'env' });
    const values = [...'abcde'].map((name) => app.resolve(ModuleConfig, name).from);
    expect(values).toEqual(['code', 'env', 'test', 'file', 'default']);
    expect(process.env.D_FROM).toBeUndefined();
  });

  it('converts variables by the schema, for children and nested settings too', async () => {
    const shop = defineModule({
      name: 'my-shop',
      modules: [mailer({ config: { smtp: { user: 'u' } } })],
    });
    const env = {
      MY_SHOP_MAILER_LEASE_MS: ' 900 ',
      MY_SHOP_MAILER_SECURE: 'False',
      MY_SHOP_MAILER_HOSTS: 'a, b',
      MY_SHOP_MAILER_SMTP_PORT: '25',
      MY_SHOP_MAILER_FROM: '',
    };
    expect(await configOf({ modules: [shop()] }, env, 'my-shop/mailer')).toEqual({
      from: 'default',
      leaseMs: 900,
      secure: false,
      hosts: ['a', 'b'],
      smtp: { port: 25, user: 'u' },
    });
  });

  it('refuses a duration with a unit, and a setting that does not exist, without showing values', async () => {
    const found = await problems(
      { modules: [mailer({ config: { form: 'x' } })] },
      { MAILER_LEASE_MS: '15minutes', SHUTDOWN_TIMEOUT_MS: '9s' },
    );
    expect(found.map(({ fix }) => fix)).toEqual([
      'Give a whole number of milliseconds, without a unit.',
      'Its settings are "from", "leaseMs", "secure", "hosts", "smtp".',
      "Set it in the mount's config, or as MAILER_LEASE_MS, in milliseconds.",
    ]);
    expect(JSON.stringify(found)).not.toContain('15minutes');
  });

  it.each([
    [{ APP_URL: 'example.com' }, 'APP_URL'],
    [{ TRUST_PROXY: 'true' }, 'TRUST_PROXY'],
    [{ TRUST_PROXY: '1' }, 'TRUST_PROXY'],
    [{ BASE_PATH: '/a b' }, 'base path'],
  ])('refuses %j', async (env, name) => {
    expect(await problems({}, env)).toMatchObject([
      { code: 'MX_SETTING_INVALID', message: expect.stringContaining(name) },
    ]);
  });

  it('treats every unknown environment as production', async () => {
    const isProduction = async (NODE_ENV) =>
      (await boot({}, { NODE_ENV })).app.resolve(Environment).production;
    const names = ['staging', 'Production ', 'development', 'test', ''];
    expect(await Promise.all(names.map(isProduction))).toEqual([true, true, false, false, false]);
  });
});

it('logs as the LOG_ variables say, with the request’s address, into a file that is whole at close', async () => {
  const root = folder();
  const env = {
    LOG_LEVEL: 'error,loud=debug',
    LOG_FILE: 'logs/app.log',
    LOG_TEMPLATE: '{level} {name} {message} {address} {userAgent}',
  };
  const speaker = defineModule({
    name: 'quiet',
    routes: (r) => r.get('/', (_, ctx) => app.resolve(Logger, ctx.instance).debug('hello')),
  });
  const app = await createApp(
    { root, modules: [speaker(), speaker({ as: 'loud', at: '/loud' })] },
    { env },
  );
  const origin = await app.listen({ port: 0 });
  for (const path of ['/', '/loud'])
    await fetch(origin + path, { headers: { 'user-agent': 'Tester' } });
  await app.close();
  expect(readFileSync(join(root, 'logs/app.log'), 'utf8')).toMatch(
    /^debug loud hello 127\.0\.0\.1 Tester\n$/i,
  );
});

describe('.env', () => {
  const clean = `# mail\nMAILER_FROM='x$y#z é' # "note"\nMAILER_LEASE_MS=900\n`;
  const utf16 = Buffer.from(`\uFEFF${clean.replaceAll('\n', '\r\n')}`, 'utf16le');

  it.each([
    ['clean', clean],
    ['with a BOM', `\uFEFF${clean.slice(7)}`],
    ['with CRLF', clean.replaceAll('\n', '\r\n')],
    ['as UTF-16 LE', utf16],
    ['as UTF-16 BE', Buffer.from(utf16).swap16()],
    ['with export', clean.replaceAll('MAILER', 'export MAILER')],
    ['with spaces', clean.replaceAll('=', ' = ').replaceAll('MAILER', '  MAILER')],
  ])('reads the same %s', async (_, content) => {
    const config = await configOf({ root: folder({ '.env': content }), modules: [mailer()] });
    expect(config).toMatchObject({ from: 'x$y#z é', leaseMs: 900 });
  });

  it('names the line that is in a legacy code page', async () => {
    const root = folder({ '.env': Buffer.from(clean, 'latin1') });
    expect((await problems({ root }))[0].message).toContain('.env:2 is neither UTF-8 nor UTF-16');
  });
});
