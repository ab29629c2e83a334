import type { WrappedPdfiumModule } from '@embedpdf/pdfium';
import { once } from '../../../codec/once.ts';
import { readPackageFile, SILENT } from '../packages.ts';
import { createFontInfo } from './fonts.ts';
import { Memory } from './memory.ts';

export interface Pdfium {
  readonly api: WrappedPdfiumModule;
  readonly memory: Memory;
}

export const loadPdfium = once(async (): Promise<Pdfium> => {
  const { init } = await import('@embedpdf/pdfium');
  const api = await init({ ...SILENT, wasmBinary: readPackageFile('@embedpdf/pdfium/dist/pdfium.wasm') });
  api.PDFiumExt_Init();
  const memory = new Memory(api.pdfium);
  api.FPDF_SetSystemFontInfo(createFontInfo(memory));
  return { api, memory };
});
