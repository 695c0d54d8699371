import { databases } from '@maxiter/presets/databases';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { compare, programs } from './differential/programs.ts';
import { freshDatabase, start } from './harness.ts';

const FACTOR = Number(process.env.FUZZ_FACTOR || 1);
const SEED = Number(process.env.FUZZ_SEED || 1);
const PROGRAMS = 100;

const kinds = ['postgres', 'sqlite', 'mysql'].flatMap(
  (name) => databases.find((kind) => kind.name === name) ?? [],
);

test.runIf(kinds[0].name === 'postgres')(
  'generated programs give the results of PostgreSQL, or a refusal with a code',
  { timeout: 120_000 * FACTOR },
  async ({ annotate }) => {
    const dbs = {};
    for (const { name, create } of kinds) {
      // In this locale, PostgreSQL sorts text as the others do.
      const options = name === 'postgres' ? "template template0 locale 'C.UTF-8'" : '';
      const url = await freshDatabase({ create: () => create(options) });
      dbs[name] = (await start(url, [], { slowQueryMs: 60_000 })).db('app');
    }
    const counts = { equal: 0, refused: 0, spared: 0, unsupported: 0, differs: 0 };
    const differences = [];
    for (let round = 0; round < FACTOR; round++) {
      const sample = await fc.sample(programs, { seed: SEED + round, numRuns: PROGRAMS });
      for (const [at, program] of sample.entries()) {
        await compare(program, dbs, (verdict, name, step, account) => {
          counts[verdict]++;
          const title = `FUZZ_SEED=${SEED + round}, program ${at}, ${step.name} on ${name}`;
          if (verdict === 'differs') differences.push(`${title}\n${account()}`);
        });
      }
    }
    await annotate(`${PROGRAMS * FACTOR} programs: ${JSON.stringify(counts)}`);
    expect(differences.slice(0, 5).join('\n\n')).toBe('');
    // Refusing is no way to pass.
    const { equal, refused, spared, unsupported } = counts;
    expect(refused / equal).toBeLessThan(0.35);
    expect((spared + unsupported) / equal).toBeLessThan(0.02);
  },
);
