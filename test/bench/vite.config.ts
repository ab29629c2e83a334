// The benchmark is bundled and run by Node alone, as the product is. Under tsx the coders are a tenth slower or more:
// it names every closure as it is made, and its loader detaches a buffer, after which V8 checks every typed array.
import { defineConfig } from 'vite';

export default defineConfig({
  logLevel: 'error',
  build: {
    ssr: 'test/bench/run.ts',
    // Two folders down, as test/support is, which finds the checkout by that.
    outDir: 'node_modules/.huefax-bench',
    rolldownOptions: {
      output: { entryFileNames: '[name].mjs', chunkFileNames: '[name]-[hash].mjs', topLevelVar: false },
    },
  },
});
