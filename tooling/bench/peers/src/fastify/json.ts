import { executionAsyncResource } from 'node:async_hooks';
import Fastify from 'fastify';
import { announce, LOOPBACK } from '../../../dist/servers/announce.js';
import { Greetings, Visit } from '../plain-services.ts';

interface Named {
  Params: { name: string };
}

const Greeting = {
  type: 'object',
  properties: { message: { type: 'string' }, language: { type: 'string' } },
};
const Visited = { type: 'object', properties: { greeting: Greeting, calls: { type: 'integer' } } };

// What the router's keep-ticks-fast.ts does, to show how much of a lead comes from that alone.
if (process.argv.includes('--keep-tick')) {
  process.nextTick(() => Object.assign(globalThis, { keptTick: executionAsyncResource() }));
}

const greetings = new Greetings();
const app = Fastify();

app.get<Named>('/greetings/:name', { schema: { response: { 200: Greeting } } }, (request) =>
  greetings.for(request.params.name),
);
app.get<Named>('/visits/:name', { schema: { response: { 200: Visited } } }, (request) =>
  new Visit(greetings).greet(request.params.name),
);

announce(await app.listen(LOOPBACK));
