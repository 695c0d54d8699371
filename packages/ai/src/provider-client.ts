import { currentContext, HttpError, MaxiterError } from '@maxiter/core';
import { AiError } from './error.ts';
import { failureOf } from './failure.ts';
import type { Registry } from './registry.ts';

/** What the clients of OpenAI, Anthropic and Ollama are made with. Each reads its own part. */
export interface ClientOptions {
  apiKey: string;
  baseURL: string;
  defaultHeaders: Record<string, string>;
  maxRetries: number;
  host: string;
  headers: Record<string, string>;
  fetch: typeof fetch;
}

export async function withClient<Result>(
  registry: Registry,
  name: string,
  work: (options: ClientOptions) => Result,
): Promise<Awaited<Result>> {
  const provider = registry.provider(name);
  const { connection, type } = provider;
  const subject = `The provider "${name}"`;
  if (!connection) {
    throw new AiError(
      'MX_AI_UNSUPPORTED',
      `${subject} was made by the app, so its key and address are not known here. Make its client yourself.`,
    );
  }
  if (!registry.fake) provider.checkKey();

  const running = currentContext()?.signal;
  // Each client has its own errors, so a failure is known by what its last request met.
  let met: AiError | { status?: number; retryable?: boolean } | undefined;
  const request = async (input: string | URL | Request, init: RequestInit = {}) => {
    const url = new URL(input instanceof Request ? input.url : input);
    // OpenAI's client probes its fetch with a data: URL before an upload.
    if (url.protocol === 'data:') return fetch(input, init);
    met = undefined;
    try {
      if (url.pathname.includes('/fine_tuning/') && (type === 'anthropic' || type === 'ollama')) {
        throw new AiError('MX_AI_UNSUPPORTED', `${subject} has no fine-tuning. Use another.`);
      }
      const signal = AbortSignal.any([running, init.signal].filter((each) => !!each));
      const response = registry.fake
        ? registry.fake.respond(name, `${init.method ?? 'GET'} ${url.pathname}`, init.body)
        : await provider.wire!.fetch(input, { ...init, signal });
      if (!response.ok) met = { status: response.status };
      return response;
    } catch (error) {
      met = error instanceof AiError ? error : { retryable: true };
      // A client would try again after a throw.
      if (error instanceof AiError || running?.aborted) return new Response('{}', { status: 400 });
      throw error;
    }
  };

  const { apiKey, baseURL, headers = {} } = connection;
  const host = baseURL.replace(/\/v1$/, '');
  try {
    return await work({
      // With none, OpenAI's client would send the OPENAI_API_KEY of the process.
      apiKey: apiKey ?? 'none',
      baseURL: type === 'anthropic' ? host : baseURL,
      defaultHeaders: headers,
      maxRetries: registry.config.retries,
      host,
      headers: { ...(apiKey && { authorization: `Bearer ${apiKey}` }), ...headers },
      fetch: request,
    });
  } catch (error) {
    running?.throwIfAborted();
    if (!met || error instanceof HttpError || error instanceof MaxiterError) throw error;
    throw met instanceof AiError ? met : failureOf(error, subject, provider, met);
  }
}
