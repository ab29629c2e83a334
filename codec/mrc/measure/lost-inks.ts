import { blur, dilate } from '../../page/filters.ts';
import { regionsOf } from '../../page/grid.ts';
import { spanOf, square } from '../find/blocks.ts';
import type { Rectangle } from '../separation.ts';
import { BLOCK, type Reference } from './reference.ts';

export interface LostInk extends Rectangle {
  readonly how: 'vanished' | 'recoloured';
  /** In square millimetres, counting a stroke as about a millimetre wide. */
  readonly area: number;
}

const VANISHED = 1;
const RECOLOURED = 2;
/** In levels of 255, over 3 x 3 blocks: the colour that a thin pen stroke gives them. */
const LEAST_CHROMA = 10;
/** Below this luma a tint is hard to see. */
const DARK = 60;
/** Between a block and the mean of those round it: what a pencil stroke gives. */
const LEAST_DETAIL = 16;
const MILLIMETRES_AN_INCH = 25.4;

/** Luma, and half of red and of blue less luma, about 128. */
function planesOf({ means }: Reference): Uint8Array[] {
  const [luma, red, blue] = [0, 1, 2].map(() => new Uint8Array(means.length / 3));
  for (let i = 0, at = 0; i < luma.length; i++, at += 3) {
    luma[i] = (77 * means[at] + 150 * means[at + 1] + 29 * means[at + 2] + 128) >> 8;
    red[i] = (means[at] - luma[i] + 256) >> 1;
    blue[i] = (means[at + 2] - luma[i] + 256) >> 1;
  }
  return [luma, red, blue];
}

interface Look {
  readonly luma: Uint8Array;
  readonly detail: Uint8Array;
  readonly nearDetail: Uint8Array;
  readonly red: Uint8Array;
  readonly blue: Uint8Array;
  /** The same over a wider square, in which colour fringes cancel. */
  readonly wideRed: Uint8Array;
  readonly wideBlue: Uint8Array;
}

const looks = new WeakMap<Reference, Look>();

function lookOf(reference: Reference): Look {
  const known = looks.get(reference);
  if (known) return known;
  const { blocks } = reference;
  const [luma, red, blue] = planesOf(reference);
  const detail = blur(luma, blocks, square(2));
  for (let i = 0; i < detail.length; i++) detail[i] = Math.abs(detail[i] - luma[i]);
  const nearDetail = dilate(detail, blocks, square(1));
  const [near, wide] = [1, 3].map((reach) => [red, blue].map((plane) => blur(plane, blocks, square(reach))));
  const look = { luma, detail, nearDetail, red: near[0], blue: near[1], wideRed: wide[0], wideBlue: wide[1] };
  looks.set(reference, look);
  return look;
}

const shiftOf = (red: number, blue: number): number => red * red + blue * blue;

function lostBlocks(before: Look, after: Look): Uint8Array {
  const lost = new Uint8Array(before.luma.length);
  for (let i = 0; i < lost.length; i++) {
    const shift = shiftOf(before.red[i] - after.red[i], before.blue[i] - after.blue[i]);
    const least = before.luma[i] < DARK ? 3 * LEAST_CHROMA : LEAST_CHROMA;
    if (before.detail[i] >= LEAST_DETAIL && after.nearDetail[i] * 3.5 < before.detail[i]) lost[i] = VANISHED;
    else if (4 * shift >= least * least) {
      const chroma = Math.max(
        shiftOf(before.red[i] - 128, before.blue[i] - 128),
        shiftOf(after.red[i] - 128, after.blue[i] - 128),
      );
      const wideShift = shiftOf(before.wideRed[i] - after.wideRed[i], before.wideBlue[i] - after.wideBlue[i]);
      if (shift > 0.5 * chroma && wideShift > 0.12 * shift) lost[i] = RECOLOURED;
    }
  }
  return lost;
}

/** A signature or a stamp is far less than 1% of a page, so means and percentiles miss it when it goes. */
export function lostInksOf(original: Reference, decoded: Reference): LostInk[] {
  const { blocks, dpi, page } = original;
  const lost = lostBlocks(lookOf(original), lookOf(decoded));
  const blockArea = (BLOCK * MILLIMETRES_AN_INCH) ** 2 / (dpi.x * dpi.y);
  return regionsOf(blocks, dilate(lost, blocks, square(2)))
    .map((region) => region.filter((block) => lost[block] !== 0))
    .filter((members) => members.length * blockArea >= 1)
    .map((members): LostInk => {
      const [left, top, right, bottom] = spanOf(members, blocks.width).map((edge) => edge * BLOCK);
      const vanished = members.filter((block) => lost[block] === VANISHED).length;
      return {
        left,
        top,
        width: Math.min(page.width, right) - left,
        height: Math.min(page.height, bottom) - top,
        how: vanished * 2 > members.length ? 'vanished' : 'recoloured',
        // A stroke's detail lies in one row of blocks, where its colour is spread over more.
        area: (members.length + vanished) * blockArea,
      };
    })

    .sort((one, other) => other.area - one.area);
}
