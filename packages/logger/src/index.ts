export { logAccess, type AccessEntry } from './access-log.ts';
export type { AlertOptions } from './alerts/alert-options.ts';
export { createLogger, type RootLogger } from './create-logger.ts';
export { logOptionsFromEnv } from './from-env.ts';
export type { Level } from './levels.ts';
export { type LogEntry, Logger, type LogMethod } from './logger.ts';
export type { LoggerOptions } from './options.ts';
