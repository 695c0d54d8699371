import { randomBytes } from 'node:crypto';
import { CliError, usageError } from './cli-error.ts';
import type { App } from './project.ts';
import { decode } from './text-file.ts';

const MOST_BYTES = 65_536;

export function printKey(): void {
  console.log(randomBytes(32).toString('base64url'));
}

export async function printHash(app: App): Promise<void> {
  const { loadCore } = await import('./run/load-app.ts');
  const { hashSecret } = await loadCore(app);
  const secret = process.stdin.isTTY ? await ask() : await readInput();
  if (!secret.trim()) throw usageError('The secret is empty. Type one, or pipe it in.');
  console.log(await hashSecret(secret));
}

async function ask(): Promise<string> {
  const { isCancel, password } = await import('@clack/prompts');
  const once = async (message: string) => {
    const answer = await password({ message, output: process.stderr });
    if (isCancel(answer)) throw new CliError('MX_CANCELLED', 'Cancelled.', 130);
    return answer as string;
  };
  const secret = await once('Password or key');
  if ((await once('The same again')) !== secret) throw usageError('The two differ. Try again.');
  return secret;
}

async function readInput(): Promise<string> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of process.stdin) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length > MOST_BYTES) throw usageError('A secret has 64 KiB at most.');
  }
  return decode(bytes, 'The secret').text;
}
