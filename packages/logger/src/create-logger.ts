import { createRequire } from 'node:module';
import { Writable } from 'node:stream';
import pino from 'pino';
import type { PinoPretty } from 'pino-pretty';
import { type Level, Logger, type LogMethod } from './logger.ts';
import { Redactor } from './redactor.ts';

/** How a logger writes. */
export interface LoggerOptions {
  /** The least level that is written: `debug`, `info` (default), `warn`, `error`, `fatal` or `silent`. */
  level?: string;
  /** One JSON object a line (default), or text for people. */
  format?: 'json' | 'pretty';
  /** Field names to hide, besides the usual names of secrets. */
  redact?: readonly string[];
  /** Receives each line. Standard output by default. */
  destination?: { write(line: string): unknown };
  /** Fields of the moment, such as a request id, asked for with each entry. */
  context?: () => object | undefined;
}

const LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'];
const SYNONYMS: Record<string, string> = { warning: 'warn', off: 'silent', none: 'silent' };

/** Makes a logger. Throws if the level is unknown. */
export function createLogger(options: LoggerOptions = {}): Logger {
  const asked = options.level?.trim().toLowerCase() || 'info';
  const level = SYNONYMS[asked] ?? asked;
  if (!LEVELS.includes(level)) {
    throw new RangeError(`"${options.level}" is no log level. Use one of ${LEVELS.join(', ')}.`);
  }
  const sink = pino(
    {
      level,
      base: undefined,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      // The redactor has already turned errors into fields.
      serializers: { err: (error: unknown) => error },
    },
    options.format === 'pretty' ? prettyStream(options.destination) : options.destination,
  );
  return new PinoLogger(sink, new Redactor(options.redact), options.context);
}

class PinoLogger extends Logger {
  readonly #sink: pino.Logger;
  readonly #redactor: Redactor;
  readonly #context: LoggerOptions['context'];

  readonly debug = this.#method('debug');
  readonly info = this.#method('info');
  readonly warn = this.#method('warn');
  readonly error = this.#method('error');
  readonly fatal = this.#method('fatal');

  constructor(sink: pino.Logger, redactor: Redactor, context: LoggerOptions['context']) {
    super();
    this.#sink = sink;
    this.#redactor = redactor;
    this.#context = context;
  }

  isEnabled(level: Level): boolean {
    return this.#sink.isLevelEnabled(level);
  }

  child(fields: object): Logger {
    const sink = this.#sink.child(this.#redactor.fields(fields));
    return new PinoLogger(sink, this.#redactor, this.#context);
  }

  #method(level: Level): LogMethod {
    return (first: string | object, second?: string | object) => {
      if (!this.isEnabled(level)) return;
      const [text, given] = typeof first === 'object' ? [second, first] : [first, second];
      const { fields, message } = split(given);
      const entry = this.#redactor.fields({ ...this.#context?.(), ...fields });
      // A field such as a user's `level` must not pass for the entry's own.
      for (const name of ['level', 'time', 'msg']) {
        if (!(name in entry)) continue;
        entry[`_${name}`] = entry[name];
        delete entry[name];
      }
      this.#sink[level](entry, this.#redactor.text(String(text ?? message)));
    };
  }
}

function split(given: unknown): { fields?: object; message: string } {
  if (given instanceof Error) return { fields: { err: given }, message: given.message };
  if (given === undefined || given === null) return { message: '' };
  const plain = typeof given === 'object' && !Array.isArray(given);
  return { fields: plain ? given : { value: given }, message: '' };
}

function prettyStream(destination: LoggerOptions['destination']): pino.DestinationStream {
  // Loaded here so that production never pays for it.
  const pretty: typeof PinoPretty = createRequire(import.meta.url)('pino-pretty');
  return pretty({
    sync: true,
    singleLine: true,
    translateTime: 'SYS:HH:MM:ss',
    ignore: 'instance,http',
    messageFormat: (entry, key) =>
      (entry.instance ? `[${String(entry.instance)}] ` : '') +
      String(entry[key] ?? '').replaceAll('\n', '\\n'),
    ...(destination && {
      colorize: false,
      destination: new Writable({
        write(chunk, _encoding, done) {
          destination.write(String(chunk));
          done();
        },
      }),
    }),
  });
}
