import type { FileBytes } from '../bytes/file-bytes.ts';
import type { Raster } from '../raster/raster.ts';
import { toGrey, toRgb, toTone } from '../raster/to-srgb.ts';
import type { ContainerWriter, StoredDocument, WrittenPage } from './container.ts';
import { g3Writer, readG3 } from './g3.ts';
import { jpgWriter, readJpg } from './jpg.ts';
import { jbgWriter, readJbg } from './jbg.ts';
import type { Coding, ColourMode } from './options.ts';
import { pnmWriter, readPnm } from './pnm.ts';
import { readT43, t43Writer } from './t43.ts';
import { readTiff } from './tiff/read.ts';
import { tiffWriter } from './tiff/write.ts';

/** `auto` picks a coding for each page. */
export type CodingChoice = Coding | 'auto';

export interface ContainerCodec {
  readonly writer: ContainerWriter;
  /** Reads what `writer` wrote. */
  readBack(file: FileBytes): readonly WrittenPage[];
}

export interface ContainerEntry {
  readonly id: string;
  readonly label: string;
  /** With the dot; the first is the usual one. */
  readonly extensions: readonly string[];
  readonly multipage: boolean;
  /** The first is its default. */
  readonly codings: readonly CodingChoice[];
  /** Fax containers hold colour as CIELAB; those for ordinary viewers as sRGB. */
  readonly colourSpace: 'cielab' | 'srgb';
  /** Where it holds fewer colour modes than its codings do. */
  readonly colours?: readonly ColourMode[];
  /** Where it allows these resolutions and no others, whatever the coding. The first is its default. */
  readonly densities?: readonly number[];
  /** Its layers cannot be pictures. */
  readonly flatColoursOnly?: boolean;
  /** Changes a page to a kind of raster that it stores. */
  adapt?(raster: Raster): Raster;
  /** Heavy libraries are loaded only when their container is used. */
  load(): ContainerCodec | Promise<ContainerCodec>;
}

const wholeOf = (file: FileBytes): Uint8Array => file.subarray(0, file.length);

const codecOf = (writer: ContainerWriter, read: (file: Uint8Array) => StoredDocument) => (): ContainerCodec => ({
  writer,
  readBack: (file) => read(wholeOf(file)).pages,
});

const FAX_PAGE = { multipage: false, colourSpace: 'cielab' } as const;
const PICTURE = { multipage: false, colourSpace: 'srgb', codings: ['none'] } as const;
const NETPBM = { ...PICTURE, load: codecOf(pnmWriter, readPnm) } as const;

/** Everything that Huefax writes. The Export dialog and the command line both read this table. */
export const CONTAINERS: readonly ContainerEntry[] = [
  {
    id: 'pdf',
    label: 'PDF',
    extensions: ['.pdf'],
    multipage: true,
    codings: ['auto', 'mmr', 'jbig2', 'indexed', 'jpeg', 'mrc', 'tags'],
    colourSpace: 'srgb',
    load: async () => ({
      writer: (await import('./pdf/write.ts')).pdfWriter,
      readBack: (await import('./pdf/read-back.ts')).readBackPdf,
    }),
  },
  {
    id: 'tiff',
    label: 'Fax TIFF (TIFF-FX)',
    extensions: ['.tif', '.tiff', '.tfx'],
    multipage: true,
    codings: ['mmr', 'mh', 'mr', 'jbig', 'jbig2', 'jpeg', 't43', 'mrc', 'tags', 'auto'],
    colourSpace: 'cielab',
    load: () => ({ writer: tiffWriter, readBack: (file) => readTiff(file).pages }),
  },
  {
    ...FAX_PAGE,
    id: 't43',
    label: 'T.43 colour page',
    extensions: ['.t43'],
    codings: ['t43'],
    load: codecOf(t43Writer, readT43),
  },
  {
    ...FAX_PAGE,
    id: 'jbig',
    label: 'JBIG page',
    extensions: ['.jbg', '.jbig'],
    codings: ['jbig'],
    load: codecOf(jbgWriter, readJbg),
  },
  {
    ...FAX_PAGE,
    id: 'g3',
    label: 'Raw Group 3 page',
    extensions: ['.g3'],
    codings: ['mh', 'mr'],
    load: codecOf(g3Writer, readG3),
  },
  {
    ...FAX_PAGE,
    id: 'jpeg',
    label: 'CIELAB JPEG page',
    extensions: ['.jpg', '.jpeg'],
    codings: ['jpeg'],
    load: codecOf(jpgWriter, readJpg),
  },
  {
    id: 'jbig2',
    label: 'JBIG2 file',
    extensions: ['.jb2', '.jbig2'],
    multipage: true,
    codings: ['jbig2', 'tags'],
    colourSpace: 'srgb',
    flatColoursOnly: true,
    load: async () => codecOf((await import('./jb2/write.ts')).jb2Writer, (await import('./jb2/read.ts')).readJb2)(),
  },
  {
    ...FAX_PAGE,
    id: 't44',
    label: 'T.44 layered page',
    extensions: ['.mrc'],
    codings: ['mrc'],
    load: async () => codecOf((await import('./t44/write.ts')).t44Writer, (await import('./t44/read.ts')).readT44)(),
  },
  {
    id: 't503',
    label: 'Group 4 document (T.503)',
    extensions: ['.t503'],
    multipage: true,
    codings: ['mmr', 'jbig', 'jpeg', 't43'],
    colourSpace: 'cielab',
    densities: [200, 240, 300, 400, 600, 1200],
    load: async () =>
      codecOf((await import('./t503/write.ts')).t503Writer, (await import('./t503/read.ts')).readT503)(),
  },
  {
    ...PICTURE,
    id: 'png',
    label: 'PNG picture',
    extensions: ['.png'],
    adapt: (raster) =>
      raster.kind === 'bilevel' || (raster.kind === 'indexed' && raster.palette.length <= 256)
        ? raster
        : toTone(raster),
    load: async () => {
      const { pngWriter, decodeOwnPng } = await import('./png.ts');
      return {
        writer: pngWriter,
        readBack: (file) => [
          { dpi: undefined, decode: () => ({ raster: decodeOwnPng(wholeOf(file)), repairedLines: 0 }) },
        ],
      };
    },
  },
  { ...NETPBM, id: 'pbm', label: 'PBM picture', extensions: ['.pbm'], colours: ['bw'] },
  { ...NETPBM, id: 'pgm', label: 'PGM picture', extensions: ['.pgm'], colours: ['grey', 'bw'], adapt: toGrey },
  { ...NETPBM, id: 'ppm', label: 'PPM picture', extensions: ['.ppm'], adapt: toRgb },
];
