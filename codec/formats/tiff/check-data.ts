import { hasBytes, reverseBitOrder } from '../../bytes/bytes.ts';
import { HuefaxError } from '../../errors.ts';
import { checkT85 } from '../../jbig/check.ts';
import { readJbigLayout } from '../../jbig/layout.ts';
import { checkFaxJpeg } from '../../jpeg/check.ts';
import { readFaxJpegHeader } from '../../jpeg/fax.ts';
import { MODE_NAMES } from '../../jpeg/frame.ts';
import { createBitmap } from '../../raster/bitmap.ts';
import type { Size } from '../../raster/raster.ts';
import { BitReader } from '../../t4/bit-reader.ts';
import { decodeT4Into } from '../../t4/decode.ts';
import { checkT43 } from '../../t43/check.ts';
import { MAGIC_NUMBER } from '../../t43/entries.ts';
import { readT43Layout } from '../../t43/layout.ts';
import type { Finding } from '../finding.ts';
import type { Field } from './assemble.ts';
import { t4LayoutOf, t4OptionsFor } from './decode-bilevel.ts';
import type { Piece, TiffImage } from './image.ts';
import { isInLineOrder, jpegContextOf, jpegFields } from './jpeg-page.ts';
import type { ProfileName } from './profiles.ts';
import { breach, demand } from './rules.ts';
import { t43Fields } from './t43-page.ts';
import { COMPRESSION, DEFAULTS, FILL_ORDER, hasFlag, T4_OPTION, TAG, tagName, valueOf } from './tags.ts';

interface Strip {
  readonly image: TiffImage;
  readonly piece: Piece;
  /** High bit first, if FillOrder is to be believed. */
  readonly data: Uint8Array;
  readonly profile: ProfileName;
}

/** The value of CleanFaxData which admits that bad lines remain. */
const UNREPAIRED = 2;
/** Decode is rounded differently by different writers. */
const DECODE_TOLERANCE = 0.01;

/** RFC 3949 7.2.1 adds 100 to those of T.43. */
const PROFILE_L_RESOLUTIONS = [100, 200, 300, 400];

const STRIP_CHECKS: Readonly<Partial<Record<number, (strip: Strip) => Finding[]>>> = {
  [COMPRESSION.t4]: checkT4Strip,
  [COMPRESSION.t6]: checkT4Strip,
  [COMPRESSION.jpeg]: checkJpegStrip,
  [COMPRESSION.t85]: checkJbigStrip,
  [COMPRESSION.t43]: checkT43Strip,
};

/** The rules on what the strips hold. */
export function checkImageData(read: () => TiffImage, profile: ProfileName): Finding[] {
  return orUnreadable(() => {
    const image = read();
    const check = STRIP_CHECKS[image.compression];
    if (!check) return [];
    const reversed = valueOf(image.fields, TAG.FillOrder) === FILL_ORDER.lsb;
    return image.pieces().flatMap((piece) => {
      if (profile === 'M' && piece.length === 0) return [];
      const data = image.dataOf(piece);
      return check({ image, piece, profile, data: reversed ? reverseBitOrder(data) : data });
    });
  });
}

function orUnreadable(check: () => Finding[]): Finding[] {
  try {
    return check();
  } catch (error) {
    if (error instanceof HuefaxError) return [breach('2.1.2', error.message)];
    throw error;
  }
}

function checkT4Strip({ image, piece, data, profile }: Strip): Finding[] {
  const { fields } = image;
  const layout = { ...t4LayoutOf(fields), bitOrder: 'msb' } as const;
  const options = t4OptionsFor(image, piece, layout);
  const outcome = decodeT4Into(createBitmap(piece.width, piece.height), data, { ...options, runsOn: false });
  const { repairedLines, endOfBlock } = outcome;
  const uncompressed = demand(!outcome.usedUncompressed, '4.5.1', 'the data uses uncompressed mode');
  if (layout.coding === 'mmr') {
    if (repairedLines > 0) return [breach('2.1.2', 'the MMR data is damaged, or not of the size that the fields give')];
    return [...uncompressed, ...demand(endOfBlock, '4.5.6', 'a strip does not end in EOFB')];
  }

  const [eolRule, alignmentRule, rtcRule] = profile === 'S' ? ['3.4', '3.4', '3.4.1'] : ['4.5.4', '4.5.3', '4.5.5'];
  const saysAligned = hasFlag(fields, TAG.T4Options, T4_OPTION.alignedEols);
  const soundRows = piece.height - repairedLines;
  const eols = surveyEols(data, soundRows, layout.coding === 'mr');
  // A received page may keep its bad lines, so long as it does not deny them.
  const deniesDamage = (valueOf(fields, TAG.CleanFaxData) ?? UNREPAIRED) !== UNREPAIRED;
  return [
    ...uncompressed,
    ...demand(soundRows > 0, '2.1.2', 'not one line of a strip can be decoded'),
    ...demand(eols.leading && eols.count === soundRows, eolRule, 'an EOL must precede each line'),
    ...demand(
      !saysAligned || eols.aligned || repairedLines > 0,
      alignmentRule,
      'EOLs are not aligned as T4Options says',
    ),
    ...demand(!saysAligned || !endOfBlock, rtcRule, 'an RTC follows data whose EOLs are aligned'),
    ...demand(repairedLines === 0 || !deniesDamage, '4.3.3', 'there are bad lines, which CleanFaxData denies'),
  ];
}

/** Looks at the first `most` EOLs. In MR the byte boundary may fall on either side of the tag bit. */
function surveyEols(
  data: Uint8Array,
  most: number,
  tagged: boolean,
): { leading: boolean; count: number; aligned: boolean } {
  const bits = new BitReader(data);
  const leading = bits.atRowEnd();
  let count = 0;
  let aligned = true;
  bits.seekRowEnd(0);
  while (count < most && bits.takeEol()) {
    count++;
    aligned &&= bits.position % 8 === 0 || (tagged && bits.position % 8 === 7);
    bits.seekRowEnd(bits.position);
  }
  return { leading, count, aligned };
}

function checkSize({ width, height }: Size, piece: Piece): Finding[] {
  const message = `the data is ${width} x ${height} pixels, and the fields say ${piece.width} x ${piece.height}`;
  return demand(width === piece.width && height === piece.height, '2.2.1', message);
}

const WRONG_BIT_ORDER = 'the data is not in the bit order that FillOrder gives';

/** A stream too broken to be measured has already been reported by its own checker. */
function withStreamFindings(own: Finding[], further: () => Finding[]): Finding[] {
  const more = orUnreadable(further);
  return [...own, ...more.filter(({ clause }) => own.length === 0 || !clause.endsWith(' 2.1.2'))];
}

function checkJbigStrip({ piece, data, profile }: Strip): Finding[] {
  if (hasBytes(data, [0, 0, 0x80])) return [breach('5.2.1', WRONG_BIT_ORDER)];
  return withStreamFindings(checkT85(data, { anyWidth: profile === 'M' }), () =>
    checkSize(readJbigLayout(data).header, piece),
  );
}

function checkT43Strip({ image, piece, data, profile }: Strip): Finding[] {
  if (hasBytes(data, reverseBitOrder(Uint8Array.from(MAGIC_NUMBER)))) return [breach('7.2.1', WRONG_BIT_ORDER)];
  return withStreamFindings(checkT43(data, PROFILE_L_RESOLUTIONS, { anyWidth: profile === 'M' }), () => {
    const { header, jbig } = readT43Layout(data);
    return [...checkSize(jbig.header, piece), ...checkRepeated(t43Fields(header), image, '7.1.1', 'T.43')];
  });
}

function checkJpegStrip({ image, piece, data }: Strip): Finding[] {
  if (isInLineOrder(data)) return [breach('6.2.1', WRONG_BIT_ORDER)];
  if (!hasBytes(data, [0xff, 0xd8])) return [breach('6.2.1', 'a strip is not a JPEG stream')];
  const context = jpegContextOf(image);
  return withStreamFindings(checkFaxJpeg(data, { isStrip: true, tables: context.tables }), () => {
    const header = readFaxJpegHeader(data, context);
    return [
      ...checkSize(header, piece),
      ...demand(header.mode === 0, '6.2.1', `the JPEG data is ${MODE_NAMES[header.mode]}; it must be baseline`),
      ...checkRepeated(jpegFields(header), image, '6.2', 'JPEG'),
    ];
  });
}

/** Fields that repeat what the stream says must agree with it. */
function checkRepeated(implied: readonly Field[], { fields }: TiffImage, section: string, stream: string): Finding[] {
  const contradicted = implied.filter(({ tag, values }) => {
    const stated = fields.values(tag);
    if (stated.length === 0 && tag === TAG.ChromaSubSampling) return values.join() !== '2,2';
    if (stated.length === 0) return tag !== TAG.Decode && values.some((value) => value !== DEFAULTS[tag]);
    return values.some((value, i) => !(Math.abs(value - stated[i]) < DECODE_TOLERANCE));
  });
  return contradicted.map(({ tag }) => breach(section, `${tagName(tag)} contradicts the ${stream} header`));
}
