import { BenchError } from './bench-error.ts';
import { coldStart } from './methods/cold-start.ts';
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

export const workloads: readonly Workload[] = [
  {
    name: 'json',
    title: 'Small JSON through a controller and an injected service',
    method: underLoad({ path: '/greetings/ada', type: 'application/json' }),
    contenders: [
      maxiter('json'),
      peer('bare Fastify', 'fastify/json', { rate: 0.9 }),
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
    name: 'boot',
    title: 'Boot with 100 modules of 10 routes',
    method: coldStart({ path: '/feature100/7/history', type: 'application/json' }),
    contenders: [
      maxiter('boot'),
      peer('NestJS', 'nest/boot', { time: 1, memory: 1 }),
      peer('bare Fastify', 'fastify/boot'),
    ],
  },
];

export function workloadNamed(name: string): Workload {
  const found = workloads.find((workload) => workload.name === name);
  if (found) return found;
  const names = workloads.map((workload) => workload.name).join(', ');
  throw new BenchError(`There is no workload "${name}". Choose from ${names}.`);
}
