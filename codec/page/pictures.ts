import { differenceFrom, type Blocks } from './blocks.ts';
import type { Fill, FillMap } from './fills.ts';
import { blur, close, dilate, open } from './filters.ts';
import { cellsOf, flood, maskOf, regionsOf, stepFrom } from './grid.ts';
import type { Sheet } from './sheet.ts';

const square = (reach: number): { x: number; y: number } => ({ x: reach, y: reach });

/** In blocks: about a quarter of an inch square. */
const LEAST_PICTURE = 150;

/** On flat art a block matches a neighbour along or across the nearest edge. */
function wanders(blocks: Blocks, envelope: Uint8Array, block: number, least: number): boolean {
  const differs = (columns: number, rows: number): boolean =>
    Math.abs(envelope[stepFrom(blocks, block, columns, rows)] - envelope[block]) >= least;
  return Number(differs(-4, 0)) + Number(differs(4, 0)) + Number(differs(0, -4)) + Number(differs(0, 4)) >= 3;
}

/**
 * Dark text leaves the lightest tones around it level, and reversed text the darkest.
 * Only in a picture do both keep changing.
 */
function findTexture({ blocks, noise }: Sheet): Uint8Array {
  const upper = close(blocks.lightest, blocks, square(1));
  const lower = open(blocks.darkest, blocks, square(1));
  const least = 3 + Math.min(noise, 4);
  const votes = maskOf(
    blocks.count,
    (block) => upper[block] < 240 && wanders(blocks, upper, block, least) && wanders(blocks, lower, block, least),
  ).map((vote) => vote * 255);
  const density = blur(votes, blocks, square(7));
  const texture = new Uint8Array(blocks.count);
  for (const region of regionsOf(
    blocks,
    maskOf(blocks.count, (block) => density[block] > 255 * 0.25),
  )) {
    if (region.length < LEAST_PICTURE || !region.some((block) => density[block] > 255 * 0.45)) continue;
    for (const block of region) texture[block] = 1;
  }
  return texture;
}

/** A sky or a cheek is smooth too, but it is graded or lies among texture; a panel beside a photograph bears text. */
function isPartOfPicture({ blocks, evenness, bears, marked }: Fill, nearTexture: Uint8Array): boolean {
  const near = blocks.filter((block) => nearTexture[block] === 1).length / blocks.length;
  const writing = marked.filter((block) => nearTexture[block] === 0).length / blocks.length;
  if (bears !== 'nothing' && writing > 0.03) return near > 0.7;
  if (evenness === 'even') return near > 0.5;
  return near > 0.02 || (evenness === 'graded' && bears === 'nothing' && blocks.length > LEAST_PICTURE);
}

export interface Pictures {
  /** Set for each block of a picture. */
  readonly mask: Uint8Array;
  /** The fills that are no part of one. */
  readonly others: readonly Fill[];
}

export function findPictures(sheet: Sheet, { fills, owner }: FillMap): Pictures {
  const { blocks, paper, tolerance } = sheet;
  const texture = findTexture(sheet);
  const nearTexture = dilate(texture, blocks, square(8));
  const absorbed = fills.map((fill) => isPartOfPicture(fill, nearTexture));
  const isFill = (block: number): boolean => owner[block] > 0 && !absorbed[owner[block] - 1];
  const isPaper = (block: number): boolean =>
    differenceFrom(blocks, block, paper[0], paper[1], paper[2]) < tolerance * 1.3;
  const upper = close(blocks.lightest, blocks, square(1));

  const seeds = maskOf(
    blocks.count,
    (block) => !isFill(block) && !isPaper(block) && (texture[block] === 1 || (owner[block] > 0 && upper[block] < 245)),
  );
  flood(blocks, cellsOf(seeds), (to) => {
    if (seeds[to] === 1 || isFill(to) || upper[to] >= 245) return false;
    seeds[to] = 1;
    return true;
  });
  // Closing takes in the highlights, and dilating the blocks that the picture's edge cuts through.
  const grown = dilate(close(seeds, blocks, square(4)), blocks, square(1));
  const mask = grown.map((set, block) => (isFill(block) && seeds[block] === 0 ? 0 : set));
  return { mask, others: fills.filter((_, index) => !absorbed[index]) };
}
