/** V.17, the fastest that ordinary fax machines share. */
export const LINE_RATE = 14_400;

/** An error-correction frame adds a flag, address, control, type, number and two check bytes to each 256 (T.4 A.3). */
const FRAMING = (256 + 7) / 256;

/** The time that the page's data takes. Dialling and the exchanges round each page come on top. */
export function lineSeconds(bytes: number): number {
  return (bytes * 8 * FRAMING) / LINE_RATE;
}
