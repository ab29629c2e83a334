import { describe, expect, test } from 'vitest';
import { Bits } from '../../../../main/fax/t30/bits.ts';
import type { PageForm, SendOptions } from '../../../../main/fax/t30/call.ts';
import { planPage } from '../../../../main/fax/t30/choose.ts';
import { readDcs, unofferedIn, writeCtc, writeDcs, type Terms } from '../../../../main/fax/t30/dcs.ts';
import { describeFrame, withoutSecrets } from '../../../../main/fax/t30/describe.ts';
import { offeredCodings, offeredRates, ownDis, scanTimeIn } from '../../../../main/fax/t30/dis.ts';
import { readPpr, writePpr, writePps } from '../../../../main/fax/t30/ecm.ts';
import { fcfOf, readIdentity, writeFrame, writeIdentity, type FrameName } from '../../../../main/fax/t30/frames.ts';
import { RATES, rateName, ratesUpTo } from '../../../../main/fax/t30/rates.ts';

// Bit numbers are typed here from T.30 Table 2, and share nothing with the source's table.

const isExtendBit = (bit: number) => bit >= 24 && bit % 8 === 0;

function bitsOf(fif: Uint8Array) {
  const all = Array.from({ length: fif.length * 8 }, (_, i) => i + 1);
  const set = all.filter((bit) => fif[(bit - 1) >> 3] & (1 << ((bit - 1) % 8)));
  expect(set.filter(isExtendBit)).toEqual(all.filter(isExtendBit).slice(0, -1));
  return set.filter((bit) => !isExtendBit(bit));
}

function fieldWith(...bits: number[]) {
  const fif = new Uint8Array(16).map((_, i) => (i >= 2 && i < 15 ? 0x80 : 0));
  for (const bit of bits) fif[(bit - 1) >> 3] |= 1 << ((bit - 1) % 8);
  return Bits.read(fif);
}

const sorted = (bits: number[]) => bits.sort((a, b) => a - b);
const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');

describe('our DIS', () => {
  const BILEVEL = [10, 11, 12, 14, 15, 18, 20, 21, 22, 23, 41, 42, 43, 44, 45, 105, 106, 107, 108, 109];
  const JPEG = [68, 69, 71, 73, 74, 75, 76, 77, 97, 98, 110];

  test.each<[string, Partial<SendOptions>, number[]]>([
    ['everything', {}, [16, 27, 31, 36, 37, 78, 79, 92, 93, 95, ...JPEG]],
    ['no ECM', { ecm: false }, [16]],
    ['MH', { codings: ['mh'] }, [27]],
    ['black and white', { codings: ['mr', 'mmr', 'jbig'] }, [16, 27, 31, 78, 79]],
    ['JPEG', { codings: ['jpeg'] }, [27, ...JPEG]],
    ['T.43, which brings JPEG', { codings: ['t43'] }, [27, 36, 37, ...JPEG]],
  ])('offers %s', (_, options, bits) => {
    expect(bitsOf(ownDis(RATES, options).write())).toEqual(sorted([...BILEVEL, ...bits]));
  });

  test('never offers T.44 mode 4, MRCbw, T.45, shared data, JBIG2, sYCC, polling or uncompressed mode', () => {
    const never = [94, 115, 116, 117, 118, 119, 124, 125, 126, 127, 9, 26];
    expect(bitsOf(ownDis(RATES, {}).write()).filter((bit) => never.includes(bit))).toEqual([]);
  });

  test.each([
    [14400, [11, 12, 14]],
    [9600, [11, 12]],
    [4800, [12]],
    [2400, []],
  ])('names the modulations up to %i bit/s', (highest, bits) => {
    const offered = bitsOf(ownDis(ratesUpTo(RATES, highest), {}).write());
    expect(offered.filter((bit) => bit >= 11 && bit <= 14)).toEqual(bits);
  });
});

describe('a DIS', () => {
  test("of spandsp's is read as it means it", () => {
    expect(describeFrame(Buffer.from('8000eef8c4809180808018', 'hex'))).toBe(
      'DIS: V.17, V.29, V.27 ter, ECM, MH, MR, MMR, 200x100 200x200 200x400 dpi, 215 mm wide, any length, 0 ms a line [00 ee f8 c4 80 91 80 80 80 18]',
    );
  });

  test.each([
    [[], [2400]],
    [[12], [4800, 2400]],
    [[11], [9600, 7200]],
    [
      [11, 12],
      [9600, 7200, 4800, 2400],
    ],
    [
      [11, 12, 13],
      [9600, 7200, 4800, 2400],
    ],
    [
      [11, 12, 14],
      [14400, 12000, 9600, 9600, 7200, 7200, 4800, 2400],
    ],
  ])('with bits %j has the rates %j', (bits, rates) => {
    expect(offeredRates(fieldWith(...bits)).map(({ bitRate }) => bitRate)).toEqual(rates);
  });

  test.each([
    [[], [20, 20, 20]],
    [[23], [40, 40, 40]],
    [[22], [10, 10, 10]],
    [[21], [5, 5, 5]],
    [
      [22, 23],
      [10, 5, 5],
    ],
    [
      [21, 22],
      [20, 10, 10],
    ],
    [
      [21, 23],
      [40, 20, 20],
    ],
    [
      [21, 23, 46],
      [40, 20, 10],
    ],
    [
      [21, 22, 23],
      [0, 0, 0],
    ],
  ])('with bits %j asks %j ms for a standard, fine and superfine line', (bits, times) => {
    expect([98, 196, 391].map((y) => scanTimeIn(fieldWith(...bits), y))).toEqual(times);
  });

  test('without ECM offers nothing that needs it', () => {
    expect(offeredCodings(fieldWith(16, 31, 36, 68, 78, 92))).toEqual(['mh', 'mr']);
  });

  test('ends at its first clear extend bit', () => {
    expect(Bits.read(Uint8Array.of(0, 2, 0, 0xff, 0xff)).has('ecm')).toBe(false);
  });
});

describe('a DCS', () => {
  const PLAIN: Terms = {
    format: { coding: 'mh', colour: 'bw', dpi: { x: 204, y: 98 }, width: 1728 },
    frameBytes: undefined,
    scanTime: 20,
    length: 297,
  };
  const SLOWEST = RATES[7];

  test.each<[string, string, number, number, number, number[]]>([
    ['mh', 'bw', 204, 98, 1728, []],
    ['mr', 'bw', 204, 196, 2048, [15, 16, 17]],
    ['mmr', 'bw', 204, 391, 2432, [18, 31, 41]],
    ['mmr', 'bw', 200, 200, 1728, [15, 31, 44]],
    ['mmr', 'bw', 300, 300, 2592, [31, 42, 44]],
    ['mmr', 'bw', 408, 391, 3456, [31, 43]],
    ['jbig', 'bw', 400, 400, 4096, [17, 43, 44, 78]],
    ['jbig', 'bw', 600, 600, 5184, [44, 78, 105]],
    ['jbig', 'bw', 1200, 1200, 10368, [44, 78, 106]],
    ['mh', 'bw', 300, 600, 2592, [44, 107]],
    ['mh', 'bw', 400, 800, 3456, [44, 108]],
    ['mh', 'bw', 600, 1200, 5184, [44, 109]],
    ['jpeg', 'grey', 200, 200, 1728, [15, 44, 68]],
    ['jpeg', 'colour', 200, 200, 1728, [15, 44, 68, 69]],
    ['jpeg', 'colour', 100, 100, 864, [44, 68, 69, 98]],
    ['jpeg', 'colour', 300, 300, 2592, [42, 44, 68, 69, 97]],
    ['jpeg', 'colour', 600, 600, 5184, [44, 68, 69, 105, 110]],
    ['t43', 'grey', 200, 200, 1728, [15, 36, 44]],
    ['t43', 'colour', 400, 400, 3456, [36, 43, 44, 69, 97]],
    ['mrc', 'colour', 200, 200, 1728, [15, 31, 44, 68, 69, 92]],
  ])('selects %s, %s, %i x %i dpi, %i wide', (coding, colour, x, y, width, bits) => {
    const terms = { ...PLAIN, frameBytes: 256, format: { coding, colour, dpi: { x, y }, width } } as Terms;
    expect(bitsOf(writeDcs(terms, SLOWEST).write())).toEqual(sorted([10, 27, ...bits]));
    expect(readDcs(fieldWith(10, 27, ...bits))).toEqual(terms);
  });

  test.each<[Partial<Terms>, number[]]>([
    [{}, []],
    [{ frameBytes: 64 }, [27, 28]],
    [{ length: 364 }, [19]],
    [{ length: Infinity }, [20]],
    [{ scanTime: 0 }, [21, 22, 23]],
    [{ scanTime: 5 }, [21]],
    [{ scanTime: 10 }, [22]],
    [{ scanTime: 40 }, [23]],
  ])('selects %o', (change, bits) => {
    expect(bitsOf(writeDcs({ ...PLAIN, ...change }, SLOWEST).write())).toEqual([10, ...bits]);
    expect(readDcs(fieldWith(10, ...bits))).toEqual({ ...PLAIN, ...change });
  });

  test('selects each rate', () => {
    expect(Object.fromEntries(RATES.map((rate) => [rateName(rate), bitsOf(writeCtc(rate))]))).toEqual({
      'V.17 at 14400 bit/s': [14],
      'V.17 at 12000 bit/s': [12, 14],
      'V.17 at 9600 bit/s': [11, 14],
      'V.17 at 7200 bit/s': [11, 12, 14],
      'V.29 at 9600 bit/s': [11],
      'V.29 at 7200 bit/s': [11, 12],
      'V.27 ter at 4800 bit/s': [12],
      'V.27 ter at 2400 bit/s': [],
    });
  });

  test.each([
    [[27, 94], 'T.44 mode 4'],
    [[27, 126], 'JBIG2'],
    [[27, 116], 'T.45'],
    [[27, 127], 'sYCC JPEG'],
    [[31], 'MMR without error correction'],
    [[27, 68, 106, 111], 'colour at 1200 dpi'],
    [[27, 92, 93, 68, 69, 71], undefined],
  ])('with bits %j goes beyond our offer by %s', (bits, what) => {
    expect(unofferedIn(fieldWith(10, ...bits), ownDis(RATES, {}))).toBe(what);
  });
});

describe("a page's plan", () => {
  const at = (coding: string, colour: string, x: number, y: number, width: number, height = 100) =>
    ({ coding, colour, dpi: { x, y }, width, height }) as PageForm;
  const TWIN = at('mmr', 'bw', 204, 196, 1728);
  const FORMS = [
    at('mrc', 'colour', 300, 300, 2592),
    at('t43', 'colour', 200, 200, 1728),
    at('jpeg', 'colour', 200, 200, 1728),
    at('jpeg', 'grey', 200, 200, 1728),
    TWIN,
  ];
  function chosen(forms: PageForm[], bits: number[], wishes: Partial<SendOptions> = {}) {
    const { coding, colour, dpi, width } = planPage({ forms }, fieldWith(10, ...bits), wishes).format;
    return `${coding} ${colour} ${dpi.x}x${dpi.y} ${width}`;
  }

  test.each([
    [[15, 27, 31, 36, 42, 68, 69, 92, 97], 'mrc colour 300x300 2592'],
    [[15, 27, 31, 36, 42, 68, 69, 92], 'mrc colour 200x200 1728'],
    [[15, 27, 36, 68, 69, 92], 't43 colour 200x200 1728'],
    [[15, 27, 31, 68, 69], 'jpeg colour 200x200 1728'],
    [[15, 27, 31, 36, 68, 92], 'jpeg grey 200x200 1728'],
    [[15, 16, 27, 31, 78], 'jbig bw 204x196 1728'],
    [[15, 16, 27, 31], 'mmr bw 204x196 1728'],
    [[15, 16, 31, 68, 69, 78], 'mr bw 204x196 1728'],
    [[], 'mh bw 204x98 1728'],
  ])('for a machine with bits %j is %s', (bits, expected) => {
    expect(chosen(FORMS, bits)).toBe(expected);
  });

  test.each([
    [at('mmr', 'bw', 300, 300, 3648), [15, 42, 18], '300x300 3648'],
    [at('mmr', 'bw', 300, 300, 3648), [15, 41, 17], '204x196 2048'],
    [at('mmr', 'bw', 408, 391, 3456), [15, 41], '204x391 1728'],
    [at('mmr', 'bw', 200, 200, 1728), [15, 44], '200x200 1728'],
    [at('mmr', 'bw', 200, 200, 1728), [15, 45], '204x196 1728'],
    [at('mmr', 'bw', 204, 98, 1728), [15, 41, 43, 18], '204x98 1728'],
  ])('keeps to the best common resolution and width: %#', (form, bits, expected) => {
    expect(chosen([form], bits)).toBe(`mh bw ${expected}`);
  });

  test('keeps to what this end is allowed', () => {
    const all = [15, 16, 27, 31, 36, 68, 69, 78, 92];
    expect(chosen(FORMS, all, { codings: ['mmr'] })).toBe('mmr bw 204x196 1728');
    expect(chosen(FORMS, all, { ecm: false })).toBe('mr bw 204x196 1728');
  });

  test('with colour only takes neither grey nor the twin, but lets a black-and-white page go', () => {
    expect(() => chosen(FORMS, [15, 27, 68], { colourOnly: true })).toThrow(/in colour/);
    expect(chosen([TWIN], [15], { colourOnly: true })).toBe('mh bw 204x196 1728');
  });

  test('shrinks only a page that is longer than the paper', () => {
    const rows = (height: number, ...bits: number[]) =>
      planPage({ forms: [{ ...TWIN, height }] }, fieldWith(10, 15, ...bits), {}).mostRows;
    expect([rows(2339), rows(2744), rows(2744, 19), rows(9000, 19), rows(9000, 20)]).toEqual([
      undefined,
      2291,
      undefined,
      2808,
      undefined,
    ]);
  });

  test('is refused where the far end only sends', () => {
    expect(() => planPage({ forms: [TWIN] }, fieldWith(9), {})).toThrow(/not set to receive/);
  });
});

describe('frames', () => {
  test("have the standard's control fields", () => {
    // As T.30 5.3.6 prints them, first bit leftmost.
    const printed = {
      ...{ DIS: '00000001', CSI: '00000010', NSF: '00000100', DTC: '10000001', DCS: 'X1000001', TSI: 'X1000010' },
      ...{ CFR: 'X0100001', FTT: 'X0100010', EOM: 'X1110001', MPS: 'X1110010', EOP: 'X1110100', MCF: 'X0110001' },
      ...{ RTP: 'X0110011', RTN: 'X0110010', PIP: 'X0110101', PIN: 'X0110100', DCN: 'X1011111', CRP: 'X1011000' },
      ...{ PPS: 'X1111101', PPR: 'X0111101', CTC: 'X1001000', CTR: 'X0100011', EOR: 'X1110011', ERR: 'X0111000' },
      ...{ RR: 'X1110110', RNR: 'X0110111', FCD: '01100000', RCP: '01100001', 'PRI-EOP': 'X1111100' },
    };
    for (const [name, bits] of Object.entries(printed)) {
      const value = (x: string) => parseInt([...bits.replace('X', x)].reverse().join(''), 2);
      expect([name, fcfOf(name as FrameName, 'sender'), fcfOf(name as FrameName, 'receiver')]).toEqual([
        name,
        value('1'),
        value('0'),
      ]);
    }
  });

  test('carry an identity as spandsp does', () => {
    expect(hex(writeIdentity('+1 555 0100'))).toBe('3030313020353535' + '20312b' + '20'.repeat(9));
    expect(readIdentity(writeIdentity('Café\r\n 0123456789 0123456789'))).toBe('Cafe 0123456789 0123');
  });

  test('of ECM count and map as Annex A says', () => {
    expect(hex(writePps({ end: 'EOP', page: 257, block: 2, frames: 256 }))).toBe('2f0102ff');
    expect(hex(writePps({ end: 'NULL', page: 0, block: 0, frames: 1 }))).toBe('00000000');
    expect(hex(writePpr([0, 9], 20))).toBe('0102f0' + 'ff'.repeat(29));
    expect(readPpr(writePpr([0, 9], 20), 20)).toEqual([0, 9]);
  });

  test('show in the trace without control characters or secrets', () => {
    expect(describeFrame(Uint8Array.of(0x43, 0x0a, 0x1b, 0x31))).toBe('TSI: "1\\x1b"');
    expect(describeFrame(writeFrame('SID', 'sender', writeIdentity('4711')))).not.toMatch(/4711|1174|34/);
    expect(withoutSecrets('9,5550100,,4711#')).toBe('9,5550100,...');
  });
});
