import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createLogger, logAccess, logOptionsFromEnv } from '../src/index.ts';
import { capture, captureStderr } from './harness.ts';

describe('entries', () => {
  it('are JSON with the child’s fields and the context, whichever way round they are given', () => {
    const { logger, lines } = capture({ context: () => ({ requestId: 'r1' }) });
    const child = logger.child({ instance: 'blog' });
    child.info('saved', { id: 1 });
    child.info({ id: 1 }, 'saved');
    const entry = {
      level: 'info',
      time: expect.any(String),
      instance: 'blog',
      requestId: 'r1',
      id: 1,
      msg: 'saved',
    };
    expect(lines.map((line) => JSON.parse(line))).toEqual([entry, entry]);
  });

  it('keep to the level, however it is spelt', () => {
    const { logger, lines } = capture({ level: ' WARNING ' });
    logger.info('no');
    logger.warn('yes');
    expect(lines).toHaveLength(1);
    expect(() => createLogger({ level: 'loud' })).toThrow('"loud" is no log level');
  });

  it('hold an error with its cause, and survive loops and big integers', () => {
    const { logger, last } = capture();
    const loop = { big: 1n };
    loop.self = loop;
    logger.error(new Error('outer', { cause: Object.assign(new TypeError('inner'), { loop }) }));
    expect(last()).toMatchObject({
      msg: 'outer',
      err: {
        stack: expect.stringContaining('outer'),
        cause: { type: 'TypeError', loop: { big: 1, self: '[circular]' } },
      },
    });
  });

  it('cannot be given another level by a field', () => {
    const { logger, last } = capture();
    logger.info('typed', { level: 'fatal' });
    expect(last()).toMatchObject({ level: 'info', _level: 'fatal' });
  });

  it('are one readable line in the pretty format, whatever text they hold', () => {
    const { logger, lines } = capture({ format: 'pretty' });
    logger.child({ instance: 'blog' }).warn('slow', { ms: 3 });
    expect(lines[0]).toMatch(/^\[\d\d:\d\d:\d\d\] WARN: \[blog\] slow \{"ms":3\}\n$/);
    const text = fc.string({
      unit: fc.constantFrom('\n', '\r', '\u001b', '\u2028', 'a', '{', '%s'),
    });
    const oneLine = fc.property(text, text, (message, value) => {
      logger.info(message, { value, [value]: 1 });
      expect(lines.at(-1).trimEnd()).not.toMatch(/[\p{Cc}\u2028]/u);
    });
    fc.assert(oneLine, { seed: 1 });
  });
});

describe('secrets', () => {
  it('are hidden by name at any depth, in any spelling', () => {
    const { logger, lines, last } = capture({ redact: ['pin_code'] });
    logger.child({ APP_KEY: 'S3' }).info('x', {
      body: { users: [{ newPassword: 'S3', name: 'Ada' }], pinCode: 'S3', refresh_token: 'S3' },
      headers: new Headers({ authorization: 'S3', 'set-cookie': 'S3', 'x-api-key': 'S3' }),
      err: Object.assign(new Error('x'), { config: { clientSecret: 'S3' } }),
    });
    expect(lines[0]).not.toContain('S3');
    expect(last().body.users[0].name).toBe('Ada');
  });

  it('are hidden inside URLs and messages', () => {
    const { logger, lines, last } = capture();
    logger.error(new Error('cannot reach postgres://ada:S3@x@db/app'));
    logger.info('GET /reset?page=2&token=S3 with Bearer S3aaaaaaaaaaaaaaaaaa', {
      url: new URL('redis://:S3@cache'),
    });
    expect(lines.join()).not.toContain('S3');
    expect(last().msg).toContain('page=2');
  });

  it('stay out of the access log', () => {
    const { logger, last } = capture();
    const entry = { requestId: 'r', method: 'GET', status: 200, durationMs: 1.26, address: '::1' };
    logAccess(logger, {
      ...entry,
      url: '/posts/a?q=S3',
      route: { pattern: '/posts/:slug', params: { slug: 'a' } },
    });
    expect(last().msg).toBe('GET /posts/a 200 1.3 ms');
    logAccess(logger, {
      ...entry,
      url: '/reset/S3',
      route: { pattern: '/reset/:token', params: { token: 'S3' } },
    });
    expect(last().http.path).toBe('/reset/:token');
  });
});

describe('levels', () => {
  const names = ['emergency', 'alert', 'critical', 'error', 'warn', 'notice', 'info', 'debug'];

  it.each(names.map((name, n) => [name, n]))('%s is number %i, in every format', (name, n) => {
    for (const level of [name, n, ` ${n}`, name.toUpperCase()]) {
      const { logger, lines } = capture({ level });
      for (const each of names) logger[each]('x');
      expect(lines.map((line) => JSON.parse(line).level)).toEqual(names.slice(0, n + 1));
      expect([logger.isEnabled(name), logger.isEnabled(n)]).toEqual([true, true]);
      expect(names.filter((each) => logger.isEnabled(each))).toHaveLength(n + 1);
    }
    for (const format of ['pretty', 'text']) {
      const { logger, lines } = capture({ level: 7, format });
      logger.log(n, 'x');
      expect(lines[0].toLowerCase()).toMatch(new RegExp(` ${name}\\b`));
    }
  });

  it('know pino’s and syslog’s names, and no others', () => {
    const { logger, lines, last } = capture({ level: 'crit' });
    logger.error('no');
    logger.log('fatal', 'yes');
    expect([lines.length, last().level]).toEqual([1, 'critical']);
    expect(capture({ level: 'off' }).logger.isEnabled('emergency')).toBe(false);
    for (const level of [8, -1, 1.5, 'constructor', 'news=loud', 'news=']) {
      expect(() => createLogger({ level })).toThrow('is no log level');
    }
  });

  it('can differ by instance, and children follow their parent', () => {
    const { logger, lines } = capture({ level: 'news = debug, warn, news/ads=silent,' });
    for (const instance of ['blog', 'news', 'newsletter', 'news/comments', 'news/ads']) {
      const child = logger.child({ instance }).child({ job: 1 });
      child.debug(instance);
      child.warn(`${instance}!`);
    }
    expect(lines.map((line) => JSON.parse(line).msg).join(' ')).toBe(
      'blog! news news! newsletter! news/comments news/comments!',
    );
  });
});

const context = () => ({ requestId: 'r1', address: '::1', userAgent: 'Fox "1"' });

it('names the client from warn up', () => {
  const { logger, last } = capture({ context });
  logger.info('x');
  expect(Object.keys(last())).toEqual(['level', 'time', 'requestId', 'msg']);
  logger.warn('x');
  expect(last()).toMatchObject(context());
});

describe('a template', () => {
  const template = '{time} {level} {name} {address} "{userAgent}" {message} {context}';

  it('places each part, and the other fields in {context}', () => {
    const { logger, lines } = capture({ template, context });
    logger.child({ instance: 'blog' }).info('saved {level} $&', { id: 1n, password: 'S3' });
    expect(lines[0]).toMatch(/^\d{4}-\S+Z /);
    expect(lines[0].slice(25)).toBe(
      'info blog ::1 "Fox \\"1\\"" saved {level} $& {"requestId":"r1","id":"1","password":"[redacted]"}\n',
    );
  });

  it('marks what is absent, and finds the client of an access entry', () => {
    const { logger, lines } = capture({ template: '{address} {userAgent} {message}' });
    logger.info('idle');
    logAccess(logger, { ...context(), method: 'GET', url: '/', status: 200, durationMs: 1 });
    expect(lines).toEqual(['- - idle\n', '::1 Fox \\"1\\" GET / 200 1 ms\n']);
  });

  it('gives one line whatever the text', () => {
    const { logger, lines } = capture({ template });
    const text = fc.string({ unit: fc.constantFrom('\n', '\r', '\u001b', '\u2028', 'a', '"') });
    const oneLine = fc.property(text, (value) => {
      logger.info(value, { instance: value, address: [value], userAgent: value, [value]: value });
      expect(lines.at(-1)).toMatch(/^[^\p{Cc}\u2028]+\n$/u);
    });
    fc.assert(oneLine, { seed: 2 });
  });
});

describe('another logger', () => {
  it('gets the entries of the level, without secrets', () => {
    const entries = [];
    const { logger, lines } = capture({ handler: (entry) => entries.push(entry) });
    logger.debug('no');
    logger.child({ instance: 'blog' }).notice('yes', { token: 'S3' });
    const time = expect.any(String);
    expect(entries).toEqual([
      { level: 'notice', time, instance: 'blog', token: '[redacted]', msg: 'yes' },
    ]);
    expect(lines).toEqual([]);
  });

  const fail = () => {
    throw new Error('broken');
  };
  it.each([
    { handler: fail },
    { handler: async () => fail() },
    { destination: { write: fail } },
    { destination: { write: fail }, format: 'pretty' },
  ])('case %#: that fails leaves the entry on standard error', async (options) => {
    const stderr = captureStderr();
    createLogger(options).info('kept');
    await expect.poll(() => stderr.join()).toContain('kept');
  });
});

it('survives fields that cannot be read, or that would undo redaction', () => {
  const { logger, last, lines } = capture({ format: 'json' });
  logger.info('kept', { bad: { toJSON: () => JSON.parse('{') } });
  expect(last()).toMatchObject({ msg: 'kept', unreadable: expect.stringContaining('SyntaxError') });
  const text = capture({ format: 'text' });
  text.logger.info('kept', { toJSON: () => ({ password: 'S3' }) });
  expect([...lines, ...text.lines].join()).not.toContain('S3');
});

describe('the environment', () => {
  const read = (env) => logOptionsFromEnv((name) => env[name]);
  const slack = { LOG_ALERT_SLACK_URL: 'http://127.0.0.1:1/S3' };

  it('gives only what it sets, and no alerts in tests', () => {
    expect(read({ LOG_LEVEL: ' ', NODE_ENV: 'test', ...slack })).toStrictEqual({});
    expect(
      read({
        LOG_FORMAT: 'TEXT',
        LOG_REDACT: 'pin,iban',
        LOG_FILE: 'a.log',
        LOG_FILE_KEEP: '0',
        LOG_ALERT_LEVEL: 'warn',
        LOG_ALERT_EMAIL_LEVEL: '2',
        LOG_ALERT_EMAIL_TO: 'ops@example.com',
        MAIL_URL: 'smtp://localhost',
        MAIL_FROM: 'app@example.com',
        ...slack,
      }),
    ).toEqual({
      format: 'text',
      redact: ['pin', 'iban'],
      file: { path: 'a.log', keep: 0 },
      alerts: [
        { type: 'slack', url: slack.LOG_ALERT_SLACK_URL, level: 'warn' },
        {
          type: 'email',
          url: 'smtp://localhost',
          from: 'app@example.com',
          to: 'ops@example.com',
          level: '2',
        },
      ],
    });
  });

  it.each([
    [{ LOG_FORMAT: 'xml' }, 'LOG_FORMAT'],
    [{ LOG_TEMPLATE: '{msg}' }, 'unknown {msg}'],
    [{ LOG_TEMPLATE: '%s' }, 'no placeholder'],
    [{ LOG_FILE: 'a', LOG_FILE_MAX_BYTES: '10MB' }, 'LOG_FILE_MAX_BYTES'],
    [{ LOG_FILE: 'a', LOG_FILE_MAX_AGE_MS: '30' }, 'LOG_FILE_MAX_AGE_MS'],
    [{ LOG_ALERT_SLACK_URL: 'localhost/S3' }, 'LOG_ALERT_SLACK_URL'],
    [{ ...slack, LOG_ALERT_INTERVAL_MS: '5s' }, 'INTERVAL_MS'],
    [{ LOG_ALERT_HTTP_URL: 'http://localhost', LOG_ALERT_HTTP_KEY: 'S3' }, 'LOG_ALERT_HTTP_KEY'],
    [{ LOG_ALERT_TELEGRAM_TOKEN: '1:S3' }, 'LOG_ALERT_TELEGRAM_CHAT_ID'],
    [{ LOG_ALERT_TELEGRAM_CHAT_ID: '1' }, 'LOG_ALERT_TELEGRAM_TOKEN'],
    [{ LOG_ALERT_EMAIL_TO: 'a@b', MAIL_URL: 'smtp://a:1/S3@localhost' }, 'LOG_ALERT_EMAIL_URL'],
    [{ LOG_ALERT_EMAIL_TO: 'a@b', MAIL_URL: 'smtp://localhost' }, 'LOG_ALERT_EMAIL_FROM'],
  ])('is refused by name, without its secret: %j', (env, name) => {
    const make = () => createLogger(read(env));
    expect(make).toThrow(RangeError);
    expect(make).toThrow(name);
    expect(make).not.toThrow('S3');
  });
});

it('lets no undefined field wipe one of the request or of a parent', () => {
  const entries = [];
  createLogger({ handler: (entry) => entries.push(entry), context: () => ({ requestId: 'r1' }) })
    .child({ instance: 'blog' })
    .child({ instance: undefined })
    .info('Hi', { requestId: undefined, instance: undefined });
  expect(entries).toMatchObject([{ requestId: 'r1', instance: 'blog' }]);
});
