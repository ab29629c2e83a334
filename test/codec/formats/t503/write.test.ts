import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { assembleT503 } from '../../../../codec/formats/t503/assemble.ts';
import { checkT503 } from '../../../../codec/formats/t503/check.ts';
import { decodeT503 } from '../../../../codec/formats/t503/decode.ts';
import { encodeT503 } from '../../../../codec/formats/t503/encode.ts';
import { dimensionsFor } from '../../../../codec/formats/t503/paper.ts';
import { readT503 } from '../../../../codec/formats/t503/read.ts';
import { isT503 } from '../../../../codec/formats/t503/recognise.ts';
import { t503Writer } from '../../../../codec/formats/t503/write.ts';
import type { BilevelRaster, LabRaster } from '../../../../codec/raster/raster.ts';
import { fingerprint, sha256 } from '../../../support/pictures.ts';
import { bilevel, dithered, documentOf, failureOf, indexed, lab, NARROW_SPACE, pageOf } from './support.ts';

const DENSITIES = [200, 240, 300, 400, 600, 1200];

describe('paper', () => {
  test.for([
    ['A4', 1728, 297, 9920, 14030],
    ['Letter', 1728, 279.4, 10200, 13200],
    ['Legal', 1728, 355.6, 10200, 16800],
    ['Japanese letter', 1728, 257, 8598, 12141],
    ['ISO B4', 2048, 353, 11811, 16677],
    ['Japanese legal', 2048, 364, 12141, 17196],
    ['A3', 2432, 420, 14030, 19840],
    ['Ledger', 2432, 431.8, 13200, 20400],
  ] as const)('%s is found at every density', ([, line, millimetres, width, height]) => {
    for (const dpi of [100, ...DENSITIES]) {
      const pels = { width: Math.round((line * dpi) / 200), height: Math.round((millimetres / 25.4) * dpi) };
      expect(dimensionsFor(pels, dpi)).toEqual({ width, height, variable: false });
    }
  });

  test.for([
    [1728, 2376, 9920, 14030, true],
    [1728, 50, 9920, 14030, true],
    [2048, 9000, 11811, 16677, true],
    [1654, 2339, 9920, 14030, false],
    [1700, 2200, 10200, 13200, false],
    [100, 100, 8598, 12141, true],
    [1800, 2000, 11811, 16677, true],
    [1000, 9000, 13200, 20400, true],
    [5000, 3300, 14030, 19840, true],
  ] as const)('%d x %d pels go on %d x %d BMU', ([across, down, width, height, variable]) => {
    expect(dimensionsFor({ width: across, height: down }, 200)).toEqual({ width, height, variable });
  });
});

describe('the profile', () => {
  test('of a basic document declares nothing', async () => {
    const options = { coding: 'mmr', uncompressed: true } as const;
    const blank = { ...bilevel(1728, 2339), data: new Uint8Array(216 * 2339) };
    const { profile, pages } = decodeT503(await t503Writer.wrap([t503Writer.code(blank, options)], options));
    expect(profile).toEqual({ applicationProfiles: [2], architectureClasses: [0] });
    expect(pages[0].content).toMatchObject({ pelsPerLine: 1728, discardedPels: 0 });
  });

  test('declares once each non-basic value that any page uses', () => {
    const document = documentOf(
      pageOf(dithered(), { coding: 'mmr', uncompressed: true }),
      pageOf(bilevel(3072, 4, 300), { coding: 'jbig' }),
      pageOf(bilevel(3072, 4, 300), { coding: 'jbig' }),
      pageOf(lab([12, 12, 12], 3456, 8, 400), { coding: 'jpeg', subsampling: '2:1:1' }),
      pageOf(lab([8, 8, 8], 1728, 4, 200, NARROW_SPACE), { coding: 't43', interleave: 'plane' }),
    );
    expect(document.profile).toEqual({
      applicationProfiles: [2, 5, 8],
      architectureClasses: [0],
      dimensions: [{ width: 11811, height: 16677, variable: true }],
      compressions: [0],
      componentBits: [
        [12, 12, 12],
        [8, 8, 8],
      ],
      interleavings: [2],
      subsamplings: ['211111'],
      jpegModes: [1],
      densities: [3, 14],
      codingTypes: ['0.0.20.85.0', '2.8.3.7.13', '0.0.20.43.0'],
      colourSpaces: [{ id: 1, type: 4, scaling: expect.objectContaining({ l: { scale: 255 / 95, offset: 0 } }) }],
    });
    const file = encodeT503(document);
    expect(checkT503(file)).toEqual([]);
    expect(fingerprint(readT503(file).pages[0].decode().raster as BilevelRaster)).toBe(fingerprint(dithered()));
  });

  test('declares what pages take from the default value list', () => {
    const { content } = pageOf(bilevel(3648, 4, 300), { coding: 'mmr' });
    const defaults = { dimensions: { width: 14030, height: 19840, variable: false }, density: 3 };
    const file = encodeT503(assembleT503([{ content }], defaults));
    expect(decodeT503(file)).toMatchObject({ profile: { dimensions: [defaults.dimensions] }, root: { defaults } });
    expect(checkT503(file)).toEqual([]);
  });

  test.for([
    [4096, 8, 8],
    [4097, 8, 12],
    [2, 12, 12],
  ] as const)('a palette of %d colours in a %d-bit table is %d-bit colour (Table C.2)', ([colours, bits, mode]) => {
    expect(pageOf(indexed(colours), { coding: 't43', bits }).content.componentBits).toEqual([mode, mode, mode]);
  });
});

test('what a Group 4 document cannot hold is refused, with what it can', () => {
  const fine = { ...bilevel(), dpi: { x: 204, y: 196 } };
  const underD65 = lab([8], 8, 8, 200, { ...NARROW_SPACE, illuminant: 'D65' });
  const refusals = [
    [() => t503Writer.code(fine, { coding: 'mmr' }), /200, 240, 300, 400, 600 or 1200 dpi both ways, not 204 x 196/],
    [() => t503Writer.code(bilevel(864, 2, 100), { coding: 'jbig' }), /is 200, 240/],
    [() => t503Writer.code(lab([8], 8, 8, 150), { coding: 'jpeg' }), /is 100, 200, 240/],
    [() => t503Writer.code(bilevel(), { coding: 'mh' }), /mmr, jbig, jpeg or t43, not mh/],
    [() => t503Writer.code(lab(), { coding: 'mmr' }), /black and white/],
    [() => t503Writer.code(bilevel(), { coding: 'jpeg' }), /CIELAB/],
    [() => t503Writer.code(underD65, { coding: 't43' }), /D50, not D65/],
    [() => t503Writer.wrap([], { coding: 'mmr' }), /at least one page/],
    [() => encodeT503(documentOf(pageOf(bilevel(), { coding: 'mmr' })), { pieceLength: 0 }), /pieces of 0/],
  ] as const;
  for (const [action, message] of refusals) {
    expect(failureOf(action)).toMatchObject({ code: 'usage', message: expect.stringMatching(message) });
  }
});

test('any mixture of codings, widths and densities comes back, in any form of BER, and breaks no rule', () => {
  const anyPage = fc
    .record({
      coding: fc.constantFrom('mmr', 'jbig', 'jpeg', 't43'),
      line: fc.constantFrom(1728, 2048, 2432),
      dpi: fc.constantFrom(100, ...DENSITIES),
      height: fc.integer({ min: 1, max: 9 }),
      depths: fc.constantFrom([8], [12], [8, 8, 8], [12, 12, 12]),
      uncompressed: fc.boolean(),
      interleave: fc.constantFrom('stripe', 'plane'),
      subsampling: fc.constantFrom('4:1:1', '2:1:1', '1:1:1'),
      huffman: fc.constantFrom('optimised', 'preferred'),
      seed: fc.nat(),
    })
    .filter(({ coding, dpi }) => dpi > 100 || coding === 'jpeg' || coding === 't43');
  const anyForm = fc.record({
    lengths: fc.constantFrom('definite', 'indefinite', 'streamed'),
    pieceLength: fc.option(fc.integer({ min: 20, max: 2000 }), { nil: undefined }),
  });
  fc.assert(
    fc.property(fc.array(anyPage, { minLength: 1, maxLength: 3 }), anyForm, (plans, form) => {
      const rasters = plans.map(({ coding, line, dpi, height, depths, seed }) => {
        const width = Math.round((line * dpi) / 200);
        const isBilevel = coding === 'mmr' || coding === 'jbig';
        return isBilevel ? bilevel(width, height, dpi, seed) : lab([...depths], width, height, dpi);
      });
      const document = documentOf(...rasters.map((raster, i) => pageOf(raster, plans[i])));
      const file = encodeT503(document, form);
      expect(isT503(file)).toBe(true);
      expect(checkT503(file)).toEqual([]);
      const hashed = (value: unknown) =>
        JSON.parse(JSON.stringify(value, (_, part) => (part instanceof Uint8Array ? sha256(part) : part)));
      expect(hashed(decodeT503(file))).toEqual(hashed(document));

      readT503(file).pages.forEach((page, i) => {
        const { width, height, dpi } = rasters[i];
        const { raster } = page.decode();
        expect({ ...page }).toMatchObject({ width, height, dpi, coding: plans[i].coding });
        expect([raster.width, raster.height, raster.dpi]).toEqual([width, height, dpi]);
        if (raster.kind === 'bilevel')
          return expect(fingerprint(raster)).toBe(fingerprint(rasters[i] as BilevelRaster));
        const { planes, depths } = rasters[i] as LabRaster;
        const most = plans[i].coding === 'jpeg' ? 2 ** depths[0] / 16 : 0;
        const got = (raster as LabRaster).planes;
        expect(planes.every((plane, p) => plane.every((value, at) => Math.abs(value - got[p][at]) <= most))).toBe(true);
      });
    }),
  );
});
