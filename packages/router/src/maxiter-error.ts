/** A mistake in the program, as opposed to a refused request. The message says how to fix it. */
export class MaxiterError extends Error {
  /** Stable across releases, such as `MX_ACTION_NOT_FOUND`. */
  readonly code: string;

  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.name = new.target.name;
    this.code = code;
  }
}

/** One wiring mistake. */
export interface BootProblem {
  code: string;
  /** What is wrong. */
  message: string;
  /** What to do about it. */
  fix: string;
}

export type Report = (code: string, message: string, fix: string) => void;

/** The app is wired wrongly. Holds every mistake that was found. */
export class BootError extends MaxiterError {
  declare readonly problems: readonly BootProblem[];

  constructor(problems: readonly BootProblem[]) {
    const count = problems.length === 1 ? '1 problem' : `${problems.length} problems`;
    const list = problems.map(({ code, message, fix }) => `[${code}] ${message}\n  Fix: ${fix}`);
    super('MX_BOOT', `The app cannot start: ${count}.\n\n${list.join('\n\n')}\n`);
    // Not enumerable, or Node would print each problem a second time.
    Object.defineProperty(this, 'problems', { value: problems });
  }
}

/** Gathers mistakes so that a boot can report all of them at once. */
export class Problems {
  readonly #found = new Map<string, BootProblem>();

  readonly report: Report = (code, message, fix) => {
    this.#found.set(message, { code, message, fix });
  };

  /** Mistakes that an app may well be running with. */
  readonly warnings = new Map<string, BootProblem>();

  readonly warn: Report = (code, message, fix) => {
    this.warnings.set(message, { code, message, fix });
  };

  throwIfAny(): void {
    if (this.#found.size > 0) throw new BootError([...this.#found.values()]);
  }
}

/** `"a", "b"`, cut short where the list is long. */
export function listNames(names: Iterable<string>): string {
  const quoted = [...names].map((name) => `"${name}"`);
  return quoted.slice(0, 20).join(', ') + (quoted.length > 20 ? ', …' : '') || 'none';
}
