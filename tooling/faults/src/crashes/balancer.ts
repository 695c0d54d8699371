import { Agent, type IncomingHttpHeaders, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { HOST } from '../sandbox.ts';

export interface Call {
  path: string;
  headers: Record<string, string>;
  /** Makes it a POST. */
  json?: object;
  /** Runs once the request is accepted, and before its body is sent. */
  onAccepted?: () => Promise<void>;
  /** By default the processes take turns. */
  port?: number;
}

export interface Answer {
  status: number;
  headers: IncomingHttpHeaders;
  body: string;
}

/** `dropped`: a process accepted the request and gave no whole answer. `refused`: none accepted it. */
export type Outcome = Answer | 'dropped' | 'refused';

/**
 * Stands in for a proxy. Each request asks for `100 Continue`, which shows whether a process has
 * accepted it. Only one that was not accepted is offered to the next process.
 */
export class Balancer {
  readonly #agent = new Agent({ keepAlive: true });
  readonly #ports: number[];
  #turn = 0;

  constructor(ports: number[]) {
    this.#ports = ports;
  }

  async send(call: Call): Promise<Outcome> {
    const first = this.#turn++ % this.#ports.length;
    const inTurn = [...this.#ports.slice(first), ...this.#ports.slice(0, first)];
    for (const port of call.port ? [call.port] : inTurn) {
      const outcome = await this.#sendTo(port, call);
      if (outcome !== 'refused') return outcome;
    }
    return 'refused';
  }

  #sendTo(port: number, { path, headers, json, onAccepted }: Call): Promise<Outcome> {
    const body = json ? JSON.stringify(json) : '';
    const outgoing = request({
      host: HOST,
      port,
      path,
      method: json ? 'POST' : 'GET',
      agent: this.#agent,
      signal: AbortSignal.timeout(35_000),
      headers: {
        ...headers,
        ...(json && { 'content-type': 'application/json' }),
        'content-length': Buffer.byteLength(body),
        expect: '100-continue',
      },
    });
    return new Promise((resolve) => {
      let accepted = false;
      outgoing.on('error', () => resolve(accepted ? 'dropped' : 'refused'));
      outgoing.on('continue', async () => {
        accepted = true;
        await onAccepted?.();
        outgoing.end(body);
      });
      outgoing.on('response', (incoming) =>
        text(incoming).then(
          (whole) =>
            resolve({ status: incoming.statusCode!, headers: incoming.headers, body: whole }),
          () => resolve('dropped'),
        ),
      );
    });
  }
}
