import { describe, expect, test } from 'vitest';
import { DEFAULT_LAB_SPACE } from '../../../../codec/colour/t42.ts';
import { readT44 } from '../../../../codec/formats/t44/read.ts';
import { t44Writer } from '../../../../codec/formats/t44/write.ts';
import { decodeFaxJpeg, encodeFaxJpeg } from '../../../../codec/jpeg/fax.ts';
import { COLOUR_DPI, type LabRaster, type LayeredRaster } from '../../../../codec/raster/raster.ts';
import { encodeT4 } from '../../../../codec/t4/encode.ts';
import { decodeT43 } from '../../../../codec/t43/decode.ts';
import { encodeT43 } from '../../../../codec/t43/encode.ts';
import type { LineCoding, LineColour, OutgoingPage } from '../../../../main/fax/t30/call.ts';
import { findPage, withoutPadding } from '../../../../main/fax/t30/page-data.ts';
import { fingerprint, seededRandom, sha256 } from '../../../support/pictures.ts';
import { bilevelPage, call, codeBilevel, inkedPage, pixelsOf, twinForm } from './support.ts';

const [WIDTH, HEIGHT] = [1728, 32];
const TWIN = inkedPage(5, HEIGHT);

function labPage(components: number, depth = 8, space = DEFAULT_LAB_SPACE): LabRaster {
  const random = seededRandom(7);
  const sample = (_: number, i: number) => (((i % WIDTH) >> 4) + random() * 24 + 60) * 2 ** (depth - 8);
  const planes = Array.from({ length: components }, () =>
    new (depth > 8 ? Uint16Array : Uint8Array)(WIDTH * HEIGHT).map(sample),
  );
  return { kind: 'lab', width: WIDTH, height: HEIGHT, dpi: COLOUR_DPI, planes, depths: planes.map(() => depth), space };
}

function layeredPage(t44Mode: number) {
  const picture = { left: 0, top: 0, width: WIDTH, height: HEIGHT, raster: labPage(3) };
  const raster: LayeredRaster = {
    kind: 'layered',
    width: WIDTH,
    height: HEIGHT,
    dpi: COLOUR_DPI,
    background: { colour: [100, 0, 0], pictures: [picture] },
    overlays: [{ mask: TWIN, paint: { colour: [40, 60, 40], pictures: [] } }],
  };
  return t44Writer.code(raster, { coding: 'mrc', t44Mode, maskCoding: 'mmr' }).data;
}

function colourPage(coding: LineCoding, colour: LineColour, data: Uint8Array): OutgoingPage {
  return {
    forms: [{ coding, colour, dpi: COLOUR_DPI, width: WIDTH, height: HEIGHT }, twinForm(TWIN)],
    code: async (format) => (format.colour === 'bw' ? codeBilevel(TWIN, format) : data),
  };
}

const JPEG = colourPage('jpeg', 'colour', encodeFaxJpeg(labPage(3)));
const decodeMrc = (data: Uint8Array) => readT44(data).pages[0].decode();

describe('from our engine to our engine, with frames lost at random', () => {
  const lossy = (seed: number) => ({ seed, frameLoss: 0.3 });

  test.each<[LineCoding, LineColour, () => Uint8Array, (data: Uint8Array) => { raster: { width: number } }]>([
    ['jpeg', 'colour', () => encodeFaxJpeg(labPage(3)), decodeFaxJpeg],
    ['jpeg', 'grey', () => encodeFaxJpeg(labPage(1)), decodeFaxJpeg],
    ['t43', 'colour', () => encodeT43(labPage(3)), decodeT43],
    ['t43', 'grey', () => encodeT43(labPage(1)), decodeT43],
    ['mrc', 'colour', () => layeredPage(1), decodeMrc],
  ])('%s in %s arrives byte for byte', async (coding, colour, code, decode) => {
    const data = code();
    const page = colourPage(coding, colour, data);
    for (const seed of [1, 2]) {
      const { sent, received, stored, dialogue } = await call(Array(6).fill(page), { line: lossy(seed) });
      expect([sent.failure, received.failure]).toEqual([undefined, undefined]);
      expect(dialogue).toContain('ppr');
      expect(received.pages).toEqual(sent.pages);
      expect(stored.map((each) => sha256(each.data))).toEqual(Array(6).fill(sha256(data)));
      expect(stored[0]).toMatchObject({ coding, colour, dpi: COLOUR_DPI, width: WIDTH });
      expect(decode(stored[0].data).raster.width).toBe(WIDTH);
    }
  });

  test.each(['mh', 'mr', 'mmr', 'jbig'] as const)('%s arrives pixel for pixel', async (coding) => {
    const bitmaps = [inkedPage(1, 300), inkedPage(2)];
    const { sent, stored, dialogue } = await call(
      bitmaps.map((bitmap) => bilevelPage(bitmap)),
      { line: lossy(4), receiver: { codings: [coding] } },
    );
    expect(dialogue).toContain('ppr');
    expect(sent.pages).toMatchObject([{ coding, ecm: true }, { coding }]);
    expect(stored.map(pixelsOf)).toEqual(bitmaps.map(fingerprint));
    expect(sha256(stored[1].data)).toBe(sha256(codeBilevel(bitmaps[1], { coding, minimumLineBits: 0 })));
  });
});

describe('colour and black and white', () => {
  test('go in one call, with new terms between unlike pages', async () => {
    const { sent, stored, dialogue } = await call([bilevelPage(TWIN), JPEG, JPEG, bilevelPage(inkedPage(1, 30, 2432))]);
    expect(stored.map(({ coding, width }) => `${coding} ${width}`)).toEqual([
      'jbig 1728',
      'jpeg 1728',
      'jpeg 1728',
      'jbig 2432',
    ]);
    expect(sent.pages.map(({ colour }) => colour)).toEqual(['bw', 'colour', 'colour', 'bw']);
    expect(dialogue).toBe(
      'dis DCS TCF cfr FCD PPS-EOM mcf dis DCS TCF cfr FCD PPS-MPS mcf FCD PPS-EOM mcf dis DCS TCF cfr FCD PPS-EOP mcf DCN',
    );
  });

  test('the twin goes to a machine without colour, and the result says so', async () => {
    const { sent, stored } = await call([JPEG], { receiver: { codings: ['mr', 'mmr'] } });
    expect(sent.pages).toMatchObject([{ coding: 'mmr', colour: 'bw' }]);
    expect(stored.map(pixelsOf)).toEqual([fingerprint(TWIN)]);
  });

  test('colour only stops before any page goes, even a black-and-white one', async () => {
    const { sent, taken, dialogue } = await call([bilevelPage(TWIN), JPEG], {
      sender: { colourOnly: true },
      receiver: { codings: ['mmr'] },
    });
    expect(sent).toMatchObject({ failure: { fault: 'incompatible' }, pages: [], lastUnanswered: false });
    expect([dialogue, taken]).toEqual(['dis DCN', []]);
  });
});

describe('bit order on the line', () => {
  async function firstBytes(page: OutgoingPage, codings: LineCoding[], ecm = true) {
    let first: Uint8Array = new Uint8Array();
    const alterBurst = (pieces: readonly Uint8Array[]) => ((first = pieces[0]), pieces);
    await call([page], { line: { alterBurst }, receiver: { codings, ecm } });
    return Buffer.from(first.subarray(0, ecm ? 6 : 2)).toString('hex');
  }

  test('has the first bit of T.4 lowest, so that EOL is 00 08', async () => {
    const page = { forms: [twinForm(TWIN)], code: async () => Uint8Array.of(0x00, 0x14, 0xd9, 0xa8, 0x00, 0x80) };
    expect(await firstBytes(page, ['mh'])).toBe('0600' + '00289b15');
    expect(await firstBytes(page, ['mh'], false)).toBe('0028');
  });

  test('leaves the bytes of the other codings as they are (T.43 7.3.2.3)', async () => {
    expect(await firstBytes(JPEG, ['jpeg'])).toBe('0600' + 'ffd8ffe1');
    expect(await firstBytes(colourPage('t43', 'grey', encodeT43(labPage(1))), ['t43'])).toBe('0600' + 'ffa8ffe1');
    expect(await firstBytes(bilevelPage(TWIN), ['jbig'])).toBe('0600' + '00000100');
  });
});

describe('what our DIS offers, the codec decodes:', () => {
  const gamut = DEFAULT_LAB_SPACE.gamut.map((axis, i) => (i === 0 ? axis : { ...axis, offset: 128, range: 255 }));
  const space = { gamut, illuminant: 'D65' } as typeof DEFAULT_LAB_SPACE;

  test('JPEG with 12 bits, no subsampling, and its own gamut and illuminant', () => {
    const { header } = decodeFaxJpeg(encodeFaxJpeg(labPage(3, 12, space), { subsampling: '1:1:1' }));
    expect(header).toMatchObject({ depth: 12, subsampling: '1:1:1', space });
  });

  test('T.43 with 12 bits, plane by plane, and its own gamut and illuminant', () => {
    const page = labPage(3, 12, space);
    const raster = decodeT43(encodeT43(page, { interleave: 'plane', stripeHeight: 8 })).raster as LabRaster;
    expect([raster.space, raster.planes.map(sha256)]).toEqual([space, page.planes.map(sha256)]);
  });

  test.each([1, 2, 3])('T.44 mode %i', (mode) => {
    expect(decodeMrc(layeredPage(mode)).raster).toMatchObject({ width: WIDTH, height: HEIGHT });
  });
});

describe('page data', () => {
  test.each(['mh', 'mr'] as const)('of %s is found amid the noise of a carrier', (coding) => {
    const data = encodeT4(TWIN, { coding });
    const heard = Buffer.concat([Buffer.from([0xff, 0xff, 0x5a]), data, Buffer.alloc(30), Buffer.from([0x93, 0x17])]);
    expect(findPage(heard, coding)).toEqual({ data, hasRtc: true });
    expect(findPage(heard.subarray(0, 200), coding)).toEqual({ data: data.slice(0, 197), hasRtc: false });
    expect(findPage(new Uint8Array(300), coding)).toBeUndefined();
  });

  test('keeps zeros that may be its own', () => {
    expect([...withoutPadding(Uint8Array.of(0xff, 0xd9, 0, 0), 'jpeg')]).toEqual([0xff, 0xd9]);
    expect([...withoutPadding(Uint8Array.of(0xff, 0x05, 0, 0, 1, 0), 'jbig')]).toHaveLength(6);
    expect([...withoutPadding(Uint8Array.of(0x26, 0xa1, 0, 0), 'mmr')]).toHaveLength(4);
  });
});
