import type { Resolution, Size } from '../raster/raster.ts';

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

/** Pixels across A4, B4 and A3 at each horizontal resolution (T.4 2). */
export const WIDTHS_AT: Readonly<Record<200 | 300 | 400, readonly number[]>> = {
  200: [1728, 2048, 2432],
  300: [2592, 3072, 3648],
  400: [3456, 4096, 4864],
};

/** Narrowest first. */
export const FAX_WIDTHS: readonly number[] = Object.values(WIDTHS_AT)
  .flat()
  .sort((a, b) => a - b);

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

/** The likeliest resolution of a page whose file states none, judged by its shape. */
export function guessResolution({ width, height }: Size): Resolution {
  if (WIDTHS_AT[300].includes(width)) return { x: 300, y: 300 };
  if (WIDTHS_AT[400].includes(width)) return { x: 408, y: 391 };
  if (!WIDTHS_AT[200].includes(width)) return { x: 200, y: 200 };
  // A Legal page is 0.8 of its width tall at standard resolution, and 1.6 at fine.
  return { x: 204, y: height < 0.85 * width ? 98 : height < 2 * width ? 196 : 391 };
}
