export { logAccess, type AccessEntry } from './access-log.ts';
export { createLogger, type LoggerOptions } from './create-logger.ts';
export { Logger, type LogMethod } from './logger.ts';
