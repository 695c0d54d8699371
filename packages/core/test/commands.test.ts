import { once } from 'node:events';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import {
  action,
  command,
  controller,
  defineModule,
  ForbiddenError,
  Instance,
  Output,
} from '../src/index.ts';
import { boot, problems } from './harness.ts';

const Options = z.object({
  file: z.string(),
  limit: z.number().default(5).describe('How many'),
  dryRun: z.boolean(),
  tag: z.array(z.string()),
});

@command({ description: 'Import posts', input: Options, args: ['file'] })
class Import {
  constructor(private output: Output) {}
  run(input, ctx) {
    this.output.line(JSON.stringify([ctx.instance, input]));
  }
}

@command({ topLevel: true })
class Sweep {
  constructor(
    private output: Output,
    private instance: Instance,
  ) {}
  run() {
    this.output.line(this.instance.name);
  }
}

const blog = defineModule({
  name: 'blog',
  commands: { import: Import, sweep: Sweep, 'sweep all': Sweep },
});
const twice = { modules: [blog(), blog({ as: 'news' })] };

describe('commands', () => {
  it('take arguments and options by their schema, under their instance’s name', async () => {
    const { app, out } = await boot(twice);
    expect(
      await app.run([
        'news',
        'import',
        'a.json',
        '--limit',
        '2',
        '--dry-run',
        '--tag=x',
        '--tag',
        'y',
      ]),
    ).toBe(0);
    await app.run(['blog', 'import', 'b.json']);
    expect(out.map((line) => JSON.parse(line))).toEqual([
      ['news', { file: 'a.json', limit: 2, dryRun: true, tag: ['x', 'y'] }],
      ['blog', { file: 'b.json', limit: 5, dryRun: false, tag: [] }],
    ]);
  });

  it('run for each instance when called at the top level', async () => {
    const { app, out } = await boot(twice);
    await app.run(['sweep']);
    await app.run(['news', 'sweep', 'all']);
    expect(out).toEqual(['blog', 'news', 'news']);
  });

  it.each([
    [['blog', 'import', 'a', '--limit', 'many'], 'limit: '],
    [['blog', 'import'], "missing required argument 'file'"],
    [['blog', 'imprt'], 'Did you mean import?'],
    [['blog', 'import', 'a', '--limt', '1'], 'Did you mean --limit?'],
    [['sweep', 'everything'], 'too many arguments'],
  ])('refuse %j with exit code 2', async (argv, message) => {
    const { app, errors } = await boot(twice);
    expect(await app.run(argv)).toBe(2);
    expect(errors.join()).toContain(message);
  });

  it('give 1 for a failure, and 0 for help', async () => {
    class Fail {
      run() {
        throw new Error('no disk');
      }
    }
    const { app, out, errors } = await boot({ ...twice, commands: { fail: Fail } });
    expect([await app.run(['fail']), await app.run(['blog', 'import', '--help'])]).toEqual([1, 0]);
    expect(errors[0]).toContain('no disk');
    expect(out[0]).toMatch(/Import posts[^]*--limit <value> +How many/);
  });

  it('are told to finish when the app closes', async () => {
    const began = Promise.withResolvers();
    class Work {
      async run(_, ctx) {
        began.resolve();
        await once(ctx.signal, 'abort');
        return 4;
      }
    }
    const { app } = await boot({ commands: { work: Work } });
    const running = app.run(['work']);
    await began.promise;
    await app.close();
    expect(await running).toBe(4);
  });

  it('cannot share a name across modules', async () => {
    const found = await problems({ modules: [blog()], commands: { sweep: Sweep } });
    expect(found).toMatchObject([{ code: 'MX_COMMAND_DUPLICATE' }]);
  });
});

describe('call', () => {
  const byKey = (ctx, next) => {
    if (!ctx.request.headers['x-key']) throw new ForbiddenError();
    return next();
  };
  @controller()
  class Posts {
    @action({ input: z.object({ pageSize: z.number().max(9), pinned: z.boolean() }) })
    list(input) {
      return input;
    }
    @action({ middleware: [byKey] })
    purge() {
      return 'purged';
    }
  }

  it('runs an action through its conversion, validation and guards', async () => {
    const { app, out, errors } = await boot({ controllers: { posts: Posts } });
    const codes = [
      await app.run(['call', 'posts.list', '--page-size', '3', '--pinned']),
      await app.run(['call', 'app:posts.list', '--pageSize=10']),
      await app.run(['call', 'posts.list', '--size', '1']),
      await app.run(['call', 'posts.purge']),
      await app.run(['call', 'posts.nothing']),
    ];
    expect(codes).toEqual([0, 2, 2, 1, 1]);
    expect(out).toEqual(['{"pageSize":3,"pinned":true}']);
    expect(errors.join('\n')).toMatch(
      /pageSize: Enter 9 or less[^]*no field --size[^]*403 Forbidden[^]*has no action/,
    );
  });
});
