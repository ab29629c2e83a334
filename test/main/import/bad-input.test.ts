import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { HuefaxError } from '../../../codec/errors.ts';
import { mutatedBytes } from '../../support/mutate.ts';
import { needs } from '../../support/outside.ts';
import { seededRandom } from '../../support/pictures.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { onePagePdf, scannedPdf } from './pdf-files.ts';
import { CARD, magick, open, refusal } from './support.ts';

const FORMATS = [
  'jpg',
  '-interlace jpeg jpg',
  'png',
  'gif',
  'webp',
  'bmp',
  '-type palette -compress rle bmp',
  '-compress lzw tif',
  'ppm',
  'heic',
  'avif',
  'pdf',
];

function sampleOf(format: string) {
  if (format === 'pdf') return scannedPdf(2, 20);
  const options = format.split(' ');
  const path = join(scratchFolder(), `card.${options.pop()}`);
  magick([CARD, '-resize 128x96!', ...options, path].join(' '));
  return readFileSync(path);
}

describe('what is not a picture', () => {
  test('a missing file, a folder and an empty file', async () => {
    const folder = scratchFolder();
    expect(await refusal(join(folder, 'absent'))).toMatchObject({ code: 'io', message: 'there is no such file' });
    expect(await refusal(folder)).toMatchObject({ code: 'io', message: 'this is a folder, not a file' });
    expect(await refusal(new Uint8Array())).toMatchObject({ code: 'truncated', message: 'the file is empty' });
  });

  test.for([
    ['Dear reader,\n'.repeat(50), /not a picture/],
    ['BMW service record\n'.repeat(9), /not a picture/],
    ['x', /not a picture/],
    ['PK\x03\x04 word/document.xml %PDF-1.4', /office document/],
    ['\n<!DOCTYPE html><title>Sign in</title>', /web page/],
  ] as const)('text (%#)', async ([text, message]) => {
    expect(await refusal(Buffer.from(text))).toMatchObject({
      code: 'unsupported',
      message: expect.stringMatching(message),
    });
  });
});

describe.for(FORMATS)('%s', (format) => {
  test('cut short anywhere, it is refused on opening', async (context) => {
    needs(context, 'convert');
    const file = sampleOf(format);
    for (const share of [0.1, 0.5, 0.9]) {
      await expect(open(file.subarray(0, Math.floor(file.length * share)))).rejects.toMatchObject({
        code: 'truncated',
        message: expect.stringContaining('cut short'),
      });
    }
  });

  test('with bytes changed, it decodes whole or is refused', async (context) => {
    needs(context, 'convert');
    const [file, random] = [sampleOf(format), seededRandom(format.length)];
    for (let round = 0; round < 15; round++) {
      const damaged = mutatedBytes(file, random);
      try {
        const source = await open(damaged);
        if (source.pages[0].width * source.pages[0].height > 4e6) continue;
        const { raster } = await source.decode(0);
        expect([raster.width, raster.height]).toEqual([source.pages[0].width, source.pages[0].height]);
        if (raster.kind === 'rgb') expect(raster.data.length).toBe(3 * raster.width * raster.height);
      } catch (error) {
        if (!(error instanceof HuefaxError)) throw error;
      }
    }
  });
});

describe('damage inside a whole file', () => {
  test('a JPEG with a piece missing does not come out grey', async (context) => {
    needs(context, 'convert');
    const file = sampleOf('jpg');
    // The harmless warning that this one raises must not excuse the next.
    const tables = file.indexOf('ffdb', 0, 'hex');
    await (await open(Buffer.concat([file.subarray(0, tables), Buffer.alloc(3), file.subarray(tables)]))).decode(0);
    expect(await refusal(Buffer.concat([file.subarray(0, -400), file.subarray(-2)]))).toMatchObject({
      code: 'corrupt',
      message: 'the JPEG picture is damaged (premature end of data segment)',
    });
    expect((await refusal(file.subarray(0, -20))).code).toBe('truncated');
  });

  test('a PNG with changed pixels', async (context) => {
    needs(context, 'convert');
    const file = sampleOf('png');
    const start = file.indexOf('IDAT') + 100;
    expect((await refusal(file.fill(0x55, start, start + 40))).message).toMatch(/^the PNG picture is damaged/);
  });

  test('a PDF with nothing in it', async () => {
    expect(await refusal(Buffer.from('%PDF-1.4\ntrailer\n%%EOF\n'))).toMatchObject({
      code: 'corrupt',
      message: 'the PDF is damaged',
    });
  });
});

describe('absurd dimensions', () => {
  test.for([
    ['png', (file: Buffer) => file.fill('00100000', 16, 24, 'hex')],
    ['jpg', (file: Buffer) => file.fill(0xfe, file.indexOf('ffc0', 0, 'hex') + 5, file.indexOf('ffc0', 0, 'hex') + 9)],
    ['gif', (file: Buffer) => file.fill(0xff, 6, 10)],
    ['bmp', (file: Buffer) => file.fill('00001000', 18, 26, 'hex')],
    [
      'tif',
      (file: Buffer) =>
        [10, 22].reduce((tiff, at) => tiff.fill(0xff, tiff.readUInt32LE(4) + at, tiff.readUInt32LE(4) + at + 2), file),
    ],
    ['ppm', () => Buffer.from('P6 100000 100000 255\n')],
  ] as const)('%s is refused on opening', async ([format, inflate], context) => {
    needs(context, 'convert');
    await expect(open(inflate(sampleOf(format)))).rejects.toMatchObject({ code: 'limit' });
  });

  test('a picture in a PDF', async () => {
    const file = onePagePdf({
      page: '/MediaBox [0 0 144 72] /Resources <</XObject <</I 5 0 R>>>>',
      content: '144 0 0 72 0 0 cm /I Do',
      objects: [['/Subtype /Image /Width 90000 /Height 90000 /ColorSpace /DeviceGray /BitsPerComponent 1', 'x']],
    });
    expect((await refusal(file)).code).toBe('limit');
  });

  test('a size that is asked for', async () => {
    const source = await open(Buffer.from('P2 1 1 9 4'));
    await expect(source.decode(0, { width: 1e5, height: 1e5 })).rejects.toMatchObject({ code: 'limit' });
  });
});
