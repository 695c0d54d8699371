import { BenchError } from './bench-error.ts';
import { findCores } from './cores.ts';
import { readFlags, USAGE } from './flags.ts';
import { preparePeers } from './peers.ts';
import { formatResult } from './report.ts';
import { describeSetup } from './setup.ts';
import { requireWrk } from './wrk.ts';

// Only the report goes to the standard output, so that it can be saved as it is.
const progressOf = (subject: string) => (text: string) => console.error(`${subject}: ${text}`);

async function main(): Promise<void> {
  const { help, chosen, ...counts } = readFlags(process.argv.slice(2));
  if (help) return console.log(USAGE);

  const wrkVersion = requireWrk();
  preparePeers(progressOf('peers'));
  const settings = { ...counts, cores: findCores() };
  const report = [describeSetup(settings, wrkVersion)];
  if (settings.rounds < 5) report.push('With fewer than five rounds, these figures are a sketch.');

  for (const workload of chosen) {
    const progress = progressOf(workload.name);
    const samples = await workload.method.measure(workload.contenders, { ...settings, progress });
    report.push(formatResult({ workload, samples }));
  }
  console.log(report.join('\n\n'));
}

try {
  await main();
} catch (error) {
  console.error(error instanceof BenchError ? error.message : error);
  process.exitCode = 1;
}
