import { type Answer, ask, type Question, requireSameBody } from '../answers.ts';
import { alternate } from '../rounds.ts';
import { type Server, startServer } from '../server.ts';
import type { Method } from '../workload.ts';
import { runWrk } from '../wrk.ts';

/** Throughput and latency of warm servers that wrk asks the same thing as fast as they answer. */
export function underLoad(question: Question, { sameBody = true } = {}): Method {
  return {
    metrics: [
      { key: 'rate', heading: 'requests/s', decimals: 0, better: 'higher' },
      { key: 'p99', heading: 'p99, ms', decimals: 1 },
    ],

    async measure(contenders, settings) {
      await using running = new AsyncDisposableStack();
      const servers: Server[] = [];
      for (const contender of contenders) {
        servers.push(running.use(await startServer(contender, settings.cores?.server)));
      }
      const answers = new Map<Server, Answer>();
      for (const server of servers) {
        answers.set(server, await ask(server, question));
        if (sameBody) requireSameBody(answers.get(servers[0]!)!, answers.get(server)!);
      }

      const load = async (server: Server, seconds: number) => {
        const figures = await runWrk(server, question, { ...settings, seconds });
        // Besides checking the body again, this waits out the requests that wrk left behind.
        requireSameBody(answers.get(server)!, await ask(server, question));
        return figures;
      };
      if (settings.warmup > 0) {
        settings.progress('warm-up');
        for (const server of servers) await load(server, settings.warmup);
      }
      return await alternate(servers, settings, (server) => load(server, settings.seconds));
    },
  };
}
