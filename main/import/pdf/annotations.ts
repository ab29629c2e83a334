import type { Pdfium } from './pdfium.ts';

const SUBTYPE = { link: 2, freeText: 3, line: 4, polygon: 7, polyline: 8, ink: 15, popup: 16, widget: 20 } as const;
const NORMAL_APPEARANCE = 0;
/** Their points are in the page's space, so their rectangle only clips them, and programs get it wrong. */
const STROKED: readonly number[] = [SUBTYPE.line, SUBTYPE.polygon, SUBTYPE.polyline, SUBTYPE.ink];
/** Combo boxes, list boxes and text fields. */
const FIELDS_WITH_TEXT: readonly number[] = [4, 5, 6];
/** PDFium cannot lay out Arabic, Thai and the like, so such a field is better left as it was saved. */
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
 * For a form that asks viewers to draw its fields afresh (NeedAppearances), as those filled by a program do.
 * PDFium draws only the fields that have no appearance, and would show the old values.
 */
export function dropStaleFields(pdfium: Pdfium, page: number, form: number): void {
  const { api, memory } = pdfium;
  eachAnnotation(pdfium, page, (annotation, subtype) => {
    if (subtype !== SUBTYPE.widget) return;
    if (!FIELDS_WITH_TEXT.includes(api.FPDFAnnot_GetFormFieldType(form, annotation))) return;
    const value = memory.wideText((text, capacity) =>
      api.FPDFAnnot_GetFormFieldValue(form, annotation, text, capacity),
    );
    if (DRAWABLE.test(value)) api.FPDFAnnot_SetAP(annotation, NORMAL_APPEARANCE, 0);
  });
}
