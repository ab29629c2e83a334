// Installs and builds whatever is missing or stale. It runs before anything is installed, so it uses Node alone.
// It writes only to standard error, which keeps `npm run -s huefax -- --json` clean.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const SOURCES = [
  'codec',
  'main',
  'native',
  'renderer',
  'electron.vite.config.ts',
  'tsconfig.base.json',
  'package.json',
];

// npm also runs this as the `prepare` script: to pack, to install from git, and after any install in the checkout.
// The install below would so start it again, and `npm ci` is left to install alone.
if (process.env.npm_lifecycle_event === 'prepare' && (process.env.HUEFAX_PREPARING || process.env.npm_command === 'ci'))
  process.exit();
process.env.HUEFAX_PREPARING = '1';

/**
 * @param {string} path
 * @returns {string[]}
 */
function filesUnder(path) {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

/** @param {string[]} paths */
function digestOf(paths) {
  const hash = createHash('sha1');
  for (const file of paths.flatMap((path) => filesUnder(join(ROOT, path)))) {
    hash.update(file.slice(ROOT.length)).update(readFileSync(file));
  }
  return hash.digest('hex');
}

/**
 * @param {string} command
 * @param {string[]} args
 */
function run(command, args) {
  // On Windows npm is a batch file.
  const shell = command === 'npm' && process.platform === 'win32';
  const { status } = spawnSync(command, args, { cwd: ROOT, stdio: ['ignore', 2, 2], shell });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * @param {string} stamp The file that remembers what the work was last done for.
 * @param {string[]} inputs
 * @param {() => void} work
 */
function whenChanged(stamp, inputs, work) {
  const path = join(ROOT, stamp);
  const digest = digestOf(inputs);
  if (existsSync(path) && readFileSync(path, 'utf8') === digest) return;
  work();
  writeFileSync(path, digest);
}

whenChanged('node_modules/.huefax-installed', ['package-lock.json'], () => {
  console.error('Installing…');
  // The npm that started this hands its own options down.
  const here = ['--no-global', '--no-dry-run', '--include=dev', '--no-save'];
  run('npm', ['install', ...here, '--no-audit', '--no-fund', '--loglevel=error']);
});

if (process.argv.includes('--force')) rmSync(join(ROOT, 'out/.built'), { force: true });
whenChanged('out/.built', [...SOURCES, 'package-lock.json'], () => {
  console.error('Building…');
  run(process.execPath, ['node_modules/electron-vite/bin/electron-vite.js', 'build', '--logLevel', 'warn']);
  rmSync(join(ROOT, 'out/codec'), { recursive: true, force: true });
  run(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'codec']);
});
