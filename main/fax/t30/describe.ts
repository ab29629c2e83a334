import { countOf } from '../../words.ts';
import { Bits, PAPER_WIDTHS, type BitName } from './bits.ts';
import type { PageFormat } from './call.ts';
import { CODING_NAMES, rateIn, readDcs } from './dcs.ts';
import { lengthIn, offeredCodings, offeredRates, paperIn, scanTimeIn, t44ModeOf } from './dis.ts';
import { readBlockEnd, readPps } from './ecm.ts';
import { readFrame, readIdentity, type Message } from './frames.ts';
import type { Frame } from './line.ts';
import { rateName } from './rates.ts';
import { BILEVEL_RESOLUTIONS } from './resolutions.ts';

// Frames in words, for the trace.

const MEANINGS: Readonly<Partial<Record<Message['name'], string>>> = {
  CFR: 'training succeeded',
  FTT: 'training failed',
  MPS: 'another page follows',
  EOM: 'another page follows, on new terms',
  EOP: 'that was the last page',
  MCF: 'confirmed',
  RTP: 'confirmed, but train again',
  RTN: 'page refused, train again',
  PIP: 'confirmed, and an operator is wanted',
  PIN: 'page refused, and an operator is wanted',
  PPR: 'send some frames again',
  CTR: 'go on correcting',
  ERR: 'the block is given up',
  RR: 'ready yet?',
  RNR: 'not ready',
  CRP: 'repeat the command',
  DCN: 'disconnect',
};

const OPTION_NAMES: readonly (readonly [BitName, string])[] = [
  ['fullColour', 'colour'],
  ['twelveBits', '12 bits'],
  ['prefersSmallFrames', '64-byte frames preferred'],
];

const MOST_BYTES_SHOWN = 40;

function hex(bytes: Uint8Array): string {
  const shown = Array.from(bytes.subarray(0, MOST_BYTES_SHOWN), (byte) => byte.toString(16).padStart(2, '0'));
  return `[${shown.join(' ')}${bytes.length > MOST_BYTES_SHOWN ? ' ...' : ''}]`;
}

/** Anything but printable ASCII is escaped, so that a far end cannot steer a terminal or forge a line. */
export const printable = (text: string): string =>
  text.replace(/[^ -~]/g, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);

/** What follows a whole number and a pause may be a calling card's PIN. */
export const withoutSecrets = (dialString: string): string => dialString.replace(/(\d{5}[^,W@]*[,W@]).+/i, '$1...');

/** Such as "0-3, 7". */
export function numberRanges(numbers: readonly number[]): string {
  const firsts = numbers.filter((number, i) => numbers[i - 1] !== number - 1);
  const lasts = numbers.filter((number, i) => numbers[i + 1] !== number + 1);
  return firsts.map((first, i) => (first === lasts[i] ? `${first}` : `${first}-${lasts[i]}`)).join(', ');
}

export const describeFormat = ({ coding, colour, dpi, width }: PageFormat): string =>
  `${CODING_NAMES[coding]}${colour === 'bw' ? '' : ` ${colour}`}, ${dpi.x} x ${dpi.y} dpi, ${width} pixels wide`;

const lengthName = (mm: number): string => (mm === Infinity ? 'any length' : `${mm} mm long`);

function describeDis(dis: Bits): string {
  const resolutions = BILEVEL_RESOLUTIONS.filter(({ bits }) => bits.every((bit) => dis.has(bit))).reverse();
  return [
    ...(dis.has('receives') ? [] : ['cannot receive']),
    ...new Set(offeredRates(dis).map(({ modulation }) => modulation)),
    dis.has('ecm') ? 'ECM' : 'no ECM',
    ...offeredCodings(dis).map(
      (coding) => CODING_NAMES[coding] + (coding === 'mrc' ? ` to mode ${t44ModeOf(dis)}` : ''),
    ),
    ...OPTION_NAMES.filter(([bit]) => dis.has(bit)).map(([, name]) => name),
    `${resolutions.map(({ dpi }) => `${dpi.x}x${dpi.y}`).join(' ')} dpi`,
    `${PAPER_WIDTHS[paperIn(dis)]} mm wide`,
    lengthName(lengthIn(dis)),
    `${scanTimeIn(dis, 0)} ms a line`,
  ].join(', ');
}

function describeRate(bits: Bits): string {
  const rate = rateIn(bits);
  return rate ? rateName(rate) : 'an unknown rate';
}

function describeDcs(dcs: Bits): string {
  const { format, frameBytes, scanTime, length } = readDcs(dcs);
  const mode = frameBytes ? `ECM in ${frameBytes}-byte frames` : `no ECM, ${scanTime} ms a line`;
  return [describeRate(dcs), mode, describeFormat(format), lengthName(length)].join(', ');
}

export function describeFrame(frame: Frame): string {
  const { name, fif } = readFrame(frame);
  switch (name) {
    case 'unknown':
      return `unknown frame ${hex(frame)}`;
    case 'CSI':
    case 'TSI':
    case 'CIG':
    case 'SUB':
      return `${name}: "${printable(readIdentity(fif))}"`;
    case 'PWD':
    case 'SID':
      return `${name}: a password, not shown`;
    case 'NSF':
    case 'NSS':
    case 'NSC':
      return `${name}: a maker's own facilities, not used ${hex(fif)}`;
    case 'DIS':
    case 'DTC':
      return `${name}: ${describeDis(Bits.read(fif))} ${hex(fif)}`;
    case 'DCS':
      return `DCS: ${describeDcs(Bits.read(fif))} ${hex(fif)}`;
    case 'CTC':
      return `CTC: go on correcting, with ${describeRate(Bits.read(fif))}`;
    case 'EOR':
      return `EOR-${readBlockEnd(fif) ?? hex(fif)}: giving up on the block`;
    case 'PPS': {
      const pps = readPps(fif);
      if (!pps) return `PPS ${hex(fif)}`;
      return `PPS-${pps.end}: page ${pps.page + 1}, block ${pps.block + 1}, ${countOf(pps.frames, 'frame')}`;
    }
    default:
      return MEANINGS[name] ? `${name}: ${MEANINGS[name]}` : name;
  }
}
