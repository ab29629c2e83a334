/** T.45 2.1.1. */
export interface T45Layout {
  /** NCOMP, from 1 to 255. */
  readonly components: number;
  /** COMPLEN. */
  readonly componentBytes: 1 | 2 | 4;
}

/** A list of colours or palette indices. What they mean is said elsewhere. */
export interface T45Values extends T45Layout {
  /** The components of each value in turn. */
  readonly values: ArrayLike<number>;
}

export const HEADER_BYTES = 6;
export const LONGEST_SHORT_RUN = 0xff;
export const LONGEST_RUN = 0xffff;

export function isComponentLength(bytes: number): bytes is 1 | 2 | 4 {
  return bytes === 1 || bytes === 2 || bytes === 4;
}

/** The method of ByteReader and ByteWriter for a component of each length. */
export const COMPONENT_FIELD = { 1: 'u8', 2: 'u16', 4: 'u32' } as const;
