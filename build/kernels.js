// Compiles codec/simd/kernels/ into codec/simd/binary.ts. With --check it only fails if that is stale.
// The result is committed, so that the library is plain TypeScript to every bundler and needs no file at run time.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const SOURCES = new URL('../codec/simd/kernels/', import.meta.url);
const TARGET = new URL('../codec/simd/binary.ts', import.meta.url);
// Run, not imported: its types redeclare JavaScript's own for the whole project.
const COMPILER = fileURLToPath(new URL('../node_modules/assemblyscript/bin/asc.js', import.meta.url));
const OPTIONS = ['--enable', 'simd', '--optimizeLevel', '3', '--runtime', 'stub', '--noAssert'];
// 32 MB, which cost nothing until touched. Growing would detach a buffer, and V8 then slows every typed array.
const MEMORY = ['--initialMemory', '512'];

function compile() {
  const folder = mkdtempSync(join(tmpdir(), 'huefax-kernels-'));
  try {
    // The compiler takes only names that end in .ts, which our own tools would take for TypeScript.
    const names = readdirSync(SOURCES).map((name) => name.replace(/\.as$/, ''));
    for (const name of names) copyFileSync(new URL(`${name}.as`, SOURCES), join(folder, `${name}.ts`));
    const entries = names.filter((name) => name !== 'lanes').map((name) => `${name}.ts`);
    const args = [COMPILER, ...entries.sort(), '--outFile', 'kernels.wasm', ...OPTIONS, ...MEMORY];
    execFileSync(process.execPath, args, { cwd: folder, stdio: 'inherit' });
    return readFileSync(join(folder, 'kernels.wasm')).toString('hex');
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const text = `// Built from kernels/ by \`npm run kernels\`.
export const KERNELS_IN_HEX = \`
${compile().replace(/.{1,120}/g, '$&\n')}\`;
`;
if (!process.argv.includes('--check')) writeFileSync(TARGET, text);
else if (readFileSync(TARGET, 'utf8') !== text) throw new Error('codec/simd/binary.ts is stale: `npm run kernels`');
