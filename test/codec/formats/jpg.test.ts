import { expect, test } from 'vitest';
import { DEFAULT_LAB_SPACE } from '../../../codec/colour/t42.ts';
import { isFaxJpeg, jpgWriter, readJpg } from '../../../codec/formats/jpg.ts';
import { encodeFaxJpeg, readFaxJpegHeader } from '../../../codec/jpeg/fax.ts';
import { encodeJfif } from '../../../codec/jpeg/jfif.ts';
import { MARKER } from '../../../codec/jpeg/markers.ts';
import { toTone } from '../../../codec/raster/to-srgb.ts';
import { afterSoi, busyPicture, hex, joined, refusalOf, replaceSegment } from '../jpeg/support.ts';

const picture = busyPicture(40, 24);
const file = encodeFaxJpeg(picture);

test('a fax JPEG is known by its entry, wherever that stands and even if the rest is cut off', () => {
  expect(isFaxJpeg(file)).toBe(true);
  expect(isFaxJpeg(encodeFaxJpeg(picture, { group: 4 }))).toBe(true);
  expect(isFaxJpeg(afterSoi(file, hex('FFE1 0008 457869660000 FFFE 0002')))).toBe(true);
  expect(isFaxJpeg(file.subarray(0, 30))).toBe(true);
});

test('other files are not taken for one', () => {
  const ordinary = encodeJfif(toTone(picture));
  expect(isFaxJpeg(ordinary)).toBe(false);
  expect(isFaxJpeg(afterSoi(ordinary, hex('FFFE 0010 FFE1 000C 473346415800 07CA 00C8')))).toBe(false);
  expect(isFaxJpeg(replaceSegment(file, MARKER.APP1))).toBe(false);
  expect(isFaxJpeg(hex(''))).toBe(false);
});

test('the writer passes its options on, and the page reads back', async () => {
  const options = { coding: 'jpeg', subsampling: '2:1:1', huffman: 'preferred', restartInterval: 3 } as const;
  const data = await jpgWriter.wrap([jpgWriter.code(picture, options)], options);
  expect(readFaxJpegHeader(data)).toMatchObject({ subsampling: '2:1:1', preferredHuffman: true, restartInterval: 3 });
  const [page] = readJpg(joined(data, hex('0000'))).pages;
  expect(page).toMatchObject({ width: 40, height: 24, dpi: picture.dpi, coding: 'jpeg', colour: 'full' });
  expect(page.bytes).toBe(data.length);
  expect(page.decode().raster).toMatchObject({ kind: 'lab', depths: [8, 8, 8] });
});

test('the writer takes one CIELAB page', () => {
  const options = { coding: 'jpeg' } as const;
  const page = jpgWriter.code(picture, options);
  expect(refusalOf(() => jpgWriter.wrap([page, page], options))?.code).toBe('usage');
  expect(refusalOf(() => jpgWriter.code(toTone(picture), options))?.code).toBe('usage');
});

test('the structure covers the file, marker by marker', () => {
  const raster = { ...picture, space: { ...DEFAULT_LAB_SPACE, illuminant: 7500 } };
  const data = encodeFaxJpeg(raster, { dnl: true, restartInterval: 2, huffman: 'preferred' });
  const nodes = readJpg(data).structure();
  expect(nodes.map(({ name, value }) => (value ? `${name}: ${value}` : name))).toEqual([
    'SOI',
    'APP1: G3FAX0',
    'APP1: G3FAX2',
    'DHT',
    'DQT',
    'DRI: restart every 2 MCUs',
    'SOF0: baseline',
    'SOS',
    'DNL: 24 lines',
    'EOI',
  ]);
  expect(nodes[1].children).toContainEqual({ name: 'Resolution', value: '200 dpi' });
  expect(nodes[2].children).toEqual([{ name: 'Illuminant', value: '7500 K' }]);
  expect(nodes[3].children).toContainEqual({ name: 'AC table 1', value: '162 codes, preferred' });
  expect(nodes.reduce((sum, { length = 0 }) => sum + length, 0)).toBe(data.length);
});
