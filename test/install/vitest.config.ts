import { defineConfig } from 'vitest/config';
import { COMMON } from '../../vitest.config.ts';

// Apart from `npm test`, since these take long and need npm's registry.
export default defineConfig({
  test: { ...COMMON, include: ['test/install/*.test.ts'] },
});
