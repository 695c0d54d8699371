import spawn from 'cross-spawn';
import { CliError } from './cli-error.ts';

const byPnpm = () => /^pnpm\/(1[2-9]|[2-9]\d)\./.test(process.env.npm_config_user_agent ?? '');

/** How this user starts pnpm, for advice. */
export const pnpmName = () =>
  byPnpm() && !process.env.npm_execpath?.includes('_npx') ? 'pnpm' : 'npx --yes pnpm@12';

/** Runs the pnpm that started this process, or else one that npx fetches. */
export function pnpm(cwd: string, args: string[], quiet = false): void {
  if (byPnpm()) runTool(cwd, process.env.npm_execpath ?? 'pnpm', args, quiet, 'pnpm');
  else runTool(cwd, 'npx', ['--yes', 'pnpm@12', ...args], quiet);
}

/** pnpm would otherwise refuse to change the lockfile wherever `CI` is set. */
export const install = (cwd: string) =>
  pnpm(cwd, ['install', '--no-frozen-lockfile', '--prefer-offline'], true);

/** A quiet tool's output is shown only if it fails. */
export function runTool(cwd: string, file: string, args: string[], quiet = false, name = file) {
  const { status, error, stdout, stderr } = spawn.sync(file, args, {
    cwd,
    stdio: quiet ? ['ignore', 'pipe', 'pipe'] : 'inherit',
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  });
  if (status === 0) return;
  const output = [stdout, stderr, error?.message].filter(Boolean).join('\n').trim();
  const message = `"${[name, ...args].join(' ')}" failed in ${cwd}.`;
  throw new CliError('MX_TOOL_FAILED', output ? `${message}\n${output}` : message);
}
