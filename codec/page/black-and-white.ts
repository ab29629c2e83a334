import type { Lab } from '../colour/lab.ts';
import { packBitmap } from '../raster/bitmap.ts';
import { bilevelRaster, type BilevelRaster, type RgbRaster, type ToneRaster } from '../raster/raster.ts';
import { toRgb } from '../raster/to-srgb.ts';
import { analysePage, type MarkedRegion, type PageAnalysis } from './analyse.ts';
import { ditherPictures } from './dither.ts';
import type { Fill } from './fills.ts';
import { open } from './filters.ts';
import { cellOfPixel, reachOf } from './grid.ts';
import { apart } from './planes.ts';
import { GROUND, MARK, REVERSED } from './roles.ts';

/** Two areas that print alike get a line between them from this CIELAB difference. */
const OUTLINED = 13;

/** One byte a pixel, 1 for black, if the page has no other tone. */
function alreadyBlackAndWhite({ data }: RgbRaster): Uint8Array | undefined {
  const black = new Uint8Array(data.length / 3);
  for (let i = 0, at = 0; i < black.length; i++, at += 3) {
    const sum = data[at] + data[at + 1] + data[at + 2];
    if (sum === 0) black[i] = 1;
    else if (sum !== 3 * 255) return undefined;
  }
  return black;
}

/** A fill prints as whatever keeps the writing on it readable, and otherwise by its lightness. */
function printsBlack({ colour, bears, isStroke }: Fill, paper: Lab): boolean {
  if (isStroke && colour[0] < paper[0] && apart(colour, paper) > 30) return true;
  return colour[0] / paper[0] < { dark: 0.3, nothing: 0.62, light: 0.8 }[bears];
}

/** Keeps the shape of a pale heading or a chart's bars. A pale fill under text gets no line, which could strike the text. */
function outlineFills({ sheet, fills, roles, grounds }: PageAnalysis, isBlack: Uint8Array, black: Uint8Array): void {
  const { width, height, paper, dpi } = sheet;
  const line = reachOf(dpi, 2);
  const colours = [paper, ...fills.map((fill) => fill.colour)];
  const isBackground = [false, ...fills.map((fill) => fill.bears === 'dark' && fill.colour[0] > paper[0] * 0.68)];
  const borders = (own: number, at: number): boolean => {
    const other = grounds[at];
    const isOursToDraw = other < own || isBackground[other];
    if (!isOursToDraw || roles[at] !== GROUND || isBlack[other] !== isBlack[own]) return false;
    return apart(colours[own], colours[other]) > OUTLINED;
  };
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i++) {
      const own = grounds[i];
      if (own === 0 || roles[i] !== GROUND || isBackground[own]) continue;
      const isEdge =
        (x >= line.x && borders(own, i - line.x)) ||
        (x < width - line.x && borders(own, i + line.x)) ||
        (y >= line.y && borders(own, i - line.y * width)) ||
        (y < height - line.y && borders(own, i + line.y * width));
      if (isEdge) black[i] = 1 - isBlack[own];
    }
  }
}

/** Where a heavy coloured stroke crosses black text, clears the colour from around the letters so that they keep their shape. */
function clearAroundText({ sheet, roles }: PageAnalysis, black: Uint8Array): void {
  const { width, height, planes, paper, blocks, dpi } = sheet;
  const { l, a, b } = planes;
  const reach = reachOf(dpi, 2);
  const chromaSquared = (i: number): number => a[i] * a[i] + b[i] * b[i];
  const isNearText = (pixel: number): boolean => {
    const [x, y] = [pixel % width, Math.floor(pixel / width)];
    const duller = chromaSquared(pixel) * 0.45;
    for (let row = Math.max(0, y - reach.y); row <= Math.min(height - 1, y + reach.y); row++) {
      for (let column = Math.max(0, x - reach.x); column <= Math.min(width - 1, x + reach.x); column++) {
        const i = row * width + column;
        if (l[i] < l[pixel] - 32 && roles[i] === MARK && chromaSquared(i) < duller) return true;
      }
    }
    return false;
  };
  const heavy = open(black, sheet, reach);
  const vivid = (30 + Math.hypot(paper[1], paper[2]) / 2) ** 2;
  for (let i = 0; i < black.length; i++) {
    if (heavy[i] === 0 || chromaSquared(i) < vivid) continue;
    // The screen of a printed dark colour has vivid specks, but they average out.
    const block = cellOfPixel(blocks, i);
    if (blocks.a[block] ** 2 + blocks.b[block] ** 2 > vivid * 0.45 && l[i] > 70 && isNearText(i)) black[i] = 0;
  }
}

function render(page: PageAnalysis): Uint8Array {
  const { sheet, fills, roles, grounds } = page;
  const isBlack = Uint8Array.from([0, ...fills.map((fill) => Number(printsBlack(fill, sheet.paper)))]);
  const black = new Uint8Array(roles.length);
  for (let i = 0; i < black.length; i++) {
    const role = roles[i];
    black[i] = role === MARK ? 1 : role === REVERSED ? 1 - isBlack[grounds[i]] : isBlack[grounds[i]];
  }
  if (fills.length > 0) outlineFills(page, isBlack, black);
  clearAroundText(page, black);
  ditherPictures(page, black);
  return black;
}

/** Marks print black whatever their colour, paper prints white whatever its light, and only pictures are dithered. */
export function toBlackAndWhite(raster: ToneRaster, regions: readonly MarkedRegion[] = []): BilevelRaster {
  const rgb = toRgb(raster);
  const black = alreadyBlackAndWhite(rgb) ?? render(analysePage(rgb, regions));
  return bilevelRaster(packBitmap(black, raster.width, raster.height), raster.dpi);
}
