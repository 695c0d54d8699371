import { BenchError } from './bench-error.ts';
import { coldStart } from './methods/cold-start.ts';
import { jobRun } from './methods/job-run.ts';
import { underLoad } from './methods/under-load.ts';
import type { Contender, Workload } from './workload.ts';

const maxiter = (server: string): Contender => ({
  name: 'Maxiter',
  command: [`dist/servers/${server}.js`],
});

const withDefaults = (server: string): Contender => ({
  name: 'Maxiter with its defaults (headers, CSP, ETag)',
  command: [`dist/servers/${server}.js`, '--defaults'],
});

const peer = (name: string, server: string, targets: Contender['targets'] = {}): Contender => ({
  name,
  command: [`peers/dist/${server}.js`],
  targets,
});

const fastifyWithKeptTick: Contender = {
  name: 'bare Fastify with Maxiter’s `nextTick` remedy',
  command: ['peers/dist/fastify/json.js', '--keep-tick'],
};

/** Maxiter at ten times the size, against itself. */
const tenfold = (
  server: string,
  names: [string, string],
  targets: Contender['targets'],
): Contender[] => [
  { name: names[0], command: [`dist/servers/${server}.js`, '--scale', '10'] },
  { name: names[1], command: [`dist/servers/${server}.js`], targets },
];

const LINEAR = 1 / 10;
const FLAT = 0.9;
const LAST_ROUTE = { path: '/feature100/7/history', type: 'application/json' };
const MODULES: [string, string] = ['1,000 modules, 10,000 routes', '100 modules, 1,000 routes'];

export const workloads: readonly Workload[] = [
  {
    name: 'json',
    title: 'Small JSON through a controller and an injected service',
    method: underLoad({ path: '/greetings/ada', type: 'application/json' }),
    contenders: [
      maxiter('json'),
      peer('bare Fastify', 'fastify/json', { rate: 0.9 }),
      fastifyWithKeptTick,
      peer('NestJS', 'nest/json', { rate: 1.3 }),
      peer('Hono', 'hono/json'),
      peer('AdonisJS', 'adonis/json'),
      withDefaults('json'),
    ],
  },
  {
    name: 'scoped',
    title: 'Small JSON through a request-scoped service',
    method: underLoad({ path: '/visits/ada', type: 'application/json' }),
    contenders: [
      maxiter('json'),
      peer('bare Fastify', 'fastify/json', { rate: 0.85 }),
      fastifyWithKeptTick,
      peer('NestJS, request scope', 'nest/json', { rate: 2.5 }),
      peer('Hono', 'hono/json'),
      peer('AdonisJS', 'adonis/json'),
      withDefaults('json'),
    ],
  },
  {
    name: 'page',
    title: 'A page of 20 SQLite rows in a layout',
    method: underLoad({ path: '/posts', type: 'text/html' }),
    contenders: [
      maxiter('page'),
      peer('Fastify + Kysely + Eta', 'fastify/page', { rate: 1.2 }),
      withDefaults('page'),
    ],
  },
  {
    name: 'embeds',
    title: 'A page of 10 embedded actions',
    method: underLoad({ path: '/', type: 'text/html' }),
    contenders: [
      maxiter('embeds'),
      peer('Hono `app.request`', 'hono/embeds', { rate: 2.5 }),
      peer('Fastify `inject`', 'fastify/embeds-inject', { rate: 8 }),
      peer('Fastify + Eta, views inline', 'fastify/embeds-inline', { rate: 0.5 }),
      withDefaults('embeds'),
    ],
  },
  {
    name: 'jobs',
    title: '20,000 empty jobs on SQLite',
    method: jobRun(),
    contenders: [maxiter('jobs'), peer('plainjob', 'jobs/plainjob', { added: 0.7, drained: 2 })],
  },
  {
    name: 'bullmq',
    title: '20,000 empty jobs on Redis',
    method: jobRun({ onRedis: true }),
    contenders: [
      maxiter('jobs'),
      peer('plain BullMQ', 'jobs/bullmq', { added: 0.9, drained: 0.9 }),
    ],
  },
  {
    name: 'boot',
    title: 'Boot with 100 modules of 10 routes',
    method: coldStart(LAST_ROUTE),
    contenders: [
      maxiter('boot'),
      peer('NestJS', 'nest/boot', { time: 1, memory: 1 }),
      peer('bare Fastify', 'fastify/boot'),
    ],
  },
  {
    name: 'more-modules',
    title: 'Boot with ten times the modules and routes',
    method: coldStart(LAST_ROUTE),
    contenders: tenfold('boot', MODULES, { time: 10, memory: 10 }),
  },
  {
    name: 'more-routes',
    title: 'One request among ten times the modules and routes',
    method: underLoad(LAST_ROUTE),
    contenders: tenfold('boot', MODULES, { rate: FLAT }),
  },
  {
    name: 'more-embeds',
    title: 'Ten times the embeds',
    method: underLoad({ path: '/', type: 'text/html' }, { sameBody: false }),
    contenders: tenfold('embeds', ['100 embeds', '10 embeds'], { rate: LINEAR }),
  },
  {
    name: 'more-rows',
    title: 'Ten times the rows',
    method: underLoad({ path: '/posts', type: 'text/html' }, { sameBody: false }),
    contenders: tenfold('page', ['200 rows', '20 rows'], { rate: LINEAR }),
  },
  {
    name: 'more-jobs',
    title: '20,000 jobs among ten times as many that wait',
    method: jobRun(),
    contenders: [
      { name: '200,000 more wait', command: ['dist/servers/jobs.js', '--backlog', '200000'] },
      {
        name: '20,000 more wait',
        command: ['dist/servers/jobs.js', '--backlog', '20000'],
        targets: { added: FLAT, drained: FLAT },
      },
    ],
  },
];

export function workloadNamed(name: string): Workload {
  const found = workloads.find((workload) => workload.name === name);
  if (found) return found;
  const names = workloads.map((workload) => workload.name).join(', ');
  throw new BenchError(`There is no workload "${name}". Choose from ${names}.`);
}
