import { deflateSync } from 'node:zlib';
import crc32 from 'crc-32';
import { expect, test } from 'vitest';
import { encodePng } from '../../../codec/formats/png.ts';
import { picture } from '../../codec/formats/layers/support.ts';
import { deflatedZeros } from '../../support/bombs.ts';
import { fingerprint } from '../../support/pictures.ts';
import { onePagePdf } from './pdf-files.ts';
import { firstPage, open, refusal } from './support.ts';

const zlibZeros = (megabytes: number) => Buffer.concat([Buffer.of(0x78, 0x9c), deflatedZeros(megabytes)]);

test.for([
  ['a form', '/Subtype /Form /Filter /FlateDecode', zlibZeros(300)],
  ['objects', '/Type /ObjStm /N 1 /First 4 /Filter /FlateDecode', zlibZeros(300)],
  ['a form deflated twice', '/Subtype /Form /Filter [/FlateDecode /FlateDecode]', deflateSync(zlibZeros(300))],
] as const)('a PDF with %s that unpacks past the limit is refused', async ([, entries, stream]) => {
  const { code, message } = await refusal(onePagePdf({ objects: [[entries, stream]] }));
  expect([code, message]).toEqual(['limit', expect.stringContaining('limit of 256 MB')]);
});

test.for([
  ['a picture', '/Subtype /Image /Filter /FlateDecode', zlibZeros(300)],
  ['an attachment', '/Type /EmbeddedFile /Filter /FlateDecode', zlibZeros(300)],
  ['a stream that is encrypted', '/Filter /FlateDecode', Buffer.alloc(300_000, 0x55)],
] as const)('%s does not count', async ([, entries, stream]) => {
  expect((await open(onePagePdf({ objects: [[entries, stream]] }))).pages).toHaveLength(1);
});

test('a PNG opens whatever its text unpacks to', async () => {
  const png = encodePng(picture(0, 0, 9, 7, 1).raster);
  const body = Buffer.concat([Buffer.from('zTXtComment\0\0'), deflateSync(Buffer.alloc(7e6, 'a'))]);
  const chunk = Buffer.concat([Buffer.alloc(4), body, Buffer.alloc(4)]);
  chunk.writeUInt32BE(body.length - 4);
  chunk.writeInt32BE(crc32.buf(body), 4 + body.length);
  const headerEnd = 33;
  const wordy = Buffer.concat([png.subarray(0, headerEnd), ...Array(900).fill(chunk), png.subarray(headerEnd)]);
  expect(fingerprint((await firstPage(wordy)).raster)).toBe(fingerprint((await firstPage(png)).raster));
});
