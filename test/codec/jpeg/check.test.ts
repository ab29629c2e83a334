import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkFaxJpeg } from '../../../codec/jpeg/check.ts';
import { encodeFaxJpeg } from '../../../codec/jpeg/fax.ts';
import { MARKER } from '../../../codec/jpeg/markers.ts';
import { needs, run } from '../../support/outside.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { afterSoi, busyPicture, bytesOfSegment, cjpeg, hex, joined, patched, replaceSegment } from './support.ts';
import { richterEncode, segmentIn } from './support.ts';

const { APP0, APP1, DHT, DNL, DQT, DRI, EOI, SOF0, SOS } = MARKER;
const picture = busyPicture(40, 24);
const good = encodeFaxJpeg(picture, { huffman: 'preferred', restartInterval: 2 });
const grey = encodeFaxJpeg(busyPicture(16, 8, 1), { huffman: 'preferred' });
const withDnl = encodeFaxJpeg(picture, { dnl: true });
const BASIC = bytesOfSegment(good, APP1);

const before = (data: Uint8Array, marker: number, bytes: string) =>
  replaceSegment(data, marker, joined(hex(bytes), bytesOfSegment(data, marker)));
const adding = (bytes: string) => before(good, DHT, bytes);
const wideSteps = [...segmentIn(grey, DQT).body.subarray(1)].flatMap((step) => [0, step]);
const huffman = (head: string, counts: string, symbols: string) =>
  `FFC4 00${(19 + symbols.length / 2).toString(16)} ${head} ${counts.padEnd(32, '0')} ${symbols}`;

function expectFinding(data: Uint8Array, clause: string, message: RegExp) {
  expect(checkFaxJpeg(data)).toContainEqual({ clause, message: expect.stringMatching(message) });
}

test.for([
  ['T.503 B.8.2', /no APP1 entry/, replaceSegment(good, APP1)],
  ['T.503 B.8.2', /not a fax entry/, adding('FFE1 0008 457869660000')],
  ['T.503 B.8.3', /directly follow SOI/, afterSoi(good, hex('FFFE 0002'))],
  ['T.503 B.8.3', /version is 1995/, patched(good, APP1, 6, '07CB')],
  ['T.503 B.8.3', /resolution is 240/, patched(good, APP1, 8, '00F0')],
  ['T.503 B.8.3', /G3FAX0 is too long/, replaceSegment(good, APP1, hex('FFE1 000D 473346415800 07CA 00C8 00'))],
  ['T.503 B.8.3', /G3FAX0 is too short/, replaceSegment(good, APP1, hex('FFE1 000A 473346415800 07CA'))],
  ['T.503 B.8.3', /mixed/, adding('FFE1 000C 473446415802 00443530')],
  ['T.503 B.8.3.1', /too short/, adding('FFE1 000C 473346415801 0000 0064')],
  ['T.503 B.8.3.1', /range below 1/, adding('FFE1 0014 473346415801 0000 0064 0080 0000 0060 00C8')],
  ['T.503 B.8.3.2', /no known illuminant/, adding('FFE1 000C 473346415802 00443535')],
  ['T.503 B.8.3.3', /G3FAX3 is reserved/, adding('FFE1 0008 473346415803')],
  ['T.503 B.5.2.2', /Huffman table is not sent/, replaceSegment(good, DHT)],
  ['T.503 B.8.5', /numbered 1, not 0/, patched(patched(grey, SOF0, 6, '01'), SOS, 1, '01')],
  ['T.503 Table B.3', /1 x 2, 1 x 1, 1 x 1/, patched(good, SOF0, 7, '12')],
  ['T.503 Table B.4', /hierarchical/, patched(good, SOF0, -3, 'C5')],
  ['T.81 B.1.1.2', /marker is missing/, adding('00')],
  ['T.81 B.1.1.4', /DHT segment is cut short/, good.subarray(0, 40)],
  ['T.81 B.1.1.4', /length of the COM/, adding('FFFE 0001')],
  ['T.81 B.2.1', /SOI/, good.subarray(2)],
  ['T.81 B.2.1', /before its EOI/, good.subarray(0, -2)],
  ['T.81 B.2.1', /SOS is out of place/, replaceSegment(good, SOF0)],
  ['T.81 B.2.1', /no frame/, hex('FFD8 FFD9')],
  ['T.81 B.2.1', /no scan codes component 0/, replaceSegment(good, SOS)],
  ['T.81 B.2.1', /repeated/, replaceSegment(good, EOI, joined(bytesOfSegment(good, SOS), hex('FFD9')))],
  ['T.81 B.2.2', /baseline JPEG cannot have 12-bit/, patched(good, SOF0, 0, '0C')],
  ['T.81 B.2.2', /no width/, patched(good, SOF0, 3, '0000')],
  ['T.81 B.2.2', /factors 5 x 1/, patched(good, SOF0, 7, '51')],
  ['T.81 B.2.2', /same identifier/, patched(good, SOF0, 9, '00')],
  ['T.81 B.2.2', /quantisation table 0 is not defined/, replaceSegment(good, DQT)],
  ['T.81 B.2.3', /component 7/, patched(good, SOS, 1, '07')],
  ['T.81 B.2.3', /component twice/, patched(good, SOS, 3, '00')],
  ['T.81 B.2.3', /frame's order/, patched(good, SOS, 3, '0211 0111')],
  ['T.81 B.2.3', /table 2, which is not defined/, patched(good, SOS, 2, '20')],
  ['T.81 B.2.3', /other than 0 and 1/, patched(patched(grey, DHT, 0, '02'), SOS, 2, '20')],
  ['T.81 B.2.3', /18 data units/, patched(good, SOF0, 7, '44')],
  ['T.81 B.2.3', /Se 0/, patched(good, SOS, 8, '00')],
  ['T.81 B.2.4.1', /step of 0/, patched(good, DQT, 5, '00')],
  ['T.81 B.2.4.1', /16-bit/, replaceSegment(grey, DQT, joined(hex('FFDB 0083 10'), Uint8Array.from(wideSteps)))],
  ['T.81 B.2.4.2', /class 2/, patched(good, DHT, 0, '20')],
  ['T.81 B.2.4.3', /value 64/, adding('FFCC 0004 10 40')],
  ['T.81 B.2.4.4', /length of the DRI/, replaceSegment(good, DRI, hex('FFDD 0003 02'))],
  ['T.81 B.2.5', /gives the height/, replaceSegment(withDnl, DNL)],
  ['T.81 B.2.5', /does not follow/, adding('FFDC 0004 0018')],
  ['T.81 B.2.5', /directly follow/, before(withDnl, DNL, 'FFFE 0002')],
  ['T.81 Annex C', /more codes/, adding(huffman('00', '03', '000102'))],
  ['T.81 Annex C', /all ones/, before(good, SOS, huffman('00', '02', '0001'))],
  ['T.81 E.2', /ends before its last block/, patched(grey, SOF0, 1, '0010')],
  ['T.81 E.2.4', /EOI where RST2 is due/, patched(good, SOF0, 1, '0040')],
  ['T.81 G.1.1.1', /Ss 0, Se 63/, patched(good, SOF0, -3, 'C2')],
] as const)('finds %s: %s', ([clause, message, data]) => {
  expectFinding(data, clause, message);
});

test('finds what only other encoders write', (context) => {
  needs(context, 'cjpeg', 'jpeg');
  const script = join(scratchFolder(), 'scans');
  writeFileSync(script, '0; 1; 2;');
  expectFinding(cjpeg(picture, '-scans', script), 'T.503 B.8.5', /in 3 scans/);
  expectFinding(richterEncode(busyPicture(8, 8, 1, 16), '-p'), 'T.503 B.4.2', /16 bits/);
  const progressive = cjpeg(picture, '-progressive');
  expectFinding(replaceSegment(progressive, SOS), 'T.81 G.1.1.1', /out of order/);
});

test('finds a second component without a third', () => {
  const frame = replaceSegment(good, SOF0, hex('FFC0 000E 08 0018 0028 02 002200 011101'));
  const data = replaceSegment(frame, SOS, hex('FFDA 000A 02 0000 0111 003F00'));
  expectFinding(data, 'T.503 B.8.5', /2 components/);
});

test('what needs no negotiation, or only negotiation, breaks no rule', (context) => {
  expect(checkFaxJpeg(adding('FFFE 0003 41 FFE2 0002'))).toEqual([]);
  expect(checkFaxJpeg(encodeFaxJpeg({ ...picture, dpi: { x: 240, y: 240 } }, { group: 4 }))).toEqual([]);
  expect(checkFaxJpeg(before(grey, DHT, 'FFE1 0014 473346415801 0000 0064 0000 0000 0000 0000'))).toEqual([]);
  needs(context, 'jpegtran');
  for (const args of [['-progressive'], ['-arithmetic'], ['-arithmetic', '-progressive']]) {
    expect(checkFaxJpeg(replaceSegment(run('jpegtran', args, good), APP0, BASIC))).toEqual([]);
  }
});
