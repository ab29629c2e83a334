import { reverseBitOrder } from '../../../codec/bytes/bytes.ts';
import { bytesOf } from '../t4/support.ts';

const HEADER = [...Buffer.from('Sfff'), 1, 0, 0, 0, 0, 0, 20, 0, ...new Array(8).fill(0)];
const pageHeader = (fine: number) => [254, 16, fine, 0, 0, 0, 8, 0, ...new Array(10).fill(0)];
const codes = (bits: string) => [...reverseBitOrder(bytesOf(bits))];

/** Two pages, with each kind of record. */
export const SFF_FILE = Uint8Array.from(
  [
    HEADER,
    pageHeader(1),
    [2, ...codes('00110101 11 1110')],
    [255, 0], // a row that the card lost
    [218], // two white rows
    [255, 3, 254, 0, 7], // a note
    [0, 1, 0, ...codes('1110 11')], // the long form
    [1, ...codes('0111 11')], // too short
    pageHeader(0),
    [1, ...codes('1011 011')],
    [254, 0],
  ].flat(),
);
