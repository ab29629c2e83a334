import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PDFDocument, rgb, StandardFonts } from 'pdf-lib';
import type { RgbRaster } from '../../../codec/raster/raster.ts';

export const RED = [205, 30, 40];
export const BLUE = [20, 60, 200];
export const GREEN = [0, 130, 60];
export const BLACK = [0, 0, 0];
export const YELLOW = [255, 235, 90];

/** In points, from the top left. */
export const FORM = { width: 288, height: 216 };
export const STAMP = { left: 150, top: 110, right: 275, bottom: 190 };
export const FIRST_WORD = { left: 15, top: 15, right: 83, bottom: 45 };
export const OTHER_WORDS = { left: 86, top: 15, right: 280, bottom: 45 };
export const BAND = { left: 22, top: 62, right: 128, bottom: 88 };

/** A small form: black words, a yellow band and a stamp. */
export async function writeForm(folder: string, name = 'form.pdf', stamp = RED, size = FORM) {
  const pdf = await PDFDocument.create();
  const font = await pdf.embedFont(StandardFonts.HelveticaBold);
  const page = pdf.addPage([size.width, size.height]);
  const ink = ([r, g, b]: number[]) => rgb(r / 255, g / 255, b / 255);
  const y = (fromTop: number) => size.height - fromTop;
  page.drawText('Total', { x: 20, y: y(38), size: 22, font });
  page.drawText('due to the lender', { x: 92, y: y(38), size: 22, font });
  page.drawRectangle({ x: 20, y: y(90), width: 110, height: 30, color: ink(YELLOW) });
  page.drawText('by the tenth', { x: 140, y: y(82), size: 16, font });
  page.drawRectangle({ x: 156, y: y(182), width: 112, height: 64, borderWidth: 3, borderColor: ink(stamp) });
  page.drawText('PAID', { x: 170, y: y(163), size: 36, font, color: ink(stamp) });
  writeFileSync(join(folder, name), await pdf.save());
  return join(folder, name);
}

type Picture = Pick<RgbRaster, 'width' | 'height' | 'data'>;

/** The pixels in a box of the form, which lies at the top of the picture, centred. */
export function pixelsIn({ width, data }: Picture, box: typeof STAMP, dpi = 200, size = FORM) {
  const scale = dpi / 72;
  const margin = (width - size.width * scale) / 2;
  const pixels: number[][] = [];
  for (let y = Math.round(box.top * scale); y < box.bottom * scale; y++) {
    for (let x = Math.round(margin + box.left * scale); x < margin + box.right * scale; x++) {
      pixels.push([...data.subarray((y * width + x) * 3, (y * width + x + 1) * 3)]);
    }
  }
  return pixels;
}

export const shareNear = (pixels: number[][], colour: number[], tolerance = 30) =>
  pixels.filter((pixel) => pixel.every((part, at) => Math.abs(part - colour[at]) <= tolerance)).length / pixels.length;

/** Any trace of red, a pale halo too. */
export const reddish = (pixels: number[][]) => pixels.filter(([r, g, b]) => r - Math.max(g, b) > 40).length;

export const hexOf = (colour: number[]) => `#${colour.map((part) => part.toString(16).padStart(2, '0')).join('')}`;
