import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI } from '../../support/cli.ts';
import { scratchFolder } from '../../support/scratch.ts';

/** A copy of the built command that has never run. */
function freshCommand() {
  const folder = scratchFolder();
  cpSync(dirname(CLI), folder, { recursive: true, filter: (path) => basename(path) !== 'compiled' });
  const help = () => execFileSync(process.execPath, [join(folder, 'cli.cjs'), '--help'], { encoding: 'utf8' });
  const kept = join(folder, 'compiled');
  return { help, kept, files: () => readdirSync(kept).map((name) => join(kept, name)) };
}

test('the command keeps its compiled code, uses it, and replaces what is damaged', () => {
  const { help, files } = freshCommand();
  const first = help();
  const identities = () => files().map((path) => statSync(path).ino);
  const written = identities();
  expect(written.length).toBeGreaterThan(1);
  expect([help(), identities()]).toEqual([first, written]);

  const [path] = files();
  const half = readFileSync(path).subarray(0, statSync(path).size >> 1);
  writeFileSync(path, half);
  expect(help()).toBe(first);
  expect(statSync(path).size).toBeGreaterThan(half.length);
});

test('it runs where it cannot keep that', () => {
  const { help, kept } = freshCommand();
  writeFileSync(kept, 'in the way');
  expect(help()).toContain('convert');
});
