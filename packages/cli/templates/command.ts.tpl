import { command, Output } from '@maxiter/core';
import { z } from 'zod';

const Options = z.object({ name: z.string().default('world').describe('Whom to greet') });

@command({ description: '{%= name.title %}', input: Options, examples: ['--name Ada'] })
export class {%= name.pascal %}Command {
  constructor(private readonly output: Output) {}

  async run({ name }: z.infer<typeof Options>) {
    this.output.line(`Hello, ${name}`);
  }
}
