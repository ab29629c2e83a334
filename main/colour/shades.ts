import { cellOfPixel, gridOver, reachOf } from '../../codec/page/grid.ts';
import type { Raster } from '../../codec/raster/raster.ts';
import { sameHue, type Entry } from './inks.ts';

/** In pixels at 200 dpi: about two millimetres. */
const NEARNESS = 16;
const LEAST_NEAR_SHARE = 0.6;

/** Wear and overprinting only take colour away: a blue pen is no shade of the pale blue lines that it follows. */
const isWeaker = ({ colour: shade }: Entry, { colour: ink }: Entry): boolean =>
  sameHue(shade, ink) && Math.hypot(shade[1], shade[2]) <= Math.hypot(ink[1], ink[2]);

/** A stamp is paler where it is worn and darker where it crosses text. To a person those are still the one ink. */
export function withShades(entries: readonly Entry[], indices: Uint16Array, page: Raster): Entry[] {
  const inks = [...entries.keys()]
    .filter((entry) => entries[entry].kind === 'ink')
    .sort((one, other) => entries[other].pixels - entries[one].pixels);
  const grid = gridOver(page, reachOf(page.dpi, NEARNESS));
  const counts = entries.map(({ kind }) => (kind === 'ink' ? new Uint16Array(grid.count) : undefined));
  for (let i = 0; i < indices.length; i++) {
    const cells = counts[indices[i]];
    if (cells) cells[cellOfPixel(grid, i)]++;
  }
  const nearShare = (shade: number, ink: number): number =>
    (counts[shade]?.reduce((sum, count, cell) => sum + (counts[ink]?.[cell] ? count : 0), 0) ?? 0) /
    entries[shade].pixels;

  const shaded = [...entries];
  inks.forEach((entry, rank) => {
    const shadeOf = inks
      .slice(0, rank)
      .filter((ink) => shaded[ink].shadeOf === undefined && isWeaker(entries[entry], entries[ink]))
      .find((ink) => nearShare(entry, ink) >= LEAST_NEAR_SHARE);
    if (shadeOf !== undefined) shaded[entry] = { ...entries[entry], shadeOf };
  });
  return shaded;
}
