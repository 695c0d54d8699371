import { holds } from '@maxiter/presets/fuzz';
import * as fc from 'fast-check';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { z } from 'zod';
import { createApp, view } from '../src/index.ts';
import { fieldsOf, LIBRARIES, SCALARS, schemaOf, specs, valuesOf } from './form-schemas.ts';
import { folder } from './harness.ts';

const executablePath = process.env.TEST_BROWSER;
const VIEW = `<!doctype html><meta charset="utf-8"><% const f = form('save', {}, { values: it.values }) %>
<%~ f.open() %><% for (const field of it.fields) { %><%~ f.field(...field) %><% } %><%~ f.close() %>`;

describe.runIf(executablePath)('a form in Chromium', { timeout: 600_000 }, () => {
  let browser, page;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: ['--disable-background-networking'] });
    page = await browser.newPage();
  });
  afterAll(() => browser.close());

  /** Shows a form. `submit` gives the action's input, or who refused it and why. */
  async function show(input, fields, values) {
    let saved;
    const app = await createApp({
      root: folder({ 'views/form.eta': VIEW }),
      routes(r) {
        r.get('/', () => view('form', { fields, values }));
        r.post('/', { name: 'save', input }, (valid) => void (saved = valid));
      },
    });
    const origin = await app.listen({ port: 0, signals: false });
    await page.goto(origin);
    return {
      reload: () => page.goto(origin),
      async submit() {
        const invalid = await page.evaluate(() =>
          [...document.forms[0].elements]
            .filter((each) => !each.checkValidity())
            .map((each) => `${each.name}: ${each.validationMessage}`),
        );
        if (invalid.length > 0) return { browser: invalid };
        const answered = page.waitForResponse((each) => each.request().method() === 'POST');
        const loaded = page.waitForEvent('load').catch(() => {});
        await page.evaluate(() => document.forms[0].requestSubmit());
        if ((await answered).status() === 204) return saved;
        await loaded;
        return { server: await page.locator('.error, li').allTextContents() };
      },
      [Symbol.asyncDispose]: () => (app.server.server.closeAllConnections(), app.close()),
    };
  }

  describe.each(Object.keys(LIBRARIES))('with %s', (library) => {
    const seedOf = Object.keys(LIBRARIES).indexOf(library);
    const cases = fc
      .array(fc.oneof(specs.object, specs.object, specs.union), { minLength: 4, maxLength: 4 })
      .chain((all) => fc.tuple(fc.constant(all[seedOf]), valuesOf(all[seedOf])));

    it('gives its value back when it is sent untouched', async () => {
      await holds(
        cases,
        async ([spec, value]) => {
          await using form = await show(schemaOf(spec, library), fieldsOf(spec, value), value);
          const leftOut = (spec.fields ?? []).filter(([, each]) => each.disabled && each.optional);
          const expected = { ...value };
          for (const [name] of leftOut) delete expected[name];
          expect(await form.submit()).toEqual(expected);
        },
        25,
      );
    });

    it('is taken by the server whenever the browser sends it', async () => {
      const outcomes = [];
      for (const [kind, [, , texts = []]] of Object.entries(SCALARS)) {
        if (texts.length === 0) continue;
        const type = kind === 'short' || kind === 'text' ? 'textarea' : undefined;
        await using form = await show(schemaOf({ fields: [['x', { kind }]] }, library), [
          ['x', { type }],
        ]);
        for (const text of texts) {
          await page.fill('[name=x]', text);
          const result = await form.submit();
          expect([kind, text, result.server]).toEqual([kind, text, undefined]);
          outcomes.push('x' in result);
        }
      }
      expect(new Set(outcomes)).toEqual(new Set([true, false]));
    });

    it('clears what is cleared', async () => {
      const optional = (spec) => ({ ...spec, optional: true });
      const spec = {
        fields: Object.entries({
          text: optional({ kind: 'text' }),
          count: optional({ kind: 'count', nullable: true }),
          date: { kind: 'date', nullable: true },
          size: optional({ kind: 'size' }),
          flag: { kind: 'flag', fallback: { value: true } },
          boxes: optional({ list: { kind: 'size' } }),
          levels: optional({ list: { kind: 'level' } }),
          words: optional({ list: { kind: 'text' } }),
          group: {
            fields: [
              ['slug', { kind: 'slug' }],
              ['note', { kind: 'text' }],
            ],
            nullable: true,
          },
          switches: optional({ fields: [['on', { kind: 'flag' }]] }),
        }),
      };
      const value = {
        text: 'a',
        count: 1,
        date: new Date(1e12),
        size: 's',
        flag: true,
        boxes: ['m', 's'],
        levels: [5],
        words: ['a', 'b'],
        group: { slug: 'a', note: '' },
        switches: { on: true },
      };
      await using form = await show(schemaOf(spec, library), fieldsOf(spec, value), value);
      await page.evaluate(() => {
        for (const each of document.querySelectorAll('input:not([type=hidden]), select')) {
          if (each.type === 'checkbox') each.checked = false;
          else each.value = '';
        }
      });
      expect(await form.submit()).toEqual({
        text: '',
        count: null,
        date: null,
        flag: false,
        boxes: [],
        levels: [],
        words: [],
        group: null,
        switches: { on: false },
      });
    });
  });

  it('keeps what was not touched through a refusal, and marks the row that was sent', async () => {
    const Row = z.object({ name: z.string().refine((name) => name !== 'taken', 'Is taken') });
    const Input = z.object({
      at: z.date(),
      note: z.string().nullable(),
      admin: z.boolean(),
      rows: z.array(Row),
    });
    const values = {
      at: new Date('2026-03-08T10:30:45Z'),
      note: null,
      admin: true,
      rows: [{ name: 'a' }],
    };
    const fields = [
      ['at', { type: 'date' }],
      ['note'],
      ['admin', { disabled: true }],
      ['rows.0.name'],
      ['rows.1.name'],
      ['rows.2.name'],
    ];
    await using form = await show(Input, fields, values);
    await page.fill('[name="rows[2][name]"]', 'taken');
    expect(await form.submit()).toEqual({ server: ['Is taken'] });
    expect(await page.getAttribute('[aria-invalid]', 'name')).toBe('rows[2][name]');
    expect(await page.isChecked('[type=checkbox]')).toBe(true);
    await page.fill('[name="rows[2][name]"]', 'b');
    expect(await form.submit()).toEqual({ ...values, rows: [{ name: 'a' }, { name: 'b' }] });
    await form.reload();
    await page.fill('[name=at]', '2026-03-09');
    expect((await form.submit()).at).toEqual(new Date('2026-03-09'));
  });

  it('gives radios and boxes that stand alone their own values, also after a refusal', async () => {
    const Input = z.object({
      size: z.enum(['s', 'm']).default('s'),
      colors: z.array(z.string()).optional(),
      sure: z.boolean().optional(),
      word: z.string().refine((word) => word === 'ok', 'No'),
    });
    const lone = (name, type, ...values) => values.map((value) => [name, { type, value }]);
    const fields = [
      ...lone('size', 'radio', 's', 'm'),
      ...lone('colors', 'checkbox', 'red', 'blue'),
      ['sure', { options: { true: 'Yes', false: 'No' } }],
      ['word'],
    ];
    await using form = await show(Input, fields, { size: 'm', colors: ['blue'] });
    expect(await form.submit()).toEqual({ server: ['No'] });
    await page.fill('[name=word]', 'ok');
    expect(await form.submit()).toEqual({ size: 'm', colors: ['blue'], word: 'ok' });
    await page.check('[value=s]');
    await page.uncheck('[value=blue]');
    expect(await form.submit()).toEqual({ size: 's', colors: [], word: 'ok' });
  });

  it('keeps sliders, weeks, split texts, objects with a text, and a password that is left blank', async () => {
    const Input = z.object({
      share: z.number().min(0).max(1),
      far: z.int().min(0),
      none: z.int().max(10).nullable(),
      week: z.date(),
      tags: z.string().transform((text) => text.split(',')),
      link: z.url(),
      smtpPassword: z.string().optional(),
      passwordHint: z.string(),
    });
    const values = {
      share: 0.4,
      far: 250,
      none: null,
      week: new Date('2027-01-01'),
      tags: ['a', 'b'],
      passwordHint: 'Cat',
    };
    const types = { share: 'range', far: 'range', none: 'range', week: 'week' };
    const fields = Object.keys(Input.shape).map((name) => [name, { type: types[name] }]);
    await using form = await show(Input, fields, {
      ...values,
      link: new URL('https://example.com/'),
      smtpPassword: 'hunter2',
    });
    expect(await page.content()).not.toContain('hunter2');
    expect(await form.submit()).toEqual({ ...values, link: 'https://example.com/' });
  });

  it('takes a string for a boolean, a row of a table, and a file with quotes in its name', async () => {
    const Input = z.object({
      on: z.stringbool(),
      off: z.stringbool({ truthy: ['y'], falsy: ['n'] }).default(true),
      price: z.number(),
      day: z.iso.date(),
      note: z.string().optional(),
      role: z.string(),
      scan: z.file().transform(({ name }) => name),
    });
    const row = {
      on: 1,
      off: false,
      price: '12.50',
      day: new Date('2026-03-08'),
      note: null,
      role: 'old',
    };
    const fields = [
      ['on'],
      ['off'],
      ['price'],
      ['day'],
      ['note'],
      ['role', { options: ['new'] }],
      ['scan'],
    ];
    await using form = await show(Input, fields, row);
    await page.setInputFiles('[name=scan]', {
      name: 'a "b" é.txt',
      mimeType: 'text/plain',
      buffer: Buffer.from('x'),
    });
    expect(await form.submit()).toEqual({
      on: true,
      off: false,
      price: 12.5,
      day: '2026-03-08',
      role: 'old',
      scan: 'a "b" é.txt',
    });
  });
});
