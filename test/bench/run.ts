// `npm run bench [-- NAME...]`: each figure beside its peer's, measured in the same run.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isPresent } from '../support/outside.ts';
import { bilevel, halftones } from './bilevel.ts';
import { benchClean } from './clean.ts';
import { bilevelSpeed, jpegSpeed } from './coder-speed.ts';
import { jpeg, palette } from './colour.ts';
import { benchColourEdit } from './colour-edit.ts';
import { colourSpeed } from './colour-speed.ts';
import { command, scale } from './command-speed.ts';
import { layers, tags } from './layers.ts';
import { benchStudio } from './studio.ts';
import { windowScale } from './window-scale.ts';

const studio = {
  title: 'The real window',
  needs: ['Xvfb'],
  measure: async () => [...(await benchStudio()), ...(await benchColourEdit())],
};
const SECTIONS = {
  bilevel,
  halftones,
  palette,
  jpeg,
  layers,
  tags,
  clean: benchClean,
  bilevelSpeed,
  jpegSpeed,
  colourSpeed,
  command,
  scale,
  studio,
  windowScale,
};

const asked = process.argv.slice(2);
for (const name of asked.length > 0 ? asked : Object.keys(SECTIONS)) {
  const section = SECTIONS[name];
  if (!section) throw new Error(`there is no section "${name}"; use ${Object.keys(SECTIONS).join(', ')}`);
  console.log(`\n${section.title} (${name})`);
  const missing = section.needs.filter((need) => !isPresent(need));
  if (missing.length > 0) {
    console.log(`  skipped: needs ${missing.join(', ')}`);
    continue;
  }
  const folder = mkdtempSync(join(tmpdir(), 'huefax-bench-'));
  try {
    for (const row of await section.measure(folder)) console.log(`  ${row.name.padEnd(28)} ${row.value}`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
