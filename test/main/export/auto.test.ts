import { expect, test } from 'vitest';
import { measureFidelity, referenceOf, whyNotBlackOnWhite, whyOutOfBounds } from '../../../codec/mrc/fidelity.ts';
import { toBlackAndWhite } from '../../../codec/page/black-and-white.ts';
import { COLOUR_DPI } from '../../../codec/raster/raster.ts';
import { toTone } from '../../../codec/raster/to-srgb.ts';
import { chooseCoding } from '../../../main/export/auto.ts';
import { codeAlone } from '../../../main/export/code-page.ts';
import { planExport } from '../../../main/export/plan.ts';
import { makeSheet } from '../../../main/export/sheet.ts';
import { colouredText } from '../../support/inked-pages.ts';
import { renderedPage } from '../../support/rendered.ts';

test.each(['render', 'scan'])('no coding that is passed over unmade would have been smaller (%s)', async (kind) => {
  const page = renderedPage(colouredText().page[kind]());
  const plan = planExport({ container: 'pdf', coding: 'auto', paper: 'keep' });
  const { report } = await chooseCoding(page, plan);
  expect(report.coding).toBe('tags');
  const unmade = report.choice.rejected.filter(({ coding, why }) => coding !== 'jbig2' && why !== 'it is larger');
  expect(unmade.map(({ coding }) => coding).sort()).toEqual(['indexed', 'jpeg', 'mrc']);
  for (const { coding, bytes: estimate } of unmade) {
    const way = { coding, colour: coding === 'indexed' ? 'palette' : 'full' };
    const { bytes } = await codeAlone(await makeSheet(page, plan, way), plan);
    expect(bytes).toBeGreaterThan(report.bytes);
    if (coding === 'jpeg') expect(Math.abs(Math.log(estimate / bytes))).toBeLessThan(0.4);
  }
});

const [width, height] = [400, 300];
function printed(paper, pen) {
  const data = new Uint8Array(width * height * 3);
  for (let i = 0; i < width * height; i++) {
    const [x, y] = [i % width, Math.floor(i / width)];
    const isInk = x > 40 && x < 360 && y % 100 > 30 && y % 100 < 70 && x % 12 < 4;
    data.set(isInk ? (y > 200 ? pen : [0, 0, 0]) : paper, i * 3);
  }
  return { kind: 'rgb', width, height, dpi: COLOUR_DPI, data } as const;
}

test.each([
  ['black on white', [255, 255, 255], [0, 0, 0], undefined],
  ['paper that is nearly white', [253, 253, 253], [8, 8, 8], undefined],
  ['grey paper', [228, 228, 228], [0, 0, 0], 'the paper is not white'],
  ['a dull blue pen', [255, 255, 255], [50, 50, 96], 'the page has colour'],
])('black and white is ruled out beforehand only where it would fail: %s', (_, paper, pen, why) => {
  const page = printed(paper, pen);
  expect(whyNotBlackOnWhite(referenceOf(page), 'standard')).toBe(why);
  const fault = whyOutOfBounds(measureFidelity(page, toTone(toBlackAndWhite(page))), 'standard');
  expect(fault === undefined).toBe(why === undefined);
});
