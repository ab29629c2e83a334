import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { reverseBitOrder } from '../../../../codec/bytes/bytes.ts';
import {
  assembleTiff,
  byteField,
  longField,
  rationalField,
  shortField,
  signedRationalField,
} from '../../../../codec/formats/tiff/assemble.ts';
import { checkTiffFx } from '../../../../codec/formats/tiff/check.ts';
import { TAG } from '../../../../codec/formats/tiff/tags.ts';
import { encodeJbig } from '../../../../codec/jbig/encode.ts';
import { createBitmap } from '../../../../codec/raster/bitmap.ts';
import { COLOUR_DPI } from '../../../../codec/raster/raster.ts';
import { toLab } from '../../../../codec/raster/to-lab.ts';
import { toRgb } from '../../../../codec/raster/to-srgb.ts';
import { encodeT4 } from '../../../../codec/t4/encode.ts';
import { needs, shared } from '../../../support/outside.ts';
import { drawn } from '../../t4/support.ts';
import { colourPages, edit, faxPage, patch, plansOf, write } from './support.ts';

const PAGE = faxPage();
const L = write('t43', colourPages().grey);
const FILES = {
  S: write('mh', PAGE),
  F: write('mmr', PAGE),
  J: write('jbig', PAGE),
  C: write('jpeg', toLab({ ...toRgb(faxPage()), dpi: COLOUR_DPI }, [8, 8, 8])),
  L,
};
const strip = (data: Uint8Array) => ({ strips: [data] });
const mh = (options = {}, bitmap = PAGE) =>
  encodeT4(bitmap, { coding: 'mh', bitOrder: 'lsb', endOfBlock: false, ...options });
const global = (...fields) => ({ children: [{ tag: TAG.GlobalParametersIFD, directories: [{ fields }] }] });
const ascii = (tag: number, text: string) => ({ tag, type: 2, values: [...Buffer.from(`${text}\0`)] });
const dither = drawn(...new Array(12).fill('#.'.repeat(864)));
const unaligned = longField(TAG.T4Options, 0);
const report = (file: Uint8Array, profile?) =>
  checkTiffFx(file, profile)
    .map(({ clause, message }) => `${clause}: ${message}`)
    .join('\n');

test.for(Object.entries(FILES))('the file from which the cases for %s start is sound', ([profile, file]) => {
  expect(report(file, profile)).toBe('');
});

test.for([
  ['F', '2.1.2: .*cut short', strip(plansOf(FILES.F)[0].strips[0].subarray(0, 9))],
  ['F', '2.1.2: the MMR data is damaged', longField(TAG.ImageLength, 11)],
  ['F', '2.2.1: PageNumber must', TAG.PageNumber],
  ['F', '2.2.1: PageNumber is 1', shortField(TAG.PageNumber, 1, 1)],
  ['F', '2.2.1: PageNumber gives 3', shortField(TAG.PageNumber, 0, 3)],
  ['F', '2.2.1: StripOffsets', longField(TAG.RowsPerStrip, 5)],
  ['F', '2.2.1: StripByteCounts', strip(new Uint8Array(0))],
  ['F', '2.2.2: XResolution is of type SHORT', shortField(TAG.XResolution, 204)],
  ['F', '2.2.3: DateTime', ascii(TAG.DateTime, '1 May 2020')],
  ['F', '2.2.3: Orientation is 9', shortField(TAG.Orientation, 9)],
  ['F', '2.2.4: ProfileType', global(longField(TAG.ProfileType, 2))],
  ['F', '2.2.4: FaxProfile is 9', global(byteField(TAG.FaxProfile, 9))],
  ['F', '2.2.4: CodingMethods', global(longField(TAG.CodingMethods, 2))],
  ['F', '2.2.4: VersionYear', global(byteField(TAG.VersionYear, 19, 97))],
  ['S', '3.2.1: FillOrder is missing', TAG.FillOrder],
  ['S', '3.2.1: ImageWidth is 2048', longField(TAG.ImageWidth, 2048)],
  ['S', '3.2.1: Compression is 4', shortField(TAG.Compression, 4)],
  ['S', '3.2.1: PhotometricInterpretation is 1', shortField(TAG.PhotometricInterpretation, 1)],
  ['S', '3.2.1: ResolutionUnit is 3', shortField(TAG.ResolutionUnit, 3)],
  ['S', '3.2.1: .*204 x 391', rationalField(TAG.YResolution, 391)],
  ['S', '3.2.2: T4Options is missing', TAG.T4Options],
  ['S', '3.2.2: T4Options says MR', longField(TAG.T4Options, 5)],
  ['S', '3.2.2: T4Options allows uncompressed', longField(TAG.T4Options, 6)],
  ['S', '3.4: an EOL must precede', unaligned, strip(mh({ eols: false }))],
  ['S', '3.4: EOLs are not aligned', strip(mh())],
  ['S', '3.4.1: an RTC', strip(mh({ alignEols: true, endOfBlock: true }))],
  ['S', '3.5: the page must be a single strip', { strips: [mh(), mh()] }],
  ['S', '3.5: the values of XResolution', ascii(TAG.DocumentName, 'A long name')],
  [
    'S',
    '4.3.3: there are bad lines',
    shortField(TAG.CleanFaxData, 0),
    strip(mh({ alignEols: true }).fill(0x55, 9, 12)),
  ],
  ['F', '4.2.1: NewSubfileType', TAG.NewSubfileType],
  ['F', '4.2.1: BitsPerSample is 8', shortField(TAG.BitsPerSample, 8)],
  ['F', '4.2.1: SamplesPerPixel is 3', shortField(TAG.SamplesPerPixel, 3)],
  ['F', '4.2.1: FillOrder is 3', shortField(TAG.FillOrder, 3)],
  ['F', '4.2.1: PhotometricInterpretation is missing', TAG.PhotometricInterpretation],
  ['F', '4.2.1: XResolution and YResolution', TAG.YResolution],
  ['F', '4.2.1: .*300 x 196', rationalField(TAG.XResolution, 300)],
  [
    'F',
    '4.2.1: ImageWidth is 1728.* 300 x 300',
    rationalField(TAG.XResolution, 300),
    rationalField(TAG.YResolution, 300),
  ],
  ['F', '4.2.2: T6Options is missing', TAG.T6Options],
  ['F', '4.2.2: T6Options is 2', longField(TAG.T6Options, 2)],
  ['F', '4.3.3: CleanFaxData is 3', shortField(TAG.CleanFaxData, 3)],
  ['F', '4.5.1: ', strip(encodeT4(dither, { coding: 'mmr', uncompressed: true }))],
  ['F', '4.5.6: ', strip(encodeT4(PAGE, { coding: 'mmr', endOfBlock: false }))],
  ['J', '5.2.1: Compression is 34661', shortField(TAG.Compression, 34661)],
  ['J', '5.2.1: .*bit order', shortField(TAG.FillOrder, 2)],
  ['J', '5.2.3: T82Options is 1', longField(TAG.T82Options, 1)],
  ['J', '2.2.1: the data is 1728 x 3', strip(encodeJbig([createBitmap(1728, 3)]))],
  ['C', '6.2.1: BitsPerSample is 12', shortField(TAG.BitsPerSample, 12)],
  ['C', '6.2.1: PhotometricInterpretation is 6', shortField(TAG.PhotometricInterpretation, 6)],
  ['C', '6.2.1: BitsPerSample must have', shortField(TAG.BitsPerSample, 8)],
  ['C', '6.2: ChromaSubSampling contradicts', shortField(TAG.ChromaSubSampling, 1, 1)],
  ['C', '6.2.1: the data is not in the bit order', shortField(TAG.FillOrder, 2)],
  ['C', '2.2.1: the data is 1728 x', longField(TAG.ImageLength, 11)],
  ['C', '6.2.1: a strip is not a JPEG', strip(Uint8Array.of(1, 2))],
  ['C', '6.2.2: ChromaSubSampling', shortField(TAG.ChromaSubSampling, 2, 1)],
  ['C', '6.2.2: ChromaPositioning', shortField(TAG.ChromaPositioning, 2)],
  ['C', '6.2.3: Decode', signedRationalField(TAG.Decode, 0, 100, -85)],
  ['L', '7.1.1: .*none of the image types', shortField(TAG.PhotometricInterpretation, 2)],
  ['L', '7.1.1: Indexed contradicts', shortField(TAG.Indexed, 1)],
  ['L', '7.1.1: Decode contradicts', signedRationalField(TAG.Decode, 0, 90)],
  ['L', '7.2.1: BitsPerSample is 13', shortField(TAG.BitsPerSample, 13)],
  ['L', '7.2.1: .*200 x 100', rationalField(TAG.YResolution, 100)],
  ['L', '7.2.1: .*bit order', strip(reverseBitOrder(plansOf(L)[0].strips[0]))],
  ['L', '7.2.2: Indexed is 2', shortField(TAG.Indexed, 2)],
  ['L', '7.2.2: ColorMap', shortField(TAG.ColorMap, 0, 0, 0)],
] as const)('profile %s, %s', ([profile, expected, ...changes]) => {
  expect(report(edit(FILES[profile], ...changes), profile)).toMatch(RegExp(`^RFC 3949 ${expected}`, 'm'));
});

test('the rules on EOLs have their own sections in profile F', () => {
  expect(report(edit(FILES.S, strip(mh({ endOfBlock: true }))), 'F')).toMatch(/4\.5\.3: .*\n.*4\.5\.5: /);
  expect(report(edit(FILES.S, unaligned, strip(mh({ eols: false }))), 'F')).toMatch('4.5.4: ');
});

test('the rules of T.85 and T.43 apply to the strips', () => {
  expect(report(edit(FILES.J, strip(encodeJbig([PAGE, PAGE]))))).toMatch(/^T\.85/);
  expect(report(edit(L, strip(plansOf(L)[0].strips[0].subarray(0, -2))))).toMatch(/^T\.43/);
});

test('the form of the file', () => {
  const first = ({ directories }) => directories[0];
  expect(report(patch(FILES.F, (file) => first(file).end - 4, 8))).toMatch('2.1.1: the last IFD points back');
  expect(report(patch(FILES.F, () => 10, 0x0004_7000))).toMatch('2.1.1: the fields are not in ascending order');
  const named = edit(FILES.F, ascii(TAG.Software, 'Scanner'));
  expect(report(patch(named, (file) => first(file).end - 8, 1e6))).toMatch('2.1.1: the value of Software lies past');

  const ifd = FILES.S.subarray(8, 8 + 6 + 16 * 12);
  const moved = patch(Buffer.concat([FILES.S, Buffer.alloc(1), ifd]), () => 4, FILES.S.length + 1);
  expect(report(moved, 'S')).toMatch(/directly follow the header[^]*word boundary[^]*precede its image data/);
  const sharing = patch(
    write('mh', PAGE, PAGE),
    (file) => first(file).entry(TAG.StripOffsets).offset,
    FILES.S.length + 214,
  );
  expect(report(sharing, 'S')).toMatch('3.5: the IFD, its values and its image data must precede the next IFD');
  const big = Buffer.from(
    `49492b00080000001000000000000000${'01'.padEnd(16, '0')}${'000103000100000000000000c006'.padEnd(56, '0')}`,
    'hex',
  );
  expect(report(big)).toMatch('2.1.1: the file is BigTIFF');
});

test('without a profile, the declared one counts, or else that of each page', () => {
  expect(report(edit(FILES.F, global(byteField(TAG.FaxProfile, 3))))).toMatch('5.2.1: Compression is 4');
  expect(report(edit(FILES.F, shortField(TAG.Compression, 5)))).toMatch('2.2.2: Compression is 5');
  const pages = plansOf(write('mmr', PAGE, faxPage(1000)));
  expect(checkTiffFx(assembleTiff(pages))).toMatchObject([{ clause: 'RFC 3949 4.2.1', page: 2 }]);
});

test("others' files: Ghostscript's meets profile F, and a big-endian one is not S", (context) => {
  needs(context, shared('corpus/fax'));
  const file = (name: string) => readFileSync(shared('corpus/fax', name));
  expect(report(file('mh-aligned-eol-204x196-3pages.tif'), 'F')).toBe('');
  expect(report(file('mh-lsb-204x98-test-chart.tif'), 'S')).toMatch('3.5: the file must be little-endian');
});
