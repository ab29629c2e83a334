import { HuefaxError } from '../../errors.ts';
import { encodeJbig } from '../../jbig/encode.ts';
import { readFaxJpegHeader } from '../../jpeg/fax.ts';
import type { Raster } from '../../raster/raster.ts';
import { encodeT4 } from '../../t4/encode.ts';
import { kForResolution } from '../../t4/options.ts';
import { readT43Layout } from '../../t43/layout.ts';
import type { CodedPage } from '../container.ts';
import { jpgWriter } from '../jpg.ts';
import { bilevelFor } from '../layers/jbig2-pages.ts';
import type { Coding, CodingOptions } from '../options.ts';
import { t43Writer } from '../t43.ts';
import { longField, shortField, type DirectoryPlan, type Field } from './assemble.ts';
import { jpegFields } from './jpeg-page.ts';
import type { ProfileName } from './profiles.ts';
import { t43Fields } from './t43-page.ts';
import { COMPRESSION, FILL_ORDER, PHOTOMETRIC, T4_OPTION, TAG } from './tags.ts';

/** How a coding that needs one IFD and nothing shared is stored in TIFF-FX. */
export interface PageWriter {
  /** Those that a page in this coding may meet, the narrowest first. */
  readonly profiles: readonly ProfileName[];
  encode(raster: Raster, options: CodingOptions): Uint8Array;
  /** Its strips, and the fields beyond those that every page has. */
  plan(page: CodedPage): DirectoryPlan;
}

function oneStrip({ data }: CodedPage, compression: number, fillOrder: number, fields: Field[]): DirectoryPlan {
  const coding = [shortField(TAG.Compression, compression), shortField(TAG.FillOrder, fillOrder)];
  return { strips: [data], fields: [...coding, ...fields] };
}

export const BILEVEL_FIELDS = [
  shortField(TAG.BitsPerSample, 1),
  shortField(TAG.SamplesPerPixel, 1),
  shortField(TAG.PhotometricInterpretation, PHOTOMETRIC.whiteIsZero),
];

// Profile S needs the low bit first. The other codings keep the one order that every TIFF reader knows.
const PAGE_WRITERS: Readonly<Partial<Record<Coding, PageWriter>>> = {
  mh: {
    profiles: ['S', 'F'],
    // Some old readers need the EOLs aligned, and none minds (RFC 3949 3.4).
    encode: (raster, options) =>
      encodeT4(bilevelFor(raster, options), { coding: 'mh', bitOrder: 'lsb', alignEols: true, endOfBlock: false }),
    plan: (page) =>
      oneStrip(page, COMPRESSION.t4, FILL_ORDER.lsb, [
        ...BILEVEL_FIELDS,
        longField(TAG.T4Options, T4_OPTION.alignedEols),
      ]),
  },
  mr: {
    profiles: ['F'],
    // Not aligned: RFC 3949 4.5.3 puts the boundary after the tag bit, and TIFF 6.0 before it.
    encode: (raster, options) =>
      encodeT4(bilevelFor(raster, options), { coding: 'mr', k: kForResolution(raster.dpi), endOfBlock: false }),
    plan: (page) =>
      oneStrip(page, COMPRESSION.t4, FILL_ORDER.msb, [
        ...BILEVEL_FIELDS,
        longField(TAG.T4Options, T4_OPTION.twoDimensional),
      ]),
  },
  mmr: {
    profiles: ['F'],
    encode: (raster, options) => encodeT4(bilevelFor(raster, options), { coding: 'mmr' }),
    plan: (page) => oneStrip(page, COMPRESSION.t6, FILL_ORDER.msb, [...BILEVEL_FIELDS, longField(TAG.T6Options, 0)]),
  },
  jbig: {
    profiles: ['J'],
    encode: (raster, options) => encodeJbig([bilevelFor(raster, options)]),
    plan: (page) => oneStrip(page, COMPRESSION.t85, FILL_ORDER.msb, [...BILEVEL_FIELDS, longField(TAG.T82Options, 0)]),
  },
  jpeg: {
    profiles: ['C'],
    encode: (raster, options) => jpgWriter.code(raster, options).data,
    plan: (page) => oneStrip(page, COMPRESSION.jpeg, FILL_ORDER.msb, jpegFields(readFaxJpegHeader(page.data))),
  },
  t43: {
    profiles: ['L'],
    encode: (raster, options) => t43Writer.code(raster, options).data,
    plan: (page) => oneStrip(page, COMPRESSION.t43, FILL_ORDER.msb, t43Fields(readT43Layout(page.data).header)),
  },
};

export function pageWriterFor(coding: Coding): PageWriter {
  const writer = PAGE_WRITERS[coding];
  if (writer) return writer;
  throw new HuefaxError('usage', `TIFF-FX cannot hold the coding "${coding}"`);
}
