import preset from '@maxiter/presets/vitest';

export default { ...preset, test: { ...preset.test, globalSetup: 'test/seaweedfs.ts' } };
