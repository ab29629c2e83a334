import { createHash } from 'node:crypto';
import { deltaE2000 } from '../../codec/colour/difference.ts';
import { labToSrgb, srgbToLab, type Lab } from '../../codec/colour/lab.ts';
import { HuefaxError } from '../../codec/errors.ts';
import type { WrittenPage } from '../../codec/formats/container.ts';
import { referenceOf } from '../../codec/mrc/measure/reference.ts';
import { createBitmap, type Bitmap } from '../../codec/raster/bitmap.ts';
import { sameSize } from '../../codec/raster/pad.ts';
import type { IndexedRaster, LayeredRaster, Raster, Resolution, ToneRaster } from '../../codec/raster/raster.ts';
import { resampleByArea } from '../../codec/raster/resample.ts';
import { toGrey, toTone } from '../../codec/raster/to-srgb.ts';
import { indicesFrom, squaredError } from '../../codec/simd/planes.ts';
import { sameResolution } from './paper.ts';

/** What a written page must turn out to be. */
export interface Expectation {
  readonly digest: string;
  readonly dpi: Resolution;
}

const shown = new WeakMap<Raster, ToneRaster>();

/** A decoded page as it looks. Choosing, checking and digesting it all need that, so it is drawn once. */
export function asShown(decoded: Raster): ToneRaster {
  const tone = shown.get(decoded) ?? toTone(decoded);
  shown.set(decoded, tone);
  return tone;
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
  if (raster.kind === 'layered') {
    for (const { mask } of raster.overlays) hash.update(mask.data);
    return hash.update(asShown(raster).data).digest('hex');
  }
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

/** Far looser than any quality setting, so that only a fault of the coder, never a hard picture, is past them. */
const LIKENESS = { cellSide: 32, worstCellDeltaE: 20, leastDecibels: 17 };

function cellColours(raster: ToneRaster): Lab[] {
  const cells = (side: number): number => Math.ceil(side / LIKENESS.cellSide);
  const { blocks, means, dpi } = referenceOf(raster);
  const small = { kind: 'rgb', width: blocks.width, height: blocks.height, dpi, data: means } as const;
  const { data } = resampleByArea(small, { width: cells(raster.width), height: cells(raster.height) });
  return Array.from({ length: data.length / 3 }, (_, i) => srgbToLab([data[i * 3], data[i * 3 + 1], data[i * 3 + 2]]));
}

function decibelsBetween(a: Uint8Array, b: Uint8Array): number {
  return 10 * Math.log10((255 ** 2 * a.length) / squaredError(a, b));
}

function addTo(union: Uint8Array, { data }: Bitmap): void {
  const set = indicesFrom(data);
  for (let at = 0; at < set.length; at++) union[set[at]] |= data[set[at]];
}

function unionOfMasks({ overlays, width, height }: LayeredRaster): Uint8Array {
  const union = createBitmap(width, height).data;
  for (const { mask } of overlays) addTo(union, mask);
  return union;
}

/** For a lossy coding: masks must be exact, the detail must be there, and no patch of the page may have changed colour. */
export function verifyLikeness(meant: Raster, decoded: Raster): void {
  if (!sameSize(meant, decoded)) throw verificationFailure('the coded page came back at another size');
  if (
    meant.kind === 'layered' &&
    decoded.kind === 'layered' &&
    Buffer.compare(unionOfMasks(meant), unionOfMasks(decoded)) !== 0
  ) {
    throw verificationFailure('the mask did not decode to the same pixels');
  }
  const [before, after] = [toTone(meant), asShown(decoded)];
  const cellsAfter = cellColours(after);
  if (
    cellColours(before).some((colour, i) => deltaE2000(colour, cellsAfter[i]) > LIKENESS.worstCellDeltaE) ||
    decibelsBetween(toGrey(before).data, toGrey(after).data) < LIKENESS.leastDecibels
  ) {
    throw verificationFailure('the coded page is too unlike the original');
  }
}
