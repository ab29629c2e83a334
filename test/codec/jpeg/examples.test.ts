import { describe, expect, test } from 'vitest';
import { DEFAULT_LAB_SPACE } from '../../../codec/colour/t42.ts';
import { decodeFaxJpeg, encodeFaxJpeg, readFaxJpegHeader } from '../../../codec/jpeg/fax.ts';
import { MARKER, markerName } from '../../../codec/jpeg/markers.ts';
import { segmentsOf } from '../../../codec/jpeg/segments.ts';
import { afterSoi, busyPicture, bytesOfSegment, hex, labOf, ourPlanes, segmentIn } from './support.ts';

const picture = busyPicture(40, 24);
const under = (illuminant) => ({ ...picture, space: { ...DEFAULT_LAB_SPACE, illuminant } });

describe('the worked examples of T.503', () => {
  test('B.8.3: SOI and APP1 at 200 pels', () => {
    expect(encodeFaxJpeg(picture, { group: 4 }).slice(0, 16)).toEqual(
      hex('FFD8 FFE1 000C 47 34 46 41 58 00 07CA 00C8'),
    );
    expect(encodeFaxJpeg(picture).slice(0, 16)).toEqual(hex('FFD8 FFE1 000C 47 33 46 41 58 00 07CA 00C8'));
  });

  const GAMUT_EXAMPLE = 'FFE1 0014 47 34 46 41 58 01 0000 0064 0080 00AA 0060 00C8';
  const [l, a] = DEFAULT_LAB_SPACE.gamut;
  const wider = { gamut: [l, a, { offset: 96, range: 201 }], illuminant: 'D50' } as const;

  test('B.8.3.1: the gamut is read from the example, against what the container says', () => {
    const data = afterSoi(encodeFaxJpeg(picture, { group: 4 }), hex(GAMUT_EXAMPLE));
    expect(readFaxJpegHeader(data, { space: wider }).space).toEqual(DEFAULT_LAB_SPACE);
  });

  test('B.8.3.1: a gamut is written as the example, whose last range is raised since the default is not sent', () => {
    const data = encodeFaxJpeg({ ...picture, space: wider }, { group: 4 });
    expect(bytesOfSegment(data, MARKER.APP1, 1)).toEqual(hex(GAMUT_EXAMPLE.replace('00C8', '00C9')));
  });

  test.for([
    [7500, '43 54 1D4C'],
    ['D65', '00 44 36 35'],
    ['D75', '00 44 37 35'],
    ['SA', '00 00 53 41'],
    ['SC', '00 00 53 43'],
    ['F2', '00 00 46 32'],
    ['F7', '00 00 46 37'],
    ['F11', '00 46 31 31'],
  ] as const)('B.8.3.2: illuminant %s', ([illuminant, code]) => {
    const data = encodeFaxJpeg(under(illuminant), { group: 4 });
    expect(bytesOfSegment(data, MARKER.APP1, 1)).toEqual(hex(`FFE1 000C 47 34 46 41 58 02 ${code}`));
    expect(decodeFaxJpeg(data).raster.space.illuminant).toBe(illuminant);
  });

  test('B.8.3.2: D50 may be given for information', () => {
    const data = afterSoi(encodeFaxJpeg(picture), hex('FFE1 000C 47 34 46 41 58 02 00 44 35 30'));
    expect(readFaxJpegHeader(data, { space: under('F2').space }).space.illuminant).toBe('D50');
  });

  test('B.8.4: the order and the fields of a baseline 4:1:1 stream', () => {
    const options = { group: 4, huffman: 'preferred', restartInterval: 2, dnl: true } as const;
    const data = encodeFaxJpeg({ ...picture, space: wider }, options);
    const names = [...segmentsOf(data)].map(({ marker }) => markerName(marker));
    expect(names.join(' ')).toBe('SOI APP1 APP1 DHT DQT DRI SOF0 SOS DNL EOI');
    const huffman = segmentIn(data, MARKER.DHT).body;
    expect([0, 29, 208, 237].map((at) => huffman[at])).toEqual([0x00, 0x10, 0x01, 0x11]);
    const steps = segmentIn(data, MARKER.DQT).body;
    expect([steps.length, steps[0], steps[65]]).toEqual([130, 0x00, 0x01]);
    expect(bytesOfSegment(data, MARKER.DRI)).toEqual(hex('FFDD 0004 0002'));
    expect(bytesOfSegment(data, MARKER.SOF0)).toEqual(hex('FFC0 0011 08 0000 0028 03 002200 011101 021101'));
    expect(bytesOfSegment(data, MARKER.SOS).slice(0, 14)).toEqual(hex('FFDA 000C 03 0000 0111 0211 00 3F 00'));
    expect(bytesOfSegment(data, MARKER.DNL)).toEqual(hex('FFDC 0004 0018'));
  });

  const eights = new Array(64).fill(8);

  test('B.8.5: an MCU is four L* blocks in reading order, then a*, then b*', () => {
    const mcu = labOf(16, 16, 3, 8, (x, y, c) => 128 + [[0, 1, 3, 6][(x >> 3) + 2 * (y >> 3)], -1, 2][c]);
    const data = encodeFaxJpeg(mcu, { huffman: 'preferred', quantisation: [eights, eights] });
    // From T.81 Tables K.3 to K.6: DC differences 0, 1, 2, 3, -1 and 2, each followed by EOB, then ones to fill.
    const bits = '00 1010  010 1 1010  011 10 1010  011 11 1010  01 0 00  10 10 00  11111'.replaceAll(' ', '');
    const coded = bytesOfSegment(data, MARKER.SOS).slice(14);
    expect([...coded].map((byte) => byte.toString(2).padStart(8, '0')).join('')).toBe(bits);
  });

  test('B.8.6: a colour sample is the mean of four pixels', () => {
    const chequered = labOf(16, 16, 3, 8, (x, y) => [10, 50, 90, 250][(x & 1) + 2 * (y & 1)]);
    expect(new Set(ourPlanes(encodeFaxJpeg(chequered, { quality: 100 }))[1])).toEqual(new Set([100]));
  });

  test('B.8.6: a colour sample sits at the centre of its pixels', () => {
    const corner = labOf(32, 32, 3, 8, (x, y) => (x >= 16 && y >= 16 ? 180 : 100));
    const [, colour] = ourPlanes(encodeFaxJpeg(corner, { quality: 100 }));
    expect([14, 15, 16, 17].map((x) => colour[24 * 32 + x])).toEqual([100, 120, 160, 180]);
    expect([14, 15, 16, 17].map((y) => colour[y * 32 + 24])).toEqual([100, 120, 160, 180]);
  });
});
