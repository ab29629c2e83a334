import type { Quad } from './edits.ts';
import { projectQuad, scaling } from './geometry.ts';
import { BLACK, channelsOf, forEachSpan, isTwoTone, MOST_ENTRIES, toneOf } from './plate.ts';
import { withFreshPalette, withNewEntry, type Plate } from './plate.ts';

/** The page's own near-black may occur only under a box, so the boxes get an entry that owes nothing to the page. */
function withTrueBlack(plate: Plate): { plate: Plate; index: number } {
  if (plate.kind !== 'indexed') return { plate, index: 0 };
  if (isTwoTone(plate)) return { plate, index: 1 };
  return plate.palette.length < MOST_ENTRIES ? withNewEntry(plate, BLACK) : { plate: toneOf(plate), index: 0 };
}

/**
 * Overwrites every pixel that a box touches, and `reach` more all round. The boxes are in fractions of the plate.
 * Nothing that is left, in the samples or the palette, depends on what was there.
 */
export function redacted(before: Plate, boxes: readonly Quad[], reach = 0): Plate {
  if (boxes.length === 0) return before;
  const { plate, index } = withTrueBlack(before);
  const channels = channelsOf(plate);
  for (const box of boxes) {
    const inPixels = projectQuad(scaling(plate.width, plate.height), box);
    forEachSpan(inPixels, plate, reach, (start, end) => plate.data.fill(index, start * channels, end * channels));
  }
  return withFreshPalette(plate);
}
