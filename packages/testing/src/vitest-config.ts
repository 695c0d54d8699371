import type { ViteUserConfig } from 'vitest/config';

/** A Vitest config under which the classes in test files have decorator metadata too. */
const config: ViteUserConfig = {
  oxc: { decorator: { legacy: true, emitDecoratorMetadata: true } },
  test: { include: ['test/**/*.test.ts'], testTimeout: 30_000, hookTimeout: 60_000 },
};

export default config;
