// For @maxiter/ai alone, which needs this package's exact version. Not public API.
export { limitBody } from './limit-body.ts';
export { Network, type Sending } from './network.ts';
export { retryAfterMs } from './retry-after.ts';
