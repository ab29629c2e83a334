import { readFileSync } from 'node:fs';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { quadOf } from '../../../main/compose/geometry.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { mark } from '../compose/support.ts';
import { startStudio } from '../document/support.ts';
import { BLUE, hexOf, pixelsIn, reddish, shareNear, STAMP, writeForm } from './form.ts';
import { T43 } from './session.ts';

async function studioWithForm() {
  const studio = await startStudio();
  const [page] = (await studio.add({ 'form.pdf': readFileSync(await writeForm(scratchFolder())) })).pages;
  return { ...studio, page, edit: (edit) => studio.call('edit', { edit: { ...edit, page: page.id } }) };
}

test('a thumbnail shows a changed ink, in the shape that it had', async () => {
  const { call, edit, page } = await studioWithForm();
  const drawn = async ({ recipe }) => decode((await call('thumbnail', { recipe, longSide: 288 })).png);
  const before = await drawn(page);
  expect(reddish(pixelsIn(before, STAMP, 72))).toBeGreaterThan(1000);
  const { swatches } = await call('palette', { recipe: page.recipe, settings: T43, blackAndWhite: false });
  const inks = swatches.find(({ name }) => name === 'Red').keys;
  const after = await drawn((await edit({ kind: 'recolour-inks', inks, colour: hexOf(BLUE) })).pages[0]);
  expect([after.width, after.height]).toEqual([before.width, before.height]);
  expect(reddish(pixelsIn(after, STAMP, 72))).toBe(0);
  expect(shareNear(pixelsIn(after, STAMP, 72), BLUE)).toBeGreaterThan(0.1);
});

test('a permanent redaction forgets where the retagged symbols under it were', async () => {
  const { call, edit } = await studioWithForm();
  const [under, astride, clear] = [0.3, 0.58, 0.8].map((x) => quadOf({ x, y: 0.3, width: 0.05, height: 0.05 }));
  const from = [0, 0, 0];
  await edit({ kind: 'retag', symbols: [{ from, places: [under, astride, clear] }], colour: '#0000ff' });
  await edit({ kind: 'retag', symbols: [{ from, places: [under] }, { from: [50, 60, 40] }], colour: '#008000' });
  await edit({ kind: 'mark', mark: mark({ kind: 'redaction' }, 0.2, 0.2, 0.4, 0.4) });
  const { retags } = (await call('makeRedactionsPermanent')).pages[0].colour;
  expect(retags.map(({ places }) => places)).toEqual([[clear], undefined]);
});
