import { labToSrgb, type Lab } from '../../codec/colour/lab.ts';
import { distinctNames } from '../../codec/colour/palette/names.ts';
import type { LayeredRaster, Raster, Samples } from '../../codec/raster/raster.ts';
import { isPaper, topmostOverlays } from '../colour/ink-map.ts';
import type { Swatch } from '../engine/engine.ts';

/** An entry without a colour is counted but not listed. */
function listSwatches(data: Samples, palette: readonly (Lab | undefined)[]): Swatch[] {
  const counts = new Uint32Array(palette.length);
  for (let i = 0; i < data.length; i++) counts[data[i]]++;
  // The same colour may hold several indices where that codes smaller.
  const swatches = new Map<string, Omit<Swatch, 'name'>>();
  palette.forEach((lab, index) => {
    if (!lab || counts[index] === 0) return;
    const share = (swatches.get(lab.join())?.share ?? 0) + counts[index] / data.length;
    swatches.set(lab.join(), { lab, rgb: labToSrgb(lab), share });
  });
  const sorted = [...swatches.values()].sort((a, b) => b.share - a.share);
  const paper = sorted.slice(0, 1).filter(({ share, lab }) => isPaper(lab, share));
  const names = [...paper.map(() => 'Paper'), ...distinctNames(sorted.slice(paper.length).map(({ lab }) => lab))];
  return sorted.map((swatch, rank) => ({ ...swatch, name: names[rank] }));
}

function inksOf(layers: LayeredRaster): Swatch[] {
  const { background, overlays } = layers;
  return listSwatches(topmostOverlays(layers), [
    background.colour,
    ...overlays.map(({ paint }) => (paint.pictures.length === 0 ? paint.colour : undefined)),
  ]);
}

/** A page's palette, or the paper and flat inks of its layers. */
export function swatchesOf(raster: Raster): Swatch[] {
  if (raster.kind === 'indexed') return listSwatches(raster.data, raster.palette);
  return raster.kind === 'layered' ? inksOf(raster) : [];
}
