import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ByteWriter } from '../../../codec/bytes/writer.ts';
import { QmDecoder } from '../../../codec/jbig/qm-decoder.ts';
import { QmEncoder } from '../../../codec/jbig/qm-encoder.ts';
import { createContexts } from '../../../codec/jbig/qm-table.ts';
import { seededRandom } from '../../support/pictures.ts';
import { hex } from './support.ts';

const bitsOf = (text: string) => [...hex(text)].flatMap((byte) => [7, 6, 5, 4, 3, 2, 1, 0].map((i) => (byte >> i) & 1));

function encode(bits: number[], contextNumbers: number[]) {
  const [coder, contexts, output] = [new QmEncoder(), createContexts(2), new ByteWriter()];
  bits.forEach((bit, i) => coder.encode(contexts, contextNumbers[i], bit));
  coder.flush(output);
  return output.finish();
}

function decode(data: Uint8Array, contextNumbers: number[]) {
  const [coder, contexts] = [new QmDecoder(data, 0, data.length), createContexts(2)];
  return contextNumbers.map((context) => coder.decode(contexts, context));
}

describe('the test sequence of T.82 7.1', () => {
  const PIX = bitsOf('05e0 0000 8b00 01c4 1700 0034 7fff 1a3f 951b 05d8 1d17 e770 0000 0000 0656 0e6a');
  const CX = bitsOf('0fe0 0000 0f00 00f0 ff00' + '0000'.repeat(11));
  const PSCD = hex('6989 995c 32ea faa0 d5ff 0052 7fff 00ff 00ff 00c0 0000 003f ff00 2d20 8291');

  it('is coded to the bytes given', () => expect(encode(PIX, CX)).toEqual(PSCD));
  it('is decoded from them', () => expect(decode(PSCD, CX)).toEqual(PIX));
});

it('decodes what it coded, however skewed the decisions', () => {
  fc.assert(
    fc.property(fc.nat(), fc.nat(20_000), fc.constantFrom(0, 0.001, 0.1, 0.5, 1), (seed, length, chance) => {
      const random = seededRandom(seed);
      const contexts = Array.from({ length }, () => (random() < 0.5 ? 1 : 0));
      const bits = contexts.map((context) => (random() < chance ? 1 - context : context));
      expect(decode(encode(bits, contexts), contexts).join('')).toBe(bits.join(''));
    }),
  );
});
