import { describe, expect, test } from 'vitest';
import { reverseBitOrder } from '../../../../../codec/bytes/bytes.ts';
import type { StructureNode } from '../../../../../codec/formats/container.ts';
import { longField, shortField } from '../../../../../codec/formats/tiff/assemble.ts';
import { readTiff } from '../../../../../codec/formats/tiff/read.ts';
import { TAG } from '../../../../../codec/formats/tiff/tags.ts';
import { cutBitmap, filledBitmap } from '../../../../../codec/jbig2/bitmaps.ts';
import { encodeJbig2Pages, withEndOfPage } from '../../../../../codec/jbig2/encode/index.ts';
import { SEGMENT } from '../../../../../codec/jbig2/model.ts';
import { writePageInformation } from '../../../../../codec/jbig2/write/control.ts';
import { SegmentList, writeSegments } from '../../../../../codec/jbig2/write/file.ts';
import { writeSymbolDictionary } from '../../../../../codec/jbig2/write/symbols.ts';
import { writeTextRegion } from '../../../../../codec/jbig2/write/text.ts';
import { invertInPlace } from '../../../../../codec/raster/bitmap.ts';
import { toLab } from '../../../../../codec/raster/to-lab.ts';
import { toRgb } from '../../../../../codec/raster/to-srgb.ts';
import { turnRaster } from '../../../../../codec/raster/turn.ts';
import { encodeT4 } from '../../../../../codec/t4/encode.ts';
import { writeT45 } from '../../../../../codec/t45/write.ts';
import { readMutations } from '../../../../support/mutate.ts';
import { fingerprint } from '../../../../support/pictures.ts';
import { asLayers, inksOf, layered, outcomeOf, overlay, RED, samplePages } from '../../layers/support.ts';
import { textPage, unlikeness } from '../../layers/support.ts';
import { edit, write as writePlain } from '../support.ts';
import { colourOnly, directoriesOf, jbig2Strip, read, rebuild, report, stripOf, write } from './support.ts';

const SAMPLES = samplePages(400);
const PAGE = textPage(1728, 60, 1);
const T = write({ coding: 'jbig2' }, PAGE);
const [WHITE, BLACK] = [
  [255, 128, 96],
  [0, 128, 96],
];
const rows = (top: number, height: number) => cutBitmap(PAGE, 0, top, { width: 1728, height });
const blockOf = (bitmap: typeof PAGE | ReturnType<typeof rows>) => withEndOfPage(encodeJbig2Pages([bitmap]).pages[0]);
const pixelAt = (file: Uint8Array, x: number, y: number) => {
  const { width, data } = toRgb(read(file));
  return [...data.subarray((y * width + x) * 3, (y * width + x) * 3 + 3)];
};

describe('profile T', () => {
  test('in uneven strips, low bit first, with an extension that is not known', () => {
    const strips = [rows(0, 7), rows(7, 53)].map((part) =>
      reverseBitOrder(jbig2Strip(blockOf(part), [9, Buffer.from('abc')])),
    );
    const file = rebuild(T, { 0: [{ strips }, longField(TAG.StripRowCounts, 7, 53), shortField(TAG.FillOrder, 2)] });
    expect([fingerprint(read(file)), report(file)]).toEqual([fingerprint(PAGE), '']);
  });

  test('with its colours reversed is still black and white', () => {
    const file = rebuild(T, { more: [colourOnly([1, 1], [1728, 60], BLACK), colourOnly([3, 1], [1728, 60], WHITE)] });
    const reversed = rows(0, 60);
    invertInPlace(reversed);
    expect(readTiff(file).pages[0]).toMatchObject({ coding: 'jbig2', colour: 'bw' });
    expect([fingerprint(read(file)), report(file)]).toEqual([fingerprint(reversed), '']);
  });

  test('in a big-endian file, whose strip and table are big-endian too', () => {
    const { globals, pages } = encodeJbig2Pages([PAGE, PAGE]);
    const block = withEndOfPage(pages[0]);
    const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer).swap32();
    const directory = (...fields: number[][]) =>
      Buffer.concat([
        Buffer.of(0, fields.length),
        ...fields.map(([tag, value]) => words(tag * 65536 + 4, 1, value)),
        words(0),
      ]);
    const strip = Buffer.concat([Buffer.of(0, 0, 1), words(1, block.length), block]);
    // The first table is one empty entry, so the dictionaries have id 1.
    const parts: [number, Uint8Array][] = [
      [0, Buffer.concat([Buffer.from('MM\0*'), words(8)])],
      [8, directory([256, 1728], [257, 60], [259, 34715], [273, 9000], [279, strip.length], [400, 100])],
      [100, directory([34689, 200])],
      [200, Buffer.concat([Buffer.of(0, 1), words(0, 0, 0, 0, 300)])],
      [300, Buffer.concat([Buffer.of(0, 1), words(globals.length + 5, 400, 65536, 0, 0)])],
      [400, Buffer.concat([Buffer.of(0), words(globals.length), globals])],
      [9000, strip],
    ];
    const file = Buffer.alloc(9000 + strip.length);
    for (const [at, part] of parts) file.set(part, at);
    expect(fingerprint(read(file))).toBe(fingerprint(PAGE));
  });
});

/** A page 8 pixels by 2, whose squares are at these places, with a tag each. */
function taggedFile(
  places: number[],
  tags: Parameters<typeof writeT45>[0],
  ...fields: ReturnType<typeof shortField>[]
) {
  const size = { width: 8, height: 2 };
  const symbols = [filledBitmap({ width: 2, height: 2 }, 1)];
  const list = new SegmentList();
  list.add(SEGMENT.pageInformation, 1, writePageInformation(size));
  const dictionary = list.add(SEGMENT.symbolDictionary, 1, writeSymbolDictionary({ symbols }).data);
  const instances = places.map((x) => ({ id: 0, x, y: 0 }));
  list.add(SEGMENT.losslessText, 1, writeTextRegion({ ...size, symbols, instances }), [dictionary]);
  list.add(SEGMENT.endOfPage, 1);
  const block = writeSegments(list.finish(), 'embedded');
  const model = write({ coding: 'tags' }, layered([8, 2], [overlay(filledBitmap(size, 1))]));
  return rebuild(model, {
    0: [{ strips: [jbig2Strip(block)] }],
    1: [{ strips: [jbig2Strip(block, [1, writeT45(tags)])] }, ...fields],
  });
}

describe('profile M', () => {
  test('tags in RGB are drawn in order, so that the later covers the earlier', () => {
    const values = [255, 0, 0, 0, 0, 255, 255, 0, 0];
    const file = taggedFile(
      [0, 1, 2],
      { components: 3, componentBytes: 1, values },
      shortField(TAG.PhotometricInterpretation, 2),
    );
    expect([0, 1, 2, 3, 4].map((x) => pixelAt(file, x, 1).join())).toEqual([
      '255,0,0',
      '0,0,255',
      '255,0,0',
      '255,0,0',
      '255,255,255',
    ]);
    expect(asLayers(read(file)).overlays).toHaveLength(2);
  });

  test('tags of 12-bit lightness are read, and too few tags are an error', () => {
    const grey = { components: 1, componentBytes: 2, values: [2048] } as const;
    expect(pixelAt(taggedFile([0], grey, shortField(TAG.BitsPerSample, 12), TAG.Decode), 0, 0)).toEqual([
      119, 119, 119,
    ]);
    expect(() => read(taggedFile([0, 4], grey))).toThrow('1 values for 2 symbol instances');
  });

  test('a mask in strips, one of them empty, with a colour for each part of the foreground', () => {
    const full = filledBitmap({ width: 1728, height: 30 }, 1);
    const strip = encodeT4(cutBitmap(full, 0, 0, { width: 1728, height: 10 }), { coding: 'mmr' });
    const file = rebuild(write({ coding: 'mrc' }, layered([1728, 30], [overlay(full)])), {
      0: [{ strips: [strip, strip, new Uint8Array(0)] }, longField(TAG.RowsPerStrip, 10)],
      more: [colourOnly([3, 1], [1728, 10, 0, 10], [128, 128, 96])],
    });
    expect([5, 15, 25].map((y) => pixelAt(file, 9, y)[0])).toEqual([0, 119, 255]);
    expect(report(file)).toBe('');
  });

  test('a lone background is the primary image', () => {
    const plain = writePlain('jpeg', toLab(toRgb(PAGE), [8, 8, 8]));
    const file = edit(plain, longField(TAG.NewSubfileType, 18), longField(TAG.ImageLayer, 1, 1));
    expect(unlikeness(asLayers(read(file)), read(plain)).worst).toBe(0);
    expect(report(file, 'M')).toBe('');
  });

  test('children may be listed one by one, among thumbnails, and the page may be turned', () => {
    const chained = write({ coding: 'tags' }, SAMPLES.inksOnPhoto);
    const thumbnail = { fields: [longField(TAG.NewSubfileType, 1)] };
    expect(inksOf(read(rebuild(chained, { more: [thumbnail] })))).toEqual(inksOf(read(chained)));
    const turned = read(rebuild(chained, { 0: [shortField(TAG.Orientation, 6)] }));
    expect(unlikeness(turned, turnRaster(read(chained), 1)).worst).toBe(0);
  });

  test('the structure shows layers, strips, segments, tags and shared data, each where it is', () => {
    const file = write({ coding: 'tags', profile: 4 }, SAMPLES.inksOnPhoto);
    const all = (nodes: readonly StructureNode[]): StructureNode[] =>
      nodes.flatMap((node) => [node, ...all(node.children ?? [])]);
    const nodes = all(readTiff(file).structure());
    const background = 'layer 1 (background)';
    expect(nodes.filter(({ name }) => name.startsWith('IFD')).map(({ value }) => value)).toEqual([
      'layer 2 (mask)',
      background,
      background,
      background,
      'layer 3 (foreground)',
      undefined,
    ]);
    expect(nodes.map(({ name }) => name)).toEqual(expect.arrayContaining(['strip 0', 'colour tags', 'shared data 0']));
    const information = nodes.find(({ value }) => value === 'page information');
    expect(file[information.offset + 4]).toBe(SEGMENT.pageInformation);
    expect(readTiff(file).pages[0].bytes).toBe(
      directoriesOf(file)
        .slice(1)
        .reduce((sum, each) => sum + stripOf(each).length, 0),
    );
  });
});

describe('bad input', () => {
  const small = samplePages(340, 230);
  const files = {
    T: write({ coding: 'jbig2' }, textPage(200, 40, 1), textPage(200, 40, 2)),
    mrc: write({ coding: 'mrc', maskCoding: 'jbig' }, small.inksOnPhoto),
    tags: write({ coding: 'tags' }, small.inksOnPhoto),
  };
  const decodeAll = (file: Uint8Array) => readTiff(file).pages.map((page) => page.decode());

  test.each(Object.entries(files))('%s cut anywhere is truncated', (_, file) => {
    const lengths = Array.from({ length: file.length - 5 }, (_, i) => 4 + i).filter((length) => length % 11 === 0);
    expect(new Set(lengths.map((length) => outcomeOf(() => decodeAll(file.subarray(0, length)))))).toEqual(
      new Set(['truncated']),
    );
  });

  test.each(Object.entries(files))('%s mutated gives a result or a HuefaxError', (_, sound) => {
    const { refused } = readMutations(sound, 50, decodeAll, (file) => readTiff(file).structure(), report);
    expect(refused).toBeGreaterThan(0);
  });

  test('thousands of colours, layers or strips meet a limit', () => {
    const count = 3000;
    const values = Array.from({ length: count }, (_, i) => [i >> 8, i & 255, 0]).flat();
    expect(() => read(taggedFile(new Array(count).fill(0), { components: 3, componentBytes: 1, values }))).toThrow(
      'limit of 256',
    );
    const model = write({ coding: 'mrc' }, layered([8, 8], [overlay(filledBitmap({ width: 8, height: 8 }, 1), RED)]));
    const many = (make: (i: number) => ReturnType<typeof colourOnly>) =>
      Array.from({ length: count }, (_, i) => make(i));
    expect(() => read(rebuild(model, { more: many((i) => colourOnly([5 + 2 * i, 1], [8, 8], BLACK)) }))).toThrow(
      'limit of 256',
    );
    const vast = [longField(TAG.ImageWidth, 20_000), longField(TAG.ImageLength, 20_000)];
    const covers = many((i) => colourOnly([1, 1 + i], [20_000, 20_000], [i & 255, 128, 96]));
    expect(() => read(rebuild(model, { 0: vast, more: covers }))).toThrow('cover it');
    const strips = new Array(300).fill(jbig2Strip(blockOf(rows(0, 1))));
    const tall = [{ strips }, TAG.StripRowCounts, longField(TAG.RowsPerStrip, 1), longField(TAG.ImageLength, 300)];
    expect(() => read(rebuild(T, { 0: tall }))).toThrow('more JBIG2 strips than the limit');
  });
});
