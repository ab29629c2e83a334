import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { ByteWriter } from '../../../codec/bytes/writer.ts';
import type { Raster } from '../../../codec/raster/raster.ts';
import { needs, run } from '../../support/outside.ts';
import { fingerprint, parseNetpbm, randomBitmap, seededRandom, toPbm } from '../../support/pictures.ts';
import { onePagePdf, type PdfObject } from './pdf-files.ts';
import {
  CARD,
  countPixels,
  difference,
  firstPage,
  isDark,
  isRed,
  magick,
  magickPixels,
  open,
  refusal,
  rgbOf,
  saved,
} from './support.ts';

const RED_CORNER = '1 0 0 rg 0 0 36 36 re f';
const pixelsOf = (raster: Raster) => fingerprint(rgbOf(raster));

describe('a page that is one picture', () => {
  const bitmap = randomBitmap(1728, 301, 11);
  const ONE_BIT = '/ColorSpace /DeviceGray /BitsPerComponent 1 /Decode [1 0]';
  const [W, H] = [(1728 * 72) / 204, (301 * 72) / 98].map((points) => points.toFixed(2));
  const FILLING = `${W} 0 0 ${H} 0 0 cm /I Do`;

  const scan = ({
    entries = ONE_BIT,
    data = bitmap.data as Uint8Array,
    box = `0 0 ${W} ${H}`,
    page = '',
    content = FILLING,
    size = [1728, 301],
  }) =>
    onePagePdf({
      page: `/MediaBox [${box}] /Resources 7 0 R ${page}`,
      content,
      objects: [
        [`/Subtype /Image /Width ${size[0]} /Height ${size[1]} ${entries}`, data],
        ['/Subtype /Form /BBox [0 0 1 1] /Matrix [2 0 0 2 0 0] /Resources 7 0 R', '.5 0 0 .5 0 0 cm /I Do'],
        '<</XObject <</I 5 0 R /Inner 6 0 R>> /Font <</F <</Type /Font /Subtype /Type1 /BaseFont /Helvetica>>>>>>',
      ] as PdfObject[],
    });

  test.for([
    ['plain', {}],
    ['on a page rounded to whole points', { box: '0 0 610 221' }],
    ['away from the origin', { box: `50 70 ${50 + +W} ${70 + +H}`, content: `1 0 0 1 50 70 cm ${FILLING}` }],
    ['inside a form object', { content: `${W} 0 0 ${H} 0 0 cm /Inner Do` }],
    ['under hidden OCR text', { content: `q ${FILLING} Q BT 3 Tr /F 30 Tf 9 9 Td (hidden) Tj ET` }],
    ['with a link', { page: '/Annots [<</Subtype /Link /Border [0 0 0] /Rect [0 0 9 9]>>]' }],
    ['as a stencil', { entries: '/ImageMask true /Decode [1 0]' }],
    [
      'with a black and white palette',
      { entries: '/ColorSpace [/Indexed /DeviceRGB 1 <ffffff000000>] /BitsPerComponent 1' },
    ],
  ] as const)('%s, it is bilevel and exact', async ([, options]) => {
    const { facts, raster } = await firstPage(scan(options));
    expect(facts).toMatchObject({ width: 1728, height: 301, dpi: { x: 204, y: 98 }, colour: 'bw', scalable: false });
    expect(raster.kind).toBe('bilevel');
    expect(fingerprint(raster as typeof bitmap)).toBe(fingerprint(bitmap));
  });

  test.for([
    ['-rotate 90', 98, { page: '/Rotate 90' }],
    ['-rotate 180', 204, { page: '/Rotate 180' }],
    ['-flip', 204, { content: `${W} 0 0 -${H} 0 ${H} cm /I Do` }],
    ['-rotate 270', 98, { box: `0 0 ${H} ${W}`, content: `0 ${W} -${H} 0 ${H} 0 cm /I Do` }],
  ] as const)('turned as by %s', async ([steps, dpi, options], context) => {
    needs(context, 'convert');
    const { facts, raster } = await firstPage(scan(options));
    expect([facts.dpi?.x, raster.kind]).toEqual([dpi, 'bilevel']);
    expect(difference(raster, magickPixels(toPbm(bitmap), steps))).toBe(0);
  });

  test("MMR from libtiff's tiff2pdf", async (context) => {
    needs(context, 'convert', 'tiff2pdf');
    const tiff = magick('- -units PixelsPerInch -density 204x196 -compress group4 tif:-', toPbm(bitmap));
    const path = saved('');
    run('tiff2pdf', ['-o', path, saved(tiff)]);
    const { facts, raster } = await firstPage(path);
    expect(facts).toMatchObject({ coding: 'mmr', dpi: { x: 204, y: 196 } });
    expect(facts.bytes).toBe(
      Number(/StripByteCounts.*<(\d+)>/.exec(Buffer.from(run('tiffdump', [saved(tiff)])).toString())?.[1]),
    );
    expect(fingerprint(raster as typeof bitmap)).toBe(fingerprint(bitmap));
  });

  test.for([
    ['full', 'RGB', `${CARD} jpg:-`],
    ['grey', 'Gray', `${CARD} -colorspace gray jpg:-`],
  ])('a %s JPEG', async ([colour, space, recipe], context) => {
    needs(context, 'convert', 'djpeg');
    const data = magick(recipe);
    const entries = `/ColorSpace /Device${space} /BitsPerComponent 8 /Filter /DCTDecode`;
    const file = scan({ entries, data, size: [61, 40], box: '0 0 14.64 9.6', content: '14.64 0 0 9.6 0 0 cm /I Do' });
    const { facts, raster } = await firstPage(file);
    expect(facts).toMatchObject({ coding: 'jpeg', colour, bytes: data.length, dpi: { x: 300, y: 300 } });
    expect(difference(raster, parseNetpbm(run('djpeg', ['-rgb'], data)))).toBe(0);
    const smaller = await firstPage(file, { width: 30, height: 25 });
    expect(difference(smaller.raster, magickPixels(data, '-resize 30x25!'))).toBeLessThan(3);
  });

  test.for([1, 8])('a palette of %i bits', async (bits) => {
    const random = seededRandom(bits);
    const palette = Buffer.from(Array.from({ length: 3 * 2 ** bits }, () => random() * 256));
    const data = Uint8Array.from({ length: (1728 * 301 * bits) / 8 }, () => random() * 256);
    const entries = `/ColorSpace [/Indexed /DeviceRGB ${2 ** bits - 1} <${palette.toString('hex')}>] /BitsPerComponent ${bits} /Filter /FlateDecode`;
    const { facts, raster } = await firstPage(scan({ entries, data: deflateSync(data) }));
    expect(facts).toMatchObject({ coding: 'indexed', colour: 'palette' });
    const indexAt = (i: number) => (bits === 8 ? data[i] : (data[i >> 3] >> (7 - (i & 7))) & 1);
    const expected = new Uint8Array(1728 * 301 * 3).map((_, i) => palette[3 * indexAt(Math.floor(i / 3)) + (i % 3)]);
    expect(pixelsOf(raster)).toBe(fingerprint({ width: 1728, height: 301, data: expected }));
  });

  test('an annotation shows over it, and the rest stays exact', async () => {
    const page = '/Annots [<</Subtype /Square /IC [1 0 0] /C [1 0 0] /Rect [0 0 72 72]>>]';
    const { facts, raster } = await firstPage(scan({ page }));
    expect(facts).toMatchObject({ width: 1728, colour: 'full', scalable: false });
    expect(countPixels(raster, isRed)).toBeGreaterThan(200 * 95);
    const top = (pixels: Raster) => fingerprint({ ...pixels, data: rgbOf(pixels).data.subarray(0, 3 * 1728 * 200) });
    expect(top(raster)).toBe(top((await firstPage(scan({}))).raster));
  });

  test('one that cannot be decoded is refused, not left blank', async () => {
    const entries = '/ColorSpace /DeviceRGB /BitsPerComponent 8 /Filter /DCTDecode';
    expect(await refusal(scan({ entries, data: Buffer.from('no JPEG') }))).toMatchObject({ code: 'corrupt' });
  });

  test('JBIG2', async (context) => {
    needs(context, 'convert', 'tiffdump');
    const tiff = magick('- -compress group4 tif:-', toPbm(bitmap));
    const dump = Buffer.from(run('tiffdump', [saved(tiff)])).toString();
    const [start, length] = ['StripOffsets', 'StripByteCounts'].map((tag) =>
      Number(new RegExp(`${tag}.*<(\\d+)>`).exec(dump)?.[1]),
    );
    // T.88 7.4.8 and 7.4.6: page information, then a generic region that holds libtiff's MMR.
    const data = new ByteWriter()
      .u32(0)
      .bytes([48, 0, 1])
      .u32(19)
      .u32(1728)
      .u32(301)
      .bytes(new Uint8Array(11))
      .u32(1)
      .bytes([38, 0, 1])
      .u32(18 + length)
      .u32(1728)
      .u32(301)
      .bytes(new Uint8Array(9))
      .u8(1)
      .bytes(tiff.subarray(start, start + length))
      .finish();
    const { facts, raster } = await firstPage(
      scan({ entries: '/ColorSpace /DeviceGray /BitsPerComponent 1 /Filter /JBIG2Decode', data }),
    );
    expect(facts).toMatchObject({ coding: 'jbig2', colour: 'bw', bytes: data.length });
    expect(fingerprint(raster as typeof bitmap)).toBe(fingerprint(bitmap));
  });

  test('what its clip hides stays hidden', async () => {
    const { raster } = await firstPage(scan({ content: `0 0 72 ${H} re W n ${FILLING}` }));
    expect(countPixels(raster, isDark, [0, 0, 204, 301])).toBeGreaterThan(0);
    expect(countPixels(raster, isDark, [206, 0, 1728, 301])).toBe(0);
  });

  test.for([
    ['a box is drawn over it', { content: `q ${FILLING} Q ${RED_CORNER}` }],
    ['it is cropped', { page: '/CropBox [0 0 300 200]' }],
    ['it has margins', { box: '0 0 612 792' }],
    ['it is a one-pixel backdrop', { size: [1, 1] }],
  ])('the page is drawn instead where %s', async ([, options]) => {
    expect((await open(scan(options as object))).pages[0].scalable).toBe(true);
  });
});
