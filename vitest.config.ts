import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/install/**'],
    setupFiles: ['test/support/setup.ts'],
    // The default leaves a core idle, which is half of a small machine.
    maxWorkers: '100%',
    // Generous: these only end a hang. No test judges speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
