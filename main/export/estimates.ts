/** What a coding would cost, from a part of the page: enough to pass over one that cannot win. */
import { MOST_PDF_COLOURS } from '../../codec/formats/pdf/images.ts';
import { unpackBitmap } from '../../codec/raster/bitmap.ts';
import type { LayeredRaster } from '../../codec/raster/raster.ts';
import { codeAlone } from './code-page.ts';
import type { ExportPlan } from './plan.ts';
import type { RenderedPage } from './render.ts';
import { makeSheet } from './sheet.ts';
import { wholeSheetOf } from './whole.ts';

/** A whole number of JPEG's blocks. */
const BAND_ROWS = 16;
const BANDS = 12;

/** Bands from all down the page, joined. They are unevenly spaced, so as not to fall into step with lines of print. */
function bandsOf(data: Uint8Array, height: number): { data: Uint8Array; height: number } {
  if (height <= BANDS * BAND_ROWS) return { data, height };
  const bandBytes = (data.length / height) * BAND_ROWS;
  const bands = new Uint8Array(BANDS * bandBytes);
  for (let band = 0; band < BANDS; band++) {
    const place = (band + ((band * 0.618034 + 0.5) % 1)) / BANDS;
    const start = Math.floor(place * Math.floor(height / BAND_ROWS)) * bandBytes;
    bands.set(data.subarray(start, start + bandBytes), band * bandBytes);
  }
  return { data: bands, height: BANDS * BAND_ROWS };
}

export async function estimateJpeg(page: RenderedPage, plan: ExportPlan): Promise<number> {
  const whole = wholeSheetOf(page);
  const content = { ...whole, ...bandsOf(whole.data, whole.height) };
  const sample = { ...page, content, layout: { ...page.layout, content, sheet: content } };
  const { bytes } = await codeAlone(await makeSheet(sample, plan, { coding: 'jpeg', colour: 'full' }), plan);
  return Math.round((bytes * whole.height) / content.height);
}

/** The inks alone, as a PDF's indexed picture. A palette page holds as much, and its pictures too. */
export async function estimateIndexedPrint(layers: LayeredRaster, plan: ExportPlan): Promise<number> {
  const { width, dpi, background, overlays } = layers;
  if (overlays.length >= MOST_PDF_COLOURS) return 0;
  const height = Math.min(layers.height, BANDS * BAND_ROWS);
  const data = new Uint8Array(width * height);
  overlays.forEach(({ mask }, layer) => {
    const shown = unpackBitmap({ ...mask, ...bandsOf(mask.data, mask.height) });
    for (let i = 0; i < shown.length; i++) if (shown[i] === 1) data[i] = layer + 1;
  });
  const palette = [background.colour, ...overlays.map(({ paint }) => paint.colour)];
  const raster = { kind: 'indexed', width, height, dpi, data, palette } as const;
  const { bytes } = await codeAlone({ raster, coding: 'indexed', colour: 'palette', notes: [] }, plan);
  return Math.round((bytes * layers.height) / height);
}
