// This folder is the same in @maxiter/http and @maxiter/ai, which may not import each other.
import { createRequire } from 'node:module';
import { Environment, injectable, Logger } from '@maxiter/core';
import type * as Undici from 'undici';
import { proxiesOf, type Proxy } from './proxies.ts';

type Options = Undici.Dispatcher.DispatchOptions;

/** Written so that it also resolves in a project with the DOM's `RequestInit`, which has none. */
type Dispatching = NonNullable<(RequestInit & { dispatcher?: unknown })['dispatcher']>;

/** How the requests of one call are sent. */
export interface Sending {
  /** The longest silence before the headers. With 0, only the call's signal ends it. */
  headersTimeout: number;
  /** The longest silence within the body. */
  bodyTimeout: number;
  /** Whether a header may go to an origin, which after a redirect is not the first one. */
  passes?(header: string, to: URL): boolean;
}

/** A failure on a way that leads through a proxy. */
export class ProxyFailure extends Error {
  readonly variable: string;
  readonly code: string;

  constructor({ variable }: Proxy, { code, message }: { code: string; message: string }) {
    // undici's code for a proxy's refusal says nothing, while its message has the status.
    const status = /^Proxy .*\((\d{3})\)/.exec(message)?.[1];
    super(`${status ?? code} through the proxy in ${variable}`);
    this.variable = variable;
    this.code = code;
  }
}

/** The process's own, which the app may have replaced with `setGlobalDispatcher`. */
const direct = (): Undici.Dispatcher & { isMockActive?: boolean } =>
  Reflect.get(globalThis, Symbol.for('undici.globalDispatcher.1'));

/** Node's fetch, but through the environment's proxies and without its own limit of 300 seconds. */
@injectable()
export class Network {
  readonly #proxyOf: ReturnType<typeof proxiesOf>;
  readonly #agents = new Map<string, Undici.Dispatcher>();

  constructor(environment: Environment, logger: Logger) {
    this.#proxyOf = proxiesOf(environment, logger);
  }

  async fetch(input: string | URL | Request, init: RequestInit, sending: Sending) {
    try {
      return await fetch(input, { ...init, dispatcher: this.dispatcher(sending) });
    } catch (error) {
      let cause = Object(error instanceof TypeError && error.cause);
      while (cause.cause instanceof Error) cause = cause.cause;
      const url = URL.parse(input instanceof Request ? input.url : String(input));
      const proxy = typeof cause.code === 'string' && url && this.#proxyOf(url);
      if (!proxy) throw error;
      throw new TypeError('fetch failed', { cause: new ProxyFailure(proxy, cause) });
    }
  }

  /** For fetch and `WebSocket`, which use no more of a dispatcher than this. */
  dispatcher({ passes, ...timeouts }: Sending): Dispatching {
    return {
      get isMockActive() {
        return direct().isMockActive;
      },
      dispatch: (options: Options, handler: Undici.Dispatcher.DispatchHandler) => {
        const url = new URL(options.origin!);
        const headers = passes
          ? Object.fromEntries(
              Object.entries(options.headers ?? {}).filter(([name]) => passes(name, url)),
            )
          : options.headers;
        const agent = this.#agentOf(url, Boolean(options.upgrade));
        return agent.dispatch({ ...options, ...timeouts, headers }, handler);
      },
    } as never;
  }

  /** Plain HTTP is not tunnelled, since most proxies allow CONNECT only to port 443. */
  #agentOf(url: URL, proxyTunnel: boolean): Undici.Dispatcher {
    const proxy = this.#proxyOf(url);
    if (!proxy) return direct();
    const key = `${proxy.variable} ${proxyTunnel}`;
    if (!this.#agents.has(key)) {
      // Loaded here so that an app without a proxy never pays for it.
      const { ProxyAgent }: typeof Undici = createRequire(import.meta.url)('undici');
      const { origin: uri, authorization: token } = proxy;
      this.#agents.set(key, new ProxyAgent({ uri, token, proxyTunnel }));
    }
    return this.#agents.get(key)!;
  }
}
