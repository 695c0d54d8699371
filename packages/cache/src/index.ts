export { cachePage } from './cache-page.ts';
export { Cache } from './cache.ts';
export { cache } from './module.ts';
export type { CacheOptions } from './options.ts';
export { cacheTable } from './stores/table.ts';
