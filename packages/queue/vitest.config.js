import { pooled } from '@maxiter/presets/vitest';

// Most of these tests wait for leases, servers and other processes, so more files than cores can run.
export default { ...pooled, test: { ...pooled.test, maxWorkers: 3 } };
