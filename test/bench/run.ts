// `npm run bench [-- NAME...]`: each figure beside its peer's, measured in the same run.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isPresent } from '../support/outside.ts';
import type { Section } from './report.ts';

/** Each section is the export of its name. */
const FILES = {
  bilevel: () => import('./bilevel.ts'),
  halftones: () => import('./bilevel.ts'),
  palette: () => import('./colour.ts'),
  jpeg: () => import('./colour.ts'),
  layers: () => import('./layers.ts'),
  tags: () => import('./layers.ts'),
  clean: () => import('./clean.ts'),
  bilevelSpeed: () => import('./coder-speed.ts'),
  jpegSpeed: () => import('./coder-speed.ts'),
  colourSpeed: () => import('./colour-speed.ts'),
  command: () => import('./command-speed.ts'),
  scale: () => import('./command-speed.ts'),
  studio: () => import('./studio.ts'),
  windowScale: () => import('./window-scale.ts'),
};

async function measure(name: string) {
  const section: Section = (await FILES[name]())[name];
  console.log(`\n${section.title} (${name})`);
  const missing = section.needs.filter((need) => !isPresent(need));
  if (missing.length > 0) {
    console.log(`  skipped: needs ${missing.join(', ')}`);
    return;
  }
  const folder = mkdtempSync(join(tmpdir(), 'huefax-bench-'));
  try {
    for (const row of await section.measure(folder)) console.log(`  ${row.name.padEnd(28)} ${row.value}`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const asked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(FILES);
const unknown = asked.find((name) => !Object.hasOwn(FILES, name));
if (unknown) throw new Error(`there is no section "${unknown}"; use ${Object.keys(FILES).join(', ')}`);
if (asked.length === 1) await measure(asked[0]);
else {
  // A process for each: the collector's time, which counts as ours, grows with whatever the others have loaded.
  for (const name of asked) {
    const { status } = spawnSync(process.execPath, [process.argv[1], name], { stdio: 'inherit' });
    if (status !== 0) process.exitCode = 1;
  }
}
