import { defineConfig, type TestUserConfig } from 'vitest/config';

export const COMMON = {
  setupFiles: ['test/support/setup.ts'],
  // The default leaves a core idle, which is half of a small machine.
  maxWorkers: '100%',
  // Generous: these only end a hang. No test judges speed.
  testTimeout: 120_000,
  hookTimeout: 120_000,
} satisfies TestUserConfig;

/** These change no module or global, so they share their processes, with the libraries loaded and the code warm. */
const SHARING = [
  'test/codec/**/*.test.ts',
  'test/main/{clean,colour,compose,document,export,import,sample,scan}/**/*.test.ts',
  'test/main/fax/{address-book,outbox,t30}/*.test.ts',
];

export default defineConfig({
  test: {
    projects: [
      { test: { ...COMMON, name: 'apart', include: ['test/**/*.test.ts'], exclude: ['test/install/**', ...SHARING] } },
      { test: { ...COMMON, name: 'sharing', include: SHARING, isolate: false } },
    ],
  },
});
