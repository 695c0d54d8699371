import { Logger } from '@maxiter/core';
import { job } from '@maxiter/queue';
import { z } from 'zod';

const Payload = z.object({ id: z.number().int() });

/** Inject `Queue`, and add it with `queue.add({%= name.pascal %}, { id })`. It may run more than once. */
@job({ input: Payload, retries: 3 })
export class {%= name.pascal %} {
  constructor(private readonly logger: Logger) {}

  async run({ id }: z.infer<typeof Payload>) {
    this.logger.info({ id }, '{%= name.title %}');
  }
}
