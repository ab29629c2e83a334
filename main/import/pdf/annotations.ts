import type { Pdfium } from './pdfium.ts';

const SUBTYPE = { link: 2, freeText: 3, line: 4, polygon: 7, polyline: 8, ink: 15, popup: 16, widget: 20 } as const;
/** Their points are in the page's space, so their rectangle only clips them, and programs get it wrong. */
const STROKED: readonly number[] = [SUBTYPE.line, SUBTYPE.polygon, SUBTYPE.polyline, SUBTYPE.ink];
/** Not Arabic, Thai and the like, which need shaping. */
const DRAWABLE =
  /^[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Hangul}\p{sc=Common}\p{sc=Inherited}]*$/u;

function eachAnnotation({ api }: Pdfium, page: number, visit: (annotation: number, subtype: number) => void): void {
  for (let i = 0, count = api.FPDFPage_GetAnnotCount(page); i < count; i++) {
    const annotation = api.FPDFPage_GetAnnot(page, i);
    if (annotation === 0) continue;
    try {
      visit(annotation, api.FPDFAnnot_GetSubtype(annotation));
    } finally {
      api.FPDFPage_CloseAnnot(annotation);
    }
  }
}

export function hasVisibleAnnotation(pdfium: Pdfium, page: number): boolean {
  const subtypes: number[] = [];
  eachAnnotation(pdfium, page, (_, subtype) => subtypes.push(subtype));
  return subtypes.some((subtype) => subtype !== SUBTYPE.link && subtype !== SUBTYPE.popup);
}

/** Gives an appearance to the annotations that lack one and that PDFium would leave out or clip. */
export function supplyAppearances(pdfium: Pdfium, page: number): void {
  const { api, memory } = pdfium;
  eachAnnotation(pdfium, page, (annotation, subtype) => {
    if (api.FPDFAnnot_HasKey(annotation, 'AP')) return;
    if (STROKED.includes(subtype)) {
      memory.borrow(16, (box) => api.FPDF_GetPageBoundingBox(page, box) && api.FPDFAnnot_SetRect(annotation, box));
    } else if (subtype !== SUBTYPE.freeText) return;
    // PDFium's own drawing of ink is left to it.
    if (subtype !== SUBTYPE.ink) api.EPDFAnnot_GenerateAppearance(annotation);
  });
}

/**
 * Where a form asks for it (NeedAppearances), PDFium draws each field afresh, and leaves blank those in a script that
 * it cannot lay out. Called a stamp, such a field keeps the appearance it was saved with.
 */
export function keepFieldsAsSaved(pdfium: Pdfium, page: number, form: number): void {
  const { api, memory } = pdfium;
  eachAnnotation(pdfium, page, (annotation, subtype) => {
    if (subtype !== SUBTYPE.widget || !api.FPDFAnnot_HasKey(annotation, 'AP')) return;
    const value = memory.wideText((text, capacity) =>
      api.FPDFAnnot_GetFormFieldValue(form, annotation, text, capacity),
    );
    if (DRAWABLE.test(value)) return;
    const stamp = Buffer.from('Stamp\0', 'utf16le');
    memory.borrow(stamp.length, (text) => {
      memory.bytes.set(stamp, text);
      api.FPDFAnnot_SetStringValue(annotation, 'Subtype', text);
    });
  });
}
