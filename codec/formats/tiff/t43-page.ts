import type { Lab } from '../../colour/lab.ts';
import { HuefaxError } from '../../errors.ts';
import { createSamples, type IndexedRaster, type Samples } from '../../raster/raster.ts';
import { decodeT43, type T43Raster } from '../../t43/decode.ts';
import type { T43Header } from '../../t43/header.ts';
import { MAX_INDEX_BITS } from '../../t43/palette-table.ts';
import type { DecodedPage } from '../container.ts';
import type { ColourMode } from '../options.ts';
import { shortField, type Field } from './assemble.ts';
import { decodeField } from './decode-field.ts';
import type { TiffImage } from './image.ts';
import { PHOTOMETRIC, TAG, valueOf, type Fields } from './tags.ts';

/** The fields that repeat what a T.43 header says (RFC 3949 7.1.1). */
export function t43Fields({ imageType, depths, space, palette }: T43Header): Field[] {
  const describe = (photometric: number, bits: readonly number[]): Field[] => [
    shortField(TAG.PhotometricInterpretation, photometric),
    shortField(TAG.SamplesPerPixel, bits.length),
    shortField(TAG.BitsPerSample, ...bits),
    shortField(TAG.Indexed, palette ? 1 : 0),
  ];
  if (palette) return describe(PHOTOMETRIC.ituLab, depths);
  if (imageType !== 'grey' && imageType !== 'colour') {
    return describe(imageType === 'rgb' ? PHOTOMETRIC.rgb : PHOTOMETRIC.cmyk, new Array<number>(depths[0]).fill(1));
  }
  return [...describe(PHOTOMETRIC.ituLab, depths), decodeField(depths, space)];
}

export function t43ColourOf(fields: Fields): ColourMode {
  const samples = valueOf(fields, TAG.SamplesPerPixel);
  const photometric = valueOf(fields, TAG.PhotometricInterpretation);
  if (photometric === PHOTOMETRIC.rgb) return 'rgb1';
  if (photometric === PHOTOMETRIC.cmyk) return samples === 4 ? 'cmyk1' : 'cmy1';
  if (valueOf(fields, TAG.Indexed) === 1) return 'palette';
  return samples === 1 ? 'grey' : 'full';
}

/** Each strip is a T.43 stream of its own, which rules on all but the resolution (RFC 3949 2.1.2). */
export function decodeT43Image(image: TiffImage): DecodedPage {
  const pieces = image.pieces();
  const strips = pieces.map((piece) => {
    const { raster } = decodeT43(image.dataOf(piece));
    if (piece.width !== image.width) throw new HuefaxError('unsupported', 'T.43 in tiles is not read', piece.offset);
    if (pieces.length > 1 && (raster.width !== piece.width || raster.height !== piece.height)) {
      throw new HuefaxError('corrupt', 'a T.43 strip is not of the size that the TIFF fields give', piece.offset);
    }
    return raster;
  });
  const raster = strips.length === 1 ? strips[0] : stack(strips);
  return { raster: { ...raster, dpi: image.dpi ?? raster.dpi }, repairedLines: 0 };
}

/** All that strips must share if they are to make one raster. */
function formOf(strip: T43Raster): string {
  if (strip.kind === 'lab') return JSON.stringify([strip.depths, strip.space]);
  return strip.kind === 'primaries' ? strip.primaries : strip.kind;
}

function stack(strips: readonly T43Raster[]): T43Raster {
  const [first] = strips;
  if (strips.some((strip) => formOf(strip) !== formOf(first))) {
    throw new HuefaxError('corrupt', 'the T.43 strips of one page are of different image types');
  }
  const height = strips.reduce((sum, strip) => sum + strip.height, 0);
  const joinPlane = <Plane extends Samples>(index: number, joined: Plane): Plane => {
    let position = 0;
    for (const strip of strips) {
      joined.set(strip.kind === 'lab' ? strip.planes[index] : strip.data, position);
      position += strip.width * strip.height;
    }
    return joined;
  };
  const pixels = first.width * height;
  if (first.kind === 'primaries') return { ...first, height, data: joinPlane(0, new Uint8Array(pixels)) };
  if (first.kind === 'indexed') {
    return {
      ...first,
      height,
      ...joinPalettes(
        strips.filter((strip) => strip.kind === 'indexed'),
        pixels,
      ),
    };
  }
  return { ...first, height, planes: first.depths.map((bits, i) => joinPlane(i, createSamples(pixels, bits))) };
}

function joinPalettes(strips: readonly IndexedRaster[], pixels: number): Pick<IndexedRaster, 'data' | 'palette'> {
  const palette: Lab[] = [];
  const known = new Map<string, number>();
  const renumberings = strips.map((strip) =>
    strip.palette.map((colour) => {
      const index = known.get(colour.join()) ?? palette.push(colour) - 1;
      known.set(colour.join(), index);
      return index;
    }),
  );
  if (palette.length > 2 ** MAX_INDEX_BITS) {
    throw new HuefaxError('limit', `the strips of a page have more than ${2 ** MAX_INDEX_BITS} colours between them`);
  }
  const data = createSamples(pixels, Math.log2(palette.length));
  let position = 0;
  strips.forEach((strip, i) => {
    for (const index of strip.data) data[position++] = renumberings[i][index];
  });
  return { data, palette };
}
