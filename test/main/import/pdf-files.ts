/** An object's dictionary, or its dictionary's entries and its stream. */
export type PdfObject = string | [entries: string, stream: Uint8Array | string];

const bytesOf = (data: Uint8Array | string) => (typeof data === 'string' ? Buffer.from(data, 'latin1') : data);

/** A PDF of these objects, numbered from 1. The first is the catalogue. */
export function buildPdf(objects: PdfObject[]) {
  const parts = [bytesOf('%PDF-1.7\n')];
  let length = parts[0].length;
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  objects.forEach((object, i) => {
    table += `${String(length).padStart(10, '0')} 00000 n \n`;
    const body =
      typeof object === 'string'
        ? [object]
        : [`<<${object[0]} /Length ${object[1].length}>>\nstream\n`, object[1], '\nendstream'];
    for (const part of [`${i + 1} 0 obj\n`, ...body, '\nendobj\n']) {
      parts.push(bytesOf(part));
      length += part.length;
    }
  });
  const trailer = `trailer\n<</Size ${objects.length + 1} /Root 1 0 R>>\nstartxref\n${length}\n%%EOF\n`;
  return Buffer.concat([...parts, bytesOf(table + trailer)]);
}

/** One page, object 3. `objects` are numbered from 5. */
export const onePagePdf = ({
  catalogue = '',
  page = '/MediaBox [0 0 144 72]',
  content = '',
  objects = [] as PdfObject[],
}) =>
  buildPdf([
    `<</Type /Catalog /Pages 2 0 R ${catalogue}>>`,
    '<</Type /Pages /Kids [3 0 R] /Count 1>>',
    `<</Type /Page /Parent 2 0 R /Contents 4 0 R ${page}>>`,
    ['', content],
    ...objects,
  ]);

/** Each page is one uncompressed grey picture at 200 dpi, of a shade that is its index. */
export function scannedPdf(pages: number, side: number) {
  const points = (side * 72) / 200;
  const indices = Array.from({ length: pages }, (_, i) => i);
  return buildPdf([
    '<</Type /Catalog /Pages 2 0 R>>',
    `<</Type /Pages /Count ${pages} /MediaBox [0 0 ${points} ${points}] /Kids [${indices.map((i) => `${4 + 2 * i} 0 R`).join(' ')}]>>`,
    ['', `${points} 0 0 ${points} 0 0 cm /I Do`],
    ...indices.flatMap((i): PdfObject[] => [
      `<</Type /Page /Parent 2 0 R /Contents 3 0 R /Resources <</XObject <</I ${5 + 2 * i} 0 R>>>>>>`,
      [
        `/Subtype /Image /Width ${side} /Height ${side} /ColorSpace /DeviceGray /BitsPerComponent 8`,
        new Uint8Array(side * side).fill(i),
      ],
    ]),
  ]);
}
