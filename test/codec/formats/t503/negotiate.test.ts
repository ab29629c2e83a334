import { expect, test } from 'vitest';
import type { Characteristics, T503Page } from '../../../../codec/formats/t503/model.ts';
import { shortfallsFor } from '../../../../codec/formats/t503/negotiate.ts';
import { describeCodedPage } from '../../../../codec/formats/t503/write.ts';
import { encodeJbig } from '../../../../codec/jbig/encode.ts';
import { encodeT43 } from '../../../../codec/t43/encode.ts';
import { bilevel, dithered, documentOf, lab, NARROW_SPACE, pageOf } from './support.ts';

const BASIC = { applicationProfiles: [2], architectureClasses: [0] };
const COLOUR = { applicationProfiles: [2, 5, 8], architectureClasses: [0] };
const COLOUR_8 = { ...COLOUR, componentBits: [[8, 8, 8]] };

const mustGive = (receiver: Characteristics, ...pages: T503Page[]) =>
  shortfallsFor(receiver, documentOf(...pages)).map(({ wanted, instead }) => `${wanted} > ${instead}`);

const mmr = pageOf(bilevel(), { coding: 'mmr' });
const jbig = pageOf(bilevel(), { coding: 'jbig' });
const t43 = (depths: number[]) => pageOf(lab(depths, 1728, 1), { coding: 't43' });

test('every Group 4 terminal takes the basic values, and no other terminal does', () => {
  expect(mustGive(BASIC, mmr)).toEqual([]);
  expect(mustGive(COLOUR, mmr, t43([8]), pageOf(lab([8]), { coding: 'jpeg' }))).toEqual([]);
  for (const receiver of [{ ...BASIC, applicationProfiles: [1] }, { ...BASIC, architectureClasses: [1] }, {}]) {
    expect(shortfallsFor(receiver, documentOf(mmr))).toMatchObject([{ attribute: 'profile' }]);
  }
});

test('a shortfall is told once, with its pages', () => {
  expect(shortfallsFor(BASIC, documentOf(jbig, mmr, jbig))).toEqual([
    { attribute: 'coding', wanted: 'T.85', instead: 'T.6', pages: [1, 3] },
  ]);
});

test('colour falls back on the other annex, or on black and white', () => {
  expect(mustGive({ ...BASIC, applicationProfiles: [2, 5] }, t43([8]))).toEqual(['T.43 > T.81']);
  expect(mustGive(BASIC, t43([8]))).toEqual(['T.43 > T.6, in black and white']);
});

test("T.85's optional stripes imply its basic ones, but not the reverse", () => {
  const data = encodeJbig([bilevel()], { stripeHeight: 4 });
  const optional = describeCodedPage({ ...bilevel(), coding: 'jbig', data });
  expect(documentOf(optional).profile.codingTypes).toEqual(['0.0.20.85.0', '0.0.20.85.1']);
  expect(mustGive({ ...BASIC, codingTypes: ['0.0.20.85.1'] }, jbig, optional)).toEqual([]);
  expect(mustGive({ ...BASIC, codingTypes: ['0.0.20.85.0'] }, optional)).toEqual([
    'T.85 with any stripe height > T.85',
  ]);
});

test.for([
  [[12, 12, 12], []],
  [
    [8, 8, 8],
    ['12-bit grey > 8-bit grey', '12-bit colour > 8-bit colour'],
  ],
  [
    [12, 0, 0],
    ['8-bit colour > 8-bit grey', '12-bit colour > 12-bit grey'],
  ],
] as const)('a receiver of %j bits takes what B.4.2 and Table C.2 say', ([bits, expected]) => {
  const pages = [[8], [12], [8, 8, 8], [12, 12, 12]].map(t43);
  expect(mustGive({ ...COLOUR, componentBits: [bits] }, ...pages)).toEqual(expected);
});

test('a paper is taken at fixed or variable length, and another of its width only at variable length', () => {
  const letter = { width: 10200, height: 13200, variable: false };
  const legal = { ...letter, height: 16800 };
  const receiver = { ...BASIC, dimensions: [letter] };
  const on = (dimensions: typeof letter) => mustGive(receiver, { ...mmr, dimensions });
  expect([on(letter), on({ ...letter, variable: true }), on({ ...legal, variable: true })]).toEqual([[], [], []]);
  expect(on(legal)).toEqual(['North American legal > North American letter of variable length']);
});

test('a density falls to the finest offered for its kind of page', () => {
  const receiver = { ...COLOUR, densities: [3, 4, 13] };
  expect(mustGive(receiver, { ...mmr, density: 4 }, { ...t43([8]), density: 11 })).toEqual([]);
  expect(mustGive(receiver, { ...mmr, density: 5 })).toEqual(['600 dpi > 400 dpi']);
  expect(mustGive(receiver, { ...t43([8]), density: 14 })).toEqual(['400 dpi in colour or grey > 300 dpi']);
});

test('each option must be offered', () => {
  const pages = [
    pageOf(dithered(), { coding: 'mmr', uncompressed: true }),
    pageOf(lab([8]), { coding: 't43', interleave: 'plane' }),
    pageOf(lab(), { coding: 'jpeg', subsampling: '1:1:1' }),
    pageOf(lab([12]), { coding: 'jpeg' }),
    pageOf(lab([8, 8, 8], 1728, 1, 200, NARROW_SPACE), { coding: 't43' }),
  ];
  expect(mustGive(COLOUR_8, ...pages)).toEqual([
    'uncompressed mode > plain T.6',
    'plane interleave > stripes of up to 128 lines',
    '1:1:1 > 4:1:1',
    '12-bit grey > 8-bit grey',
    'extended sequential > baseline',
    'L* 0 to 95, a* -85 to 85, b* -75 to 125 > L* 0 to 100, a* -85 to 85, b* -75 to 125',
  ]);
  expect(mustGive(documentOf(...pages).profile, ...pages)).toEqual([]);
});

test('no receiver can offer another illuminant', () => {
  const raster = lab([8], 1728, 1, 200, { ...lab().space, illuminant: 'D65' });
  const page = describeCodedPage({ ...raster, coding: 't43', data: encodeT43(raster, { group: 4 }) });
  expect(mustGive(COLOUR, page)).toEqual(['D65 > D50']);
});
