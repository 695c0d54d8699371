import type { AlertOptions } from './alerts/alert-options.ts';
import type { LogEntry } from './logger.ts';

/** How a logger writes. */
export interface LoggerOptions {
  /**
   * The least level that is written, by name or number, or `silent`; `info` by default. Instances
   * may have their own: `warn,news=debug`.
   */
  level?: string | number;
  /** One JSON object a line (default), coloured text for a terminal, or lines of a `template`. */
  format?: 'json' | 'pretty' | 'text';
  /** Such as `{time} {level} [{name}] {message} {context}`. With it, the format is `text`. */
  template?: string;
  /** Field names to hide, besides the usual names of secrets. */
  redact?: readonly string[];
  /** Writes to a file instead of standard output. */
  file?: FileOptions;
  /** Receives each line, instead of the file or standard output. */
  destination?: { write(line: string): unknown };
  /** Receives each entry, instead of any line being written: the way to use another logger. */
  handler?: (entry: LogEntry) => unknown;
  /** Where severe entries are sent as well. */
  alerts?: readonly AlertOptions[];
  /** The folder that a relative `file.path` starts from. The working directory by default. */
  root?: string;
  /**
   * Fields of the moment, such as a request id, asked for with each entry. Its `address` and
   * `userAgent` are kept from `warn` up, and at any level for a template.
   */
  context?: () => object | undefined;
}

/** A log file, and how much of its past is kept. */
export interface FileOptions {
  path: string;
  /** The size at which it is set aside and a new one begun. 10 MiB by default. */
  maxBytes?: number;
  /** How many of those are kept. 10 by default. */
  keep?: number;
  /** Those last written longer ago than this are deleted too. */
  maxAgeMs?: number;
}
