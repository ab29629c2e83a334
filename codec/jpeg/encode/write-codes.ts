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
  // Room for every byte to be stuffed.
  const out = new Uint8Array(2 * Math.ceil(bits / 8) + 4 * (restarts + 1));
  let written = 0;
  let pending = 0;
  let pendingBits = 0;
  for (let i = 0, restart = 0; i <= length; i++) {
    const token = i < length ? tokens[i] : RESTART;
    // Two fields a token: the code and then the value; or ones to fill the byte, and nothing.
    for (let field = 0; field < 2; field++) {
      let count: number;
      let value: number;
      if (token === RESTART) {
        count = -pendingBits & 7;
        value = (1 << count) - 1;
      } else {
        count = field === 0 ? lengths[token >> 16] : (token >> 16) & 15;
        value = field === 0 ? codes[token >> 16] : token & 0xffff;
      }
      pending = (pending << count) | value;
      for (pendingBits += count; pendingBits >= 8; pendingBits -= 8) {
        const byte = (pending >> (pendingBits - 8)) & 0xff;
        out[written] = byte;
        written += byte === 0xff ? 2 : 1;
      }
    }
    if (token === RESTART && i < length) {
      out[written++] = 0xff;
      out[written++] = MARKER.RST0 + (restart++ & 7);
    }
  }
  return out.subarray(0, written);
}
