import { expect, it } from 'vitest';
import { isT43, readT43, t43Writer } from '../../../codec/formats/t43.ts';
import { COLOUR_DPI } from '../../../codec/raster/raster.ts';
import { encodeT43 } from '../../../codec/t43/encode.ts';
import { errorOf, hex, spliced } from '../jbig/support.ts';
import { indexedPage, labPage, primariesPage } from '../t43/support.ts';

it('recognises T.43 in both bit orders, and not JPEG', () => {
  const streams = (['file', 'line'] as const).map((bitOrder) => encodeT43(labPage(4, 4, [8]), { bitOrder }));
  expect([...streams, hex('FFD8 FFE1'), hex('FFA8 00'), hex('')].map(isT43)).toEqual([true, true, false, false, false]);
});

it.for([
  ['palette', indexedPage(20, 9, 5)],
  ['grey', labPage(20, 9, [6])],
  ['full', labPage(20, 9, [7, 4, 4])],
  ['rgb1', primariesPage(20, 9, 'rgb')],
  ['cmy1', primariesPage(20, 9, 'cmy')],
  ['cmyk1', primariesPage(20, 9, 'cmyk')],
] as const)('writes and describes a %s page', async ([colour, raster]) => {
  const options = { coding: 't43', bits: 12, interleave: 'plane' } as const;
  const data = await t43Writer.wrap([t43Writer.code(raster, options)], options);
  expect(data).toEqual(encodeT43(raster, options));
  const { pages } = readT43(data);
  expect(pages).toMatchObject([{ width: 20, height: 9, dpi: COLOUR_DPI, coding: 't43', colour, bytes: data.length }]);
  expect(pages[0].decode().raster.kind).toBe(raster.kind);
});

it('states no resolution where the file says 0', () => {
  expect(readT43(spliced(encodeT43(labPage(4, 4, [8])), 14, [0, 0])).pages[0].dpi).toBeUndefined();
});

it('shows a tree that accounts for every byte', () => {
  const data = spliced(encodeT43(indexedPage(20, 130, 3)), 22, hex('FFE1 0008 4733464158 09'), 0);
  const tree = readT43(data).structure();
  expect(tree.map(({ name }) => name)).toEqual(['T.43 header', 'JBIG header', 'JBIG data', 'end marker']);
  expect(tree.reduce((end, { offset, length = 0 }) => (offset === end ? end + length : NaN), 0)).toBe(data.length);
  expect(tree[0].children).toMatchObject([
    { name: 'magic number' },
    { name: 'G3FAX0', children: expect.arrayContaining([{ name: 'bit planes', value: '2' }]) },
    { name: 'G3FAX9', value: 'skipped' },
    { name: 'G3FAX3', value: 'palette of 3 colours, 8 bits a component' },
    { name: 'ECIH' },
  ]);
  expect(tree[2].children?.at(-1)?.value).toBe('plane 2, lines 129 to 130, SDNORM');
});

it('refuses sRGB, and several pages', () => {
  const options = { coding: 't43' } as const;
  const grey = { kind: 'grey', width: 1, height: 1, dpi: COLOUR_DPI, data: hex('00') } as const;
  const page = t43Writer.code(labPage(1, 1, [8]), options);
  expect(errorOf(() => t43Writer.code(grey, options)).code).toBe('usage');
  expect(errorOf(() => t43Writer.wrap([page, page], options)).code).toBe('usage');
});
