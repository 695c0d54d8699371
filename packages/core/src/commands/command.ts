import type { Context } from '@maxiter/router';
import type { Schema } from '@maxiter/router/internal';
import type { StandardSchemaV1 } from '@standard-schema/spec';

/** A class whose `run` is a command. A number that it returns is the exit code. */
export type CommandClass<Input = never> = new (...args: never[]) => {
  run: (input: Input, ctx: Context) => unknown;
};

/** How a command is called. */
export interface CommandOptions<Input extends Schema | undefined = Schema | undefined> {
  /** One line for the help. */
  description?: string;
  /** Each field is an option: `dryRun` is `--dry-run`. */
  input?: Input;
  /** The fields that are given by position instead. */
  args?: readonly string[];
  /** Also callable without the instance's name before it; then it runs for each instance. */
  topLevel?: boolean;
}

/** Where commands print. */
export abstract class Output {
  abstract line(text: string): void;
  /** To standard error. */
  abstract error(text: string): void;
}

const COMMAND = 'maxiter:command';

/** Describes a class that a module lists in `commands`. It needs no `@injectable()`. */
export function command<Input extends Schema | undefined = undefined>(
  options: CommandOptions<Input> = {},
) {
  type Given = Input extends Schema ? StandardSchemaV1.InferOutput<Input> : never;
  return (target: CommandClass<Given>): void => Reflect.defineMetadata(COMMAND, options, target);
}

export const optionsOf = (type: CommandClass): CommandOptions =>
  Reflect.getMetadata(COMMAND, type) ?? {};
