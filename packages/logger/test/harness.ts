import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { createLogger } from '../src/index.ts';

/** A logger that keeps its lines and closes with the test. */
export function capture(options = {}) {
  const lines = [];
  const logger = createLogger({ ...options, destination: { write: (line) => lines.push(line) } });
  onTestFinished(() => logger.close(0));
  return { logger, lines, last: () => JSON.parse(lines.at(-1)) };
}

export function captureStderr() {
  const lines = [];
  const spy = vi
    .spyOn(process.stderr, 'write')
    .mockImplementation((line) => !!lines.push(`${line}`));
  onTestFinished(() => spy.mockRestore());
  return lines;
}

export function folder() {
  const root = mkdtempSync(join(tmpdir(), 'maxiter-log-'));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  return root;
}

export const until = (holds) => vi.waitUntil(holds, { timeout: 20_000, interval: 5 });

/** Node's arguments for a program that has `createLogger`. */
export const program = (code) => [
  '--input-type=module',
  '--eval',
  `import { createLogger } from '${new URL('../src/index.ts', import.meta.url)}'; ${code}`,
];
