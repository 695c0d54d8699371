import type { Outcome } from './balancer.ts';

/** How the requests that began in one phase ended. `failed` is an answer of 400 or above. */
export class Tally {
  answered = 0;
  failed = 0;
  dropped = 0;
  refused = 0;

  add(outcome: Outcome, expectedStatus?: number): void {
    if (typeof outcome === 'string') this[outcome]++;
    else if (outcome.status < 400 || outcome.status === expectedStatus) this.answered++;
    else this.failed++;
  }
}

/** What the site has told its clients, to be held against it afterwards. */
export class Ledger {
  /** The unique text of each acknowledged write. */
  readonly writes: string[] = [];
  /** For each acknowledged comment, the address that must be told of it. */
  readonly mails = new Map<string, string>();
  readonly posts: { id: number; slug: string; authorEmail: string }[] = [];
  readonly listIds: number[] = [];
  readonly leaks: string[] = [];
  /** Answers that held the asker's own private data, which shows that a leak would be seen. */
  personalAnswers = 0;
  tally = new Tally();
  #serial = 0;

  uniqueText(prefix: string): string {
    return `${prefix}-${++this.#serial}`;
  }
}
