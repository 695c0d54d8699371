import preset from '@maxiter/presets/vitest';

// The providers' packages take longer to load than most test files take to run.
export default { ...preset, test: { ...preset.test, isolate: false } };
