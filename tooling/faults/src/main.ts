import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { type Check, note, toMarkdown } from './check.ts';
import { checkClients } from './clients.ts';
import { checkCrashes, type Setup, SETUPS } from './crashes/run.ts';
import { checkHeap } from './heap.ts';
import { checkInputs } from './inputs/run.ts';
import { Sandbox } from './sandbox.ts';

type Part = [name: string, run: (sandbox: Sandbox) => Promise<Check[]>];

const PART_TIMEOUT_MS = 600_000;
const USAGE = `Usage: pnpm faults [--crashes] [--on ${Object.keys(SETUPS).join('|')}] [--inputs] [--heap] [--clients]. Without a flag: --crashes.`;

function chosenParts(): Part[] {
  try {
    const flag = { type: 'boolean' } as const;
    const on = { type: 'string', multiple: true } as const;
    const { values } = parseArgs({
      options: { crashes: flag, on, inputs: flag, heap: flag, clients: flag },
    });
    const others = Object.entries({
      inputs: checkInputs,
      heap: checkHeap,
      clients: checkClients,
    }).filter(([name]) => name in values);
    const setups = values.on ?? (values.crashes || others.length === 0 ? Object.keys(SETUPS) : []);
    if (!setups.every((name) => Object.hasOwn(SETUPS, name))) throw new Error(USAGE);
    return [
      ...setups.map((name): Part => [`on ${name}`, (box) => checkCrashes(box, name as Setup)]),
      ...others,
    ];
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
for (const [part, run] of parts) {
  if (aborted) break;
  const timer = setTimeout(() => abort(`--${part} ran out of time`, 2), PART_TIMEOUT_MS);
  sandbox = new Sandbox();
  checks.push(...(await run(sandbox)));
  await sandbox.close();
  clearTimeout(timer);
}
if (!aborted) {
  const machine = `${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.version}`;
  console.log(`${toMarkdown(checks)}\n\n${machine}, ${process.uptime().toFixed(0)} s.`);
  process.exit(checks.every(({ holds }) => holds) ? 0 : 1);
}
