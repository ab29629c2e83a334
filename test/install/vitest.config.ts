import { defineConfig } from 'vitest/config';
import usual from '../../vitest.config.ts';

// Apart from `npm test`, since these take long and need npm's registry.
export default defineConfig({
  test: { ...usual.test, include: ['test/install/*.test.ts'], exclude: [] },
});
