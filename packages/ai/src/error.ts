import { MaxiterError } from '@maxiter/core';

interface Facts {
  status?: number;
  retryable?: boolean;
  detail?: string;
}

/**
 * A model or a provider failed, or was asked for wrongly. It has no `cause`, because the SDK's
 * errors hold the whole prompt.
 */
export class AiError extends MaxiterError {
  /** The provider's HTTP status, if it gave one. */
  readonly status: number | undefined;
  /** Whether the same call may succeed later. */
  readonly retryable: boolean;
  readonly #detail: string | undefined;

  constructor(code: string, message: string, { status, retryable = false, detail }: Facts = {}) {
    super(code, message);
    this.status = status;
    this.retryable = retryable;
    this.#detail = detail;
  }

  /** The provider's own words. They may quote the prompt, so a log leaves this getter out. */
  get detail(): string | undefined {
    return this.#detail;
  }
}
