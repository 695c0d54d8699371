import { Readable } from 'node:stream';
import {
  action,
  type Context,
  controller,
  createApp,
  defineApp,
  file,
  get,
  type InputOf,
  NotFoundError,
  post,
  requestScoped,
  view,
} from '@maxiter/core';
import { Database, database, sql } from '@maxiter/database';
import { z } from 'zod';
import { HOST } from '../sandbox.ts';
import { RECEIVE_TIMEOUT_MS } from './probe.ts';

const Id = z.object({ id: z.number().int() });
const Note = z.object({ text: z.string() });

@requestScoped()
class Visit {
  readonly seen: number[] = [];
}

@requestScoped()
@controller()
class ProbeController {
  constructor(
    private readonly visit: Visit,
    private readonly db: Database,
  ) {}

  @get('/scoped/:id', { input: Id })
  scoped({ id }: InputOf<typeof Id>) {
    return { calls: this.visit.seen.push(id) };
  }

  @get('/page/:id', { input: Id })
  page({ id }: InputOf<typeof Id>) {
    return view('page', { id });
  }

  @action({ input: Id })
  fragment({ id }: InputOf<typeof Id>) {
    return view('fragment', { id, calls: this.visit.seen.push(id) });
  }

  @get('/call/:id', { input: Id })
  async call({ id }: InputOf<typeof Id>, ctx: Context) {
    return (await ctx.call('probe.scoped', { id })).data;
  }

  @get('/query/:id', { input: Id })
  query({ id }: InputOf<typeof Id>) {
    return this.db.selectNoFrom(sql<number>`${id} + 1`.as('next')).execute();
  }

  @get('/missing/:id')
  missing() {
    throw new NotFoundError();
  }

  @get('/broken/:id', { input: Id })
  broken({ id }: InputOf<typeof Id>) {
    throw new Error(`Request ${id} fails on purpose.`);
  }

  @post('/notes', { input: Note })
  note({ text }: InputOf<typeof Note>) {
    return { length: text.length };
  }

  @get('/endless')
  endless() {
    const stream = new Readable({ read: () => stream.push(Buffer.alloc(65_536)) });
    downloads++;
    return file(stream.once('close', () => downloads--));
  }
}

let downloads = 0;

const app = await createApp(
  defineApp({
    root: new URL('../..', import.meta.url),
    imports: [database],
    modules: [database({ config: { url: ':memory:' } })],
    controllers: { probe: ProbeController },
    providers: [Visit],
    http: { receiveTimeoutMs: RECEIVE_TIMEOUT_MS },
  }),
);

process.on('message', () => {
  // The second collection takes what the first one's finalizers let go.
  gc!();
  gc!();
  const { heapUsed, external } = process.memoryUsage();
  process.send!({ bytes: heapUsed + external, downloads });
});
process.on('disconnect', () => process.exit());
process.send!(await app.listen({ host: HOST, port: 0 }));
