import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    // Generous: these only end a hang. No test judges speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
