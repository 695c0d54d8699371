import { defineConfig } from 'vitest/config';

/** A Vitest config under which the classes in test files have decorator metadata too. */
export default defineConfig({
  oxc: { decorator: { legacy: true, emitDecoratorMetadata: true } },
  test: { include: ['test/**/*.test.ts'], testTimeout: 30_000, hookTimeout: 60_000 },
});
