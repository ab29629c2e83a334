import { PDFDocument, rgb, StandardFonts, type PDFFont, type PDFPage } from 'pdf-lib';
import { encodePng } from '../../../codec/formats/png.ts';
import type { Raster } from '../../../codec/raster/raster.ts';
import { toTone } from '../../../codec/raster/to-srgb.ts';
import { loadTypesetter } from '../../compose/fonts.ts';
import { BLEED, letteringPng, LINE, setLettering } from '../../compose/lettering.ts';
import { wrapped } from '../../compose/stationery.ts';
import { oneLine } from '../trace.ts';
import type { Report } from './content.ts';

/** In points, on a sheet that prints on both A4 and Letter. */
const SHEET = { width: 595, height: 792, margin: 56, labels: 84, body: 10.5, gap: 5 };
const SMALLEST_PICTURE = 120;
const GREY = rgb(0.6, 0.6, 0.6);

interface Type {
  readonly font: PDFFont;
  readonly bold: boolean;
  readonly size: number;
}

/** Gives the height used. Text that a standard font has stays text; other scripts are drawn with Huefax's own fonts. */
async function write(page: PDFPage, text: string, { font, bold, size }: Type, x: number, top: number): Promise<number> {
  const typesetter = await loadTypesetter();
  // The studio's sans has Helvetica's widths, so one ruler serves both.
  const lines = wrapped(typesetter, oneLine(text, 1000), (SHEET.width - SHEET.margin - x) / size).split('\n');
  const known = new Set(font.getCharacterSet());
  for (const [at, line] of lines.entries()) {
    const lineTop = top - at * LINE * size;
    if (Array.from(line).every((character) => known.has(character.codePointAt(0) ?? 0))) {
      page.drawText(line, { x, y: lineTop - size, size, font });
      continue;
    }
    const set = setLettering(typesetter, { kind: 'text', text: line, font: 'sans', bold, colour: '#000000' });
    const [width, height] = [set.width, set.height].map((ems) => (ems + 2 * BLEED) * size);
    const picture = await page.doc.embedPng(letteringPng(typesetter, set));
    page.drawImage(picture, { x: x - BLEED * size, y: lineTop + BLEED * size - height, width, height });
  }
  return lines.length * LINE * size;
}

export async function drawReport({ title, verdict, meaning, rows }: Report, firstPage?: Raster): Promise<Uint8Array> {
  const { margin, labels, body, gap } = SHEET;
  const pdf = await PDFDocument.create();
  pdf.setTitle(title);
  pdf.setProducer('Huefax');
  pdf.setCreator('Huefax');
  const plain = { font: await pdf.embedFont(StandardFonts.Helvetica), bold: false, size: body };
  const strong = { font: await pdf.embedFont(StandardFonts.HelveticaBold), bold: true, size: body };
  let page = pdf.addPage([SHEET.width, SHEET.height]);
  let top = SHEET.height - margin;
  const makeRoom = (height: number): void => {
    if (top - height >= margin) return;
    page = pdf.addPage([SHEET.width, SHEET.height]);
    top = SHEET.height - margin;
  };

  top -= await write(page, title, plain, margin, top);
  top -= await write(page, verdict, { ...strong, size: 24 }, margin, top);
  top -= (await write(page, meaning, plain, margin, top)) + 2 * gap;
  page.drawLine({ start: { x: margin, y: top }, end: { x: SHEET.width - margin, y: top }, color: GREY });
  top -= 2 * gap;
  for (const [label, text] of rows) {
    makeRoom(LINE * body * Math.ceil(text.length / 40));
    await write(page, label, strong, margin, top);
    top -= (await write(page, text, plain, margin + labels, top)) + gap;
  }

  if (firstPage) {
    makeRoom(SMALLEST_PICTURE);
    await write(page, 'First page', strong, margin, top);
    const picture = await pdf.embedPng(encodePng(toTone(firstPage), 1));
    const size = picture.scaleToFit(SHEET.width - 2 * margin - labels, top - gap - margin);
    const box = { x: margin + labels, y: top - gap - size.height, ...size };
    page.drawImage(picture, box);
    page.drawRectangle({ ...box, borderColor: GREY, borderWidth: 0.5 });
  }
  return pdf.save();
}
