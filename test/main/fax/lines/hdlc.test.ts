import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeHdlc, encodeHdlc, frameCheck } from '../../../../main/fax/lines/class1/hdlc.ts';

const byte = fc.oneof(fc.constantFrom(0xff, 0x7e, 0x00), fc.nat(255));
const frames = fc.array(
  fc.array(byte, { minLength: 1, maxLength: 258, size: 'max' }).map((bytes) => Uint8Array.from(bytes)),
  { minLength: 1, maxLength: 5 },
);

const toBits = (bytes: Uint8Array) =>
  [...bytes].map((each) => [...each.toString(2).padStart(8, '0')].reverse().join('')).join('');
const fromBits = (bits: string) =>
  Uint8Array.from(bits.match(/.{8}/g) ?? [], (each) => parseInt([...each].reverse().join(''), 2));

test("the frame check is CRC-16/X.25's", () => {
  expect(frameCheck(Buffer.from('123456789'))).toBe(0x906e);
});

test('a frame goes between flags, lowest bit first, with a zero after five ones', () => {
  const start = ['01111110', '11111', '0', '111', '11', '0', '000000', '01100001'];
  expect(toBits(encodeHdlc([Uint8Array.of(0x86)], 1)).startsWith(start.join(''))).toBe(true);
});

test('frames are found at any bit offset, and with flags shared', () => {
  fc.assert(
    fc.property(frames, fc.nat(7), (sent, offset) => {
      const bits = toBits(encodeHdlc(sent, 2));
      expect(decodeHdlc(fromBits('1'.repeat(offset) + bits))).toEqual(sent);
      expect(decodeHdlc(fromBits(`${bits.replace(/(01111110)+/g, '01111110')}0000000`))).toEqual(sent);
    }),
  );
});

test('a wrong bit costs at most one frame, and changes none', () => {
  fc.assert(
    fc.property(frames, fc.nat(), (sent, position) => {
      const stream = encodeHdlc(sent, 2);
      stream[(position >> 3) % stream.length] ^= 1 << (position & 7);
      const heard = decodeHdlc(stream);
      expect(heard.length).toBeGreaterThanOrEqual(sent.length - 1);
      expect(sent).toEqual(expect.arrayContaining(heard));
    }),
  );
});

test('a frame without end is dropped', () => {
  const stream = Buffer.concat([Buffer.from([0x7e]), Buffer.alloc(5000, 0x55), encodeHdlc([Uint8Array.of(6)], 1)]);
  expect(decodeHdlc(stream)).toEqual([Uint8Array.of(6)]);
});
