// What main/ opens: pictures and PDFs, whose headers we read before a library sees them, and people's other files.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import crc32 from 'crc-32';
import { unzipSync, zipSync } from 'fflate';
import { CONTAINERS } from '../../../codec/formats/containers.ts';
import { encodeJfif } from '../../../codec/jpeg/jfif.ts';
import { openZip } from '../../../main/document/file/archive.ts';
import { readManifest } from '../../../main/document/file/format.ts';
import { isDocumentFile } from '../../../main/document/file/signature.ts';
import { removeFiles, unpackDocument } from '../../../main/document/file/unpack.ts';
import { adobeTableOf, gimpPaletteOf, parsePalette } from '../../../main/export/palette-file.ts';
import { readAddressFile } from '../../../main/fax/address-book/read.ts';
import { parseJsonWithinLimits } from '../../../main/files/json.ts';
import { openSource } from '../../../main/import/open.ts';
import { stampJpeg, stampPng } from '../../../main/scan/stamp.ts';
import { CARDS, GOOGLE_NEW, GOOGLE_OLD, OUTLOOK } from '../../main/fax/address-book/samples.ts';
import { onePagePdf, scannedPdf } from '../../main/import/pdf-files.ts';
import { CARD, magick, withExif } from '../../main/import/support.ts';
import { mutatedBytes, mutatedJson, mutatedText, pick, type Random } from '../../support/mutate.ts';
import { ROOT } from '../../support/outside.ts';
import { each, texts, type Surroundings, type Target } from '../case.ts';
import { isSmall, show, smallPages, written } from './fax-files.ts';

const { bw, mrc, tags, tagsOnPhoto, palette, photo } = smallPages();

function saved(data: Uint8Array, folder: string) {
  const path = join(folder, 'input');
  writeFileSync(path, data);
  return path;
}

async function open(data: Buffer, { folder, random }: Surroundings) {
  const source = await openSource({ path: saved(data, folder), name: 'input' });
  const size = pick(random, [undefined, { width: 30, height: 20 }]);
  try {
    await each(
      () => source.structure(),
      ...source.pages
        .slice(0, 3)
        .map((page, at) => async () => isSmall(page) && show((await source.decode(at, size)).raster)),
    );
  } finally {
    source.close();
  }
}

/** With its checksums mended, so that the damage gets past them. */
function mutatedPng(sample: Uint8Array, random: Random) {
  const data = mutatedBytes(sample, random);
  for (
    let at = 8, end;
    at + 12 <= data.length && (end = at + 8 + data.readUInt32BE(at)) + 4 <= data.length;
    at = end + 4
  ) {
    data.writeInt32BE(crc32.buf(data.subarray(at + 4, end)), end);
  }
  return data;
}

const bytesOrText = (sample: Uint8Array, random: Random) => pick(random, [mutatedBytes, mutatedText])(sample, random);

/** Formats that Huefax does not write. Each kind is ImageMagick's options, then the format. */
const pictures = (quick: number, ...kinds: string[]): Target => ({
  needs: ['convert'],
  samples: () => kinds.map((kind) => magick(`${CARD} -resize 32x24! -units PixelsPerInch -density 150 ${kind}:-`)),
  read: open,
  quick,
});

const DPI = { x: 300, y: 200 };
const jpegs = () => {
  const plain = Buffer.from(encodeJfif(photo, { quality: 50, subsampling: '4:1:1' }));
  return [plain, withExif(plain, 6, [300, 200])];
};
const pngs = () =>
  written(
    'png',
    [bw, palette, photo].map((page) => ['none', [page]]),
  );
const ownPdfs = () =>
  written('pdf', [
    ['mmr', [bw, bw]],
    ['jbig2', [bw]],
    ['indexed', [palette]],
    ['jpeg', [photo]],
    ['mrc', [mrc]],
    ['tags', [tags, tagsOnPhoto]],
  ]);

const FORM = onePagePdf({
  catalogue: '/AcroForm <</Fields [5 0 R] /DA (/Helv 9 Tf)>>',
  page: '/MediaBox [0 0 72 36] /CropBox [1 1 70 35] /Rotate 90 /UserUnit 2 /Annots [5 0 R 6 0 R]',
  content: '1 0 0 rg 5 5 20 10 re f',
  objects: [
    '<</Subtype /Widget /FT /Tx /T (a) /V (Text) /Rect [2 2 60 20] /F 4>>',
    '<</Subtype /Square /C [0 0 1] /Rect [9 9 30 30] /F 4>>',
  ],
});

export const documents = () => [1, 2].map((n) => readFileSync(join(ROOT, `test/main/document/version-${n}.huefax`)));
const COLOURS = [
  { rgb: [0, 0, 0], name: 'Black' },
  { rgb: [200, 30, 40], name: 'Red' },
] as const;

export const IMPORTS: Record<string, Target> = {
  jfif: { samples: jpegs, read: open, quick: 40 },
  png: { samples: pngs, mutate: mutatedPng, read: open, quick: 40 },
  gif: pictures(8, 'gif', '-interlace gif ( +clone -negate ) gif'),
  bmp: pictures(
    16,
    'bmp',
    'bmp2',
    '-type palette -compress rle bmp3',
    '-monochrome bmp3',
    '-colors 9 bmp3',
    '-alpha on bmp',
  ),
  webp: pictures(8, 'webp', '-define webp:lossless=true webp'),
  'tiff-picture': pictures(
    16,
    '-compress lzw tif',
    '-compress jpeg tif',
    '-colorspace cmyk -compress zip tif',
    '-type palette -define tiff:tile-geometry=16x16 tif',
    '-monochrome -compress rle tiff64',
    '-colorspace lab -orient right-top tif',
  ),
  heif: pictures(4, 'heic', 'avif'),
  pdf: {
    samples: async () => [...(await ownPdfs()), scannedPdf(2, 12), FORM, FORM],
    mutate: bytesOrText,
    read: open,
    quick: 16,
  },
  'pdf-read-back': {
    samples: ownPdfs,
    mutate: bytesOrText,
    async read(data) {
      const pages = await (await CONTAINERS.find(({ id }) => id === 'pdf').load()).readBack(data);
      await each(...pages.map((page) => () => page.decode()));
    },
    quick: 16,
  },
  'stamp-jpeg': { samples: jpegs, read: (data) => stampJpeg(data, DPI), quick: 100 },
  'stamp-png': { samples: pngs, read: (data) => stampPng(data, DPI), quick: 100 },
  huefax: {
    samples: () => [...documents(), zipSync(unzipSync(documents()[0]), { mtime: new Date(2000, 0, 1) })],
    async read(data, { folder }) {
      const path = saved(data, folder);
      await isDocumentFile(path);
      const { originals } = await unpackDocument(await openZip(path), folder);
      await removeFiles(originals.map(({ file }) => file));
      rmSync(path);
    },
    quick: 16,
  },
  'huefax-manifest': {
    samples: () => documents().map((file) => unzipSync(file)['document.json']),
    mutate: mutatedJson,
    read: (data) => readManifest(parseJsonWithinLimits(data)),
    quick: 40,
  },
  palette: {
    samples: () => [gimpPaletteOf('Inks', COLOURS), adobeTableOf(COLOURS.map(({ rgb }) => rgb))],
    mutate: bytesOrText,
    read: (data) => parsePalette(data),
    quick: 40,
  },
  'address-book': {
    samples: () => texts(OUTLOOK, GOOGLE_OLD, GOOGLE_NEW, CARDS, CARDS),
    mutate: mutatedText,
    read: (data) => readAddressFile(data),
    quick: 40,
  },
};
