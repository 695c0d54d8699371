import { floorViolations } from './floors.ts';
import { ROOT } from './workspace.ts';

const faults = floorViolations(ROOT);
console.log(faults.join('\n') || 'Every package imports only from the floors below it.');
process.exitCode = Math.min(faults.length, 1);
