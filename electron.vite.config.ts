import { resolve } from 'node:path';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'electron-vite';

// The oldest runtime that the tests drive is Electron 25.
const NODE_TARGET = 'node18';
const commonJs = {
  format: 'cjs',
  entryFileNames: '[name].cjs',
  chunkFileNames: '[name]-[hash].cjs',
  // Before Electron 28 only require() can load a package from the packaged app's archive.
  dynamicImportInCjs: false,
  // V8 builds a constant into the code that uses it, but fetches a variable each time.
  topLevelVar: false,
} as const;
/** The notices of the packages that are bundled. */
const license = { fileName: 'licences.md' };

export default defineConfig({
  main: {
    // fontkit's table of characters: the form for Node is a file beside its code, which a bundle would lose.
    resolve: { alias: { '#binary-trie': resolve('node_modules/unicode-properties/binaryTrie.browser.js') } },
    build: {
      target: NODE_TARGET,
      license,
      // This and the devDependencies are bundled: fast-png and fontkit are published only as ES modules, which Node 18
      // cannot require, and loading zod's and commander's many files would take much of a small conversion's time.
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
      license,
      rolldownOptions: { input: 'renderer/index.html', checks: { bundlerTimings: false } },
    },
  },
});
