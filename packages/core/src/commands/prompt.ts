import { BadRequestError, MaxiterError } from '@maxiter/router';

/**
 * Asks whoever runs a command. Without a terminal the answer is the `fallback`, and without one
 * of those the command ends as wrongly called.
 */
export abstract class Prompt {
  abstract text(question: string, fallback?: string): Promise<string>;
  /** What is typed is not shown. */
  abstract secret(question: string): Promise<string>;
  abstract confirm(question: string, fallback?: boolean): Promise<boolean>;
  abstract select<Choice extends string>(
    question: string,
    choices: readonly Choice[],
    fallback?: NoInfer<Choice>,
  ): Promise<Choice>;
}

type Clack = typeof import('@clack/prompts');

async function ask<Answer>(
  question: string,
  fallback: Answer | undefined,
  show: (clack: Clack, common: { message: string; output: NodeJS.WriteStream }) => Promise<unknown>,
): Promise<Answer> {
  if (!process.stdin.isTTY || !process.stderr.isTTY) {
    if (fallback !== undefined) return fallback;
    throw new BadRequestError(`There is no terminal to ask: ${question}`);
  }
  const clack = await import('@clack/prompts');
  const answer = await show(clack, { message: question, output: process.stderr });
  if (clack.isCancel(answer)) throw new MaxiterError('MX_CANCELLED', 'Cancelled.');
  return answer as Answer;
}

export const terminalPrompt: Prompt = {
  text: (question, fallback) =>
    ask(question, fallback, (clack, common) =>
      clack.text({ ...common, placeholder: fallback, defaultValue: fallback ?? '' }),
    ),
  secret: (question) => ask<string>(question, undefined, (clack, common) => clack.password(common)),
  confirm: (question, fallback) =>
    ask(question, fallback, (clack, common) =>
      clack.confirm({ ...common, initialValue: fallback ?? false }),
    ),
  select: (question, choices, fallback) =>
    ask(question, fallback, (clack, common) =>
      clack.select<string>({
        ...common,
        options: choices.map((value) => ({ value })),
        initialValue: fallback,
      }),
    ),
};
