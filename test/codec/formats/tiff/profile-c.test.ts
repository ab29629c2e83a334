import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { reverseBitOrder } from '../../../../codec/bytes/bytes.ts';
import { DEFAULT_LAB_SPACE } from '../../../../codec/colour/t42.ts';
import { byteField, longField, shortField } from '../../../../codec/formats/tiff/assemble.ts';
import { checkTiffFx } from '../../../../codec/formats/tiff/check.ts';
import { readTiff } from '../../../../codec/formats/tiff/read.ts';
import { TAG } from '../../../../codec/formats/tiff/tags.ts';
import { tiffWriter } from '../../../../codec/formats/tiff/write.ts';
import { encodeFaxJpeg } from '../../../../codec/jpeg/fax.ts';
import { MARKER } from '../../../../codec/jpeg/markers.ts';
import { COLOUR_DPI } from '../../../../codec/raster/raster.ts';
import { toLab } from '../../../../codec/raster/to-lab.ts';
import { toRgb } from '../../../../codec/raster/to-srgb.ts';
import { needs, run } from '../../../support/outside.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { edit, write } from './support.ts';

const WIDE = {
  gamut: [DEFAULT_LAB_SPACE.gamut[0], { offset: 128, range: 255 }, { offset: 128, range: 255 }],
  illuminant: 'D50',
} as const;
const RED = [200, 30, 30];
const BLUE = [30, 60, 170];

function bands(colours, depths = [8, 8, 8], space = DEFAULT_LAB_SPACE) {
  const height = colours.length * 32;
  const data = Uint8Array.from(
    { length: 1728 * height * 3 },
    (_, i) => colours[Math.floor(i / (1728 * 32 * 3))][i % 3],
  );
  return toLab({ kind: 'rgb', width: 1728, height, dpi: COLOUR_DPI, data }, depths, space);
}

function expectBands(file, colours) {
  const { data, height } = toRgb(readTiff(file).pages[0].decode().raster);
  expect(height).toBe(colours.length * 32);
  colours.forEach((colour, band) =>
    colour.forEach((value, channel) =>
      expect(Math.abs(data[(band * 32 + 12) * 1728 * 3 + channel] - value)).toBeLessThan(7),
    ),
  );
}

/** The segments before the scan that `keep` accepts, and what follows them. */
function split(jpeg, keep) {
  const kept = [0xff, MARKER.SOI];
  let at = 2;
  while (jpeg[at + 1] !== MARKER.SOS) {
    const end = at + 2 + jpeg[at + 2] * 256 + jpeg[at + 3];
    if (keep(jpeg[at + 1])) kept.push(...jpeg.subarray(at, end));
    at = end;
  }
  return { kept, scan: jpeg.subarray(at) };
}

test('libtiff lists the fields of profile C', (context) => {
  needs(context, 'tiffdump');
  const path = join(scratchFolder(), 'c.tif');
  writeFileSync(path, write('jpeg', bands([RED])));
  const dump = Buffer.from(run('tiffdump', [path])).toString();
  for (const field of [
    /\(259\).*<7>/,
    /\(262\).*<10>/,
    /\(258\).*<8 8 8>/,
    /\(530\).*<2 2>/,
    /433.*<0 100 -85.33\d* 84.66\d* -75.29\d* 124.70\d*>/,
  ]) {
    expect(dump).toMatch(field);
  }
});

test('strips in line order, with shared tables and their gamut only in Decode, make one page', () => {
  const isTable = (marker) => marker === MARKER.DQT || marker === MARKER.DHT;
  const streams = [RED, BLUE].map((colour) =>
    encodeFaxJpeg(bands([colour], [8, 8, 8], WIDE), { huffman: 'preferred' }),
  );
  const strips = streams.map((stream) => {
    const { kept, scan } = split(stream, (marker) => !isTable(marker) && marker !== MARKER.APP1);
    return reverseBitOrder(Uint8Array.from([...kept, ...scan]));
  });
  const tables = { ...byteField(TAG.JPEGTables, ...split(streams[0], isTable).kept, 0xff, MARKER.EOI), type: 7 };
  const whole = write('jpeg', bands([RED, BLUE], [8, 8, 8], WIDE));
  const file = edit(whole, { strips }, tables, longField(TAG.RowsPerStrip, 32), shortField(TAG.FillOrder, 2));
  expectBands(file, [RED, BLUE]);
  expect(checkTiffFx(file, 'C')).toEqual([]);
});

test('12 bits are written when asked, with a word that profile C has only 8', () => {
  const page = tiffWriter.code(bands([BLUE], [12, 12, 12]), { coding: 'jpeg' });
  expect(page.caveat).toMatch(/outside TIFF-FX profile C: BitsPerSample/);
  expectBands(tiffWriter.wrap([page]), [BLUE]);
  expect(tiffWriter.code(bands([BLUE]), { coding: 'jpeg' }).caveat).toBeUndefined();
});
