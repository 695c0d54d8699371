export { pooled as default } from '@maxiter/presets/vitest';
