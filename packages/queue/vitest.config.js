import preset from '@maxiter/presets/vitest';

// Most of these tests wait for leases, servers and other processes, so more files than cores can run.
export default { ...preset, test: { ...preset.test, maxWorkers: 3 } };
