/** A page's content stream, both ways. It draws in page pixels, so that its numbers are short. */
import type { Rgb } from '../../colour/lab.ts';
import type { Resolution, Size } from '../../raster/raster.ts';
import { contains, wholeOf, type Box } from '../layers/model.ts';
import { isLayered, PAPER, type Drawing, type PdfPage } from './page.ts';

const POINTS_AN_INCH = 72;

/**
 * Viewers round an image's edges outwards, Poppler even from a whole pixel, and then resample it to the larger size.
 * Kept this part of a pixel inside its box, it lands pixel for pixel. A tenth is the shortest to write; a lone picture
 * has less, since programs work out a scan's resolution from its size.
 */
const INSET = { layer: 0.1, wholePage: 0.01 } as const;

/** The one image of a page that is not in layers. */
export const WHOLE_PAGE = 'Im0';

const short = (value: number, places: number): string => String(Number(value.toFixed(places))).replace(/^0\./, '.');

/** Rounded down: a size a hair too large makes viewers add a row, and resample the whole page to fill it. */
const pointsOf = (pixels: number, dpi: number): number =>
  Math.floor(((pixels * POINTS_AN_INCH) / dpi) * 1e4 + 1e-6) / 1e4;

export function mediaSizeOf({ width, height, dpi }: PdfPage): Size {
  return { width: pointsOf(width, dpi.x), height: pointsOf(height, dpi.y) };
}

/** The shortest decimal that gives this byte both to viewers that round and to those that cut off. */
function levelOf(byte: number): string {
  if (byte === 0 || byte === 255) return String(byte / 255);
  const above = (places: number): number => Math.ceil(((byte + 0.05) / 255) * 10 ** places) / 10 ** places;
  const places = [1, 2].find((count) => above(count) * 255 < byte + 0.45) ?? 3;
  return short(above(places), places);
}

function colourOperator([r, g, b]: Rgb): string {
  return r === g && g === b ? `${levelOf(r)} g` : `${levelOf(r)} ${levelOf(g)} ${levelOf(b)} rg`;
}

/** The content, and the name under which it calls for each drawing. */
export function writeContent(page: PdfPage): { text: string; names: Map<string, Drawing> } {
  const { width, height, background, overlays } = page;
  const names = new Map<string, Drawing>();
  const inset = isLayered(page) ? INSET.layer : INSET.wholePage;
  const draw = (drawing: Drawing): string => {
    const { box } = drawing;
    const name = isLayered(page) ? names.size.toString(36) : WHOLE_PAGE;
    names.set(name, drawing);
    const size = [box.width - 2 * inset, 0, 0, box.height - 2 * inset];
    const matrix = [...size, box.left + inset, height - box.top - box.height + inset];
    return `q ${matrix.map((value) => short(value, 2)).join(' ')} cm/${name} Do Q`;
  };

  const media = mediaSizeOf(page);
  const steps = [`${short(media.width / width, 9)} 0 0 ${short(media.height / height, 9)} 0 0 cm`];
  if (background.colour.join() !== PAPER.join()) {
    steps.push(colourOperator(background.colour));
    if (!background.drawings.some(({ box }) => contains(box, wholeOf(page)))) steps.push(`0 0 ${width} ${height} re f`);
  }
  steps.push(...background.drawings.map(draw));
  for (const { colour, drawings } of overlays) steps.push(colourOperator(colour), ...drawings.map(draw));
  return { text: steps.join(' '), names };
}

/** What follows one setting of the colour. */
export interface ContentRun {
  readonly colour: Rgb;
  readonly images: { readonly name: string; readonly box: Box }[];
}

export interface Content extends Size {
  readonly dpi: Resolution;
  /** The first is on white, before any colour is set. */
  readonly runs: readonly ContentRun[];
}

/** Reads only what `writeContent` writes. */
export function readContent(text: string, media: Size): Content {
  const tokens = text.split(/ |(?=\/)/);
  const operandsAt = (index: number, count: number): number[] => tokens.slice(index - count, index).map(Number);
  const [across, , , down] = operandsAt(6, 6);
  const [width, height] = [Math.round(media.width / across), Math.round(media.height / down)];
  const runs: ContentRun[] = [{ colour: PAPER, images: [] }];
  tokens.forEach((token, index) => {
    if (token === 'g' || token === 'rg') {
      const [r, g = r, b = r] = operandsAt(index, token === 'g' ? 1 : 3).map((level) => Math.round(level * 255));
      runs.push({ colour: [r, g, b], images: [] });
    } else if (token === 'Do') {
      const [wide, , , tall, left, bottom] = operandsAt(index - 2, 6).map(Math.round);
      const box = { left, top: height - bottom - tall, width: wide, height: tall };
      runs[runs.length - 1].images.push({ name: tokens[index - 1].slice(1), box });
    }
  });
  const dpi = { x: (width * POINTS_AN_INCH) / media.width, y: (height * POINTS_AN_INCH) / media.height };
  return { width, height, dpi, runs };
}
