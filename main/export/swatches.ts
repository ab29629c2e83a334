import { labToSrgb, type Lab } from '../../codec/colour/lab.ts';
import { colourName } from '../../codec/colour/palette/names.ts';
import { unpackBitmap } from '../../codec/raster/bitmap.ts';
import type { LayeredRaster, Raster, Samples } from '../../codec/raster/raster.ts';
import type { Swatch } from '../engine/engine.ts';

/** Paper is what covers most of a page, if that is light. */
const LEAST_PAPER_SHARE = 0.4;
const DARKEST_PAPER = 55;

/** An entry without a colour is counted but not listed. */
function listSwatches(data: Samples, palette: readonly (Lab | undefined)[]): Swatch[] {
  const counts = new Uint32Array(palette.length);
  for (let i = 0; i < data.length; i++) counts[data[i]]++;
  // The same colour may hold several indices where that codes smaller.
  const swatches = new Map<string, Swatch>();
  palette.forEach((lab, index) => {
    if (!lab || counts[index] === 0) return;
    const share = (swatches.get(lab.join())?.share ?? 0) + counts[index] / data.length;
    swatches.set(lab.join(), { lab, rgb: labToSrgb(lab), name: colourName(lab), share });
  });
  const isPaper = ({ share, lab }: Swatch): boolean => share >= LEAST_PAPER_SHARE && lab[0] >= DARKEST_PAPER;
  return [...swatches.values()]
    .sort((a, b) => b.share - a.share)
    .map((swatch, rank) => (rank === 0 && isPaper(swatch) ? { ...swatch, name: 'Paper' } : swatch));
}

function inksOf({ width, height, background, overlays }: LayeredRaster): Swatch[] {
  const topmost = new Uint16Array(width * height);
  overlays.forEach(({ mask }, layer) => {
    const shown = unpackBitmap(mask);
    for (let i = 0; i < shown.length; i++) if (shown[i] === 1) topmost[i] = layer + 1;
  });
  return listSwatches(topmost, [
    background.colour,
    ...overlays.map(({ paint }) => (paint.pictures.length === 0 ? paint.colour : undefined)),
  ]);
}

/** A page's palette, or the paper and flat inks of its layers. */
export function swatchesOf(raster: Raster): Swatch[] {
  if (raster.kind === 'indexed') return listSwatches(raster.data, raster.palette);
  return raster.kind === 'layered' ? inksOf(raster) : [];
}
