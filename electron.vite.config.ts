import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'electron-vite';

// The oldest runtime that the tests drive is Electron 25.
const NODE_TARGET = 'node18';
const commonJs = { format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: '[name]-[hash].cjs' } as const;

export default defineConfig({
  main: {
    build: {
      target: NODE_TARGET,
      // It is published only as an ES module, which Node 18 cannot require.
      externalizeDeps: { exclude: ['fast-png'] },
      rolldownOptions: {
        input: {
          desktop: 'main/desktop/main.ts',
          cli: 'main/cli/main.ts',
          demo: 'main/demo/main.ts',
          worker: 'main/engine/worker.ts',
        },
        output: commonJs,
      },
    },
  },
  preload: {
    build: { target: NODE_TARGET, rolldownOptions: { input: { preload: 'main/ipc/preload.ts' }, output: commonJs } },
  },
  renderer: {
    root: 'renderer',
    plugins: [svelte()],
    build: {
      target: 'chrome114',
      rolldownOptions: { input: 'renderer/index.html', checks: { bundlerTimings: false } },
    },
  },
});
