import type { Context } from '@maxiter/router';
import { defineModule } from './modules/definition.ts';

/** Runs work later, for modules that cannot depend on a particular queue. */
export abstract class Background {
  /**
   * Names a piece of work of the injecting instance, and gives a function that asks for it. Call
   * it while the app boots. The payload is stored, so it must be plain data; the work runs at
   * least once.
   */
  abstract define<Payload>(
    name: string,
    run: (payload: Payload, ctx: Context) => unknown,
    options?: { retries?: number },
  ): (payload: Payload) => Promise<void>;
}

/** Import this to be given `Background` by whichever mounted module implements it. */
export const background = defineModule({ name: 'background', exports: [Background] });
