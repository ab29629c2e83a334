import { COLOUR_DPI, FINE_DPI, STANDARD_DPI, type Resolution } from '../raster/raster.ts';
import { COLOUR_MODES, type Coding, type ColourMode } from './options.ts';

export interface CodingEntry {
  readonly label: string;
  readonly description: string;
  /** What it can hold; the first is its default. */
  readonly colours: readonly ColourMode[];
  /** The resolutions that its standard names. Others are written on request, with a note. */
  readonly resolutions: readonly Resolution[];
  /** In a fax container, its header has one figure for the resolution. */
  readonly squareOnly?: boolean;
  readonly mostColours?: number;
  /** It gives back nearly, not exactly, what it was given. */
  readonly lossy?: boolean;
  readonly sharesAcrossPages?: boolean;
}

const square = (...figures: number[]): Resolution[] => figures.map((figure) => ({ x: figure, y: figure }));

/** RFC 3949 4.2.1. */
const BILEVEL_RESOLUTIONS: readonly Resolution[] = [
  STANDARD_DPI,
  FINE_DPI,
  { x: 204, y: 391 },
  { x: 408, y: 391 },
  { x: 200, y: 100 },
  COLOUR_DPI,
  ...square(300, 400),
];
const BILEVEL = { colours: ['bw'], resolutions: BILEVEL_RESOLUTIONS } as const;

export const CODINGS: Readonly<Record<Coding, CodingEntry>> = {
  mh: { ...BILEVEL, label: 'MH', description: 'Black and white that every fax machine reads (T.4).' },
  mr: { ...BILEVEL, label: 'MR', description: 'Black and white, smaller than MH, that most machines read (T.4).' },
  mmr: { ...BILEVEL, label: 'MMR', description: 'Black and white, about half the size of MH (T.6).' },
  jbig: { ...BILEVEL, label: 'JBIG', description: 'Black and white, smaller than MMR, above all for pictures (T.85).' },
  jbig2: {
    ...BILEVEL,
    label: 'JBIG2',
    description: 'The smallest black and white: each letter is stored once, then corrected to its exact pixels (T.88).',
    sharesAcrossPages: true,
  },
  t43: {
    label: 'T.43',
    description: 'Colour fax in lossless bit planes: best for forms, stamps and signatures.',
    colours: ['palette', 'grey', 'full', 'rgb1', 'cmy1', 'cmyk1'],
    resolutions: square(200, 300, 400),
    squareOnly: true,
  },
  jpeg: {
    label: 'JPEG',
    description: 'The colour that most colour fax machines speak: best for photographs.',
    colours: ['full', 'grey'],
    resolutions: square(100, 200, 300, 400),
    squareOnly: true,
    lossy: true,
  },
  mrc: {
    label: 'Layers (MRC)',
    description: 'Sharp text over soft colour: a mask chooses between two coarse pictures (T.44).',
    colours: ['full'],
    resolutions: square(200, 300, 400),
    squareOnly: true,
    lossy: true,
  },
  tags: {
    label: 'Colour tags',
    description: 'Sharp text in which each letter carries the colour of its ink (T.88, T.45).',
    colours: ['full', 'palette'],
    mostColours: 224,
    resolutions: square(200, 300, 400),
    squareOnly: true,
    lossy: true,
  },
  indexed: {
    label: 'Palette',
    description: 'A few exact colours, in a form that every PDF viewer shows.',
    colours: ['palette'],
    resolutions: BILEVEL_RESOLUTIONS,
    mostColours: 256,
  },
  none: { label: 'None', description: 'The decoded page.', colours: COLOUR_MODES, resolutions: BILEVEL_RESOLUTIONS },
};
