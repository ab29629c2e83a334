import { describe, expect, test } from 'vitest';
import { srgbToLab } from '../../../codec/colour/lab.ts';
import { deltaE2000 } from '../../../codec/colour/difference.ts';
import { checkFaxJpeg } from '../../../codec/jpeg/check.ts';
import { decodeFaxJpeg, encodeFaxJpeg, readFaxJpegHeader } from '../../../codec/jpeg/fax.ts';
import { decodeJfif } from '../../../codec/jpeg/jfif.ts';
import { MARKER } from '../../../codec/jpeg/markers.ts';
import { segmentsOf } from '../../../codec/jpeg/segments.ts';
import { jpegStructure } from '../../../codec/jpeg/structure.ts';
import { toLab } from '../../../codec/raster/to-lab.ts';
import { toTone } from '../../../codec/raster/to-srgb.ts';
import { mutatedBytes } from '../../support/mutate.ts';
import { needs } from '../../support/outside.ts';
import { seededRandom } from '../../support/pictures.ts';
import { afterSoi, busyPicture, bytesOfSegment, cjpeg, DPI, errorBetween, hex, joined, ourPlanes } from './support.ts';
import { patched, refusalOf, replaceSegment, richterEncode, segmentIn } from './support.ts';

const picture = busyPicture(40, 37);
const clean = encodeFaxJpeg(picture, { huffman: 'preferred', restartInterval: 2 });
const EOI = hex('FFD9');
const beforeEoi = (data: Uint8Array, bytes: string) => joined(data.subarray(0, -2), hex(bytes), EOI);
const firstRestart = Buffer.from(clean).indexOf(hex('FFD0'));
const filled = [...segmentsOf(clean)].flatMap(({ offset, end }) => [hex('FFFF'), clean.subarray(offset, end)]);

describe('a stream as machines really send it', () => {
  test.for([
    ['an oversized height and DNL', beforeEoi(patched(clean, MARKER.SOF0, 1, 'FFFF'), 'FFDC 0004 0025')],
    ['no Huffman tables', replaceSegment(clean, MARKER.DHT)],
    ['a comment that holds markers', afterSoi(clean, hex('FFFE 0006 FFD9 FFDA'))],
    ['other application segments', afterSoi(clean, hex('FFEC 0002 FFE1 0008 457869660000'))],
    ['a reserved entry', afterSoi(clean, hex('FFE1 0009 473346415807 01'))],
    ['fill bytes before segments', joined(...filled)],
    ['fill bytes before a restart', joined(clean.subarray(0, firstRestart), hex('FF'), clean.subarray(firstRestart))],
    ['padding after the last block', beforeEoi(clean, '0000 FF00')],
    ['a restart after the last interval', beforeEoi(clean, 'FFD4')],
    ['zeros for the band', patched(clean, MARKER.SOS, 7, '000000')],
  ] as const)('with %s gives the same page', ([, data]) => {
    const { raster, bytesRead } = decodeFaxJpeg(data);
    expect(errorBetween(raster.planes, ourPlanes(clean)).largest).toBe(0);
    expect(bytesRead).toBe(data.length);
  });

  test('is found within a larger buffer, which is left as it was', () => {
    const buffer = Buffer.concat([hex('010203'), clean, clean]);
    expect(decodeFaxJpeg(buffer.subarray(3)).bytesRead).toBe(clean.length);
    expect(buffer.equals(joined(hex('010203'), clean, clean))).toBe(true);
  });
});

describe('colour', () => {
  const gamut = [
    { offset: -20, range: 95 },
    { offset: 128, range: 255 },
    { offset: 128, range: 255 },
  ] as const;
  const space = { gamut, illuminant: 'SA' } as const;

  test.for([8, 12])('comes back through a custom gamut and illuminant at %i bits', (depth) => {
    const data = new Uint8Array(16 * 16 * 3).map((_, i) => [30, 90, 200][i % 3]);
    const lab = toLab({ kind: 'rgb', width: 16, height: 16, dpi: DPI, data }, [depth, depth, depth], space);
    const { raster } = decodeFaxJpeg(encodeFaxJpeg(lab, { quality: 'high' }));
    const [r, g, b] = toTone(raster).data;
    expect(raster.space).toEqual(space);
    expect(deltaE2000(srgbToLab([r, g, b]), srgbToLab([30, 90, 200]))).toBeLessThan(1);
  });

  test('a TIFF strip takes its space, resolution and tables from the caller', () => {
    const whole = encodeFaxJpeg(picture);
    const tables = joined(hex('FFD8'), bytesOfSegment(whole, MARKER.DQT), bytesOfSegment(whole, MARKER.DHT), EOI);
    const strip = [MARKER.APP1, MARKER.DQT, MARKER.DHT].reduce((data, marker) => replaceSegment(data, marker), whole);
    const { raster, header } = decodeFaxJpeg(strip, { space, dpi: { x: 300, y: 300 }, tables });
    expect([raster.space, raster.dpi, header.group]).toEqual([space, { x: 300, y: 300 }, undefined]);
    expect(errorBetween(raster.planes, ourPlanes(whole)).largest).toBe(0);
    expect(readFaxJpegHeader(strip, { tables }).dpi).toBeUndefined();
    expect(checkFaxJpeg(strip, { isStrip: true, tables })).toEqual([]);
  });
});

describe('damage', () => {
  const plain = encodeFaxJpeg(picture);

  test('a stream cut anywhere is truncated, with an offset', () => {
    for (let length = 0; length < clean.length; length++) {
      const error = refusalOf(() => decodeFaxJpeg(clean.subarray(0, length)));
      expect(error?.code).toBe('truncated');
      expect(error?.offset).toBeLessThanOrEqual(length);
    }
  });

  test('a cut scan is refused even where EOI was put after it', (context) => {
    needs(context, 'cjpeg');
    for (const data of [clean, plain, cjpeg(picture, '-progressive')]) {
      const { offset, end } = segmentIn(data, MARKER.SOS, -1);
      for (let length = offset + 14; length < end - 1; length += 7) {
        expect(refusalOf(() => decodeFaxJpeg(joined(data.subarray(0, length), EOI)))?.code).toBe('truncated');
      }
    }
  });

  test('a lost restart interval is named at its marker', () => {
    const second = Buffer.from(clean).indexOf(hex('FFD1'));
    const error = refusalOf(() => decodeFaxJpeg(joined(clean.subarray(0, firstRestart), clean.subarray(second))));
    expect(error?.message).toBe(`the coded picture has RST1 where RST0 is due (at byte ${firstRestart})`);
  });

  const asArithmetic = (data: Uint8Array) =>
    data.map((byte, at) => (at === segmentIn(data, MARKER.SOF0).offset + 1 ? 0xc9 : byte));

  test.for([
    ['a height that the scan does not fill', patched(plain, MARKER.SOF0, 1, '0040'), 'truncated'],
    ['a height that leaves data over', patched(plain, MARKER.SOF0, 1, '0010'), 'corrupt'],
    ['a vast size that is merely claimed', patched(plain, MARKER.SOF0, 1, '4000 4000'), 'truncated'],
    ['a vast size in a few arithmetic bytes', asArithmetic(patched(plain, MARKER.SOF0, 1, '4000 4000')), 'limit'],
    ['a size past the limits', patched(plain, MARKER.SOF0, 1, 'FFFF FFFF'), 'limit'],
  ] as const)('%s is refused', ([, data, code]) => {
    expect(refusalOf(() => decodeFaxJpeg(data))?.code).toBe(code);
  });

  const small = busyPicture(24, 20);

  test.for(['-q 80 -bl -z 2', '-q 80 -h -n', '-q 80 -v -h', '-q 80 -a', '-q 80 -v -a', '-p', '-p -a'])(
    'mutations of a stream written with %s give a page or a HuefaxError',
    (args, context) => {
      needs(context, 'jpeg');
      const original = afterSoi(richterEncode(small, args), bytesOfSegment(clean, MARKER.APP1));
      const random = seededRandom(original.length);
      let refused = 0;
      for (let round = 0; round < 200; round++) {
        const data = mutatedBytes(original, random);
        const header = refusalOf(() => readFaxJpegHeader(data)) ? undefined : readFaxJpegHeader(data);
        // Arithmetic coding may rightly fill any size from a few bytes, which only takes time.
        if (header && header.width * header.height > 100_000) continue;
        refusalOf(() => decodeJfif(data));
        refusalOf(() => jpegStructure(data));
        const error = refusalOf(() => decodeFaxJpeg(data));
        if (!error || error.code === 'limit') continue;
        refused++;
        expect(checkFaxJpeg(data)).not.toEqual([]);
      }
      expect(refused).toBeGreaterThan(20);
    },
  );
});
