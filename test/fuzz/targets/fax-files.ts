// Each fax container and coding: read, listed, decoded, shown and checked.
import assert from 'node:assert/strict';
import { checkFile } from '../../../codec/formats/check.ts';
import type { PageFacts } from '../../../codec/formats/container.ts';
import { readFaxFile, writeFaxFile } from '../../../codec/formats/files.ts';
import type { Coding, CodingOptions } from '../../../codec/formats/options.ts';
import { decodeCapabilities, decodeT503 } from '../../../codec/formats/t503/decode.ts';
import { encodeCapabilities } from '../../../codec/formats/t503/encode.ts';
import { encodeJbig } from '../../../codec/jbig/encode.ts';
import { COLOUR_DPI, type Raster } from '../../../codec/raster/raster.ts';
import { toRgb } from '../../../codec/raster/to-srgb.ts';
import { decodeT4 } from '../../../codec/t4/decode.ts';
import { encodeT4 } from '../../../codec/t4/encode.ts';
import { isT45, t45Structure } from '../../../codec/t45/inspect.ts';
import { readT45 } from '../../../codec/t45/read.ts';
import { writeT45 } from '../../../codec/t45/write.ts';
import { BLACK, CREAM, layered, overlay, picture, RED, text, textPage } from '../../codec/formats/layers/support.ts';
import { SFF_FILE } from '../../codec/formats/sff-file.ts';
import { colourPages, faxPage } from '../../codec/formats/tiff/support.ts';
import { CASES, Chance } from '../../codec/jbig2/cases.ts';
import { busyPicture } from '../../codec/jpeg/support.ts';
import { mutatedBytes, mutatedText, pick } from '../../support/mutate.ts';
import { isPresent, run } from '../../support/outside.ts';
import { randomBitmap } from '../../support/pictures.ts';
import { each, texts, type Target } from '../case.ts';

/** A larger page is slow by right, and would starve the other cases. */
export const isSmall = ({ width, height }: Pick<PageFacts, 'width' | 'height'>) => width * height <= 4e6;

/** What follows a decoder must be able to take what it gave. */
export function show(raster: Raster) {
  if (raster.width * raster.height > 1e5) return;
  assert.equal(toRgb(raster).data.length, raster.width * raster.height * 3);
}

export async function readFax(data: Uint8Array, hasChecker = true) {
  let isLarge = false;
  await each(
    async () => {
      const { pages, structure } = await readFaxFile(data);
      isLarge = !pages.every(isSmall);
      const decodings = pages.slice(0, 4).filter(isSmall);
      await each(structure, ...decodings.map((page) => () => show(page.decode().raster)));
    },
    () => hasChecker && !isLarge && checkFile(data),
  );
}

type Recipe = [coding: Coding, pages: Raster[], options?: Partial<CodingOptions>];

export const written = (container: string, recipes: Recipe[]) =>
  Promise.all(recipes.map(([coding, pages, options]) => writeFaxFile(container, pages, { ...options, coding })));

export function smallPages(width = 64) {
  const size = [width, 41];
  const inks = [overlay(text(width, 41, 1, [0, 0, 60, 20])), overlay(text(width, 41, 2, [0, 22, 60, 41]), RED)];
  return {
    ...colourPages(width, 6),
    bw: textPage(width, 41, 1),
    photo: picture(0, 0, width, 20, 1).raster,
    mrc: layered(
      size,
      [overlay(text(width, 41, 5), BLACK, picture(0, 0, 9, 9, 2, 70))],
      CREAM,
      picture(2, 4, 20, 9, 2),
    ),
    tags: layered(size, inks),
    tagsOnPhoto: layered(size, inks, CREAM, picture(4, 4, 12, 12, 2)),
  };
}

const { bw, mrc, tags, tagsOnPhoto, palette, widePalette, cmyk, grey, deepGrey, colour, photo } = smallPages();
const T43: Recipe[] = [palette, widePalette, cmyk, deepGrey, colour].map((page) => ['t43', [page]]);
const JPEG: Recipe[] = [
  ['jpeg', [colour]],
  ['jpeg', [grey], { huffman: 'preferred' }],
  ['jpeg', [busyPicture(40, 24)], { restartInterval: 2, subsampling: '2:1:1' }],
  ['jpeg', [busyPicture(20, 20, 3, 12)], { subsampling: '1:1:1' }],
];
const JBIG2: Recipe[] = [
  ['jbig2', [bw, bw]],
  ['jbig2', [bw], { profile: 2 }],
  ['jbig2', [bw], { extendedTemplate: true }],
  ['tags', [tags]],
];

/** Our encoder writes neither progressive nor arithmetic scans. jpegtran makes them from its streams. */
async function jpegSamples() {
  const own = await written('jpeg', JPEG);
  const kinds = isPresent('jpegtran') ? ['-progressive', '-arithmetic', '-arithmetic -progressive -restart 1'] : [];
  return [...own, ...kinds.map((kind) => run('jpegtran', ['-copy', 'all', ...kind.split(' ')], own[2]))];
}

const files = (container: string, quick: number, recipes: Recipe[], hasChecker = true): Target => ({
  samples: () => written(container, recipes),
  read: (data) => readFax(data, hasChecker),
  quick,
});

const T4_CODINGS = ['mh', 'mr', 'mmr'] as const;
const wide = faxPage(1728, 6, COLOUR_DPI);

export const FAX_FILES: Record<string, Target> = {
  'tiff-bilevel': files(
    'tiff',
    80,
    [...T4_CODINGS, 'jbig' as const].map((coding) => [coding, [bw, wide]]),
  ),
  'tiff-colour': files('tiff', 60, [...T43, ...JPEG]),
  'tiff-jbig2': files('tiff', 40, JBIG2),
  'tiff-layers': files('tiff', 60, [
    ['mrc', [mrc]],
    ['tags', [tagsOnPhoto, tags]],
  ]),
  t43: files('t43', 60, [...T43, ['t43', [palette], { bits: 12, interleave: 'plane' }]]),
  t44: files('t44', 60, [
    ['mrc', [mrc]],
    ['mrc', [tagsOnPhoto]],
  ]),
  t503: files('t503', 60, [['mmr', [wide, wide], { uncompressed: true }], ['jbig', [wide]], JPEG[0], T43[0], T43[4]]),
  't503-syntax': {
    async samples() {
      const documents = await written('t503', [['jbig', [wide]], JPEG[0], T43[0]]);
      return documents.map((file) => encodeCapabilities(decodeT503(file).profile));
    },
    read: (data) => decodeCapabilities(data),
    quick: 60,
  },
  g3: files(
    'g3',
    40,
    [
      ['mh', [wide]],
      ['mr', [wide]],
    ],
    false,
  ),
  jpeg: { samples: jpegSamples, read: (data) => readFax(data), quick: 200 },
  jbig2: files('jbig2', 40, JBIG2),
  'jbig2-segments': {
    samples: () =>
      Object.values(CASES).flatMap((make) => [1, 2, 3, 4, 5, 6, 7, 8].map((n) => make(new Chance(n)).file)),
    read: (data) => readFax(data),
    quick: 80,
  },
  jbig: {
    samples: async () => [
      ...(await written('jbig', [['jbig', [bw]]])),
      encodeJbig([randomBitmap(50, 300, 1)]),
      encodeJbig([1, 2, 3].map((seed) => randomBitmap(30, 20, seed))),
    ],
    read: (data) => readFax(data),
    quick: 80,
  },
  t4: {
    samples: () =>
      T4_CODINGS.flatMap((coding) => [false, true].map((uncompressed) => encodeT4(bw, { coding, uncompressed }))),
    read(data, { random }) {
      const height = pick(random, [bw.height, undefined]);
      return decodeT4(data, { coding: pick(random, T4_CODINGS), width: bw.width, height });
    },
    quick: 80,
  },
  sff: { samples: () => [SFF_FILE], read: (data) => readFax(data, false), quick: 200 },
  pnm: {
    samples: async () => [
      ...(await Promise.all(
        ['pbm', 'pgm', 'ppm'].map((kind) => writeFaxFile(kind, [kind === 'pbm' ? bw : photo], { coding: 'none' })),
      )),
      ...texts('P1\n# c\n2 2\n0 1 1 0\n', 'P2 2 1 300 4 299\nP3 1 1 9 1 2 3\n'),
      ...texts('P7\nWIDTH 1\nHEIGHT 2\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\nabcdefgh'),
    ],
    mutate: (sample, random) => pick(random, [mutatedBytes, mutatedText])(sample, random),
    read: (data) => readFax(data, false),
    quick: 80,
  },
  t45: {
    samples: () =>
      ([1, 2, 4] as const).map((componentBytes) =>
        writeT45({
          components: 3,
          componentBytes,
          values: Array.from({ length: 1200 }, (_, i) => Math.floor(i ** 8 / 1e23)),
        }),
      ),
    read: (data) =>
      each(
        () => readT45(data),
        () => isT45(data),
        () => t45Structure(data),
      ),
    quick: 80,
  },
};
