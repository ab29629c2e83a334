/** The bits of DIS and DCS (T.30 Table 2) that Huefax reads or writes. */
export const BIT = {
  prefersSmallFrames: 7,
  receives: 10,
  fine: 15,
  mr: 16,
  ecm: 27,
  smallFrames: 28,
  mmr: 31,
  t43: 36,
  planeInterleave: 37,
  superfine: 41,
  dpi300: 42,
  dpi400: 43,
  inch: 44,
  metric: 45,
  scanTimeHalvesAgain: 46,
  jpeg: 68,
  fullColour: 69,
  twelveBits: 71,
  noSubsampling: 73,
  customIlluminant: 74,
  customGamut: 75,
  letter: 76,
  legal: 77,
  t85: 78,
  t85AnyStripe: 79,
  tallStripes: 95,
  colour300Or400: 97,
  colour100: 98,
  dpi600: 105,
  dpi1200: 106,
  dpi300x600: 107,
  dpi400x800: 108,
  dpi600x1200: 109,
  colour600: 110,
  colour1200: 111,
  t45: 116,
  sycc: 127,
} as const;

/** Values of several bits: the first and the last. */
export const FIELD = {
  rate: [11, 14],
  width: [17, 18],
  length: [19, 20],
  scanTime: [21, 23],
  t44Mode: [92, 94],
  t89Profile: [124, 126],
} as const;

export type BitName = keyof typeof BIT;
export type FieldName = keyof typeof FIELD;

// A field's codes are written lowest-numbered bit first, as the table prints them.

/** By paper: 215, 255 and 303 mm. */
export const WIDTH_CODES: readonly string[] = ['00', '10', '01'];
export const PAPER_WIDTHS: readonly number[] = [215, 255, 303];

export const LENGTH_CODES: ReadonlyMap<string, number> = new Map([
  ['00', 297],
  ['10', 364],
  ['01', Infinity],
]);

/** Milliseconds a line. A DIS may add that half as long will do at fine resolution. */
export const SCAN_TIME_CODES: ReadonlyMap<string, { readonly ms: number; readonly halves: boolean }> = new Map([
  ['111', { ms: 0, halves: false }],
  ['100', { ms: 5, halves: false }],
  ['010', { ms: 10, halves: false }],
  ['000', { ms: 20, halves: false }],
  ['001', { ms: 40, halves: false }],
  ['011', { ms: 10, halves: true }],
  ['110', { ms: 20, halves: true }],
  ['101', { ms: 40, halves: true }],
]);

/** By mode, from none to 4. */
export const T44_MODE_CODES: readonly string[] = ['000', '100', '010', '110', '001'];

const BASIC_BYTES = 3;
const MOST_BYTES = 16;
const EXTEND = 0x80;

/** The information field of a DIS, DCS or CTC. */
export class Bits {
  private readonly bytes = new Uint8Array(MOST_BYTES);

  /** Takes only the bytes that an extend bit announces. */
  static read(fif: Uint8Array): Bits {
    const bits = new Bits();
    for (let i = 0; i < Math.min(fif.length, MOST_BYTES); i++) {
      bits.bytes[i] = i < BASIC_BYTES - 1 ? fif[i] : fif[i] & ~EXTEND;
      if (i >= BASIC_BYTES - 1 && !(fif[i] & EXTEND)) break;
    }
    return bits;
  }

  has(name: BitName): boolean {
    return this.at(BIT[name]) === 1;
  }

  set(...names: readonly BitName[]): this {
    for (const name of names) this.raise(BIT[name]);
    return this;
  }

  field(name: FieldName): string {
    const [first, last] = FIELD[name];
    return Array.from({ length: last - first + 1 }, (_, i) => this.at(first + i)).join('');
  }

  setField(name: FieldName, code: string): this {
    for (let i = 0; i < code.length; i++) if (code[i] === '1') this.raise(FIELD[name][0] + i);
    return this;
  }

  /** As short as it can be. */
  write(): Uint8Array {
    let length = MOST_BYTES;
    while (length > BASIC_BYTES && this.bytes[length - 1] === 0) length--;
    return this.bytes
      .slice(0, length)
      .map((byte, i) => (i >= BASIC_BYTES - 1 && i < length - 1 ? byte | EXTEND : byte));
  }

  private at(bit: number): number {
    return (this.bytes[(bit - 1) >> 3] >> ((bit - 1) & 7)) & 1;
  }

  private raise(bit: number): void {
    this.bytes[(bit - 1) >> 3] |= 1 << ((bit - 1) & 7);
  }
}
