// Compiles codec/simd/kernels.as into codec/simd/binary.ts. With --check it only fails if that is stale.
// The result is committed, so that the library is plain TypeScript to every bundler and needs no file at run time.
import { readFileSync, writeFileSync } from 'node:fs';
import { compileString } from 'assemblyscript/asc';

const SOURCE = new URL('../codec/simd/kernels.as', import.meta.url);
const TARGET = new URL('../codec/simd/binary.ts', import.meta.url);

const { binary, stderr } = await compileString(readFileSync(SOURCE, 'utf8'), {
  enable: ['simd'],
  optimizeLevel: 3,
  runtime: 'stub',
  // 32 MB, which cost nothing until touched. Growing would detach a buffer, and V8 then slows every typed array.
  initialMemory: 512,
  noAssert: true,
});
if (!binary) throw new Error(stderr.toString());

const hex = Buffer.from(binary).toString('hex');
const text = `// Built from kernels.as by \`npm run kernels\`.
export const KERNELS_IN_HEX = \`
${hex.replace(/.{1,120}/g, '$&\n')}\`;
`;
if (!process.argv.includes('--check')) writeFileSync(TARGET, text);
else if (readFileSync(TARGET, 'utf8') !== text) throw new Error('codec/simd/binary.ts is stale: `npm run kernels`');
