export type Modulation = 'V.17' | 'V.29' | 'V.27 ter';

export interface Rate {
  readonly modulation: Modulation;
  readonly bitRate: number;
  /** Bits 11 to 14 of a DCS or CTC. */
  readonly code: string;
}

/** In the order of falling back. */
export const RATES: readonly Rate[] = [
  { modulation: 'V.17', bitRate: 14400, code: '0001' },
  { modulation: 'V.17', bitRate: 12000, code: '0101' },
  { modulation: 'V.17', bitRate: 9600, code: '1001' },
  { modulation: 'V.29', bitRate: 9600, code: '1000' },
  { modulation: 'V.17', bitRate: 7200, code: '1101' },
  { modulation: 'V.29', bitRate: 7200, code: '1100' },
  { modulation: 'V.27 ter', bitRate: 4800, code: '0100' },
  { modulation: 'V.27 ter', bitRate: 2400, code: '0000' },
];

export const rateName = ({ modulation, bitRate }: Rate): string => `${modulation} at ${bitRate} bit/s`;

export const bytesIn = (ms: number, { bitRate }: Rate): number => Math.ceil((ms * bitRate) / 8000);

export const timeFor = (bytes: number, { bitRate }: Rate): number => (bytes * 8000) / bitRate;

/** The slowest rate is always left, since every machine has it. */
export const ratesUpTo = (rates: readonly Rate[], highest = Infinity): Rate[] =>
  rates.filter(({ bitRate }) => bitRate <= Math.max(highest, 2400));
