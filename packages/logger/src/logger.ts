/** Writes one entry. Fields, or an error, may come before or after the message. */
export interface LogMethod {
  (message: string, fields?: object): void;
  (fields: object, message?: string): void;
}

/** Structured logging. An injected one names its instance and the running request. */
export abstract class Logger {
  abstract readonly debug: LogMethod;
  abstract readonly info: LogMethod;
  abstract readonly warn: LogMethod;
  abstract readonly error: LogMethod;
  abstract readonly fatal: LogMethod;

  /** Whether entries of this level are written, for fields that are costly to gather. */
  abstract isEnabled(level: Level): boolean;

  /** A logger that adds these fields to every entry. */
  abstract child(fields: object): Logger;
}

export type Level = 'debug' | 'info' | 'warn' | 'error' | 'fatal';
