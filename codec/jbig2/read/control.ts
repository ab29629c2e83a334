/** The segments that hold no picture (7.4.8 to 7.4.16, B.2) as plain data. */
import { COMPONENT_FIELD, isComponentLength } from '../../t45/model.ts';
import { linesOf, type CodeTable } from '../coding/code-tables.ts';
import { isOverfull } from '../coding/prefix-codes.ts';
import { JBIG2_LIMITS } from '../limits.ts';
import { COLOUR_SPACES, EXTENSION, OPERATORS, UNKNOWN } from '../model.ts';
import type { ColourPalette, Comment, PageInformation } from '../model.ts';
import { HuefaxError } from '../../errors.ts';
import { SpanBits } from './bits.ts';
import { bitOf, isSet, type FieldReader } from './fields.ts';
import { corrupt } from './names.ts';

export interface Extension {
  readonly type: number;
  /** The page cannot be decoded without it. */
  readonly isNecessary: boolean;
  readonly comment: Comment | undefined;
}

/** 7.4.8. */
export function readPageInformation(reader: FieldReader): PageInformation {
  const [width, height, x, y] = [reader.u32(), reader.u32(), reader.u32(), reader.u32()];
  const [flags, striping] = [reader.u8(), reader.u16()];
  const isStriped = isSet(striping, 15);
  if (height === UNKNOWN && !isStriped) reader.note('7.4.8.6', 'states no height, so the page must be striped');
  return {
    width,
    height: height === UNKNOWN ? undefined : height,
    pixelsPerMetre: { x, y },
    lossless: isSet(flags, 0),
    mayRefine: isSet(flags, 1),
    defaultPixel: bitOf(flags, 2),
    defaultOperator: OPERATORS[((flags >> 3) & 3) as 0 | 1 | 2 | 3],
    needsAuxiliaryBuffers: isSet(flags, 5),
    operatorOverridden: isSet(flags, 6),
    mayBeColoured: isSet(flags, 7),
    stripeSize: isStriped ? striping & 0x7fff : undefined,
  };
}

/** 7.4.12. */
export function readProfiles(reader: FieldReader): number[] {
  const ids: number[] = [];
  for (let left = reader.u32(); left > 0; left--) ids.push(reader.u32());
  return ids;
}

/** B.2. */
export function readCodeTable(reader: FieldReader): CodeTable {
  const [flags, low, high] = [reader.u8(), reader.s32(), reader.s32()];
  reader.mustBeZero(flags >> 7, 'B.2.1');
  const bits = new SpanBits(reader.rest());
  const prefix = (): number => bits.read(((flags >> 1) & 7) + 1);
  const lines: CodeTable['lines'][number][] = [];
  let reached = low;
  do {
    const line = { prefixLength: prefix(), rangeLength: bits.read(((flags >> 4) & 7) + 1) };
    if (line.rangeLength > 32) throw corrupt(`a line has a range of ${line.rangeLength} bits`, bits.offset);
    if (lines.push(line) > JBIG2_LIMITS.tableLines) {
      throw new HuefaxError('limit', `it has more lines than the limit of ${JBIG2_LIMITS.tableLines}`);
    }
    reached += 2 ** line.rangeLength;
  } while (reached < high);
  const [lowerPrefix, upperPrefix] = [prefix(), prefix()];
  const table = { low, high, lines, lowerPrefix, upperPrefix, oobPrefix: isSet(flags, 0) ? prefix() : undefined };
  if (isOverfull(linesOf(table).map(({ prefixLength }) => prefixLength))) {
    reader.note('B.3', 'has more codes than their lengths can tell apart');
  }
  return table;
}

/** 7.4.16. */
export function readPalette(reader: FieldReader): ColourPalette {
  const flags = reader.u8();
  reader.mustBeZero(flags >> 5, '7.4.16.1.1');
  const space = COLOUR_SPACES.at((flags >> 1) & 15);
  if (!space) throw corrupt(`colour space ${(flags >> 1) & 15} is reserved`, reader.position - 1);
  for (let last = flags; isSet(last, 0);) last = reader.u8();
  const [components, componentBytes, count] = [reader.u8(), reader.u8(), reader.u32()];
  if (components === 0 || !isComponentLength(componentBytes)) {
    throw corrupt(`a colour cannot be ${components} components of ${componentBytes} bytes`, reader.position - 6);
  }
  reader.position = reader.skip(count * components * componentBytes);
  const values = new Uint32Array(count * components).map(() => reader[COMPONENT_FIELD[componentBytes]]());
  return { space, components, componentBytes, values };
}

/** 7.4.15. A comment that is badly closed keeps the pairs that are whole. */
function readComment(reader: FieldReader, width: 1 | 2): Comment {
  let text = '';
  while (reader.remaining >= width) text += String.fromCharCode(reader[COMPONENT_FIELD[width]]());
  const strings = text.split('\0');
  const pairs: [string, string][] = [];
  for (let i = 0; i + 2 < strings.length && strings[i] !== ''; i += 2) pairs.push([strings[i], strings[i + 1]]);
  if (text !== [...pairs.flat(), '', ''].join('\0')) reader.note('7.4.15', 'is not a closed list of names and values');
  return pairs;
}

/** 7.4.14. */
export function readExtension(reader: FieldReader): Extension {
  const type = reader.u32();
  const isNecessary = isSet(type, 31);
  if (isNecessary && !isSet(type, 29)) reader.note('7.4.14', 'is marked as necessary, but not as reserved');
  const isComment = type === EXTENSION.comment || type === EXTENSION.wideComment;
  const comment = isComment ? readComment(reader, type === EXTENSION.comment ? 1 : 2) : undefined;
  reader.rest();
  return { type, isNecessary, comment };
}
