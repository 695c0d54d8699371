import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Tests lie outside each package's tsconfig, so they are told about decorators here.
  oxc: { decorator: { legacy: true, emitDecoratorMetadata: true } },
  test: {
    include: ['test/**/*.test.ts'],
    env: { LOG_LEVEL: 'silent' },
    testTimeout: 30_000,
    hookTimeout: 60_000,
  },
});
