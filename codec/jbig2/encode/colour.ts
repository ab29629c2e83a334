/** A page of flat inks in T.88's colour extension: a palette, and a text region whose instances carry colour ids. */
import { labToSrgb } from '../../colour/lab.ts';
import { HuefaxError } from '../../errors.ts';
import { checkDimensions } from '../../limits.ts';
import { createBitmap, setPixel } from '../../raster/bitmap.ts';
import type { IndexedRaster } from '../../raster/raster.ts';
import { filledBitmap } from '../bitmaps.ts';
import { DEFAULT_COLOURS, SEGMENT } from '../model.ts';
import { writePalette } from '../write/control.ts';
import { writeBatch, type Jbig2Batch } from './drafts.ts';
import { rulesOf, type Jbig2Options } from './options.ts';
import type { Piece } from './pieces.ts';
import { pageDrafts } from './stripes.ts';
import type { Colouring } from './symbols/text.ts';
import { codeInks } from './tagged.ts';

/** An id is one byte (6.4.12), and the default colours come first. White paper and those colours are not counted. */
export const MOST_JBIG2_INKS = 256 - DEFAULT_COLOURS.length;

const WHITE = 0xffffff;

interface Ink {
  /** sRGB, as 0xRRGGBB. */
  readonly colour: number;
  /** Its place in the order of painting. */
  rank: number;
  pixels: number;
  runs: number;
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Entries that are alike in sRGB are one ink. */
function inksByEntry({ palette }: IndexedRaster): Ink[] {
  const inks = new Map<number, Ink>();
  return palette.map((lab) => {
    const colour = labToSrgb(lab).reduce((packed, level) => (packed << 8) | level, 0);
    const ink = inks.get(colour) ?? {
      colour,
      rank: 0,
      pixels: 0,
      runs: 0,
      left: Infinity,
      top: Infinity,
      right: 0,
      bottom: 0,
    };
    inks.set(colour, ink);
    return ink;
  });
}

function forEachRun(
  raster: IndexedRaster,
  inks: readonly Ink[],
  visit: (ink: Ink, y: number, start: number, end: number) => void,
): void {
  const { width, height, data } = raster;
  for (let y = 0; y < height; y++) {
    for (let x = 0, start = 0; x < width; start = x) {
      const entry = data[y * width + x];
      if (entry >= inks.length) throw new HuefaxError('usage', `a pixel has entry ${entry}, which its palette lacks`);
      while (x < width && data[y * width + x] === entry) x++;
      visit(inks[entry], y, start, x);
    }
  }
}

/** The paper, which is the commonest; then fills, before the thinner inks that are drawn on them. */
function paintingOrder(raster: IndexedRaster, byEntry: readonly Ink[]): Ink[] {
  forEachRun(raster, byEntry, (ink, y, start, end) => {
    ink.pixels += end - start;
    ink.runs++;
    ink.left = Math.min(ink.left, start);
    ink.right = Math.max(ink.right, end);
    ink.top = Math.min(ink.top, y);
    ink.bottom = y + 1;
  });
  const [paper, ...others] = [...new Set(byEntry)]
    .filter(({ pixels }) => pixels > 0)
    .sort((a, b) => b.pixels - a.pixels);
  const order = [paper, ...others.sort((a, b) => b.pixels / b.runs - a.pixels / a.runs)];
  order.forEach((ink, rank) => (ink.rank = rank));
  return order;
}

/** An ink runs on beneath later inks that lie within it, so that text on a fill is not coded again as holes. */
function separate(raster: IndexedRaster, byEntry: readonly Ink[], order: readonly Ink[]): Piece[] {
  const pieces = order.map(({ colour, rank, left, top, right, bottom }): Piece => {
    if (rank > 0) return { bitmap: createBitmap(right - left, bottom - top), x: left, y: top };
    return { bitmap: colour === WHITE ? createBitmap(1, 1) : filledBitmap(raster, 1), x: 0, y: 0 };
  });
  // The inks of this row that nothing but later inks has followed, and where each ended.
  const open: { rank: number; end: number }[] = [];
  forEachRun(raster, byEntry, ({ rank }, y, start, end) => {
    if (start === 0) open.length = 0;
    let from = start;
    while (open.length > 0 && open[open.length - 1].rank >= rank) {
      if (open[open.length - 1].rank === rank) from = open[open.length - 1].end;
      open.pop();
    }
    if (rank === 0) return;
    open.push({ rank, end });
    const piece = pieces[rank];
    for (let x = from; x < end; x++) setPixel(piece.bitmap, x - piece.x, y - piece.y);
  });
  return pieces;
}

function colouringOf(order: readonly Ink[]): Colouring {
  const custom = order.map(({ colour }) => colour).filter((colour) => !DEFAULT_COLOURS.includes(colour));
  if (custom.length > MOST_JBIG2_INKS) {
    throw new HuefaxError(
      'limit',
      `the page has ${order.length} colours, and JBIG2's colour tags hold ${MOST_JBIG2_INKS}`,
    );
  }
  const values = custom.flatMap((colour) => [colour >> 16, (colour >> 8) & 0xff, colour & 0xff]);
  const data = writePalette({ space: 'srgb', components: 3, componentBytes: 1, values });
  return {
    ids: order.map(({ colour }) => [...DEFAULT_COLOURS, ...custom].indexOf(colour)),
    palettes: custom.length > 0 ? [{ type: SEGMENT.palette, data }] : [],
  };
}

/** A batch of one page. It decodes to exactly the raster's colours as 8-bit sRGB. */
export function encodeColourPage(raster: IndexedRaster, options: Jbig2Options = {}): Jbig2Batch {
  const { width, height } = raster;
  if (options.profile !== undefined) {
    throw new HuefaxError('usage', "JBIG2's colour extension needs the REPLACE operator, so it can meet no profile");
  }
  if (options.lossySymbols) throw new HuefaxError('usage', 'lossy symbols are for black-and-white pages and masks');
  const rules = rulesOf(options);
  checkDimensions(width, height);
  const byEntry = inksByEntry(raster);
  const order = paintingOrder(raster, byEntry);
  const colouring = colouringOf(order);
  const { shared, stripes } = codeInks(
    separate(raster, byEntry, order),
    [{ x: 0, y: 0, width, height }],
    rules,
    colouring,
  );
  const [information, ...regions] = pageDrafts(raster, stripes, {
    lossless: true,
    mayBeColoured: true,
    operatorOverridden: true,
  });
  return writeBatch([], [[information, ...colouring.palettes, ...shared, ...regions]]);
}
