import { constants, deflateRawSync } from 'node:zlib';

const MEGABYTE = deflateRawSync(Buffer.alloc(2 ** 20), { finishFlush: constants.Z_FULL_FLUSH });
const LAST_BLOCK = Buffer.of(3, 0);

/** A raw deflate stream of about a thousandth of that size, made without holding the zeros. */
export const deflatedZeros = (megabytes: number) => Buffer.concat([...Array(megabytes).fill(MEGABYTE), LAST_BLOCK]);
