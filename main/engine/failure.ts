import { HuefaxError } from '../../codec/errors.ts';
import { asDiskError } from '../files/io-error.ts';

export function asHuefaxError(error: unknown): HuefaxError {
  if (error instanceof HuefaxError) return error;
  const cause = error instanceof Error ? error.message : String(error);
  if (error instanceof RangeError && /allocation failed|typed array length/i.test(cause)) {
    return new HuefaxError('limit', 'there is not enough memory for this page; try a lower resolution');
  }
  return asDiskError(error) ?? new HuefaxError('internal', `Huefax met a fault of its own: ${cause}`);
}

/** For work that nobody can ask for again, as in a call or a scan. A worker that died has been replaced by then. */
export function withSecondTry<Result>(work: () => Promise<Result>): Promise<Result> {
  return work().catch((error: unknown) => {
    if (asHuefaxError(error).code !== 'internal') throw error;
    return work();
  });
}

/** Puts the name of the file, or of its page, in front of whatever goes wrong. */
export async function naming<Result>(subject: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    const { code, message } = asHuefaxError(error);
    throw new HuefaxError(code, `${subject}: ${message}`);
  }
}

export const cancellation = (): HuefaxError => new HuefaxError('cancelled', 'cancelled; nothing was changed');
