import type { Rgb } from '../../colour/lab.ts';
import type { Size } from '../../raster/raster.ts';
import type { CodedPage } from '../container.ts';
import type { Box, LayerBytes } from '../layers/model.ts';
import type { Range } from '../layers/pieces.ts';

export const FILTERS = {
  mmr: 'CCITTFaxDecode',
  jbig2: 'JBIG2Decode',
  indexed: 'FlateDecode',
  jpeg: 'DCTDecode',
} as const;

/** All of an image but its data. */
export interface ImageForm extends Size {
  readonly coding: keyof typeof FILTERS;
  readonly bitsPerComponent: number;
  readonly isGrey: boolean;
  /** Three sRGB bytes an entry, where the picture is indexed. */
  readonly palette?: Uint8Array;
}

export interface PdfImage extends ImageForm {
  readonly data: Uint8Array;
}

/** A picture, a stencil that takes its layer's colour, or a picture through a stencil. */
export interface Drawing {
  readonly box: Box;
  readonly picture?: ImageForm & { readonly range: Range };
  /** JBIG2, with a pixel for each of the box's. */
  readonly stencil?: Range;
}

export interface PdfLayer {
  readonly colour: Rgb;
  readonly drawings: readonly Drawing[];
}

export interface PdfPage extends CodedPage {
  /** A page that is not in layers is one picture on white. */
  readonly background: PdfLayer;
  readonly overlays: readonly PdfLayer[];
  readonly layers?: readonly LayerBytes[];
}

export const PAPER: Rgb = [255, 255, 255];
export const isLayered = ({ coding }: CodedPage): boolean => coding === 'mrc' || coding === 'tags';
