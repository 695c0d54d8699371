// For @maxiter/cli and @maxiter/testing alone, which need this package's exact version. Not public API.
// oxlint-disable-next-line import/no-unassigned-import
import 'reflect-metadata';

export { readTextFile } from '@maxiter/template/internal';
export { bootApp } from './app.ts';
export { errorText } from './commands/error-text.ts';
export { hashSecret } from './commands/guards.ts';
export { isModule, isMount } from './modules/definition.ts';
export { Wiring } from './wiring.ts';
