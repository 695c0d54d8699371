import { expect, it } from 'vitest';
import { scriptFaults, viewFaults } from '../src/check.ts';

const page = (language, ...blocks) =>
  blocks.map((code) => `Text.\n\`\`\`${language}\n${code}\n\`\`\`\n`).join('');
const ts = (...blocks) => page('ts', ...blocks);

it('reports the page and line of each kind of mistake', { timeout: 300_000 }, () => {
  const faults = scriptFaults({
    'right.md': ts(
      "const shop = defineModule({ name: 'shop' });",
      'defineApp({ modules: [shop()] });',
    ),
    'option.md': ts("defineModule({\n  name: 'shop',\n  controlers: {},\n});"),
    'unknown.md': ts('defineApp({ modules: [shop()] });'),
    'earlier.md': ts('const size = 1;', 'size.trim();'),
    'method.md': ts(
      "const Id = z.object({});\n\n@get('/')\nshow(_: object, ctx: Context) {\n  ctx.nope();\n}",
    ),
    'return.md': ts('return redirect(1);'),
    'import.md': ts(
      "import { defineApp } from '@maxiter/core';\ndefineApp({ modules: [mail()] });",
    ),
    'files.md': ts(
      '// src/a.ts\nexport const a = 1;',
      "// src/b.ts\nimport { a } from './a.js';\na.trim();",
    ),
    'label.md': ts('providers: [];'),
    'opt-out.md': ts('// @ts-nocheck\nnope();'),
    'script.md': page('js', 'Math.nope();'),
    'docs/storage.md': ts("await this.disk.putt('a', csv);"),
    'augments.md': ts(
      "declare module '@maxiter/core' {\n  interface User { age: number }\n}\nconst user: User = { age: '' };",
    ),
    'apart.md': ts('(user: User) => user.age;'),
  });
  expect(faults.map((fault) => /^\S+ \w+/.exec(fault)?.[0]).sort()).toEqual([
    'apart.md:3: TS2339',
    'augments.md:6: TS2322',
    'docs/storage.md:3: TS2551',
    'earlier.md:7: TS2339',
    'files.md:10: TS2339',
    'import.md:4: TS2304',
    'label.md:3: TS7028',
    'method.md:7: TS2339',
    'opt-out.md:3: This',
    'option.md:5: TS2561',
    'return.md:3: TS2345',
    'script.md:3: TS2339',
    'unknown.md:3: TS2304',
  ]);
});

it('reports a script that does not parse', { timeout: 300_000 }, () => {
  expect(scriptFaults({ 'a.md': ts('defineApp({ … });') })[0]).toMatch(/^a\.md:3: TS1127/);
});

it('reports a view that does not compile', () => {
  const views = page('eta', '<%= it.name %>', '<p>\n<%= it.name) %>');
  expect(viewFaults({ 'a.md': views })).toEqual([expect.stringMatching(/^a\.md:8: /)]);
});
