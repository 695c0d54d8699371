import { HttpError } from '@maxiter/router';
import { convertFields, type Fields, fillUnsent, type Scope } from '@maxiter/router/internal';
import { Command, CommanderError, Option } from 'commander';
import type { Runner } from '../runner.ts';
import { callAction } from './call-command.ts';
import type { CommandEntry, CommandTable } from './command-table.ts';
import type { Output } from './command.ts';
import { errorText } from './error-text.ts';

const USAGE_ERROR = 2;
const kebab = (name: string) => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

interface Parts {
  commands: CommandTable;
  root: Scope;
  runner: Runner;
  output: Output;
}

/** Runs one command line. Never rejects: gives 0, 1 for a failure, or 2 for a wrong call. */
export async function runCommandLine(
  argv: readonly string[],
  { commands, root, runner, output }: Parts,
): Promise<number> {
  let exitCode = 0;
  const program = new Command('app')
    .exitOverride()
    .enablePositionalOptions()
    .configureOutput({
      writeOut: (text) => output.line(text.trimEnd()),
      writeErr: (text) => output.error(text.trimEnd()),
    });
  program
    .command('call')
    .description('Run an action through its guards and validation')
    .argument('<action>', 'such as blog:posts.latest')
    .argument('[fields...]', 'its input, as --field value')
    .passThroughOptions()
    .action(async (name: string, words: string[]) => {
      exitCode = await callAction(root, runner, output, [name, ...words]);
    });
  for (const [name, entries] of commands.byName) {
    const command = name.split(' ').reduce(subCommand, program);
    const read = declare(command, entries[0]!);
    command.action(async () => {
      for (const entry of entries) exitCode ||= await run(entry, read(), runner);
    });
  }

  try {
    await program.parseAsync(argv, { from: 'user' });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode && USAGE_ERROR;
    output.error(errorText(error));
    return error instanceof HttpError && [400, 422].includes(error.status) ? USAGE_ERROR : 1;
  }
}

const subCommand = (parent: Command, word: string) =>
  parent.commands.find((each) => each.name() === word) ??
  parent.command(word).description(`The commands of ${word}`).enablePositionalOptions();

/** Declares a command's arguments and options, and gives a function that reads them back. */
function declare(command: Command, { options, input }: CommandEntry): () => Fields {
  const { args = [], description = '' } = options;
  const shape = input?.shape;
  command.description(description);
  for (const name of args) {
    const field = shape?.fields.get(name);
    const word = `${kebab(name)}${field?.types.has('array') ? '...' : ''}`;
    command.argument(shape?.required.has(name) ? `<${word}>` : `[${word}]`, field?.description);
  }
  const flags = [...(shape?.fields ?? [])]
    .filter(([name]) => !args.includes(name))
    .map(([name, field]) => {
      const isSwitch = field.types.has('boolean');
      const option = new Option(`--${kebab(name)}${isSwitch ? '' : ' <value>'}`, field.description);
      if (field.types.has('array'))
        option.argParser((value, list: string[] = []) => [...list, value]);
      command.addOption(option);
      if (isSwitch && !option.negate)
        command.addOption(new Option(`--no-${kebab(name)}`).hideHelp());
      return { name, option };
    });

  return () => {
    const given = [
      ...args.map((name, at) => [name, command.processedArgs[at]]),
      ...flags.map(({ name, option }) => {
        const value: unknown = command.getOptionValue(option.attributeName());
        return [name, option.negate ? !value : value];
      }),
    ];
    return Object.fromEntries(given.filter(([, value]) => value !== undefined));
  };
}

function run(
  { scope, key, input, binding }: CommandEntry,
  fields: Fields,
  runner: Runner,
): Promise<number> {
  return runner.outside(scope, `${scope.name}:${key}`, async (ctx) => {
    const shape = input?.shape;
    ctx.input = shape ? fillUnsent(convertFields(fields, shape, false), shape, false) : fields;
    const valid = input ? await input.validate(ctx.input, true) : {};
    const command = binding.get(ctx) as { run(input: unknown, ctx: unknown): unknown };
    const result = await command.run(valid, ctx);
    return Number.isInteger(result) ? (result as number) : 0;
  });
}
