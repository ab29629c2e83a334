import {
  GAMUT_ENTRY,
  GAMUT_LENGTH,
  ILLUMINANT_ENTRY,
  ILLUMINANT_LENGTH,
  type FaxGroup,
} from '../colour/fax-entries.ts';
import type { Finding } from '../formats/finding.ts';
import { checkFaxHeader, checkNothingFollows, checkSegments } from '../jbig/check.ts';
import { BASIC_STRIPE_HEIGHT, ORDER, readJbigHeader, type JbigHeader } from '../jbig/header.ts';
import { collectFindings } from '../formats/rule.ts';
import { WIDTHS_AT } from '../t4/options.ts';
import { decodeT43Raster } from './decode.ts';
import {
  END_ENTRY,
  entryName,
  inFileOrder,
  LONG_ENTRY_MARKER,
  MAIN_ENTRY,
  PALETTE_ENTRY,
  readEntries,
  SHORT_ENTRY_MARKER,
  type Entry,
} from './entries.ts';
import {
  GAMUT_CLAUSE,
  ILLUMINANT_CLAUSE,
  MAIN_CLAUSE,
  MAIN_ENTRY_LENGTH,
  readT43Header,
  T43_VERSION,
  TABLE_7,
  type T43Header,
} from './header.ts';
import { jbigStartOf, readT43Layout } from './layout.ts';
import { colourCountOf, PALETTE_CLAUSE, paletteTableLength, type PaletteTable } from './palette-table.ts';

const T43_RESOLUTIONS = [200, 300, 400];
const END_CLAUSE = 'T.43 7.2.2.3';

/** T.4's widths. Those of T.563, for Group 4, are taken to be the same, and in proportion at other resolutions. */
const WIDTHS: Readonly<Partial<Record<number, readonly number[]>>> = {
  ...WIDTHS_AT,
  100: WIDTHS_AT[200].map((width) => width / 2),
  600: WIDTHS_AT[300].map((width) => width * 2),
  1200: WIDTHS_AT[300].map((width) => width * 4),
};

const listed = (values: readonly number[]): string => values.join(', ').replace(/, (?=\d+$)/, ' or ');

interface EntryRule {
  readonly clause: string;
  readonly marker: number;
  /** After the identifier. */
  readonly length: number | undefined;
}

function entryRules({ palette }: T43Header): ReadonlyMap<number, EntryRule> {
  const marker = SHORT_ENTRY_MARKER;
  const tableLength = palette && paletteTableLength(palette);
  return new Map<number, EntryRule>([
    [MAIN_ENTRY, { clause: MAIN_CLAUSE, marker, length: MAIN_ENTRY_LENGTH }],
    [GAMUT_ENTRY, { clause: GAMUT_CLAUSE, marker, length: GAMUT_LENGTH }],
    [ILLUMINANT_ENTRY, { clause: ILLUMINANT_CLAUSE, marker, length: ILLUMINANT_LENGTH }],
    [PALETTE_ENTRY, { clause: PALETTE_CLAUSE, marker: LONG_ENTRY_MARKER, length: tableLength }],
    [END_ENTRY, { clause: END_CLAUSE, marker, length: 0 }],
  ]);
}

function* checkEntry(entry: Entry, group: FaxGroup, rule: EntryRule | undefined): Generator<Finding> {
  const name = `the ${entryName(entry)} ${entry.identifier ? 'entry ' : ''}at byte ${entry.offset}`;
  if (entry.identifier?.group !== group) {
    yield { clause: 'T.43 7.2.2.1', message: `${name} lacks the identifier G${group}FAX` };
  } else if (!rule) yield { clause: 'T.43 7.2.2.4', message: `${name} has a reserved number` };
  if (!rule) return;
  const { clause, marker, length } = rule;
  if (entry.marker !== marker) {
    yield { clause, message: `${name} must have the marker ${marker.toString(16).toUpperCase()}` };
  }
  if (length !== undefined && entry.end - entry.dataOffset !== length) {
    yield { clause, message: `${name} holds ${entry.end - entry.dataOffset} bytes of data, not ${length}` };
  }
}

function* checkEntries(entries: readonly Entry[], header: T43Header): Generator<Finding> {
  if (entries[0].identifier?.number !== MAIN_ENTRY) {
    yield { clause: MAIN_CLAUSE, message: `G${header.group}FAX0 does not directly follow the magic number` };
  }
  const rules = entryRules(header);
  const seen = new Set<EntryRule | undefined>();
  for (const entry of entries) {
    const rule = entry.identifier && rules.get(entry.identifier.number);
    if (rule && seen.has(rule)) {
      yield { clause: 'T.43 7.2.1', message: `${entryName(entry)} comes again at byte ${entry.offset}` };
    } else yield* checkEntry(entry, header.group, rule);
    seen.add(rule);
  }
  if (!header.palette && seen.has(rules.get(PALETTE_ENTRY))) {
    yield { clause: PALETTE_CLAUSE, message: 'there is a palette entry, but the image type has no palette' };
  }
}

function* checkMainEntry(
  data: Uint8Array,
  entries: readonly Entry[],
  { version, resolution, depths }: T43Header,
  resolutions: readonly number[],
): Generator<Finding> {
  const clause = MAIN_CLAUSE;
  if (version !== T43_VERSION) yield { clause, message: `the version is ${version}, not ${T43_VERSION}` };
  if (!resolutions.includes(resolution)) {
    yield { clause, message: `the resolution is ${resolution}, not ${listed(resolutions)}` };
  }
  const [{ dataOffset }] = entries.filter(({ identifier }) => identifier?.number === MAIN_ENTRY);
  const bitCounts = data.subarray(dataOffset + MAIN_ENTRY_LENGTH - 4, dataOffset + MAIN_ENTRY_LENGTH);
  if (bitCounts.subarray(depths.length).some((count) => count !== 0)) {
    yield { clause, message: `the bit counts are ${bitCounts.join('/')}, but the image type uses ${depths.length}` };
  }
}

function* checkPalette(table: PaletteTable, { imageType, depths: [planes] }: T43Header): Generator<Finding> {
  const clause = PALETTE_CLAUSE;
  const count = colourCountOf(table);
  if (imageType !== `palette${table.bits}`) {
    yield { clause, message: `the table has ${table.bits} bits a component, which is not what the image type says` };
  }
  if (count <= 2 ** (planes - 1) || count > 2 ** planes) {
    const range = `more than ${2 ** (planes - 1)} and at most ${2 ** planes}`;
    yield { clause, message: `the palette has ${count} entries; ${planes} bit planes call for ${range}` };
  }
  if (table.samples.some((sample) => sample >= 2 ** table.bits)) {
    yield { clause, message: `the table has a value that does not fit ${table.bits} bits` };
  }
}

function* checkJbigHeader(jbig: JbigHeader, { resolution }: T43Header, anyWidth: boolean): Generator<Finding> {
  const widths = WIDTHS[resolution];
  if (!anyWidth && widths && !widths.includes(jbig.width)) {
    yield { clause: TABLE_7, message: `XD is ${jbig.width}; at ${resolution} dpi it must be ${listed(widths)}` };
  }
  yield* checkFaxHeader(jbig, TABLE_7, ORDER.HITOLO | ORDER.SEQ);
  if (!(jbig.order & ORDER.ILEAVE)) yield { clause: TABLE_7, message: 'ILEAVE is 0, and must be set' };
  if (jbig.order & ORDER.SMID && jbig.stripeHeight !== BASIC_STRIPE_HEIGHT) {
    const message = `interleaved stripes have ${jbig.stripeHeight} lines; only ${BASIC_STRIPE_HEIGHT} is defined`;
    yield { clause: 'T.43 7.3.2.2', message };
  }
}

function* checkStream(data: Uint8Array, resolutions: readonly number[], anyWidth: boolean): Generator<Finding> {
  const entries = readEntries(data);
  const header = readT43Header(data, entries);
  yield* checkEntries(entries, header);
  yield* checkMainEntry(data, entries, header, resolutions);
  if (header.palette) yield* checkPalette(header.palette, header);
  const jbigHeader = readJbigHeader(data, jbigStartOf(entries));
  yield* checkJbigHeader(jbigHeader, header, anyWidth);
  if (jbigHeader.lastLayer > 0) return;
  const layout = readT43Layout(data);
  yield* checkSegments(layout.jbig);
  yield* checkNothingFollows(data, layout.end, 'T.43 7.1');
  // Only the pixels can show an index that the table lacks.
  if (header.palette && colourCountOf(header.palette) < 2 ** header.depths[0]) decodeT43Raster(layout);
}

/**
 * The rules that a T.43 stream breaks. Options that can be negotiated break none. A container that allows other
 * resolutions than T.43's own, as TIFF-FX and T.503 do, names them. `anyWidth` is for a layer, which may be
 * narrower than its page.
 */
export function checkT43(
  data: Uint8Array,
  resolutions: readonly number[] = T43_RESOLUTIONS,
  { anyWidth = false } = {},
): Finding[] {
  return collectFindings(checkStream(inFileOrder(data), resolutions, anyWidth));
}
