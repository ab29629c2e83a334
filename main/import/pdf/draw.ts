import { checkDimensions } from '../../../codec/limits.ts';
import type { Size } from '../../../codec/raster/raster.ts';
import type { LoadedPage } from './document.ts';
import { outOfMemory } from './memory.ts';
import type { Pdfium } from './pdfium.ts';

const FORMAT = { grey: { code: 1, bytes: 1 }, rgb: { code: 2, bytes: 3 } } as const;
const FLAG = { annotations: 0x01, rgbOrder: 0x10 } as const;

/** Draws the page on white as a viewer shows it, with annotations and form fields, stretched to `size`. */
export function drawPage(
  { api, memory }: Pdfium,
  { page, form }: LoadedPage,
  size: Size,
  kind: 'grey' | 'rgb',
): Uint8Array {
  const { width, height } = size;
  checkDimensions(width, height);
  const rowBytes = width * FORMAT[kind].bytes;
  const bitmap = api.FPDFBitmap_CreateEx(width, height, FORMAT[kind].code, 0, 0);
  if (bitmap === 0) throw outOfMemory();
  try {
    const start = api.FPDFBitmap_GetBuffer(bitmap) >>> 0;
    const stride = api.FPDFBitmap_GetStride(bitmap);
    memory.bytes.fill(255, start, start + stride * height);
    const flags = FLAG.annotations | (kind === 'rgb' ? FLAG.rgbOrder : 0);
    api.FPDF_RenderPageBitmap(bitmap, page, 0, 0, width, height, 0, flags);
    if (form !== 0) api.FPDF_FFLDraw(form, bitmap, page, 0, 0, width, height, 0, flags);
    const pixels = new Uint8Array(rowBytes * height);
    for (let y = 0, row = start; y < height; y++, row += stride) {
      pixels.set(memory.bytes.subarray(row, row + rowBytes), y * rowBytes);
    }
    return pixels;
  } finally {
    api.FPDFBitmap_Destroy(bitmap);
  }
}
