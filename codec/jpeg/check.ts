import { GAMUT_ENTRY, ILLUMINANT_ENTRY, type FaxGroup } from '../colour/fax-entries.ts';
import type { Finding } from '../formats/finding.ts';
import { decodePlanes } from './decode/decode.ts';
import { BASIC_ENTRY, ENTRY_RULES, entryName, FAX_VERSION, faxEntryOf, type FaxEntry } from './entries.ts';
import { readBasicEntry, readGamutEntry, readIlluminantEntry } from './entries.ts';
import { JpegFault } from './fault.ts';
import { isLossless, isProgressive, type Frame } from './frame.ts';
import { spareCodeSpace } from './huffman.ts';
import { MARKER } from './markers.ts';
import { statedBand, unitsInMcu, type Scan } from './scan.ts';
import type { Segment } from './segments.ts';
import { readJpegStream, type JpegStream } from './stream.ts';
import { subsamplingOf } from './subsampling.ts';

export interface FaxJpegCheckOptions {
  /** The stream is a TIFF strip, whose fields stand in for the APP1 entries. */
  readonly isStrip?: boolean;
  /** A stream of tables alone, such as TIFF's JPEGTables. */
  readonly tables?: Uint8Array;
}

type Findings = Generator<Finding, void>;

/** T.503 B.8.3 with Table B.5. Group 3 has no 240. */
const RESOLUTIONS: Readonly<Record<FaxGroup, readonly number[]>> = {
  3: [100, 200, 300, 400, 600, 1200],
  4: [100, 200, 240, 300, 400, 600, 1200],
};
const MOST_UNITS_IN_MCU = 10;

const broken = (clause: string, message: string): Finding => ({ clause, message });

/** What a reader refuses is a finding too, and ends that part of the check. */
function* catching(findings: Findings): Findings {
  try {
    yield* findings;
  } catch (error) {
    if (!(error instanceof JpegFault)) throw error;
    yield broken(error.clause, error.message);
  }
}

function* checkEntry(entry: FaxEntry, frame: Frame): Findings {
  const name = entryName(entry);
  const rule = ENTRY_RULES.at(entry.number);
  if (!rule) {
    yield broken('T.503 B.8.3.3', `the identifier ${name} is reserved`);
    return;
  }
  const { clause, length } = rule;
  if (entry.content.length > length) yield broken(clause, `${name} is too long`);
  if (entry.number === GAMUT_ENTRY) {
    readGamutEntry(entry, frame.components.length === 1);
  } else if (entry.number === ILLUMINANT_ENTRY) {
    if (!readIlluminantEntry(entry)) yield broken(clause, `${name} names no known illuminant`);
  } else {
    const { version, resolution } = readBasicEntry(entry);
    const allowed = RESOLUTIONS[entry.group];
    if (version !== FAX_VERSION) yield broken(clause, `the version is ${version}, not ${FAX_VERSION}`);
    if (!allowed.includes(resolution)) {
      yield broken(clause, `the resolution is ${resolution}, not one of ${allowed.join(', ')}`);
    }
  }
}

function* checkEntries({ segments, frame }: JpegStream, isStrip: boolean): Findings {
  const entries = segments.flatMap((segment) => faxEntryOf(segment) ?? []);
  const basic = entries.find(({ number }) => number === BASIC_ENTRY);
  if (!basic && !isStrip) yield broken('T.503 B.8.2', 'there is no APP1 entry G3FAX0 or G4FAX0');
  if (basic && basic.offset !== segments[1].offset) {
    yield broken('T.503 B.8.3', `${entryName(basic)} does not directly follow SOI`);
  }
  if (entries.some(({ group }) => group !== entries[0].group)) {
    yield broken('T.503 B.8.3', 'G3FAX and G4FAX entries are mixed');
  }
  if (segments.some((segment) => segment.marker === MARKER.APP1 && !faxEntryOf(segment))) {
    yield broken('T.503 B.8.2', 'an APP1 segment is not a fax entry');
  }
  for (const entry of entries) yield* catching(checkEntry(entry, frame));
}

function* checkFrame({ frame, scans }: JpegStream): Findings {
  const { precision, components, mode } = frame;
  if (precision !== 8 && precision !== 12) yield broken('T.503 B.4.2', `samples have ${precision} bits, not 8 or 12`);
  if (components.length !== 1 && components.length !== 3) {
    yield broken('T.503 B.8.5', `there are ${components.length} components, not 1 or 3`);
  } else if (components.some(({ id }, index) => id !== index)) {
    const numbers = components.map(({ id }) => id).join(', ');
    yield broken('T.503 B.8.5', `the components are numbered ${numbers}, not ${[...components.keys()].join(', ')}`);
  }
  if (components.length === 3 && !subsamplingOf(frame)) {
    const factors = components.map(({ h, v }) => `${h} x ${v}`).join(', ');
    yield broken('T.503 Table B.3', `the sampling factors ${factors} are not 4:1:1, 2:1:1 or 1:1:1`);
  }
  if (mode === 0 && scans.length > 1) {
    yield broken('T.503 B.8.5', `the components are in ${scans.length} scans, not interleaved in one`);
  }
}

function* checkScan(scan: Scan, segment: Segment, { mode, precision }: Frame): Findings {
  const { components } = scan;
  const tables = components.flatMap(({ dc, ac }) => [dc, ac]);
  if (tables.some(({ isImplied }) => isImplied)) yield broken('T.503 B.5.2.2', 'a Huffman table is not sent');
  if (tables.some(({ huffman }) => spareCodeSpace(huffman) === 0)) {
    yield broken('T.81 Annex C', 'a Huffman code is all ones');
  }
  if (precision === 8 && components.some(({ quantisation }) => quantisation?.bits === 16)) {
    yield broken('T.81 B.2.4.1', '8-bit samples have a 16-bit quantisation table');
  }
  if (mode === 0 && tables.some(({ slot }) => slot > 1)) {
    yield broken('T.81 B.2.3', 'a baseline scan uses a Huffman table other than 0 and 1');
  }
  if (unitsInMcu(scan) > MOST_UNITS_IN_MCU) {
    yield broken('T.81 B.2.3', `an MCU has ${unitsInMcu(scan)} data units; the most is ${MOST_UNITS_IN_MCU}`);
  }
  if (components.some(({ index }, place) => place > 0 && index < components[place - 1].index)) {
    yield broken('T.81 B.2.3', "a scan's components are not in the frame's order");
  }
  if (isProgressive(mode)) return;
  const { first, last, previousShift, shift } = statedBand(segment);
  if (previousShift !== 0 || (isLossless(mode) ? last !== 0 : first !== 0 || last !== 63 || shift !== 0)) {
    yield broken('T.81 B.2.3', `this mode cannot have Ss ${first}, Se ${last}, Ah ${previousShift} and Al ${shift}`);
  }
}

function* checkStream(data: Uint8Array, { isStrip = false, tables }: FaxJpegCheckOptions): Findings {
  const stream = readJpegStream(data, tables);
  const { frame, scans, segments } = stream;
  yield* checkEntries(stream, isStrip);
  yield* checkFrame(stream);
  const headers = segments.filter(({ marker }) => marker === MARKER.SOS);
  for (const [number, scan] of scans.entries()) yield* checkScan(scan, headers[number], frame);
  if (segments.some(({ marker }, i) => marker === MARKER.DNL && segments[i - 1].marker !== MARKER.SOS)) {
    yield broken('T.81 B.2.5', 'DNL does not directly follow the first scan');
  }
  decodePlanes(data, stream);
}

/**
 * Each rule of T.503 Annex B and T.81 that the stream breaks, once. Group 3 streams are held to the same clauses.
 * What merely needs negotiation, such as 12 bits or progressive coding, breaks no rule.
 */
export function checkFaxJpeg(data: Uint8Array, options: FaxJpegCheckOptions = {}): Finding[] {
  const findings = [...catching(checkStream(data, options))];
  return [...new Map(findings.map((finding) => [finding.message, finding])).values()];
}
