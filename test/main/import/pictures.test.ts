import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test } from 'vitest';
import { labToSrgb } from '../../../codec/colour/lab.ts';
import { needs, run } from '../../support/outside.ts';
import { fingerprint, parseNetpbm, randomBitmap, toPbm } from '../../support/pictures.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { withProperty } from './heif-files.ts';
import {
  CARD,
  difference,
  expectNear,
  firstPage,
  magick,
  magickPixels,
  open,
  pixelAt,
  profile,
  saved,
} from './support.ts';

beforeEach((context) => needs(context, 'convert'));

const GREY = `${CARD} -colorspace gray`;
const SEE_THROUGH = `${CARD} ( -size 61x40 gradient: ) -alpha off -compose copy-opacity -composite -compose over -depth 8`;

describe('kinds of picture', () => {
  test.for([
    ['grey PNG', `${GREY} png:-`, 'grey', 0],
    ['16-bit grey PNG', `${GREY} -define png:bit-depth=16 png:-`, 'grey', 0.6],
    ['4-bit grey PNG', `${GREY} -depth 4 png:-`, 'grey', 0],
    ['grey PNG with alpha', `${SEE_THROUGH} -colorspace gray -define png:color-type=4 png:-`, 'grey', 0.6],
    ['16-bit PNG with alpha', `${SEE_THROUGH} png64:-`, 'full', 0.6],
    ['interlaced PNG', `${CARD} -interlace png png24:-`, 'full', 0],
    ['palette PNG with a clear colour', `${CARD} -transparent #10c040 png8:-`, 'palette', 0],
    ['two-colour PNG', `${GREY} -threshold 40% -colorspace sRGB +level-colors navy,white png8:-`, 'palette', 0],
    ['grey JPEG', `${GREY} jpg:-`, 'grey', 0],
    ['GIF with a clear colour', `${CARD} -transparent #10c040 gif:-`, 'palette', 0],
    ['animated GIF', `${CARD} ( +clone -negate ) gif:-`, 'palette', 0],
    ['32-bit BMP with alpha', `${SEE_THROUGH} bmp:-`, 'full', 0.6],
    ['24-bit BMP', `${CARD} -type truecolor bmp3:-`, 'full', 0],
    ['565 BMP', `${CARD} -type truecolor -define bmp:subtype=RGB565 bmp:-`, 'full', 1],
    ['555 BMP', `${CARD} -type truecolor -define bmp:subtype=RGB555 bmp:-`, 'full', 1],
    ['8-bit BMP', `${CARD} -type palette -compress none bmp3:-`, 'palette', 0],
    ['run-length BMP', `${CARD} -type palette -compress rle bmp3:-`, 'palette', 0],
    ['4-bit BMP', `${CARD} -colors 12 -type palette bmp3:-`, 'palette', 0],
    ['grey BMP', `${GREY} -type palette bmp3:-`, 'grey', 0],
    ['OS/2 BMP', `${CARD} -type palette bmp2:-`, 'palette', 0],
    ['16-bit TIFF', `${CARD} -depth 16 -compress zip tif:-`, 'full', 0],
    ['floating-point TIFF', `${CARD} -depth 32 -define quantum:format=floating-point -compress zip tif:-`, 'full', 0.1],
    ['tiled TIFF', `${CARD} -type truecolor -define tiff:tile-geometry=16x16 tif:-`, 'full', 0],
    ['planar TIFF', `${CARD} -type truecolor -interlace plane tif:-`, 'full', 0],
    ['JPEG TIFF', `${CARD} -type truecolor -compress jpeg tif:-`, 'full', 0.1],
    ['palette TIFF', `${CARD} -type palette tif:-`, 'palette', 0.6],
    ['grey TIFF', `${GREY} -compress rle tif:-`, 'grey', 0],
    ['TIFF with alpha', `${SEE_THROUGH} tif:-`, 'full', 0.6],
    ['big-endian BigTIFF', `${CARD} -type truecolor -define tiff:endian=msb tiff64:-`, 'full', 0],
    ['PPM', `${CARD} ppm:-`, 'full', 0],
  ] as const)('%s matches ImageMagick', async ([, recipe, colour, allowed]) => {
    const file = magick(recipe);
    const { facts, raster } = await firstPage(file);
    expect([facts.colour, raster.kind]).toEqual([colour, colour === 'grey' ? 'grey' : 'rgb']);
    expect(difference(raster, magickPixels(file))).toBeLessThanOrEqual(allowed);
  });

  test.for([
    ['webp', `${CARD} ( +clone -negate ) -define webp:lossless=true`, 0],
    ['heic', `${CARD} -resize 128x96! -quality 95`, 3],
    ['avif', `${CARD} -resize 128x96! -quality 95`, 3],
  ] as const)('%s gives the first picture that went in', async ([format, recipe, allowed]) => {
    const path = join(scratchFolder(), `picture.${format}`);
    magick(`${recipe} ${path}`);
    const { container, raster } = await firstPage(path);
    expect(container).toBe(format);
    expect(difference(raster, magickPixels(magick(`${recipe} miff:-`)))).toBeLessThanOrEqual(allowed);
  });

  test.for([
    'png:-',
    'png8:-',
    '-type bilevel bmp3:-',
    'pbm:-',
    '-compress none tif:-',
    '-compress lzw -define quantum:polarity=min-is-white tif:-',
    '-compress group4 tif:-',
  ])('one bit a pixel, saved by "%s", comes back bilevel', async (output) => {
    const bitmap = randomBitmap(61, 40, 3);
    const { facts, raster } = await firstPage(magick(`- ${output}`, toPbm(bitmap)));
    expect([facts.colour, raster.kind]).toEqual(['bw', 'bilevel']);
    expect(fingerprint(raster as typeof bitmap)).toBe(fingerprint(bitmap));
  });

  test('a long BMP header whose masks are unused', async () => {
    const file = magick(`${CARD} -alpha opaque bmp:-`).fill(0, 30, 34).fill(0, 54, 70);
    expect(difference((await firstPage(file)).raster, magickPixels(magick(`${CARD} ppm:-`)))).toBe(0);
  });

  test('a top-down BMP with 4-bit runs', async () => {
    const header =
      '424d4a000000000000003e000000' +
      '2800000005000000feffffff01000400020000000c000000' +
      '0'.repeat(16) +
      '0200000000000000';
    const { raster } = await firstPage(
      Buffer.from(`${header}0000ff00ff000000` + '05010000' + '000311100200' + '0001', 'hex'),
    );
    const row = (y: number) => [0, 1, 2, 3, 4].map((x) => (pixelAt(raster, x, y)[0] === 255 ? 'r' : 'b')).join('');
    expect([row(0), row(1)]).toEqual(['rbrbr', 'bbbrr']);
  });
});

describe('colour', () => {
  const rendering = '-intent relative -black-point-compensation';

  test.for([
    ['a98', 'png24'],
    ['a98', 'png48'],
    ['rommrgb', 'tif'],
    ['default_cmyk', 'tif'],
    ['default_cmyk', 'jpg'],
  ])('the profile %s in %s is honoured', async ([name, format], context) => {
    needs(context, profile(name));
    const file = magick(`${CARD} ${rendering} -profile ${profile('srgb')} -profile ${profile(name)} ${format}:-`);
    const { raster } = await firstPage(file);
    expect(difference(raster, magickPixels(file, `${rendering} -profile ${profile('srgb')}`))).toBeLessThan(1);
    expect(difference(raster, magickPixels(file, '-strip -colorspace sRGB'))).toBeGreaterThan(3);
  });

  test('a HEIC states its colours by a profile or by its primaries', async (context) => {
    needs(context, profile('rommrgb'));
    const path = join(scratchFolder(), 'plain.heic');
    magick(`-size 64x64 xc:rgb(200,100,50) -quality 95 ${path}`);
    const colourWith = async (...colr: Buffer[]) =>
      pixelAt((await firstPage(withProperty(readFileSync(path), 'colr', Buffer.concat(colr)))).raster, 9, 9);
    const inSrgb = magick(
      `xc:rgb(200,100,50) -profile ${profile('rommrgb')} ${rendering} -profile ${profile('srgb')} -depth 8 rgb:-`,
    );
    expectNear(await colourWith(Buffer.from('prof'), readFileSync(profile('rommrgb'))), [...inSrgb], 4);
    // Display P3, with the sRGB curve and the BT.601 matrix at full range. The result is by CSS Color 4's formulas.
    expectNear(await colourWith(Buffer.from('nclx'), Buffer.from('000c000d000680', 'hex')), [215, 93, 31], 4);
  });

  test('a grey picture with a profile stays grey', async (context) => {
    needs(context, profile('sgray'));
    const file = magick(`${GREY} -profile ${profile('sgray')} tif:-`);
    const { raster } = await firstPage(file);
    expect(raster.kind).toBe('grey');
    expect(difference(raster, magickPixels(file, `${rendering} -profile ${profile('srgb')}`))).toBeLessThan(1);
  });

  test('a broken profile is passed over', async () => {
    const jpeg = magick(`${CARD} jpg:-`);
    const segment = Buffer.from(`\xff\xe2\x00\xd8ICC_PROFILE\0\x01\x01${'x'.repeat(200)}`, 'latin1');
    const { raster } = await firstPage(Buffer.concat([jpeg.subarray(0, 2), segment, jpeg.subarray(2)]));
    expect(difference(raster, magickPixels(jpeg))).toBe(0);
  });

  test.for(['jpg', 'tif'])('CMYK %s without a profile has white paper and dark black', async (format) => {
    const { raster } = await firstPage(
      magick(`-size 16x16 xc:white xc:black xc:red +append -colorspace cmyk -depth 8 ${format}:-`),
    );
    expect(Math.min(...pixelAt(raster, 8, 8))).toBeGreaterThanOrEqual(253);
    expect(Math.max(...pixelAt(raster, 24, 8))).toBeLessThan(45);
    const [red, green, blue] = pixelAt(raster, 40, 8);
    expect(red - Math.max(green, blue)).toBeGreaterThan(150);
  });

  test.for([8, 16])('CIELAB TIFF of %i bits is D50', async (depth, context) => {
    needs(context, 'tiffset');
    const colours = [
      [100, 0, 0],
      [40, 0, 0],
      [60, 50, 30],
      [40, 10, -50],
    ] as const;
    const samples = colours.flatMap(([l, ...chroma]) => [
      (l / 100) * (2 ** depth - 1),
      ...chroma.map((value) => value << (depth - 8)),
    ]);
    const raw = new Uint8Array((depth === 8 ? Uint8Array : Uint16Array).from(samples.map(Math.round)).buffer);
    const path = saved(magick(`-size 4x1 -depth ${depth} -endian lsb rgb:- -type truecolor tif:-`, raw));
    run('tiffset', ['-s', '262', '8', path]);
    const { raster } = await firstPage(path);
    colours.forEach((lab, x) => expectNear(pixelAt(raster, x, 0), labToSrgb(lab), 1));
  });
});

describe('JPEG as devices write it', () => {
  test('no closing marker, stray bytes, or data after the end', async () => {
    const jpeg = magick(`${CARD} jpg:-`);
    const tables = jpeg.indexOf('ffdb', 0, 'hex');
    for (const file of [
      jpeg.subarray(0, -2),
      Buffer.concat([jpeg.subarray(0, tables), Buffer.alloc(3), jpeg.subarray(tables)]),
      Buffer.concat([jpeg, Buffer.from('a video follows')]),
    ]) {
      expect(difference((await firstPage(file)).raster, magickPixels(jpeg))).toBe(0);
    }
  });
});

describe('TIFF', () => {
  test.for([0, 33_000_000])(
    'fax pages and pictures share a file, with %i bytes after them',
    async (padding, context) => {
      needs(context, 'tiffcp');
      const bitmap = randomBitmap(64, 30, 5);
      const [fax, picture] = [
        magick('- -compress group4 tif:-', toPbm(bitmap)),
        magick(`${CARD} -type truecolor tif:-`),
      ];
      const path = saved('');
      run('tiffcp', [saved(fax), saved(picture), saved(fax), path]);
      const source = await open(Buffer.concat([readFileSync(path), Buffer.alloc(padding)]));
      expect(source.pages.map(({ coding }) => coding)).toEqual(['mmr', 'none', 'mmr']);
      expect(difference((await source.decode(1)).raster, magickPixels(picture))).toBe(0);
      const { raster } = await source.decode(2, { width: 5, height: 5 });
      expect(fingerprint(raster as typeof bitmap)).toBe(fingerprint(bitmap));
    },
  );

  /** The JPEG is at byte 8. Every field is written as LONG. */
  function oldJpegTiff(jpeg: Buffer, fields: Record<number, number[]>) {
    const all = Object.entries({ 256: [61], 257: [40], 258: [8, 8, 8], 259: [6], 262: [6], 277: [3], ...fields });
    const start = 8 + jpeg.length;
    const file = Buffer.concat([Buffer.from('II*\0....'), jpeg, Buffer.alloc(6 + 24 * all.length)]);
    file.writeUInt32LE(start, 4);
    file.writeUInt16LE(all.length, start);
    all.forEach(([tag, values], i) => {
      const [entry, spill] = [start + 2 + 12 * i, start + 6 + 12 * (all.length + i)];
      [Number(tag) + (4 << 16), values.length, spill].forEach((word, k) => file.writeUInt32LE(word, entry + 4 * k));
      values.forEach((value, k) => file.writeUInt32LE(value, (values.length > 1 ? spill : entry + 8) + 4 * k));
    });
    return file;
  }

  test('old-style JPEG, whole or with its tables in fields', async (context) => {
    needs(context, 'cjpeg', 'djpeg');
    const jpeg = Buffer.from(run('cjpeg', ['-restart', '1'], magick(`${CARD} ppm:-`)));
    const tables = (marker: string) =>
      [...jpeg.toString('latin1').matchAll(new RegExp(marker, 'g'))].map(({ index }) => 8 + index + 5);
    const [quantisers, [dc0, ac0, dc1, ac1]] = [tables('\xff\xdb'), tables('\xff\xc4')];
    const scan = jpeg.indexOf('ffda', 0, 'hex') + 14;
    const bare = { 273: [8 + scan], 279: [jpeg.length - scan] };
    for (const fields of [
      { 273: [8], 279: [jpeg.length] },
      { 513: [8], 514: [jpeg.length] },
      { ...bare, 513: [8], 514: [scan] },
      { ...bare, 515: [4], 519: quantisers, 520: [dc0, dc1, dc1], 521: [ac0, ac1, ac1] },
    ]) {
      const { raster } = await firstPage(oldJpegTiff(jpeg, fields));
      expect(difference(raster, parseNetpbm(run('djpeg', [], jpeg)))).toBe(0);
    }
  });
});
