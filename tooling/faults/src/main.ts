import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { type Check, note, toMarkdown } from './check.ts';
import { checkClients } from './clients.ts';
import { checkCrashes } from './crashes/run.ts';
import { checkHeap } from './heap.ts';
import { Sandbox } from './sandbox.ts';

const PARTS = { crashes: checkCrashes, heap: checkHeap, clients: checkClients };
const PART_TIMEOUT_MS = 360_000;
const USAGE = 'Usage: pnpm faults [--crashes] [--heap] [--clients]. Without a flag: --crashes.';

function chosenParts() {
  try {
    const flag = { type: 'boolean' } as const;
    const { values } = parseArgs({ options: { crashes: flag, heap: flag, clients: flag } });
    const names = Object.keys(values) as (keyof typeof PARTS)[];
    return names.length > 0 ? names : (['crashes'] as const);
  } catch {
    console.error(USAGE);
    return process.exit(2);
  }
}

const parts = chosenParts();
let sandbox: Sandbox | undefined;
let aborted = false;

async function abort(reason: string, code: number) {
  if (aborted) return;
  aborted = true;
  note(reason);
  await sandbox?.close();
  process.exit(code);
}

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  process.on(signal, () => abort(`${signal}: cleaning up`, 130));
}
process.on('uncaughtException', (error) => abort(error.message, 2));

const checks: Check[] = [];
for (const part of parts) {
  if (aborted) break;
  const timer = setTimeout(() => abort(`--${part} ran out of time`, 2), PART_TIMEOUT_MS);
  sandbox = new Sandbox();
  checks.push(...(await PARTS[part](sandbox)));
  await sandbox.close();
  clearTimeout(timer);
}
if (!aborted) {
  const machine = `${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.version}`;
  console.log(`${toMarkdown(checks)}\n\n${machine}, ${process.uptime().toFixed(0)} s.`);
  process.exit(checks.every(({ holds }) => holds) ? 0 : 1);
}
