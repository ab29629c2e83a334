import { describe, expect, test } from 'vitest';
import { needs, run } from '../../support/outside.ts';
import { onePagePdf, scannedPdf } from './pdf-files.ts';
import { countPixels, firstPage, isBlue, isDark, isRed, open, pixelAt, refusal, saved } from './support.ts';

const RED_CORNER = '1 0 0 rg 0 0 36 36 re f';
const utf16 = (text: string) => Buffer.from(text, 'utf16le').swap16().toString('hex');
const qpdf = (file: Uint8Array, ...args: string[]) => run('qpdf', [...args, saved(file), '-']);

describe('geometry', () => {
  test.for([
    [0, 400, 200, [0, 100, 100, 200]],
    [90, 200, 400, [0, 0, 100, 100]],
    [180, 400, 200, [300, 0, 400, 100]],
    [-90, 200, 400, [100, 300, 200, 400]],
  ] as const)('a page rotated by %i', async ([angle, width, height, corner]) => {
    const { facts, raster } = await firstPage(
      onePagePdf({ page: `/MediaBox [0 0 144 72] /Rotate ${angle}`, content: RED_CORNER }),
    );
    expect(facts).toMatchObject({ width, height, scalable: true });
    expect(countPixels(raster, isRed, [...corner])).toBe(100 * 100);
  });

  test('only the crop box shows', async () => {
    const page = '/MediaBox [0 0 144 72] /CropBox [18 18 90 54]';
    const { raster } = await firstPage(onePagePdf({ page, content: RED_CORNER }));
    expect([raster.width, raster.height]).toEqual([200, 100]);
    expect(countPixels(raster, isRed, [0, 50, 50, 100])).toBe(50 * 50);
  });

  test('UserUnit scales the page, also from inside an object stream', async (context) => {
    needs(context, 'qpdf');
    const file = onePagePdf({ page: '/MediaBox [0 0 144 72] /UserUnit 2.5', content: RED_CORNER });
    for (const variant of [file, qpdf(file, '--object-streams=generate')]) {
      const { facts, raster } = await firstPage(variant);
      expect([facts.width, facts.height]).toEqual([1000, 500]);
      expect(countPixels(raster, isRed, [0, 250, 250, 500])).toBe(250 * 250);
    }
  });

  test('a vast page is refused at its own size and drawn at a smaller one', async () => {
    const source = await open(
      onePagePdf({ page: '/MediaBox [0 0 14400 14400]', content: '1 0 0 rg 0 0 7200 7200 re f' }),
    );
    await expect(source.decode(0)).rejects.toMatchObject({ code: 'limit' });
    const { raster } = await source.decode(0, { width: 100, height: 50 });
    expect([countPixels(raster, isRed), raster.dpi]).toEqual([50 * 25, { x: 0.5, y: 0.25 }]);
  });
});

describe('files as they arrive', () => {
  const file = onePagePdf({ content: RED_CORNER });

  test.for(['\xef\xbb\xbf', 'Content-Type: application/pdf\r\n\r\n', '\0\x01'.repeat(1500)])(
    'junk before and after (%#)',
    async (junk) => {
      const { container, raster } = await firstPage(
        Buffer.concat([Buffer.from(junk, 'latin1'), file, Buffer.from(junk, 'latin1')]),
      );
      expect([container, countPixels(raster, isRed)]).toEqual(['pdf', 100 * 100]);
    },
  );

  test('AES with a password outside ASCII, however it is composed', async (context) => {
    needs(context, 'qpdf');
    const locked = qpdf(file, '--encrypt', 'pässwörd', 'owner', '256', '--');
    for (const password of ['pässwörd', 'pässwörd'.normalize('NFD')]) {
      expect(countPixels((await (await open(locked, password)).decode(0)).raster, isRed)).toBe(100 * 100);
    }
  });

  test('a dynamic XFA form is refused by name', async () => {
    const catalogue = '/NeedsRendering true /AcroForm <</Fields [] /XFA 5 0 R>>';
    expect((await refusal(onePagePdf({ catalogue, objects: [['', '<xdp/>']] }))).message).toMatch(/XFA/);
  });
});

describe('forms and annotations', () => {
  const form = (value: string, appearance: string, needsAppearances: boolean) =>
    onePagePdf({
      catalogue: `/AcroForm <</NeedAppearances ${needsAppearances} /Fields [5 0 R] /DR <</Font <</Helv <</Type /Font /Subtype /Type1 /BaseFont /Helvetica>>>>>>>>`,
      page: '/MediaBox [0 0 144 72] /Annots [5 0 R]',
      objects: [
        `<</Type /Annot /Subtype /Widget /FT /Tx /F 4 /T (name) /V <feff${utf16(value)}> /DA (/Helv 18 Tf 0 0 1 rg) /Rect [0 0 144 36] ${appearance}>>`,
        ['/Subtype /Form /BBox [0 0 144 36]', RED_CORNER],
      ],
    });
  const SAVED = '/AP <</N 6 0 R>>';

  test.for([
    ['a field with no appearance is drawn', 'Value', '', true, 'value'],
    ['so it is where the form does not ask', 'Value', '', false, 'value'],
    ['a stale appearance is replaced where the form asks', 'Привет', SAVED, true, 'value'],
    ['it is kept where the form does not ask', 'Value', SAVED, false, 'saved'],
    ['it is kept for a script that cannot be laid out', 'مرحبا', SAVED, true, 'saved'],
  ] as const)('%s', async ([, value, appearance, asks, shown]) => {
    const { raster } = await firstPage(form(value, appearance, asks));
    expect([countPixels(raster, isBlue) > 500, countPixels(raster, isRed) > 0]).toEqual([
      shown === 'value',
      shown === 'saved',
    ]);
    expect(pixelAt(raster, 390, 150)).toEqual([255, 255, 255]);
  });

  test.for([
    '/Subtype /Ink /InkList [[10 10 70 60 130 10]] /Rect [0 0 1 1] /C [1 0 0]',
    '/Subtype /Line /L [10 10 130 60] /Rect [10 10 130 60] /C [1 0 0]',
    '/Subtype /Polygon /Vertices [10 10 70 60 130 10] /Rect [10 10 130 60] /C [1 0 0]',
    '/Subtype /FreeText /DA (/Helv 18 Tf 1 0 0 rg) /Contents (Note) /Rect [10 10 130 60]',
  ])('%s shows without an appearance', async (entries) => {
    const { raster } = await firstPage(onePagePdf({ page: `/MediaBox [0 0 144 72] /Annots [<<${entries}>>]` }));
    expect(countPixels(raster, isRed)).toBeGreaterThan(500);
  });
});

describe('fonts that are not embedded', () => {
  const cid = (encoding: string, ordering: string) =>
    `/Subtype /Type0 /BaseFont /Absent /Encoding /${encoding}-UCS2-H /DescendantFonts [<</Type /Font /Subtype /CIDFontType0 /BaseFont /Absent /CIDSystemInfo <</Registry (Adobe) /Ordering (${ordering}) /Supplement 2>>>>]`;

  test.for([
    ['Japanese', cid('UniJIS', 'Japan1'), utf16('一働')],
    ['Simplified Chinese', cid('UniGB', 'GB1'), utf16('一简')],
    ['Traditional Chinese', cid('UniCNS', 'CNS1'), utf16('一體')],
    ['Korean', cid('UniKS', 'Korea1'), utf16('그활')],
    [
      'Cyrillic',
      '/Subtype /TrueType /BaseFont /Arial /FirstChar 65 /LastChar 66 /Widths [1000 1000] /Encoding <</Differences [65 /afii10068 /afii10024]>>',
      '4142',
    ],
  ])('%s: a light letter and a heavy one, not blanks or boxes', async ([, font, text]) => {
    const page = `/MediaBox [0 0 144 72] /Resources <</Font <</F <</Type /Font ${font}>>>>>>`;
    const { raster } = await firstPage(onePagePdf({ page, content: `BT /F 36 Tf 0 20 Td <${text}> Tj ET` }));
    const [light, heavy] = [0, 100].map((left) => countPixels(raster, isDark, [left, 0, left + 100, 200]));
    expect(light).toBeGreaterThan(300);
    expect(heavy).toBeGreaterThan(1.5 * light);
  });
});

describe('a long PDF', () => {
  test('gives the right pages in any order, and says when it is closed', async () => {
    const source = await open(scannedPdf(250, 20));
    for (let i = 0; i < 250; i++) {
      const index = (i * 77) % 250;
      expect(pixelAt((await source.decode(index)).raster, 5, 5)[0]).toBe(index);
    }
    await expect(source.decode(250)).rejects.toMatchObject({ code: 'usage' });
    source.close();
    await expect(source.decode(0)).rejects.toMatchObject({ code: 'usage' });
  });

  test('loads a page only when it is asked about', async () => {
    const broken = Buffer.from(scannedPdf(3, 20).toString('latin1').replace(' 8 0 R]', ' 99 0 R]'), 'latin1');
    const source = await open(broken);
    expect(source.pages[0].width).toBe(20);
    expect(() => source.pages[2].width).toThrow('page 3 of the PDF is damaged');
  });
});
