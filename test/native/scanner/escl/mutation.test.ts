import { Duplex } from 'node:stream';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { esclScanner } from '../../../../native/scanner/escl/client.ts';
import { exchangeOver, type HttpRequest } from '../../../../native/scanner/escl/http.ts';
import { esclUrlsFor, openEscl } from '../../../../native/scanner/escl/open.ts';
import { waitsFrom } from '../../../../native/scanner/escl/waits.ts';
import { smallCapabilities } from '../../../support/escl-simulator.ts';
import { document, tag } from '../../../support/escl-simulator-xml.ts';
import { needs } from '../../../support/outside.ts';
import { CORPUS, corpusFile, FEEDER, scanAll, sheet } from './support.ts';

const BASE = { secure: false, host: 'scanner.invalid', port: 80, path: '/eSCL' };
const PIECES = ['', '<', '>', '</', '&', '\0', '\r\n', '-1', '9999999999', '<__proto__/>', '<a b="', '\xff', '%', ' '];
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(12), fc.constantFrom(...PIECES)), { minLength: 1, maxLength: 4 });
const edited = (text: string, changes: [number, number, string][]) =>
  changes.reduce((so, [place, cut, piece]) => {
    const at = place % (so.length + 1);
    return so.slice(0, at) + piece + so.slice(at + cut);
  }, text);

const http = (status: number, body = '', header = 'Server: x') =>
  `HTTP/1.1 ${status} X\r\n${header}\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
const STATUS = document('scan:ScannerStatus', tag('pwg:State', 'Idle'), tag('scan:AdfState', 'ScannerAdfEmpty'));

/** The answers of a scan of one sheet, in order. */
const conversation = (capabilities = smallCapabilities(), status = STATUS) => [
  http(200, capabilities),
  http(201, '', 'Location: http://scanner.invalid/eSCL/ScanJobs/1'),
  http(200, sheet(1, 40).toString('latin1')),
  http(404),
  http(200, status),
];

/** No socket is opened: each answer comes from the list, through the real HTTP parser. */
async function scanFrom(answers: string[]) {
  const hosts = new Set();
  const exchange = (request: HttpRequest) => {
    hosts.add(request.to.host);
    const stream = new Duplex({ read() {}, write: (_bytes, _encoding, done) => done() });
    const answer = Buffer.from(answers.shift() ?? http(404), 'latin1');
    setImmediate(() => [answer, null].forEach((piece) => stream.push(piece)));
    return exchangeOver(stream, request);
  };
  const scanner = esclScanner({ exchange, release: async () => {} }, BASE, waitsFrom({ retryMs: 0 }));
  const { fault, pages } = await scanAll(scanner, { ...FEEDER, dpi: 300 });
  expect([...hosts]).toEqual([BASE.host]);
  expect(fault !== undefined || pages.length > 0).toBe(true);
  return fault;
}

test('any damage to any answer gives pages or a ScanError', async () => {
  expect(await scanFrom(conversation())).toBeUndefined();
  await fc.assert(
    fc.asyncProperty(fc.nat(4), edits, async (which, changes) => {
      await scanFrom(conversation().map((answer, index) => (index === which ? edited(answer, changes) : answer)));
    }),
    { numRuns: 300 },
  );
});

test('so does any status code at any step', async () => {
  const codes = fc.constantFrom(100, 101, 200, 201, 204, 301, 304, 400, 401, 404, 409, 410, 426, 500, 503, 999);
  const headers = fc.constantFrom('Location: /a b', 'Location: //other.invalid/', 'Connection: upgrade\r\nUpgrade: x');
  await fc.assert(
    fc.asyncProperty(fc.nat(4), codes, headers, async (which, code, header) => {
      await scanFrom(conversation().map((answer, index) => (index === which ? http(code, '', header) : answer)));
    }),
    { numRuns: 300 },
  );
});

test("so does any damage to real devices' XML", async (context) => {
  needs(context, CORPUS);
  const devices = fc.constantFrom('canon-mf642c', 'hp-laserjet-m426fdn', 'kyocera-m2040dn');
  await fc.assert(
    fc.asyncProperty(devices, edits, async (device, changes) => {
      const [capabilities, status] = ['capabilities', 'status'].map((kind) => corpusFile(`${device}-${kind}`));
      await scanFrom(conversation(edited(capabilities, changes), edited(status, changes)));
    }),
    { numRuns: 100 },
  );
});

test('whatever is typed gives only URLs that can be opened', () => {
  const typed = fc.constantFrom('http://[fe80::1%25eth0]:80/eSCL', 'scanner.invalid:8080/a/b', '192.0.2.7');
  fc.assert(
    fc.property(typed, edits, (address, changes) => {
      // Opening sends nothing.
      for (const url of esclUrlsFor(edited(address, changes))) expect(() => openEscl(url)).not.toThrow();
    }),
    { numRuns: 500 },
  );
});
