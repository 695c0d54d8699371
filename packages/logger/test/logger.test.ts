import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createLogger, logAccess } from '../src/index.ts';

function capture(options = {}) {
  const lines = [];
  const logger = createLogger({ ...options, destination: { write: (line) => lines.push(line) } });
  return { logger, lines, last: () => JSON.parse(lines.at(-1)) };
}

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
