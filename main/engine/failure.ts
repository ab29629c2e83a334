import { HuefaxError } from '../../codec/errors.ts';

export function asHuefaxError(error: unknown): HuefaxError {
  if (error instanceof HuefaxError) return error;
  const cause = error instanceof Error ? error.message : String(error);
  if (error instanceof RangeError && /allocation failed|typed array length/i.test(cause)) {
    return new HuefaxError('limit', 'there is not enough memory for this page; try a lower resolution');
  }
  return new HuefaxError('internal', `Huefax met a fault of its own: ${cause}`);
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
