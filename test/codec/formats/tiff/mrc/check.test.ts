import { expect, test } from 'vitest';
import { byteField, longField, rationalField, shortField } from '../../../../../codec/formats/tiff/assemble.ts';
import { TiffFile } from '../../../../../codec/formats/tiff/file.ts';
import { SharedData } from '../../../../../codec/formats/tiff/jbig2/shared-data.ts';
import { TAG } from '../../../../../codec/formats/tiff/tags.ts';
import { SEGMENT } from '../../../../../codec/jbig2/model.ts';
import { readEmbeddedSegments } from '../../../../../codec/jbig2/read/segments.ts';
import { writePageInformation } from '../../../../../codec/jbig2/write/control.ts';
import { SegmentList, writeSegments } from '../../../../../codec/jbig2/write/file.ts';
import { writeGenericRegion } from '../../../../../codec/jbig2/write/generic.ts';
import { writeT45 } from '../../../../../codec/t45/write.ts';
import { BLUE, CREAM, layered, overlay, picture, RED, text, textPage } from '../../layers/support.ts';
import { patch } from '../support.ts';
import { colourOnly, directoriesOf, jbig2Strip, rebuild, report, stripOf, write } from './support.ts';

const PAGE = textPage(1728, 40, 1);
const INKS = [overlay(text(1728, 40, 1, [0, 0, 300, 20]), RED), overlay(text(1728, 40, 2, [0, 20, 300, 40]), BLUE)];
const SIZE = [1728, 40];
/** Its IFDs: the mask, the background's colour, its picture, and the foreground's colour. */
const M = write({ coding: 'mrc' }, layered(SIZE, INKS.slice(0, 1), CREAM, picture(10, 10, 8, 8, 2)));
const FIVE_LAYERS = write({ coding: 'mrc' }, layered(SIZE, INKS));
const TAGS = write({ coding: 'tags' }, layered(SIZE, INKS));
const T = write({ coding: 'jbig2' }, PAGE, PAGE);
const HUFFMAN = write({ coding: 'jbig2', profile: 1 }, PAGE);

const list = new SegmentList();
list.add(SEGMENT.pageInformation, 1, writePageInformation(PAGE));
list.add(SEGMENT.losslessGeneric, 1, writeGenericRegion({ bitmap: PAGE, coding: { template: 0 } }));
list.add(SEGMENT.endOfPage, 1);
const SEGMENTS = list.finish();
const [INFORMATION, REGION, END] = SEGMENTS;
const blockOf = (segments = SEGMENTS) => writeSegments(segments, 'embedded');
const withStrip = (strip: Uint8Array) => rebuild(T, { 0: [{ strips: [strip] }] });
const NO_TAGS = writeT45({ components: 3, componentBytes: 1, values: [] });
const SHARED = readEmbeddedSegments(SharedData.of(new TiffFile(T)).block(0).data).segments;

/** The mask's strip, taken out of the tagged file, with the foreground's byte count. */
const maskWithTags = rebuild(TAGS, { 0: [longField(TAG.StripByteCounts, stripOf(directoriesOf(TAGS)[1]).length)] });
const genericWithTags = (() => {
  const strip = { data: jbig2Strip(blockOf(), [1, NO_TAGS]) };
  const offsets = { ...longField(TAG.StripOffsets, 0), targets: [strip] };
  const counts = (length: number) => longField(TAG.StripByteCounts, length);
  return rebuild(TAGS, {
    0: [offsets, counts(jbig2Strip(blockOf()).length)],
    1: [offsets, counts(strip.data.length), { blocks: [strip] }],
  });
})();
const at = (dpi: number) => [rationalField(TAG.XResolution, dpi), rationalField(TAG.YResolution, dpi)];

test('the files that the others are made from break no rule', () => {
  const files = [M, FIVE_LAYERS, TAGS, T, HUFFMAN].map((file) => rebuild(file));
  expect([...files, withStrip(jbig2Strip(blockOf()))].map((file) => report(file)).join('')).toBe('');
});

test.each([
  ['8.4: NewSubfileType is 2', rebuild(M, { 0: [longField(TAG.NewSubfileType, 2)] })],
  ['8.4: in layer 1 (background), NewSubfileType is 18', rebuild(M, { 1: [longField(TAG.NewSubfileType, 18)] })],
  ['8.4: ImageLayer must be given', rebuild(M, { 0: [TAG.ImageLayer] })],
  ['8.4: the primary IFD must be the mask', rebuild(M, { 0: [longField(TAG.ImageLayer, 4, 1)] })],
  [
    '8.4: in layer 1 (background), the image reaches beyond',
    rebuild(M, { 2: [rationalField(TAG.YPosition, 26 / 200)] }),
  ],
  ['8.4: in layer 1 (background), the resolution must be one of fax', rebuild(M, { 2: at(50) })],
  [
    "8.1.2: in layer 2 (mask), the primary IFD's layer has another",
    rebuild(FIVE_LAYERS, { 2: [longField(TAG.ImageLayer, 2, 2)] }),
  ],
  ['8.2.1: the profile has no resolution of 204', rebuild(M, { 0: at(204) })],
  ['8.2.1: ImageWidth is 1728', rebuild(M, { 0: at(400) })],
  ['8.2.1: PhotometricInterpretation is 1', rebuild(M, { 0: [shortField(TAG.PhotometricInterpretation, 1)] })],
  ['8.2.1: BitsPerSample is 8', rebuild(M, { 0: [shortField(TAG.BitsPerSample, 8)] })],
  ['8.2.1: Compression is 7', rebuild(M, { 0: [shortField(TAG.Compression, 7)] })],
  ['8.2.1: in layer 1 (background), Compression is 4', rebuild(M, { 2: [shortField(TAG.Compression, 4)] })],
  ['8.2.1: in layer 1 (background), Compression must be 1 where', rebuild(M, { 1: [shortField(TAG.Compression, 7)] })],
  ['8.2.2: the primary IFD has XPosition', rebuild(M, { 0: [rationalField(TAG.XPosition, 0)] })],
  ['8.2.2: in layer 1 (background), XPosition and YPosition must be given', rebuild(M, { 2: [TAG.XPosition] })],
  ['8.2.3: RowsPerStrip and StripRowCounts', rebuild(M, { 0: [longField(TAG.StripRowCounts, 40)] })],
  ['8.2.3: in layer 1 (background), ImageBaseColor has 1', rebuild(M, { 1: [shortField(TAG.ImageBaseColor, 9)] })],
  [
    '8.2.3: in layer 1 (background), ImageLayer is of type SHORT',
    rebuild(M, { 1: [shortField(TAG.ImageLayer, 1, 1)] }),
  ],
  [
    '8.2.3: in layer 1 (background), PhotometricInterpretation is 2',
    rebuild(M, { 1: [shortField(TAG.PhotometricInterpretation, 2)] }),
  ],
  [
    '8.2.3: in layer 1 (background), two images have the same place',
    rebuild(M, { 2: [longField(TAG.ImageLayer, 1, 1)] }),
  ],
  [
    '8.2.3: in layer 1 (background), the base colour is drawn after',
    rebuild(M, { 1: [longField(TAG.ImageLayer, 1, 3)] }),
  ],
  ['2.2.1: in layer 1 (background), StripOffsets must', rebuild(M, { 2: [longField(TAG.RowsPerStrip, 4)] })],
  ['2.2.4: CodingMethods leaves out', rebuild(M, { global: [longField(TAG.CodingMethods, 8)] })],
  ['4.2.2: T6Options is missing', rebuild(M, { 0: [TAG.T6Options] })],
  [
    '6.2: in layer 1 (background), ChromaSubSampling contradicts',
    rebuild(M, { 2: [shortField(TAG.ChromaSubSampling, 1, 1)] }),
  ],
  ['2.1.2: the StripRowCounts of a TIFF page do not fit', rebuild(T, { 0: [longField(TAG.StripRowCounts, 39)] })],
  ['2.1.2: in a JBIG2 strip, the format is of version 1', withStrip(Buffer.of(1, 0, 0))],
  ['2.1.2: the file has no shared JBIG2 data with id 0', rebuild(T, { global: [TAG.SharedData] })],
  ['E1.2.1.1: SharedData belongs in', rebuild(T, { 0: [longField(TAG.SharedData, 0)] })],
  ['E1.2.2.2: MultiProfiles is present', rebuild(TAGS, { global: [byteField(TAG.FaxProfile, 6)] })],
  ['E1.4.7: the file uses more than three layers', rebuild(FIVE_LAYERS, { global: [TAG.TiffFxExtensions] })],
  ['E1.5.2.3: the file uses shared data', rebuild(T, { global: [longField(TAG.TiffFxExtensions, 8)] })],
  ['E1.6.2.3: the file uses profile T', rebuild(T, { global: [longField(TAG.TiffFxExtensions, 4)] })],
  ['E1.7.2.3: the file uses JBIG2 in profile M', rebuild(TAGS, { global: [longField(TAG.TiffFxExtensions, 4)] })],
  [
    'E1.5.4: shared data is used after',
    patch(T, (file) => file.globalDirectory()?.values(TAG.SharedData)[0] + 10, 0x10001),
  ],
  ['E1.6.2.1: ResolutionUnit is 3', rebuild(T, { 0: [shortField(TAG.ResolutionUnit, 3)] })],
  ['E1.6.2.1: Compression is 4', rebuild(M, { global: [byteField(TAG.FaxProfile, 7)] })],
  ['E1.6.2.3: StripRowCounts is missing', rebuild(T, { 0: [TAG.StripRowCounts] })],
  ['E1.6.2: T6Options is present', rebuild(T, { 0: [longField(TAG.T6Options, 0)] })],
  ['E1.6.3: T88Options is present without JBIG2', rebuild(M, { 0: [longField(TAG.T88Options, 0)] })],
  ['E1.6.3: T88Options sets reserved', rebuild(T, { 0: [longField(TAG.T88Options, 258, 1)] })],
  ['E1.6.3: T88Options does not admit the arithmetic', rebuild(T, { 0: [longField(TAG.T88Options, 0, 1)] })],
  ['E1.6.3: T88Options rules out Huffman', rebuild(HUFFMAN, { 0: [longField(TAG.T88Options, 1)] })],
  ['E1.6.3: T88Options says one stripe', rebuild(HUFFMAN, { 0: [longField(TAG.T88Options, 8)] })],
  [
    'E1.6.4.1: shared data may hold only',
    rebuild(T, { shared: blockOf(SHARED.map((segment) => ({ ...segment, page: 1 }))) }),
  ],
  ['E1.6.5: a strip does not begin with its page', withStrip(jbig2Strip(blockOf([REGION, INFORMATION, END])))],
  ['E1.6.5: a strip does not end with', withStrip(jbig2Strip(blockOf([INFORMATION, REGION])))],
  [
    'E1.6.5: a segment of a strip does not belong',
    withStrip(jbig2Strip(blockOf([INFORMATION, REGION, { ...END, page: 2 }]))),
  ],
  [
    'E1.6.7: in layer 3 (foreground), profile T has only',
    rebuild(T, { more: [colourOnly([3, 1], SIZE, [9, 128, 96])] }),
  ],
  [
    'E1.6.7: in layer 3 (foreground), the resolution',
    rebuild(T, { more: [colourOnly([3, 1], [8, 8], [0, 128, 96], ...at(100))] }),
  ],
  ["E1.7.7.2: a mask's byte count takes in", maskWithTags],
  ['E1.7.7.2: in layer 2 (mask), T88Options is wrong', rebuild(TAGS, { 0: [longField(TAG.T88Options, 2, 1)] })],
  [
    'E1.7.7.2: in layer 3 (foreground), colour tags do not share',
    rebuild(TAGS, { 1: [{ strips: [stripOf(directoriesOf(TAGS)[1])] }] }),
  ],
  ['E1.7.3: a strip with colour tags has more than text', genericWithTags],
])('%s', (finding, file) => {
  expect(report(file)).toContain(finding);
});

test('JBIG2 is held to the profile asked for, to the one declared, and to the first where none is', () => {
  expect(report(T, 1)).toMatch('T.89');
  expect(report(rebuild(T, { 0: [longField(TAG.T88Options, 2, 0x102)] }))).toMatch('T.89');
  expect(report(rebuild(T, { 0: [TAG.T88Options] }))).toBe(report(rebuild(T), 1));
  expect(report(rebuild(HUFFMAN, { 0: [TAG.T88Options] }))).toBe('');
  expect(() => report(M, 2)).toThrow('this TIFF file has none');
});

test('600 dpi needs the first extension', () => {
  const file = write({ coding: 'jbig2' }, textPage(5184, 20, 1, { x: 600, y: 600 }));
  expect(report(file)).toMatch('no resolution of 600 x 600');
  expect(report(rebuild(file, { global: [longField(TAG.TiffFxExtensions, 0b1001)] }))).toBe('');
});
