import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Check, count, note } from './check.ts';
import { startProbe } from './probe/probe.ts';
import type { Sandbox } from './sandbox.ts';

const REQUESTS = 1_000_000;
const WARM_UP = 100_000;
/** Less than one pointer for every third request. */
const ALLOWED_BYTES = 2 * 2 ** 20;

/** Each path ends in a new number, so that whatever is kept by URL or by value would pile up. */
const MIX = [
  { path: '/scoped/', share: 40, status: 200 },
  { path: '/page/', share: 20, status: 200 },
  { path: '/call/', share: 20, status: 200 },
  { path: '/query/', share: 14, status: 200 },
  { path: '/missing/', share: 2, status: 404 },
  { path: '/no-route/', share: 2, status: 404 },
  { path: '/scoped/x', share: 1, status: 422 },
  { path: '/broken/', share: 1, status: 500 },
];

const script = (first: number) => `
local paths = { ${MIX.flatMap(({ path, share }) => Array(share).fill(`"${path}"`)).join(', ')} }
local n = ${first}
function request()
  n = n + 1
  return wrk.format("GET", paths[n % #paths + 1] .. n)
end`;

const mebibytes = (bytes: number) => `${(bytes / 2 ** 20).toFixed(1)} MiB`;

/** Compares the heap after a warm-up with the heap after a million requests. */
export async function checkHeap(sandbox: Sandbox): Promise<Check[]> {
  const { origin, measure } = await startProbe(sandbox);
  for (const { path, status } of MIX) {
    const answer = await fetch(`${origin}${path}1`);
    if (answer.status !== status) throw new Error(`${path}1 gave ${answer.status}, not ${status}.`);
  }

  let sent = 0;
  async function loadUntil(total: number): Promise<number> {
    while (sent < total) sent += await runWrk(sandbox, origin, sent);
    const { bytes } = await measure();
    note(`${count(sent)} requests, ${mebibytes(bytes)}`);
    return bytes;
  }
  const first = await loadUntil(WARM_UP);
  const found = [`${mebibytes(first)} after ${count(sent)} requests`];
  let growth = 0;
  for (const total of [REQUESTS / 2, REQUESTS]) {
    const bytes = await loadUntil(total);
    growth = Math.max(growth, bytes - first);
    found.push(`${mebibytes(bytes)} after ${count(sent)}`);
  }
  const claim = `the heap grows by less than ${mebibytes(ALLOWED_BYTES)}`;
  return [{ claim, found: found.join(', '), holds: growth < ALLOWED_BYTES }];
}

/** Gives the number of requests that were answered. */
async function runWrk(sandbox: Sandbox, origin: string, first: number): Promise<number> {
  const [name, file] = [`wrk ${first}`, join(sandbox.folder, 'mix.lua')];
  writeFileSync(file, script(first));
  await once(sandbox.spawn(name, ['wrk', '-t1', '-c32', '-d3s', '-s', file, origin]), 'exit');
  const answered = Number(/(\d+) requests in/.exec(sandbox.log(name))?.[1]);
  if (!answered) throw new Error(`wrk got no answer:\n${sandbox.log(name)}`);
  return answered;
}
