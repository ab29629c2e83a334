import type { Quality } from '../formats/options.ts';

/** How much error each quality accepts to save bytes. */
export interface Prices {
  /** For one bit of the mask: how far past its threshold, in levels of 255, a pixel may be given the other value. */
  readonly maskBit: number;
  /** For one more ink: squared CIELAB error, summed over pixels at 200 dpi. */
  readonly ink: number;
  /** The JPEG step of a picture at 100 dpi. The price of a picture's bit goes with its square. */
  readonly step: number;
  /** For one bit of anti-aliasing: the squared error, in levels, that it must save. Without it, edges are hard. */
  readonly edgeBit?: number;
}

export const PRICES: Readonly<Record<Quality, Prices>> = {
  draft: { maskBit: 12, ink: 1_500_000, step: 70 },
  standard: { maskBit: 6, ink: 400_000, step: 30 },
  high: { maskBit: 2, ink: 120_000, step: 18, edgeBit: 500 },
};
