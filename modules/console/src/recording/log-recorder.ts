import {
  Environment,
  inject,
  injectable,
  type LogEntry,
  ModuleConfig,
  Monitor,
} from '@maxiter/core';
import { type Config, records } from '../config.ts';
import { asJson, clip, matches } from '../wording.ts';

/** The least severe first. */
export const LEVELS = [
  'debug',
  'info',
  'notice',
  'warn',
  'error',
  'critical',
  'alert',
  'emergency',
] as const satisfies LogEntry['level'][];

export interface Line {
  level: LogEntry['level'];
  at: Date;
  message: string;
  instance: string;
  requestId: string;
  /** The other fields, and an error's stack. */
  details: string;
}

export interface LogFilter {
  /** This one and all above it. */
  level?: LogEntry['level'];
  search?: string;
  requestId?: string;
}

/** Keeps the latest log entries, as the logger has redacted them. */
@injectable()
export class LogRecorder {
  readonly enabled: boolean;
  readonly #lines: Line[] = [];

  constructor(@inject(ModuleConfig) config: Config, environment: Environment, monitor: Monitor) {
    this.enabled = records(config, environment);
    if (!this.enabled) return;
    monitor.onLog((entry) => {
      if (isAccess(entry)) return;
      if (this.#lines.push(lineOf(entry)) > config.maxLogEntries) this.#lines.shift();
    });
  }

  /** Latest first. */
  find({ level = 'debug', search = '', requestId }: LogFilter = {}): Line[] {
    return this.#lines
      .filter((line) => LEVELS.indexOf(line.level) >= LEVELS.indexOf(level))
      .filter((line) => requestId === undefined || line.requestId === requestId)
      .filter((line) => matches(search, line.message, line.instance, line.requestId, line.details))
      .reverse();
  }
}

/** The access log repeats the requests panel, with whole paths and the console's own among them. */
const isAccess = ({ http, instance }: LogEntry) => !instance && 'durationMs' in Object(http);

function lineOf({ level, time, msg, instance, requestId, ...fields }: LogEntry): Line {
  const { stack, ...error } = Object(fields.err);
  const hasStack = typeof stack === 'string';
  const rest = hasStack ? { ...fields, err: error } : fields;
  const parts = [hasStack && stack, Object.keys(rest).length > 0 && asJson(rest)];
  return {
    level,
    at: new Date(time),
    message: clip(msg, 1000),
    instance: typeof instance === 'string' ? clip(instance, 200) : '',
    requestId: typeof requestId === 'string' ? clip(requestId, 200) : '',
    details: clip(parts.filter(Boolean).join('\n\n'), 8000),
  };
}
