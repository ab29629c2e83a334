import { Bits, LENGTH_CODES, SCAN_TIME_CODES, T44_MODE_CODES, WIDTH_CODES, type BitName } from './bits.ts';
import { LINE_CODINGS, type CallOptions, type LineCoding } from './call.ts';
import { RATES, type Rate } from './rates.ts';

// What a receiver offers.

/** All but these need ECM. */
export const PLAIN_CODINGS: readonly LineCoding[] = ['mh', 'mr'];
export const TONE_CODINGS: readonly LineCoding[] = ['jpeg', 't43', 'mrc'];

/** Mode 4 is left out: its layout is not known to us. */
export const HIGHEST_T44_MODE = 3;

const FINER: readonly BitName[] = ['fine', 'superfine', 'dpi300', 'dpi400', 'dpi600', 'dpi1200'];
const OBLONG: readonly BitName[] = ['dpi300x600', 'dpi400x800', 'dpi600x1200'];
const TONE_OPTIONS: readonly BitName[] = [
  'fullColour',
  'twelveBits',
  'noSubsampling',
  'customIlluminant',
  'customGamut',
];
// Colour at 1200 dpi is left out: such a page takes gigabytes to show.
const TONE_SIZES: readonly BitName[] = ['letter', 'legal', 'colour100', 'colour300Or400', 'colour600'];

/** The codings that these options allow. MH is always among them, as T.4 demands. */
export function ownCodings({ codings = LINE_CODINGS, ecm = true }: Pick<CallOptions, 'codings' | 'ecm'>): LineCoding[] {
  return LINE_CODINGS.filter((coding) => coding === 'mh' || (codings.includes(coding) && (ecm || coding === 'mr')));
}

/** A DIS names whole modulations. A rate among them that this end lacks is turned down in training. */
function rateCode(rates: readonly Rate[]): string {
  const has = (modulation: string, from: number): boolean =>
    rates.some((rate) => rate.modulation === modulation && rate.bitRate >= from);
  if (!has('V.29', 7200)) return has('V.27 ter', 4800) ? '0100' : '0000';
  if (!has('V.27 ter', 2400)) return '1000';
  return has('V.17', 12000) ? '1101' : '1100';
}

export function ownDis(rates: readonly Rate[], options: Pick<CallOptions, 'codings' | 'ecm'>): Bits {
  const codings = ownCodings(options);
  const dis = new Bits().set('receives', 'inch', 'metric', ...FINER, ...OBLONG);
  dis.setField('rate', rateCode(rates)).setField('width', '01').setField('length', '01').setField('scanTime', '111');
  if (options.ecm ?? true) dis.set('ecm');
  if (codings.includes('mr')) dis.set('mr');
  if (codings.includes('mmr')) dis.set('mmr');
  if (codings.includes('jbig')) dis.set('t85', 't85AnyStripe');
  // T.43 and T.44 can be offered only on top of JPEG (RFC 2880 3.6), and T.44 needs a coder for its masks.
  if (codings.some((coding) => TONE_CODINGS.includes(coding))) dis.set('jpeg', ...TONE_OPTIONS, ...TONE_SIZES);
  if (codings.includes('t43')) dis.set('t43', 'planeInterleave');
  if (codings.includes('mrc')) dis.set('mmr', 'tallStripes').setField('t44Mode', T44_MODE_CODES[HIGHEST_T44_MODE]);
  return dis;
}

export function offeredRates(dis: Bits): Rate[] {
  const [v29, v27, , v17] = Array.from(dis.field('rate'), (bit) => bit === '1');
  return RATES.filter(({ modulation, bitRate }) => {
    if (modulation === 'V.17') return v17 && v29 && v27;
    if (modulation === 'V.29') return v29;
    return v27 || (!v29 && bitRate === 2400);
  });
}

/** Codes above 4 are later modes, which include the earlier. */
export const t44ModeOf = (bits: Bits): number => parseInt(Array.from(bits.field('t44Mode')).reverse().join(''), 2);

export function offeredCodings(dis: Bits): LineCoding[] {
  const offered: Record<LineCoding, boolean> = {
    mh: true,
    mr: dis.has('mr'),
    mmr: dis.has('mmr'),
    jbig: dis.has('t85'),
    jpeg: dis.has('jpeg'),
    t43: dis.has('t43'),
    mrc: t44ModeOf(dis) > 0,
  };
  return LINE_CODINGS.filter((coding) => offered[coding] && (dis.has('ecm') || PLAIN_CODINGS.includes(coding)));
}

/** The invalid code 11 is to be read as the widest (Table 2, note 6). */
export function paperIn(bits: Bits): number {
  const paper = WIDTH_CODES.indexOf(bits.field('width'));
  return paper < 0 ? WIDTH_CODES.length - 1 : paper;
}

/** In millimetres. */
export const lengthIn = (bits: Bits): number => LENGTH_CODES.get(bits.field('length')) ?? 297;

/** The least that a line may last, in milliseconds, at so many lines an inch. */
export function scanTimeIn(bits: Bits, linesAnInch: number): number {
  const { ms = 0, halves = false } = SCAN_TIME_CODES.get(bits.field('scanTime')) ?? {};
  const atFine = halves && linesAnInch > 150 ? ms / 2 : ms;
  const atSuperfine = bits.has('scanTimeHalvesAgain') && linesAnInch > 350 ? atFine / 2 : atFine;
  // A DCS has no code between 0 and 5.
  return atSuperfine === 0 ? 0 : Math.max(5, atSuperfine);
}
