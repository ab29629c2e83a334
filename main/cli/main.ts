#!/usr/bin/env node
import { version } from '../../package.json';
import { cacheCompiled } from './compile-cache.ts';

const args = process.argv.slice(2);

// A reader such as `head` may leave before the output ends; that is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

// Answered before anything else is loaded, since scripts call it to see whether Huefax is there.
if (args.length === 1 && args[0] === '--version') {
  console.log(version);
} else {
  cacheCompiled(__dirname);
  void import('./program.ts').then(async ({ runProgram }) => {
    process.exitCode = await runProgram(args, version);
  });
}
