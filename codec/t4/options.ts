import type { Resolution } from '../raster/raster.ts';

export type T4Coding = 'mh' | 'mr' | 'mmr';

/** Which end of a byte holds the first bit. The telephone line and TIFF's FillOrder 2 are `lsb`. */
export type BitOrder = 'msb' | 'lsb';

/** What the encoder and the decoder must agree on. */
export interface T4Layout {
  readonly coding: T4Coding;
  /** The default is `msb`. */
  readonly bitOrder?: BitOrder;
  /** Whether an EOL precedes each row of MH or MR. By default the encoder writes them and the decoder looks. */
  readonly eols?: boolean;
  /** Starts each row on a multiple of this many bits, in MMR or without EOLs (TIFF compressions 2 and 32771, PDF). */
  readonly rowAlignment?: 8 | 16;
}

export const FAX_WIDTHS: readonly number[] = [1728, 2048, 2432, 2592, 3072, 3456, 3648, 4096, 4864];

/** The most rows that MR may code from one 1-D row at this resolution (T.4 4.2.1.1). */
export function kForResolution({ y }: Resolution): number {
  // Each step is reached a little early, since 196 counts as 200 and 391 as 400.
  const steps = [
    [1150, 24],
    [770, 16],
    [580, 12],
    [385, 8],
    [290, 6],
    [190, 4],
  ];
  return steps.find(([from]) => y >= from)?.[1] ?? 2;
}
