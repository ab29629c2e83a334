import { expect, test } from 'vitest';
import type { StructureNode } from '../../../codec/formats/container.ts';
import { readJb2 } from '../../../codec/formats/jb2/read.ts';
import { SEGMENT } from '../../../codec/jbig2/model.ts';
import { pixelsPerMetre, writeComment } from '../../../codec/jbig2/write/control.ts';
import { writeGenericRegion } from '../../../codec/jbig2/write/generic.ts';
import { needs } from '../../support/outside.ts';
import { CORPUS, corpusFile, pageFile, picture } from './streams.ts';

const bitmap = picture('#.', '##');
const valuesOf = (node: StructureNode) =>
  Object.fromEntries(node.children?.map(({ name, value }) => [name, value]) ?? []);

test.for([
  { x: 204, y: 98 },
  { x: 200, y: 200 },
  { x: 408, y: 391 },
])('a page keeps %j dpi', (dpi) => {
  const file = pageFile({ ...bitmap, pixelsPerMetre: pixelsPerMetre(dpi) }, (add) => {
    add(SEGMENT.generic, writeGenericRegion({ bitmap, coding: 'mmr' }));
  });
  const [page] = readJb2(file).pages;
  expect(page).toMatchObject({ width: 2, height: 2, dpi, coding: 'jbig2', colour: 'bw', bytes: file.length - 24 });
  expect(page.decode().raster).toEqual({ kind: 'bilevel', ...bitmap, dpi });
});

test('a coloured page is one of tags', () => {
  const file = pageFile({ ...bitmap, mayBeColoured: true }, (add) => {
    add(SEGMENT.generic, writeGenericRegion({ bitmap, coding: 'mmr', colour: 4 }));
  });
  const [page] = readJb2(file).pages;
  expect(page).toMatchObject({ dpi: undefined, coding: 'tags', colour: 'palette' });
  expect(page.decode().raster).toMatchObject({ kind: 'indexed', data: Uint8Array.of(1, 0, 1, 1) });
});

test("the structure of Annex H's example is as its text describes it", (context) => {
  needs(context, CORPUS);
  const nodes = readJb2(corpusFile('serenity/annex-h.jbig2')).structure();
  expect(nodes).toHaveLength(22);
  expect(valuesOf(nodes[0])).toMatchObject({ organisation: 'sequential', pages: '3' });
  expect(nodes[4]).toMatchObject({ name: 'segment 3', value: 'lossless text region', offset: 0x75, length: 13 + 49 });
  expect(valuesOf(nodes[4])).toMatchObject({
    ...{ 'refers to': '0 2', region: '37 x 8 at (4, 1)', instances: '5', 'strip size': '4', 'gap offset': '3' },
    coding: 'Huffman, tables B.6 B.8 B.12',
  });
});

test('the structure lists a damaged segment, and no comment can steer a terminal', () => {
  const file = pageFile(bitmap, (add) => {
    add(SEGMENT.extension, writeComment([['Title', 'Café\x1b[2J']]));
    add(SEGMENT.generic, new Uint8Array(3));
  });
  const [comment, damaged] = readJb2(file).structure().slice(2).map(valuesOf);
  expect(comment.comment).toBe('Title: Café\\u{1b}[2J');
  expect(damaged.fault).toContain('cut short');
});
