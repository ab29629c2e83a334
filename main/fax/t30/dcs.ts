import { Bits, LENGTH_CODES, SCAN_TIME_CODES, T44_MODE_CODES, WIDTH_CODES, type BitName } from './bits.ts';
import type { LineCoding, PageFormat } from './call.ts';
import { HIGHEST_T44_MODE, lengthIn, offeredCodings, paperIn, PLAIN_CODINGS, scanTimeIn } from './dis.ts';
import { t44ModeOf, TONE_CODINGS } from './dis.ts';
import { RATES, type Rate } from './rates.ts';
import { BILEVEL_RESOLUTIONS, isSameResolution, paperOf, TONE_RESOLUTIONS, widthOf } from './resolutions.ts';

/** What a sender selects, but for the rate. */
export interface Terms {
  readonly format: PageFormat;
  /** Of an ECM frame's data. Absent without ECM. */
  readonly frameBytes: 64 | 256 | undefined;
  /** Milliseconds a line. */
  readonly scanTime: number;
  /** Millimetres. */
  readonly length: number;
}

const CODING_BITS: Readonly<Record<LineCoding, readonly BitName[]>> = {
  mh: [],
  mr: ['mr'],
  mmr: ['mmr'],
  jbig: ['t85'],
  jpeg: ['jpeg'],
  t43: ['t43'],
  // With a mode of T.44, the coders of its layers.
  mrc: ['mmr', 'jpeg'],
};

const codeFor = <Value>(codes: ReadonlyMap<string, Value>, fits: (value: Value) => boolean): string =>
  [...codes].find(([, value]) => fits(value))?.[0] ?? '';

export function writeDcs({ format, frameBytes, scanTime, length }: Terms, rate: Rate): Bits {
  const { coding, colour, dpi, width } = format;
  const dcs = new Bits().set('receives', ...CODING_BITS[coding]).setField('rate', rate.code);
  dcs.setField('width', WIDTH_CODES[paperOf(width, dpi)]);
  dcs.setField(
    'length',
    codeFor(LENGTH_CODES, (mm) => mm >= length),
  );
  dcs.setField(
    'scanTime',
    codeFor(SCAN_TIME_CODES, ({ ms }) => ms >= scanTime),
  );
  if (frameBytes) dcs.set('ecm');
  if (frameBytes === 64) dcs.set('smallFrames');
  if (coding === 'mrc') dcs.setField('t44Mode', T44_MODE_CODES[1]);
  if (colour === 'colour') dcs.set('fullColour');
  for (const resolution of TONE_CODINGS.includes(coding) ? TONE_RESOLUTIONS : BILEVEL_RESOLUTIONS) {
    if (isSameResolution(resolution.dpi, dpi)) dcs.set('inch', ...resolution.bits);
    else if (isSameResolution(resolution.metric, dpi)) dcs.set(...resolution.bits);
  }
  return dcs;
}

/** Of a DCS or CTC. Absent for V.33 and the reserved codes. */
export const rateIn = (bits: Bits): Rate | undefined => RATES.find(({ code }) => code === bits.field('rate'));

export const writeCtc = (rate: Rate): Uint8Array => new Bits().setField('rate', rate.code).write().subarray(0, 2);

function codingIn(dcs: Bits): LineCoding {
  if (t44ModeOf(dcs) > 0) return 'mrc';
  if (dcs.has('t85AnyStripe') && !dcs.has('t43') && !dcs.has('jpeg')) return 'jbig';
  return (['t43', 'jpeg', 'jbig', 'mmr', 'mr'] as const).find((coding) => dcs.has(CODING_BITS[coding][0])) ?? 'mh';
}

export function readDcs(dcs: Bits): Terms {
  const coding = codingIn(dcs);
  const isTone = TONE_CODINGS.includes(coding);
  const resolutions = isTone ? TONE_RESOLUTIONS : BILEVEL_RESOLUTIONS;
  // Some senders select 300 dpi and more for colour without the colour bit that goes with it.
  const selected = resolutions.find(({ bits }) => bits.length === 0 || dcs.has(bits[0]));
  const dpi = (dcs.has('inch') ? undefined : selected?.metric) ?? selected?.dpi ?? { x: 200, y: 200 };
  const colour = !isTone ? 'bw' : dcs.has('fullColour') ? 'colour' : 'grey';
  return {
    format: { coding, colour, dpi, width: widthOf(paperIn(dcs), dpi) },
    frameBytes: !dcs.has('ecm') ? undefined : dcs.has('smallFrames') ? 64 : 256,
    scanTime: scanTimeIn(dcs, 0),
    length: lengthIn(dcs),
  };
}

/** What a DCS selects that `dis` did not offer, if anything. */
export function unofferedIn(dcs: Bits, dis: Bits): string | undefined {
  const { format, frameBytes } = readDcs(dcs);
  if (t44ModeOf(dcs) > HIGHEST_T44_MODE) return `T.44 mode ${t44ModeOf(dcs)}`;
  if (dcs.field('t89Profile') !== '000') return 'JBIG2';
  if (dcs.has('t45')) return 'T.45';
  if (dcs.has('sycc')) return 'sYCC JPEG';
  if (frameBytes && !dis.has('ecm')) return 'error correction';
  if (!offeredCodings(dis).includes(format.coding)) return CODING_NAMES[format.coding];
  if (!frameBytes && !PLAIN_CODINGS.includes(format.coding))
    return `${CODING_NAMES[format.coding]} without error correction`;
  if (format.colour !== 'bw' && format.dpi.x > 600) return `colour at ${format.dpi.x} dpi`;
  return undefined;
}

export const CODING_NAMES: Readonly<Record<LineCoding, string>> = {
  mh: 'MH',
  mr: 'MR',
  mmr: 'MMR',
  jbig: 'T.85',
  jpeg: 'JPEG',
  t43: 'T.43',
  mrc: 'T.44',
};
