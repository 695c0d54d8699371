import { fuzz, fuzzLength, textOf, unlessRefused } from '@maxiter/presets/fuzz';
import * as fc from 'fast-check';
import { describe, expect } from 'vitest';
import { Redactor } from '../src/redactor.ts';
import { compileTemplate } from '../src/template.ts';

describe('a template', () => {
  const pieces = [
    '{',
    '}',
    '{message}',
    '{context}',
    '{userAgent}',
    '{constructor}',
    '$&',
    'a',
    ' ',
  ];
  const compile = (text) =>
    unlessRefused(
      ({ message }) => message.includes('LOG_TEMPLATE'),
      () => compileTemplate(text),
    );

  fuzz(
    'is refused, or shows the message as it is',
    fc.tuple(textOf(pieces), textOf(pieces)),
    ([template, text]) => {
      const line = compile(`{message}|${template}`)?.({ time: 't', level: 'info', msg: text });
      if (line !== undefined)
        expect(line.startsWith(`${text.replaceAll('\n', '\\n')}|`)).toBe(true);
    },
  );

  fuzzLength('never hangs', pieces, compile);
});

describe('redaction', () => {
  const pieces = [
    '://',
    ':',
    '/',
    '@',
    '?',
    '&',
    '=',
    '#',
    'a',
    'a=',
    'Bearer ',
    ' ',
    '\u001b',
    '\r',
  ];
  const secret = fc.constantFrom(
    'redis://me:hunter2@host',
    '/reset?a=1&token=hunter2',
    '/reset?api_key=hunter2',
    'Bearer hunter2hunter2hunter2',
  );

  fuzz(
    'finds a secret amid any text',
    fc.tuple(textOf(pieces), secret, textOf(pieces)),
    (parts) => {
      const clean = new Redactor().text(parts.join(' '));
      expect(clean).not.toContain('hunter2');
      expect(clean.replace(/[\t\n]/g, '')).not.toMatch(/\p{Cc}/u);
    },
  );

  const other = fc.anything({
    withSet: true,
    withDate: true,
    withNullPrototype: true,
    withTypedArray: true,
  });
  const wrappers = fc.array(
    fc.constantFrom(
      (inner) => [inner],
      (inner) => ({ inner }),
      (inner) => new Map([['inner', inner]]),
      (inner) => new Error('Failed', { cause: inner }),
      (inner) => ({ toJSON: () => inner }),
    ),
  );
  fuzz(
    'finds a secret field however it is wrapped',
    fc.tuple(other, wrappers),
    ([beside, wraps]) => {
      const value = wraps.reduce((inner, wrap) => wrap(inner), { beside, Password: 'hunter2' });
      expect(JSON.stringify(new Redactor().fields({ value }))).not.toContain('hunter2');
    },
  );

  fuzzLength('never hangs', pieces, (text) => new Redactor().fields({ [text]: text }));
});
