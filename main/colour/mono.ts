import { packBitmap, unpackBitmap } from '../../codec/raster/bitmap.ts';
import { bilevelRaster, type BilevelRaster, type Raster } from '../../codec/raster/raster.ts';
import { WHITE } from './inks.ts';
import { paintContent, type Painted } from './painted.ts';

type Pattern = (x: number, y: number) => boolean;

/** `gap` is 1 for strokes, which must keep their shape, and 2 for fills, which must leave their text legible. */
const PATTERNS: readonly ((gap: number) => Pattern)[] = [
  (gap) => (x, y) => (x + y) % (4 * gap) < 2,
  (gap) => (x, y) => (x + y * (4 * gap - 1)) % (4 * gap) < 2,
  (gap) => (x, y) => ((x >> 1) + (y >> 1)) % 2 === 0 && (gap === 1 || (y >> 1) % 2 === 0),
  (gap) => (x, y) => x % (4 * gap) < 1 || y % (4 * gap) < 1,
];

/** The inks that have a way of their own are lifted off, the rest is made black and white, and they are put back. */
export function paintBlackAndWhite(
  original: Raster,
  { map, outcomes }: Painted,
  toBilevel: (content: Raster) => BilevelRaster,
): BilevelRaster {
  const ways = outcomes.map(({ mono, dropped }) => (dropped ? undefined : mono));
  const paper = outcomes.find((_, entry) => map.entries[entry].kind === 'paper')?.colour ?? WHITE;
  const lifted = outcomes.map((outcome, entry) =>
    ways[entry] ? { ...outcome, colour: paper, changed: true, dropped: true } : outcome,
  );
  const rest = toBilevel(paintContent(original, { map, outcomes: lifted }));
  const patterned = [
    ...new Set(outcomes.filter((_, entry) => ways[entry] === 'pattern').map(({ colour }) => colour.join())),
  ];
  const patterns = ways.map((way, entry): Pattern | undefined => {
    if (way !== 'pattern') return way && (() => way === 'black');
    const pattern = PATTERNS[patterned.indexOf(outcomes[entry].colour.join()) % PATTERNS.length];
    return pattern(map.entries[entry].kind === 'ink' && outcomes[entry].colour[0] < 75 ? 1 : 2);
  });
  const black = unpackBitmap(rest);
  for (let y = 0, i = 0; y < map.height; y++) {
    for (let x = 0; x < map.width; x++, i++) {
      const pattern = patterns[map.indices[i]];
      if (pattern) black[i] = Number(pattern(x, y));
    }
  }
  return bilevelRaster(packBitmap(black, map.width, map.height), rest.dpi);
}
