import { forEachCode, type HuffmanTable } from '../huffman.ts';
import { MARKER } from '../markers.ts';
import { RESTART, TABLE_COUNT, type SymbolList } from './symbols.ts';

/** A scan's coded data: Huffman codes with zeros stuffed after FF, and restart markers (T.81 F.1.2.3). */
export function writeCodes(list: SymbolList, tables: readonly HuffmanTable[]): Uint8Array {
  const { tokens, length, frequencies } = list;
  const codes = new Int32Array(TABLE_COUNT << 8);
  const lengths = new Uint8Array(TABLE_COUNT << 8);
  let bits = 0;
  let restarts = length;
  tables.forEach((table, number) =>
    forEachCode(table, (symbol, code, codeLength) => {
      const entry = (number << 8) | symbol;
      codes[entry] = code;
      lengths[entry] = codeLength;
      bits += frequencies[entry] * (codeLength + (symbol & 15));
      restarts -= frequencies[entry];
    }),
  );
  const plain = new Uint8Array(Math.ceil(bits / 8) + restarts + 5);
  const words = new DataView(plain.buffer);
  /** Where each restart interval ends. */
  const ends: number[] = [];
  let written = 0;
  let pending = 0;
  let pendingBits = 0;
  for (let i = 0; i <= length; i++) {
    const token = i < length ? tokens[i] : RESTART;
    // Two fields a token: the code and then the value; or ones to fill the byte, and nothing.
    const count = token === RESTART ? -pendingBits & 7 : lengths[token >> 16];
    pending = (pending << count) | (token === RESTART ? (1 << count) - 1 : codes[token >> 16]);
    pendingBits += count;
    // Whole words are stored, and the bytes that are not yet complete are stored again.
    words.setInt32(written, pending << (32 - pendingBits));
    written += pendingBits >> 3;
    pendingBits &= 7;
    if (token === RESTART) {
      ends.push(written);
      continue;
    }
    const category = (token >> 16) & 15;
    pending = (pending << category) | (token & 0xffff);
    pendingBits += category;
    words.setInt32(written, pending << (32 - pendingBits));
    written += pendingBits >> 3;
    pendingBits &= 7;
  }
  return stuff(plain, ends);
}

function stuff(plain: Uint8Array, ends: readonly number[]): Uint8Array {
  const out = new Uint8Array(2 * (plain.length + ends.length));
  let written = 0;
  for (let interval = 0, at = 0; interval < ends.length; interval++) {
    for (const end = ends[interval]; at < end; at++) {
      out[written] = plain[at];
      written += 1 + ((plain[at] + 1) >> 8);
    }
    out[written++] = 0xff;
    out[written++] = MARKER.RST0 + (interval & 7);
  }
  // The last interval has no marker.
  return out.subarray(0, written - 2);
}
