import { createCanvas } from '@napi-rs/canvas';
import { PDFDocument } from 'pdf-lib';
import type { Settings } from './escl-simulator-xml.ts';

/** A file, sent as it is, or a way to make one for the job's settings. */
export type Page = Uint8Array | ((settings: Settings) => Uint8Array | Promise<Uint8Array>);

/** White paper with a broad band of this colour across its middle, in the size and format asked for. */
export const drawnPage = (colour: string) => async (settings: Settings) => {
  const [width, height] = [settings.width, settings.height].map((units) => Math.round((units * settings.dpi) / 300));
  const canvas = createCanvas(width, height);
  const context = canvas.getContext('2d');
  context.fillStyle = 'white';
  context.fillRect(0, 0, width, height);
  context.fillStyle = colour;
  context.fillRect(width / 8, height / 3, (width * 3) / 4, height / 3);
  if (settings.format === 'image/png') return canvas.toBuffer('image/png');
  const jpeg = canvas.toBuffer('image/jpeg', 90);
  if (settings.format === 'image/jpeg') return jpeg;
  const pdf = await PDFDocument.create();
  const size = { width: (settings.width * 72) / 300, height: (settings.height * 72) / 300 };
  pdf.addPage([size.width, size.height]).drawImage(await pdf.embedJpg(Uint8Array.from(jpeg)), size);
  return pdf.save();
};
