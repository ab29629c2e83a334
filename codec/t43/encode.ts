import { reverseBitOrder } from '../bytes/bytes.ts';
import { ByteWriter } from '../bytes/writer.ts';
import type { FaxGroup } from '../colour/fax-entries.ts';
import { DEFAULT_LAB_SPACE, type LabSpace } from '../colour/t42.ts';
import { HuefaxError } from '../errors.ts';
import type { Interleave } from '../formats/options.ts';
import { splitBitPlanes, toGrayCode } from '../jbig/bit-planes.ts';
import { checkJbigSize } from '../jbig/decode.ts';
import { encodeJbig, type JbigOptions } from '../jbig/encode.ts';
import { ORDER } from '../jbig/header.ts';
import type { Bitmap } from '../raster/bitmap.ts';
import type { IndexedRaster, LabRaster, Resolution, Samples } from '../raster/raster.ts';
import type { T43Raster } from './decode.ts';
import { END_MARKER, type BitOrder } from './entries.ts';
import { MAX_COMPONENT_BITS, planeCountOf, T43_VERSION, writeT43Header, type T43Header } from './header.ts';
import { indexBitsFor, MAX_INDEX_BITS, tableOfColours } from './palette-table.ts';
import { checkSamplesBelow } from './samples.ts';

/** The defaults need no negotiation. Of JBIG's options, those that Table 7 leaves open pass through. */
export interface T43Options extends Omit<JbigOptions, 'order' | 'atMoves' | 'abortAfter'> {
  /** Of a palette's table. The default is 8. */
  readonly bits?: 8 | 12;
  /** Of a palette's table. Continuous tone names its own space. */
  readonly space?: LabSpace;
  /** The default is `stripe`. */
  readonly interleave?: Interleave;
  /** Whether the entries say G3FAX, the default, or G4FAX. */
  readonly group?: FaxGroup;
  /** The default is `file`. */
  readonly bitOrder?: BitOrder;
}

type ImageFields = Pick<T43Header, 'imageType' | 'depths' | 'space' | 'palette'>;

function resolutionOf({ x, y }: Resolution): number {
  const resolution = Math.round(x);
  if (resolution !== Math.round(y)) {
    throw new HuefaxError('usage', `T.43 needs square pixels, and the page is ${x} x ${y} dpi`);
  }
  if (resolution >= 1 && resolution <= 0xffff) return resolution;
  throw new HuefaxError('usage', `T.43 cannot state a resolution of ${x} dpi`);
}

function paletteFields({ palette }: IndexedRaster, { bits = 8, space = DEFAULT_LAB_SPACE }: T43Options): ImageFields {
  if (palette.length < 1 || palette.length > 2 ** MAX_INDEX_BITS) {
    throw new HuefaxError('usage', `a T.43 palette has 1 to ${2 ** MAX_INDEX_BITS} colours, not ${palette.length}`);
  }
  const depths = [indexBitsFor(palette.length)];
  return { imageType: `palette${bits}`, depths, space, palette: tableOfColours(palette, bits, space) };
}

function toneFields({ planes, depths, space }: LabRaster): ImageFields {
  if ((planes.length !== 1 && planes.length !== 3) || depths.length !== planes.length) {
    throw new HuefaxError('usage', 'T.43 takes L* alone, or L*, a* and b*, with a depth for each');
  }
  if (depths.some((depth) => !Number.isInteger(depth) || depth < 1 || depth > MAX_COMPONENT_BITS)) {
    throw new HuefaxError('usage', `T.43 takes 1 to ${MAX_COMPONENT_BITS} bits a component, not ${depths.join('/')}`);
  }
  return { imageType: planes.length === 1 ? 'grey' : 'colour', depths, space, palette: undefined };
}

function imageFields(raster: T43Raster, options: T43Options): ImageFields {
  if (raster.kind === 'indexed') return paletteFields(raster, options);
  if (raster.kind === 'lab') return toneFields(raster);
  const { primaries } = raster;
  return { imageType: primaries, depths: [primaries.length], space: DEFAULT_LAB_SPACE, palette: undefined };
}

/** In the order of 7.3.2.2. Only continuous tone is Gray-coded (7.3.1). */
function bitPlanesOf(raster: T43Raster, depths: readonly number[]): Bitmap[] {
  const split = (samples: Samples, depth: number, limit = 2 ** depth): Bitmap[] => {
    if (samples.length !== raster.width * raster.height) {
      throw new HuefaxError('usage', `${samples.length} samples do not fill ${raster.width} x ${raster.height} pixels`);
    }
    checkSamplesBelow(samples, limit);
    return splitBitPlanes(samples, raster, depth);
  };
  if (raster.kind === 'lab') return raster.planes.flatMap((samples, i) => toGrayCode(split(samples, depths[i])));
  return split(raster.data, depths[0], raster.kind === 'indexed' ? raster.palette.length : undefined);
}

/** Indices are coded as given: `orderPalette` first makes them code smaller. */
export function encodeT43(raster: T43Raster, options: T43Options = {}): Uint8Array {
  const header: T43Header = {
    group: options.group ?? 3,
    version: T43_VERSION,
    resolution: resolutionOf(raster.dpi),
    ...imageFields(raster, options),
  };
  checkJbigSize({ width: raster.width, height: raster.height, planeCount: planeCountOf(header) });
  const order = options.interleave === 'plane' ? ORDER.ILEAVE : ORDER.ILEAVE | ORDER.SMID;
  const output = new ByteWriter();
  writeT43Header(output, header);
  output.bytes(encodeJbig(bitPlanesOf(raster, header.depths), { ...options, order })).bytes(END_MARKER);
  return options.bitOrder === 'line' ? reverseBitOrder(output.finish()) : output.finish();
}
