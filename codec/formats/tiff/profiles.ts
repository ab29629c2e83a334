import type { Resolution } from '../../raster/raster.ts';
import { FAX_WIDTHS, WIDTHS_AT } from '../../t4/options.ts';
import type { Finding } from '../finding.ts';
import { resolutionOf } from './image.ts';
import { breach, checkIfPresent, checkValues, demand } from './rules.ts';
import { COMPRESSION, EXTENSION, hasFlag, PHOTOMETRIC, SUBFILE, T4_OPTION, TAG, valueOf, type Fields } from './tags.ts';

export type ProfileName = 'S' | 'F' | 'J' | 'C' | 'L' | 'M' | 'T';

/** What RFC 3949 asks of a page's fields. The writer claims a profile by the same rules that the checker applies. */
interface Profile {
  /** The value of FaxProfile (2.2.4). */
  readonly number: number;
  /** The value of VersionYear, which only the colour profiles use. */
  readonly year?: string;
  /** The section on its baseline fields. */
  readonly section: string;
  readonly compressions: readonly number[];
  /** The values that each other baseline field may have. */
  readonly allowed: Readonly<Record<number, readonly number[]>>;
  /** The page widths that go with a resolution; none where the profile lacks it. */
  widthsAt(dpi: Resolution): readonly number[] | undefined;
  furtherRules(fields: Fields): Finding[];
}

/** Figures that count as the same (2.2.2). */
const NOMINAL_X: Readonly<Partial<Record<number, 200 | 300 | 400>>> = {
  200: 200,
  204: 200,
  300: 300,
  400: 400,
  408: 400,
};
const NOMINAL_Y: Readonly<Partial<Record<number, number>>> = {
  98: 100,
  100: 100,
  196: 200,
  200: 200,
  300: 300,
  391: 400,
  400: 400,
};

function bilevelWidthsAt(dpi: Resolution): readonly number[] | undefined {
  const [x, y] = [NOMINAL_X[dpi.x], NOMINAL_Y[dpi.y]];
  if (x === undefined || y === undefined) return undefined;
  return x === y || (x === 200 && y !== 300) ? WIDTHS_AT[x] : undefined;
}

const COLOUR_WIDTHS_AT: Readonly<Partial<Record<number, readonly number[]>>> = { 100: [864, 1024, 1216], ...WIDTHS_AT };

const BILEVEL_FIELDS = {
  [TAG.BitsPerSample]: [1],
  [TAG.FillOrder]: [1, 2],
  [TAG.PhotometricInterpretation]: [0, 1],
  [TAG.ResolutionUnit]: [2, 3],
  [TAG.SamplesPerPixel]: [1],
};
const COLOUR_FIELDS = { [TAG.FillOrder]: [1, 2], [TAG.ResolutionUnit]: [2] };
const colourWidthsAt = ({ x, y }: Resolution): readonly number[] | undefined =>
  x === y ? COLOUR_WIDTHS_AT[x] : undefined;

/** E1.3: the resolutions that the first extension adds. */
function extendedWidthsAt({ x, y }: Resolution, squareOnly: boolean): readonly number[] | undefined {
  const added = ['600x600', '1200x1200', ...(squareOnly ? [] : ['300x600', '400x800', '600x1200'])];
  return added.includes(`${x}x${y}`) ? WIDTHS_AT[200].map((width) => (width * x) / 200) : undefined;
}

/** What profiles M and T ask of a page's own IFD, beyond what they ask of every layer's. */
function checkPrimary(fields: Fields): Finding[] {
  const isPlaced = [TAG.XPosition, TAG.YPosition].some((tag) => fields.values(tag).length > 0);
  return [
    ...checkValues(fields, TAG.NewSubfileType, [SUBFILE.page | SUBFILE.mrc], '8.4'),
    ...demand(!isPlaced, '8.2.2', 'the primary IFD has XPosition or YPosition'),
  ];
}

export const PROFILES: Readonly<Record<ProfileName, Profile>> = {
  S: {
    number: 1,
    section: '3.2.1',
    compressions: [COMPRESSION.t4],
    allowed: {
      ...BILEVEL_FIELDS,
      [TAG.FillOrder]: [2],
      [TAG.PhotometricInterpretation]: [0],
      [TAG.ResolutionUnit]: [2],
    },
    widthsAt: ({ x, y }) =>
      NOMINAL_X[x] === 200 && (NOMINAL_Y[y] ?? Infinity) <= 200 ? FAX_WIDTHS.slice(0, 1) : undefined,
    furtherRules: (fields) => [
      ...checkT4Options(fields, '3.2.2'),
      ...demand(!hasFlag(fields, TAG.T4Options, T4_OPTION.twoDimensional), '3.2.2', 'T4Options says MR; it must be MH'),
    ],
  },
  F: {
    number: 2,
    section: '4.2.1',
    compressions: [COMPRESSION.t4, COMPRESSION.t6],
    allowed: BILEVEL_FIELDS,
    widthsAt: bilevelWidthsAt,
    furtherRules: (fields) => [
      ...checkT4Options(fields, '4.2.2'),
      ...(valueOf(fields, TAG.Compression) === COMPRESSION.t6 ? checkValues(fields, TAG.T6Options, [0], '4.2.2') : []),
      ...checkIfPresent(fields, TAG.CleanFaxData, [0, 1, 2], '4.3.3'),
    ],
  },
  J: {
    number: 3,
    section: '5.2.1',
    compressions: [COMPRESSION.t85],
    allowed: BILEVEL_FIELDS,
    widthsAt: bilevelWidthsAt,
    furtherRules: (fields) => checkValues(fields, TAG.T82Options, [0], '5.2.3'),
  },
  C: {
    number: 4,
    year: '1994',
    section: '6.2.1',
    compressions: [COMPRESSION.jpeg],
    allowed: {
      ...COLOUR_FIELDS,
      [TAG.BitsPerSample]: [8],
      [TAG.PhotometricInterpretation]: [10],
      [TAG.SamplesPerPixel]: [1, 3],
    },
    widthsAt: colourWidthsAt,
    furtherRules: (fields) => [
      ...checkBitsCount(fields, '6.2.1'),
      ...demand(
        ['', '1,1', '2,2'].includes(fields.values(TAG.ChromaSubSampling).join()),
        '6.2.2',
        'ChromaSubSampling must be (1, 1) or (2, 2)',
      ),
      ...checkValues(fields, TAG.ChromaPositioning, [1], '6.2.2'),
      ...checkDecodeCount(fields, '6.2.3'),
    ],
  },
  L: {
    number: 5,
    year: '1997',
    section: '7.2.1',
    compressions: [COMPRESSION.t43],
    allowed: {
      ...COLOUR_FIELDS,
      [TAG.BitsPerSample]: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12],
      [TAG.PhotometricInterpretation]: [2, 5, 10],
      [TAG.SamplesPerPixel]: [1, 3, 4],
    },
    widthsAt: colourWidthsAt,
    furtherRules: (fields) => [
      ...checkBitsCount(fields, '7.2.1'),
      ...demand(isT43ImageType(fields), '7.1.1', 'the colour fields together name none of the image types of T.43'),
      ...checkValues(fields, TAG.Indexed, [0, 1], '7.2.2'),
      ...demand(
        fields.values(TAG.ColorMap).length === 0,
        '7.2.2',
        'ColorMap is present; the palette belongs in the T.43 data',
      ),
      ...(valueOf(fields, TAG.Indexed) === 1 ? [] : checkDecodeCount(fields, '7.2.3')),
    ],
  },
  M: {
    number: 6,
    section: '8.2.1',
    compressions: [
      COMPRESSION.t4,
      COMPRESSION.t6,
      COMPRESSION.jpeg,
      COMPRESSION.t85,
      COMPRESSION.t43,
      COMPRESSION.jbig2,
    ],
    allowed: COLOUR_FIELDS,
    widthsAt: colourWidthsAt,
    furtherRules: checkPrimary,
  },
  T: {
    number: 7,
    section: 'E1.6.2.1',
    compressions: [COMPRESSION.jbig2],
    allowed: COLOUR_FIELDS,
    widthsAt: bilevelWidthsAt,
    furtherRules: (fields) => [
      ...checkPrimary(fields),
      ...demand(fields.values(TAG.StripRowCounts).length > 0, 'E1.6.2.3', 'StripRowCounts is missing'),
    ],
  },
};

/** The value of FaxProfile for a file that meets none. */
export const NO_PROFILE = 0;
/** The value of FaxProfile that leaves the matter to MultiProfiles (E1.2.2.1). */
export const SEVERAL_PROFILES = 255;

export const PROFILE_NAMES = Object.keys(PROFILES) as readonly ProfileName[];

/** The rules of a profile on how a picture is coded, which hold for a layer too. */
export function checkCodingFields(fields: Fields, name: ProfileName): Finding[] {
  const profile = PROFILES[name];
  const { allowed, section } = profile;
  return [
    ...Object.entries(allowed).flatMap(([tag, values]) => checkValues(fields, Number(tag), values, section)),
    ...profile.furtherRules(fields),
  ];
}

/** The rules of a profile that these fields of a page break, in a file that declares these extensions. */
export function checkProfileFields(fields: Fields, name: ProfileName, extensions = 0): Finding[] {
  const profile = PROFILES[name];
  const { section } = profile;
  return [
    ...demand(
      hasFlag(fields, TAG.NewSubfileType, SUBFILE.page),
      section,
      'NewSubfileType does not mark the IFD as a page',
    ),
    ...checkValues(fields, TAG.Compression, profile.compressions, section),
    ...checkCodingFields(fields, name),
    ...checkGeometry(fields, profile, name !== 'S' && (extensions & EXTENSION.resolutions) !== 0),
    ...checkIfPresent(fields, TAG.Orientation, [1, 2, 3, 4, 5, 6, 7, 8], '2.2.3'),
  ];
}

function checkGeometry(fields: Fields, profile: Profile, isExtended: boolean): Finding[] {
  const dpi = fields.values(TAG.YResolution).length > 0 ? resolutionOf(fields) : undefined;
  if (!dpi) return [breach(profile.section, 'XResolution and YResolution must both be given, with a unit')];
  const squareOnly = profile.widthsAt === colourWidthsAt;
  const widths = profile.widthsAt(dpi) ?? (isExtended ? extendedWidthsAt(dpi, squareOnly) : undefined);
  if (!widths) return [breach(profile.section, `the profile has no resolution of ${dpi.x} x ${dpi.y} dpi`)];
  return checkValues(fields, TAG.ImageWidth, widths, profile.section).map((finding) => ({
    ...finding,
    message: `${finding.message} at ${dpi.x} x ${dpi.y} dpi`,
  }));
}

function checkT4Options(fields: Fields, section: string): Finding[] {
  if (valueOf(fields, TAG.Compression) !== COMPRESSION.t4) return [];
  return [
    ...demand(fields.values(TAG.T4Options).length > 0, section, 'T4Options is missing'),
    ...demand(!hasFlag(fields, TAG.T4Options, T4_OPTION.uncompressed), section, 'T4Options allows uncompressed mode'),
  ];
}

function checkBitsCount(fields: Fields, section: string): Finding[] {
  const count = fields.values(TAG.BitsPerSample).length;
  const holds = count === 0 || count === valueOf(fields, TAG.SamplesPerPixel);
  return demand(holds, section, 'BitsPerSample must have a value for each sample');
}

function checkDecodeCount(fields: Fields, section: string): Finding[] {
  const count = fields.values(TAG.Decode).length;
  const holds = count === 0 || count === 2 * (valueOf(fields, TAG.SamplesPerPixel) ?? 1);
  return demand(holds, section, 'Decode must have two values for each sample');
}

/** The table in 7.1.1. */
function isT43ImageType(fields: Fields): boolean {
  const photometric = valueOf(fields, TAG.PhotometricInterpretation);
  const samples = valueOf(fields, TAG.SamplesPerPixel);
  const depths = fields.values(TAG.BitsPerSample);
  if (valueOf(fields, TAG.Indexed) === 1) return photometric === PHOTOMETRIC.ituLab && samples === 1;
  if (photometric === PHOTOMETRIC.ituLab) {
    return (samples === 1 || samples === 3) && depths.length > 0 && depths.every((bits) => bits >= 2);
  }
  return depths.every((bits) => bits === 1) && (samples === 3 || (samples === 4 && photometric === PHOTOMETRIC.cmyk));
}

/** The bit of CodingMethods for each compression (RFC 3949 2.2.4). MR's is one above that of MH. */
const METHOD_BITS: Readonly<Partial<Record<number, number>>> = {
  [COMPRESSION.t4]: 1,
  [COMPRESSION.t6]: 3,
  [COMPRESSION.t85]: 4,
  [COMPRESSION.jpeg]: 5,
  [COMPRESSION.t43]: 6,
};

/** The value of CodingMethods for these IFDs. JBIG2 has no bit, and counts as unspecified. */
export function methodsOf(images: readonly Fields[]): number {
  return images.reduce((bits, fields) => {
    const compression = valueOf(fields, TAG.Compression) ?? COMPRESSION.none;
    if (compression === COMPRESSION.none && hasFlag(fields, TAG.NewSubfileType, SUBFILE.mrc)) return bits;
    const isMr = compression === COMPRESSION.t4 && hasFlag(fields, TAG.T4Options, T4_OPTION.twoDimensional);
    return bits | (1 << ((METHOD_BITS[compression] ?? 0) + Number(isMr)));
  }, 0);
}
