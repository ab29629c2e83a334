import { describe, expect, test } from 'vitest';
import { openEmbeddedJbig2, openJbig2, openJbig2Globals } from '../../../codec/jbig2/decode.ts';
import { SEGMENT } from '../../../codec/jbig2/model.ts';
import { checkEmbeddedJbig2, checkJbig2 } from '../../../codec/jbig2/t89/check.ts';
import {
  writeEndOfStripe,
  writeExtension,
  writePageInformation,
  writePalette,
} from '../../../codec/jbig2/write/control.ts';
import { SegmentList, writeSegments } from '../../../codec/jbig2/write/file.ts';
import { writeGenericRegion } from '../../../codec/jbig2/write/generic.ts';
import { writeSymbolDictionary } from '../../../codec/jbig2/write/symbols.ts';
import { writeTextRegion } from '../../../codec/jbig2/write/text.ts';
import { toRgb } from '../../../codec/raster/to-srgb.ts';
import { failureOf, firstPage, pageFile, pageSegments, picture, toHex } from './streams.ts';

const symbols = [picture('#.', '##'), picture('#')];
const size = { width: 4, height: 2 };

/** Three pages that each draw a shared symbol a pixel further right. */
function document() {
  const list = new SegmentList();
  const shared = list.add(SEGMENT.symbolDictionary, 0, writeSymbolDictionary({ symbols }).data);
  for (const page of [1, 2, 3]) {
    list.add(SEGMENT.pageInformation, page, writePageInformation(size));
    list.add(SEGMENT.text, page, writeTextRegion({ ...size, symbols, instances: [{ id: 0, x: page - 1, y: 0 }] }), [
      shared,
    ]);
    list.add(SEGMENT.endOfPage, page);
  }
  list.add(SEGMENT.endOfFile, 0);
  return list.finish();
}

describe('pages', () => {
  test.for(['sequential', 'random-access'] as const)('of a %s file decode in any order, sharing symbols', (order) => {
    const { pages } = openJbig2(writeSegments(document(), order));
    const [third, first] = [pages[2].decode(), pages[0].decode()];
    expect([third.bitmap, first.bitmap]).toEqual([picture('..#.', '..##'), picture('#...', '##..')]);
    expect(third.instances).toMatchObject([{ id: 0, x: 2, y: 0, bitmap: symbols[0], colour: undefined }]);
    expect(third.instances[0].symbol).toBe(first.instances[0].symbol);
  });

  test('are not harmed by damage to another', () => {
    const segments = document().map((segment) =>
      segment.number === 2 ? { ...segment, data: new Uint8Array(9) } : segment,
    );
    const { pages } = openJbig2(writeSegments(segments, 'sequential'));
    expect(failureOf(() => pages[0].decode())?.message).toMatch(/segment 2 \(text region\).*\(at byte \d+\)$/);
    expect(pages[1].decode().bitmap).toEqual(picture('.#..', '.##.'));
  });

  test('are decoded when embedded, as PDF has them', () => {
    const segments = document();
    const shared = writeSegments(segments.slice(0, 1), 'embedded');
    const own = Buffer.concat([writeSegments(segments.slice(4, 6), 'embedded'), Buffer.from('\r\n')]);
    expect(openEmbeddedJbig2(own, openJbig2Globals([shared])).decode().bitmap).toEqual(picture('.#..', '.##.'));
    expect(checkEmbeddedJbig2(own, [shared])).toEqual([]);
    expect(checkEmbeddedJbig2(own, [shared], 1).map(({ clause }) => clause)).toContain('T.89 Table 1 row 15');
    expect(failureOf(() => openEmbeddedJbig2(own).decode())?.message).toContain('refers to segment 0');
    expect(checkEmbeddedJbig2(own).map(({ clause }) => clause)).toContain('T.88 7.2.5');
  });

  test('of unknown height end with their last stripe', () => {
    const file = pageFile({ width: 2, height: undefined, stripeSize: 2 }, (add) => {
      for (const y of [0, 2]) {
        add(SEGMENT.generic, writeGenericRegion({ bitmap: symbols[0], coding: 'mmr', y }));
        add(SEGMENT.endOfStripe, writeEndOfStripe(y + 1));
      }
    });
    expect(firstPage(file).bitmap).toEqual(picture('#.', '##', '#.', '##'));
    expect(checkJbig2(file)).toEqual([]);
  });

  test('are refused where they need an unknown extension, and only there', () => {
    const withExtension = (type: number) =>
      pageFile(size, (add) => add(SEGMENT.extension, writeExtension(type, Uint8Array.of(1))));
    expect(failureOf(() => firstPage(withExtension(0xa0000007)))?.code).toBe('unsupported');
    expect(firstPage(withExtension(7)).bitmap).toEqual(picture('....', '....'));
  });

  test('may lack the end of file and the page count', () => {
    const file = writeSegments(document().slice(0, -1), 'sequential', { unknownPageCount: true });
    expect(openJbig2(file).pages).toHaveLength(3);
  });

  test('may rest on a chain of dictionaries longer than the call stack', () => {
    const { data } = writeSymbolDictionary({
      inputs: symbols,
      symbols: [],
      exported: [true, true],
      coding: { template: 3 },
    });
    const file = pageFile(size, (add) => {
      let last = add(SEGMENT.symbolDictionary, writeSymbolDictionary({ symbols }).data);
      for (let i = 0; i < 6000; i++) last = add(SEGMENT.symbolDictionary, data, [last]);
      add(SEGMENT.text, writeTextRegion({ ...size, symbols, instances: [{ id: 1, x: 3, y: 1 }] }), [last]);
    });
    expect(firstPage(file).bitmap).toEqual(picture('....', '...#'));
  });
});

describe('the colour extension', () => {
  const page = { ...size, mayBeColoured: true, operatorOverridden: true, defaultPixel: 1 } as const;
  const rgb = { space: 'srgb', components: 3, componentBytes: 1 } as const;
  const pixelsOf = (file: Uint8Array) => {
    const { colours } = firstPage(file);
    return colours && toHex(toRgb(colours).data).match(/.{6}/g)?.join(' ');
  };

  test('paints each instance, the later over the earlier, and leaves white transparent', () => {
    const file = pageFile(page, (add) => {
      const palettes = [
        add(SEGMENT.palette, writePalette({ ...rgb, values: [1, 2, 3] })),
        add(SEGMENT.palette, writePalette({ ...rgb, componentBytes: 2, values: [0x4040, 0x5050, 0xffff] })),
      ];
      add(
        SEGMENT.generic,
        writeGenericRegion({ bitmap: picture('####'), coding: { template: 1 }, colour: 33 }),
        palettes,
      );
      const dictionary = add(SEGMENT.symbolDictionary, writeSymbolDictionary({ symbols }).data);
      const instances = [0, 1].map((id) => ({ id, x: id, y: id }));
      const text = writeTextRegion({ width: 3, height: 2, x: 1, symbols, instances, colours: [4, 32] });
      add(SEGMENT.text, text, [dictionary, palettes[0]]);
      add(SEGMENT.generic, writeGenericRegion({ bitmap: symbols[1], coding: 'mmr', x: 3 }));
    });
    expect(pixelsOf(file)).toBe('4050ff ff0000 4050ff 000000 ffffff ff0000 010203 ffffff');
    const { bitmap, colours, instances } = firstPage(file);
    expect([bitmap, colours?.kind]).toEqual([picture('####', '.##.'), 'indexed']);
    expect(instances).toMatchObject([
      { id: 0, x: 1, y: 0, colour: [255, 0, 0] },
      { id: 1, x: 2, y: 1, colour: [1, 2, 3] },
    ]);
    expect(checkJbig2(file)).toEqual([]);
  });

  const dot = (colour: number, x = 0) => writeGenericRegion({ bitmap: symbols[1], coding: 'mmr', colour, x });

  test('converts Adobe RGB', () => {
    const file = pageFile({ ...page, width: 1, height: 1 }, (add) => {
      const palette = add(SEGMENT.palette, writePalette({ ...rgb, space: 'adobe-rgb', values: [144, 255, 60] }));
      add(SEGMENT.generic, dot(32), [palette]);
    });
    // The green primary of sRGB, to the rounding of its Adobe RGB values.
    expect(pixelsOf(file)).toMatch(/^0[0-7]ff0[0-7]$/);
  });

  test('gives RGB beyond 65,536 colours', () => {
    const [runs, length] = [257, 256];
    const file = pageFile({ ...page, width: length, height: runs }, (add) => {
      const dictionary = add(SEGMENT.symbolDictionary, writeSymbolDictionary({ symbols }).data);
      for (let start = 0; start < runs * length; start += 128) {
        const numbers = Array.from({ length: 128 }, (_, index) => start + index);
        const values = numbers.flatMap((number) => [number >> 16, (number >> 8) & 255, number & 255]);
        const instances = numbers.map((number) => ({ id: 1, x: number % length, y: 0 }));
        const colours = numbers.map((number) => 32 + number - start);
        const text = writeTextRegion({ width: length, height: 1, y: start >> 8, symbols, instances, colours });
        add(SEGMENT.text, text, [dictionary, add(SEGMENT.palette, writePalette({ ...rgb, values }))]);
      }
    });
    const { colours } = firstPage(file);
    expect([colours?.kind, ...(colours?.data.slice(-6) ?? [])]).toEqual(['rgb', 1, 0, 254, 1, 0, 255]);
  });

  test('refuses a colour that no palette has', () => {
    const file = writeSegments(
      pageSegments(page, (add) => add(SEGMENT.generic, dot(32))),
      'sequential',
    );
    expect(failureOf(() => firstPage(file))?.message).toContain('uses colour 32, but has only 32');
  });
});
