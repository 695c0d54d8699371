import { CliError } from './cli-error.ts';
import { runProgram } from './program.ts';

// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await runProgram(process.argv.slice(2));
} catch (error) {
  const { code, message, syscall } = Object(error) as NodeJS.ErrnoException;
  if (code === 'MX_BOOT' || syscall) console.error(message);
  else console.error(String(code).startsWith('MX_') ? `[${code}] ${message}` : error);
  process.exitCode = error instanceof CliError ? error.exitCode : 1;
}
