import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { labToSrgb, srgbToLab } from '../../../codec/colour/lab.ts';
import { HuefaxError } from '../../../codec/errors.ts';
import { MOST_EDITS } from '../../colour/edits.ts';
import { storable } from '../../colour/inks.ts';
import { naming } from '../../engine/failure.ts';
import { adobeTableOf, gimpPaletteOf, parsePalette } from '../../export/palette-file.ts';
import { MOST_PALETTE_BYTES } from '../../ipc/colour.ts';
import type { RequestOf, ResultOf } from '../../ipc/contract.ts';
import type { HandlerParts } from '../parts.ts';

const KINDS = { gpl: 'GIMP palette', act: 'Adobe colour table' };

export const readPalette = ({ name, data }: RequestOf<'readPalette'>): Promise<ResultOf<'readPalette'>> =>
  naming(name, () => {
    if (data.length > MOST_PALETTE_BYTES) throw new HuefaxError('limit', 'it is too large to be a palette');
    const colours = parsePalette(data);
    if (colours.length > MOST_EDITS) throw new HuefaxError('limit', `it has more than ${MOST_EDITS} colours`);
    return Promise.resolve(colours.map((colour) => storable(srgbToLab(colour))));
  });

export async function savePalette(
  { host, document, workFolder }: HandlerParts,
  { recipe, format, colours }: RequestOf<'savePalette'>,
): Promise<ResultOf<'savePalette'>> {
  const stem = parse(document.recipe(recipe).source.name).name.replace(/[\p{Cc}\\/:*?"<>|%]/gu, '_');
  const named = colours.map(({ lab, name }) => ({ rgb: labToSrgb(lab), name }));
  const data = format === 'gpl' ? gimpPaletteOf(stem, named) : adobeTableOf(named.map(({ rgb }) => rgb));
  const destination = await host.chooseDestination({
    stem,
    extension: `.${format}`,
    kind: KINDS[format],
    fileCount: 1,
  });
  if (!destination) return undefined;
  const folder = await mkdtemp(join(workFolder, 'palette-'));
  try {
    const path = join(folder, `palette.${format}`);
    await writeFile(path, data);
    return await destination.deliver([path]);
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
