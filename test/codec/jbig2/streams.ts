/** Small JBIG2 streams for tests, and slow, plain ways to say what they should show. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { HuefaxError } from '../../../codec/errors.ts';
import { openJbig2 } from '../../../codec/jbig2/decode.ts';
import { SEGMENT, type Operator, type PageInformation } from '../../../codec/jbig2/model.ts';
import { writePageInformation } from '../../../codec/jbig2/write/control.ts';
import { SegmentList, writeSegments } from '../../../codec/jbig2/write/file.ts';
import { createBitmap, getPixel, setPixel, type Bitmap } from '../../../codec/raster/bitmap.ts';
import { run, shared } from '../../support/outside.ts';
import { parseNetpbm } from '../../support/pictures.ts';
import { scratchFolder } from '../../support/scratch.ts';

export const CORPUS = shared('corpus/jbig2');
export const corpusFile = (path: string) => readFileSync(join(CORPUS, path));

export const hex = (text: string) => new Uint8Array(Buffer.from(text.replace(/\s/g, ''), 'hex'));
export const toHex = (data: Uint8Array) => Buffer.from(data).toString('hex');

/** Adds a segment to page 1, and returns its number. */
export type Add = (type: number, data?: Uint8Array, refersTo?: number[], unknownLength?: boolean) => number;
export type Page = Partial<PageInformation> & Pick<PageInformation, 'width' | 'height'>;

export function pageSegments(page: Page, build: (add: Add) => void) {
  const list = new SegmentList();
  list.add(SEGMENT.pageInformation, 1, writePageInformation(page));
  build((type, data, refersTo, unknownLength) => list.add(type, 1, data, refersTo, unknownLength));
  list.add(SEGMENT.endOfPage, 1);
  list.add(SEGMENT.endOfFile, 0);
  return list.finish();
}

export const pageFile = (page: Page, build: (add: Add) => void) =>
  writeSegments(pageSegments(page, build), 'sequential');

export const firstPage = (file: Uint8Array) => openJbig2(file).pages[0].decode();

export function jbig2dec(file: Uint8Array) {
  const path = join(scratchFolder(), 'page.jb2');
  writeFileSync(path, file);
  return parseNetpbm(run('jbig2dec', ['-q', '-t', 'pbm', '-o', '-', path]));
}

export function bitmapOf(width: number, height: number, pixel: (x: number, y: number) => number | boolean) {
  const bitmap = createBitmap(width, height);
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) if (pixel(x, y)) setPixel(bitmap, x, y);
  return bitmap;
}

/** From rows such as '#..#'. */
export const picture = (...rows: string[]) => bitmapOf(rows[0].length, rows.length, (x, y) => rows[y][x] === '#');

const COMBINE: Record<Operator, (old: number, pixel: number) => number> = {
  or: (old, pixel) => old | pixel,
  and: (old, pixel) => old & pixel,
  xor: (old, pixel) => old ^ pixel,
  xnor: (old, pixel) => 1 - (old ^ pixel),
  replace: (_, pixel) => pixel,
};

/** Draws pixel by pixel, without the code under test. */
export function compose(
  { width, height }: { width: number; height: number },
  defaultPixel: number,
  layers: { bitmap: Bitmap; x: number; y: number }[],
  operator: Operator = 'or',
) {
  return bitmapOf(width, height, (column, row) =>
    layers.reduce((old, { bitmap, x, y }) => {
      const covers = column >= x && column < x + bitmap.width && row >= y && row < y + bitmap.height;
      return covers ? COMBINE[operator](old, getPixel(bitmap, column - x, row - y)) : old;
    }, defaultPixel),
  );
}

/** The HuefaxError that the work throws, if any. Any other error passes on. */
export function failureOf(work: () => unknown) {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof HuefaxError) return error;
    throw error;
  }
}
