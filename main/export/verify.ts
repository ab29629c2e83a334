import { createHash } from 'node:crypto';
import { labToSrgb } from '../../codec/colour/lab.ts';
import { HuefaxError } from '../../codec/errors.ts';
import type { WrittenPage } from '../../codec/formats/container.ts';
import type { IndexedRaster, Raster, Resolution } from '../../codec/raster/raster.ts';
import { sameResolution } from './paper.ts';

/** What a written page must turn out to be. */
export interface Expectation {
  readonly digest: string;
  readonly dpi: Resolution;
}

/** A container may fill its table up with entries that no pixel uses. */
function usedColours({ data, palette }: IndexedRaster): Uint8Array {
  let highest = 0;
  for (let i = 0; i < data.length; i++) if (data[i] > highest) highest = data[i];
  return Uint8Array.from(palette.slice(0, highest + 1).flatMap(labToSrgb));
}

/** Stands for a page's pixels, so that they need not be kept until the file is checked. */
export function digestOf(raster: Raster): string {
  const hash = createHash('sha1').update(`${raster.kind} ${raster.width} ${raster.height}`);
  if (raster.kind === 'lab') {
    hash.update(
      JSON.stringify([
        raster.depths,
        raster.space.illuminant,
        raster.space.gamut.map(({ offset, range }) => [offset, range]),
      ]),
    );
    for (const plane of raster.planes) hash.update(plane);
    return hash.digest('hex');
  }
  if (raster.kind === 'indexed') hash.update(usedColours(raster));
  if (raster.kind === 'primaries') hash.update(raster.primaries);
  return hash.update(raster.data).digest('hex');
}

export function verificationFailure(cause: string): HuefaxError {
  return new HuefaxError('verification', `${cause}, so nothing was saved; try another coding`);
}

/** Decodes a written page, and returns it if it is what was meant. */
export function verifyPage(page: WrittenPage, expected: Expectation): Raster {
  const { raster, repairedLines } = page.decode();
  if (repairedLines > 0 || digestOf(raster) !== expected.digest) {
    throw verificationFailure('the coded page did not decode to the same pixels');
  }
  if (page.dpi && !sameResolution(page.dpi, expected.dpi)) {
    throw verificationFailure('the coded page came back at another resolution');
  }
  return raster;
}
