import type { Finding } from '../finding.ts';
import type { Directory, TiffFile } from './file.ts';
import { breach, demand } from './rules.ts';
import { hasFlag, SUBFILE, TAG, tagName, TYPE, typeName, valueOf } from './tags.ts';

const { BYTE, SHORT, LONG, RATIONAL, SRATIONAL, ASCII, IFD } = TYPE;

/** The section that defines each field, and the types that it gives it. */
const FIELD_TYPES: readonly (readonly [section: string, types: readonly number[], tags: readonly number[]])[] = [
  ['2.2.1', [SHORT, LONG], [TAG.ImageLength, TAG.RowsPerStrip, TAG.StripByteCounts, TAG.StripOffsets]],
  ['2.2.1', [SHORT], [TAG.PageNumber]],
  ['2.2.2', [SHORT, LONG], [TAG.ImageWidth]],
  ['2.2.2', [SHORT], [TAG.BitsPerSample, TAG.Compression, TAG.FillOrder, TAG.PhotometricInterpretation]],
  ['2.2.2', [SHORT], [TAG.ResolutionUnit, TAG.SamplesPerPixel]],
  ['2.2.2', [LONG], [TAG.NewSubfileType]],
  ['2.2.2', [RATIONAL], [TAG.XResolution, TAG.YResolution]],
  ['2.2.3', [ASCII], [TAG.DateTime, TAG.DocumentName, TAG.ImageDescription, TAG.Software]],
  ['2.2.3', [SHORT], [TAG.Orientation]],
  ['2.2.4', [IFD, LONG], [TAG.GlobalParametersIFD]],
  ['2.2.4', [LONG], [TAG.ProfileType, TAG.CodingMethods]],
  ['2.2.4', [BYTE], [TAG.FaxProfile, TAG.VersionYear, TAG.ModeNumber]],
  ['4.2.2', [LONG], [TAG.T4Options, TAG.T6Options]],
  ['4.3.3', [SHORT, LONG], [TAG.BadFaxLines, TAG.ConsecutiveBadFaxLines]],
  ['4.3.3', [SHORT], [TAG.CleanFaxData]],
  ['5.2.3', [LONG], [TAG.T82Options]],
  ['6.2.2', [SHORT], [TAG.ChromaSubSampling, TAG.ChromaPositioning]],
  ['6.2.3', [SRATIONAL], [TAG.Decode]],
  ['7.2.2', [SHORT], [TAG.Indexed]],
  ['8.2.2', [IFD, LONG], [TAG.SubIFDs]],
  ['8.2.2', [RATIONAL], [TAG.XPosition, TAG.YPosition]],
  ['8.2.3', [SHORT], [TAG.ImageBaseColor]],
  ['8.2.3', [LONG], [TAG.StripRowCounts, TAG.ImageLayer]],
  ['E1.2', [LONG], [TAG.TiffFxExtensions, TAG.MultiProfiles]],
  ['E1.5.4', [LONG], [TAG.SharedData]],
  ['E1.6.3', [LONG], [TAG.T88Options]],
];

export function checkHeader(file: TiffFile): Finding[] {
  return [
    ...demand(!file.isBig, '2.1.1', 'the file is BigTIFF'),
    ...demand(!file.loops, '2.1.1', 'the last IFD points back to an earlier one'),
  ];
}

/** The form of any IFD, whatever it holds. */
export function checkDirectory(file: TiffFile, { offset, entries }: Directory): Finding[] {
  const sorted = entries.every(({ tag }, i) => i === 0 || tag > entries[i - 1].tag);
  const outside = entries.find((entry) => entry.offset + entry.length > file.bytes.length);
  const mistyped = FIELD_TYPES.flatMap(([section, types, tags]) =>
    entries
      .filter(({ tag, type }) => tags.includes(tag) && !types.includes(type))
      .map(({ tag, type }) =>
        breach(section, `${tagName(tag)} is of type ${typeName(type)}; it must be ${types.map(typeName).join(' or ')}`),
      ),
  );
  return [
    ...demand(offset % 2 === 0, '2.1.1', 'the IFD does not begin on a word boundary'),
    ...demand(sorted, '2.1.1', 'the fields are not in ascending order of tag'),
    ...(outside ? [breach('2.1.1', `the value of ${tagName(outside.tag)} lies past the end of the file`)] : []),
    ...mistyped,
  ];
}

export function checkStripFields(fields: Directory): Finding[] {
  const even = Math.ceil((valueOf(fields, TAG.ImageLength) ?? 0) / (valueOf(fields, TAG.RowsPerStrip) ?? 1));
  const strips = fields.values(TAG.StripRowCounts).length || even;
  const counts = fields.values(TAG.StripByteCounts);
  const mayBeEmpty = hasFlag(fields, TAG.NewSubfileType, SUBFILE.mrc);
  return [
    ...demand(
      fields.values(TAG.StripOffsets).length === strips,
      '2.2.1',
      'StripOffsets must have a value for each strip',
    ),
    ...demand(
      counts.length === strips && (mayBeEmpty || !counts.includes(0)),
      '2.2.1',
      'StripByteCounts must give the length of each strip',
    ),
  ];
}

/** What every profile asks of a page. */
export function checkCommonFields(page: Directory, index: number, pageCount: number): Finding[] {
  const pageNumber = page.values(TAG.PageNumber);
  const [number, total] = pageNumber;
  const date = page.values(TAG.DateTime);
  const dateIsSound = date.length === 20 && /^\d{4}(:\d\d){2} \d\d(:\d\d){2}/.test(String.fromCharCode(...date));
  return [
    ...(pageNumber.length === 2
      ? [
          ...demand(number === index, '2.2.1', `PageNumber is ${number}; counting from 0, this is page ${index}`),
          ...demand(total === 0 || total === pageCount, '2.2.1', `PageNumber gives ${total} pages, not ${pageCount}`),
        ]
      : [breach('2.2.1', 'PageNumber must be given, with two values')]),
    ...checkStripFields(page),
    ...demand(date.length === 0 || dateIsSound, '2.2.3', 'DateTime is not of the form YYYY:MM:DD HH:MM:SS'),
  ];
}

export function checkMinimalHeader(file: TiffFile): Finding[] {
  return [
    ...demand(file.littleEndian, '3.5', 'the file must be little-endian'),
    ...demand(file.directories[0].offset === 8, '3.5', 'the first IFD must directly follow the header'),
  ];
}

/** Profile S fixes the order of a page's parts, so that a file can be read as it arrives. */
export function checkMinimalLayout(page: Directory, following: Directory | undefined): Finding[] {
  const offsets = page.values(TAG.StripOffsets);
  const start = offsets.at(0) ?? Infinity;
  const end = start + (valueOf(page, TAG.StripByteCounts) ?? 0);
  const resolutions = [TAG.XResolution, TAG.YResolution].flatMap((tag) => page.entry(tag) ?? []);
  const limit = following?.offset ?? Infinity;
  return [
    ...demand(offsets.length === 1, '3.5', 'the page must be a single strip'),
    ...demand(page.end <= start, '3.5', 'the IFD must precede its image data'),
    ...demand(
      resolutions.every(({ offset, length }) => [0, length].includes(offset - page.end) && offset + length <= start),
      '3.5',
      'the values of XResolution and YResolution must directly follow the IFD, before the image data',
    ),
    ...demand(
      end <= limit && page.entries.every(({ offset, length }) => offset + length <= limit),
      '3.5',
      'the IFD, its values and its image data must precede the next IFD',
    ),
  ];
}
