/** From TIFF 6.0, its technical notes, RFC 3949 and its extension draft, with the private tags that scanners often add. */
export const TAG = {
  NewSubfileType: 254,
  SubfileType: 255,
  ImageWidth: 256,
  ImageLength: 257,
  BitsPerSample: 258,
  Compression: 259,
  PhotometricInterpretation: 262,
  Threshholding: 263,
  CellWidth: 264,
  CellLength: 265,
  FillOrder: 266,
  DocumentName: 269,
  ImageDescription: 270,
  Make: 271,
  Model: 272,
  StripOffsets: 273,
  Orientation: 274,
  SamplesPerPixel: 277,
  RowsPerStrip: 278,
  StripByteCounts: 279,
  MinSampleValue: 280,
  MaxSampleValue: 281,
  XResolution: 282,
  YResolution: 283,
  PlanarConfiguration: 284,
  PageName: 285,
  XPosition: 286,
  YPosition: 287,
  T4Options: 292,
  T6Options: 293,
  ResolutionUnit: 296,
  PageNumber: 297,
  Software: 305,
  DateTime: 306,
  Artist: 315,
  HostComputer: 316,
  Predictor: 317,
  WhitePoint: 318,
  PrimaryChromaticities: 319,
  ColorMap: 320,
  TileWidth: 322,
  TileLength: 323,
  TileOffsets: 324,
  TileByteCounts: 325,
  BadFaxLines: 326,
  CleanFaxData: 327,
  ConsecutiveBadFaxLines: 328,
  SubIFDs: 330,
  InkSet: 332,
  ExtraSamples: 338,
  SampleFormat: 339,
  Indexed: 346,
  JPEGTables: 347,
  GlobalParametersIFD: 400,
  ProfileType: 401,
  FaxProfile: 402,
  CodingMethods: 403,
  VersionYear: 404,
  ModeNumber: 405,
  Decode: 433,
  ImageBaseColor: 434,
  T82Options: 435,
  JPEGProc: 512,
  JPEGInterchangeFormat: 513,
  JPEGInterchangeFormatLength: 514,
  ChromaSubSampling: 530,
  ChromaPositioning: 531,
  ReferenceBlackWhite: 532,
  StripRowCounts: 559,
  XMP: 700,
  Copyright: 33432,
  Photoshop: 34377,
  ExifIFD: 34665,
  ICCProfile: 34675,
  TiffFxExtensions: 34687,
  MultiProfiles: 34688,
  SharedData: 34689,
  T88Options: 34690,
  ImageLayer: 34732,
  GPSIFD: 34853,
  FaxRecvParams: 34908,
  FaxSubAddress: 34909,
  FaxRecvTime: 34910,
  FaxDcs: 34911,
} as const;

export const TYPE = {
  BYTE: 1,
  ASCII: 2,
  SHORT: 3,
  LONG: 4,
  RATIONAL: 5,
  SBYTE: 6,
  UNDEFINED: 7,
  SSHORT: 8,
  SLONG: 9,
  SRATIONAL: 10,
  FLOAT: 11,
  DOUBLE: 12,
  IFD: 13,
  LONG8: 16,
  SLONG8: 17,
  IFD8: 18,
} as const;

const TYPE_BYTES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];

/** 0 for a type that TIFF does not define. */
export function bytesOfType(type: number): number {
  return TYPE_BYTES.at(type) ?? 0;
}

export const COMPRESSION = {
  none: 1,
  mhByteAligned: 2,
  t4: 3,
  t6: 4,
  oldJpeg: 6,
  jpeg: 7,
  t85: 9,
  t43: 10,
  mhWordAligned: 32771,
  libtiffJbig: 34661,
  jbig2: 34715,
} as const;

export const PHOTOMETRIC = { whiteIsZero: 0, blackIsZero: 1, rgb: 2, palette: 3, cmyk: 5, ituLab: 10 } as const;
export const SUBFILE = { reduced: 1, page: 2, transparencyMask: 4, mrc: 16 } as const;
export const T4_OPTION = { twoDimensional: 1, uncompressed: 2, alignedEols: 4 } as const;
/** The bits of TiffFxExtensions (E1.2.1.2). */
export const EXTENSION = { resolutions: 1, moreLayers: 2, sharedData: 4, profileT: 8, jbig2InProfileM: 16 } as const;
/** The bits of T88Options' first value (E1.6.3). */
export const T88_OPTION = {
  noHuffman: 1,
  arithmetic: 2,
  lossless: 4,
  singleStriped: 8,
  textStripesMixed: 16,
  tagsFollow: 32,
  tagsPresent: 64,
  halftone: 128,
} as const;
export const UNIT = { none: 1, inch: 2, centimetre: 3 } as const;
export const FILL_ORDER = { msb: 1, lsb: 2 } as const;

/** What a field that is left out means. */
export const DEFAULTS: Readonly<Partial<Record<number, number>>> = {
  [TAG.NewSubfileType]: 0,
  [TAG.BitsPerSample]: 1,
  [TAG.Compression]: COMPRESSION.none,
  [TAG.FillOrder]: FILL_ORDER.msb,
  [TAG.Orientation]: 1,
  [TAG.SamplesPerPixel]: 1,
  [TAG.RowsPerStrip]: 2 ** 32 - 1,
  [TAG.PlanarConfiguration]: 1,
  [TAG.ResolutionUnit]: UNIT.inch,
  [TAG.Indexed]: 0,
  [TAG.T82Options]: 0,
  [TAG.ChromaPositioning]: 1,
};

function namesOf(numbers: Readonly<Record<string, number>>, unknown: string): (number: number) => string {
  const names = new Map(Object.entries(numbers).map(([name, number]) => [number, name]));
  return (number) => names.get(number) ?? `${unknown} ${number}`;
}

export const tagName = namesOf(TAG, 'Tag');
export const typeName = namesOf(TYPE, 'number');

/** The values of one IFD, whether read from a file or about to be written. */
export interface Fields {
  /** Empty where the field is absent. */
  values(tag: number): readonly number[];
}

/** A field's first value, or else its default. */
export function valueOf(fields: Fields, tag: number): number | undefined {
  return fields.values(tag).at(0) ?? DEFAULTS[tag];
}

export function hasFlag(fields: Fields, tag: number, flag: number): boolean {
  return ((valueOf(fields, tag) ?? 0) & flag) !== 0;
}
