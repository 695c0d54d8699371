import { Instance, injectable, Logger, Tree } from '@maxiter/core';
import { type Tool, wrapLanguageModel } from 'ai';
import { actionTool, type ToolOptions } from './action-tool.ts';
import { Defaults } from './config.ts';
import { AiError } from './error.ts';
import { fakeModel } from './fake-models.ts';
import type { Kind, Models } from './models.ts';
import { type ClientOptions, withClient } from './provider-client.ts';
import { Registry } from './registry.ts';
import { supervise } from './supervise.ts';

/**
 * Gives models for the functions of the AI SDK. A name is a key of `models` in the config, or
 * `provider:model`; without one, it is this instance's default of that kind.
 */
export abstract class Ai {
  /** For `generateText`, `streamText` and agents. */
  abstract language(name?: string): Models['language'];
  /** For `embed` and `embedMany`. */
  abstract embedding(name?: string): Models['embedding'];
  /** For `generateImage`. */
  abstract image(name?: string): Models['image'];
  /** For `generateSpeech`. */
  abstract speech(name?: string): Models['speech'];
  /** For `transcribe`. */
  abstract transcription(name?: string): Models['transcription'];
  /** An action as a tool. It runs as a sub-request, so through its own guards and validation. */
  abstract tool(action: string, options: ToolOptions): Tool<Record<string, unknown>, unknown>;
  /** Runs work with a provider's own client, such as `OpenAI`, set up from the config. */
  abstract withClient<Client, Result>(
    provider: string,
    client: new (options: ClientOptions) => Client,
    work: (client: Client) => Result,
  ): Promise<Awaited<Result>>;
}

@injectable()
export class InstanceAi extends Ai {
  readonly #own: Defaults;

  constructor(
    private readonly registry: Registry,
    private readonly instance: Instance,
    private readonly logger: Logger,
    private readonly tree: Tree,
  ) {
    super();
    this.#own = Defaults.parse(instance.declared('ai') ?? {});
  }

  language(name?: string): Models['language'] {
    return this.#model('language', name);
  }

  embedding(name?: string): Models['embedding'] {
    return this.#model('embedding', name);
  }

  image(name?: string): Models['image'] {
    return this.#model('image', name);
  }

  speech(name?: string): Models['speech'] {
    return this.#model('speech', name);
  }

  transcription(name?: string): Models['transcription'] {
    return this.#model('transcription', name);
  }

  tool(action: string, options: ToolOptions): Tool<Record<string, unknown>, unknown> {
    return actionTool(action, options, this.instance, this.tree, this.logger);
  }

  async withClient<Client, Result>(
    provider: string,
    client: new (options: ClientOptions) => Client,
    work: (client: Client) => Result,
  ): Promise<Awaited<Result>> {
    return await withClient(this.registry, provider, (options) => work(new client(options)));
  }

  #model<Wanted extends Kind>(kind: Wanted, given?: string): Models[Wanted] {
    const { config, fake } = this.registry;
    const name = given ?? this.#own[kind] ?? config.defaults[kind];
    if (name === undefined) {
      throw new AiError(
        'MX_AI_MODEL',
        `"${this.instance.name}" has no default ${kind} model. Name one, or set defaults.${kind} in the config of "${this.registry.name}".`,
      );
    }
    const entry = this.registry.find(name);
    const real = entry.provider.model(kind, entry.id);
    let model = fake ? fakeModel(fake, kind, entry) : real!;
    if (kind === 'language') {
      // This brings a provider for an earlier SDK to today's stream parts and usage.
      model = wrapLanguageModel({ model: model as Models['language'], middleware: [] });
    }
    const layers = [config.defaults, entry.settings, this.#own];
    const { registry, logger } = this;
    return supervise(model, { kind, entry, layers, registry, logger }) as Models[Wanted];
  }
}
