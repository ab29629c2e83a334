import type { Socket } from 'node:dgram';
import { EventEmitter } from 'node:events';
import { decode, encode, type Answer, type Question } from 'dns-packet';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { discoverEscl } from '../../../../native/scanner/escl/discover.ts';
import { openEscl } from '../../../../native/scanner/escl/open.ts';

/** A socket that reaches no network. Each query is answered, in DNS's own bytes, with what `respond` returns. */
function socketTo(respond: (questions: Question[]) => (Answer[] | Buffer)[], sender = '192.0.2.1') {
  const socket = Object.assign(new EventEmitter(), {
    closed: false,
    bind: (_port: number, _address: string, done: () => void) => void process.nextTick(done),
    close: () => (socket.closed = true),
    send(query: Buffer) {
      for (const answers of respond(decode(query).questions ?? [])) {
        const packet = Buffer.isBuffer(answers) ? answers : encode({ type: 'response', answers });
        socket.emit('message', packet, { address: sender, port: 5353 });
      }
    },
  });
  return socket as typeof socket & Socket;
}

function service(label: string, { type = '_uscan', port = 80, host = 'a.local', keys = ['rs=eSCL'] } = {}): Answer[] {
  const name = `${label}.${type}._tcp.local`;
  return [
    { type: 'PTR', name: `${type}._tcp.local`, data: name, ttl: 120 },
    { type: 'SRV', name, data: { target: host, port }, ttl: 120 },
    { type: 'TXT', name, data: keys, ttl: 120 },
  ];
}
const at = (data: string, name = 'a.local'): Answer => ({
  type: data.includes(':') ? 'AAAA' : 'A',
  name,
  data,
  ttl: 120,
});
const search = (transport: Socket) => discoverEscl({ milliseconds: 4, transport });
const ids = async (records: Answer[], sender?: string) =>
  (await search(socketTo(() => [records], sender))).scanners.map(({ id }) => id);

test('a device on both services and several addresses is listed once', async () => {
  const transport = socketTo(() => [
    [...service('Büro [1A]'), at('fe80::7'), at('2001:db8::7'), at('169.254.0.7'), at('192.0.2.7')],
    service('Büro [1A]', { type: '_uscans', port: 443 }),
    [...service('Archive', { host: 'B.local', port: 8080, keys: ['RS=/scan/'] }), at('192.0.2.8', 'b.local')],
    service('Printer', { type: '_ipp' }),
  ]);
  expect(await search(transport)).toEqual({
    scanners: [
      { id: 'escl:http://192.0.2.8:8080/scan', name: 'Archive', backEnd: 'escl' },
      { id: 'escl:https://192.0.2.7/eSCL', name: 'Büro [1A]', backEnd: 'escl' },
    ],
    problems: [],
  });
  expect(transport.closed).toBe(true);
});

test('names that differ are one device by their UUID, but two scanners of one server are two', async () => {
  const keys = (path: string) => ['UUID=12ab', `rs=${path}`];
  const records = [
    ...service('Wired', { keys: keys('one') }),
    ...service('Wireless', { keys: keys('one'), host: 'b.local' }),
    ...service('Other', { keys: keys('two') }),
  ];
  expect(await ids(records)).toEqual(['escl:http://a.local/two', 'escl:http://a.local/one']);
});

test('what an answer leaves out is asked for', async () => {
  const records = [...service('Terse', { keys: ['rs='] }), at('2001:db8::7')];
  const transport = socketTo((questions) => [
    records.filter((record) => questions.some(({ name, type }) => name === record.name && type === record.type)),
  ]);
  expect((await search(transport)).scanners).toMatchObject([{ id: 'escl:http://[2001:db8::7]' }]);
});

test('the sender chooses among the announced addresses, and is never taken for one', async () => {
  const records = [...service('A'), at('192.0.2.7'), at('198.51.100.7')];
  expect(await ids(records, '198.51.100.7')).toEqual(['escl:http://198.51.100.7/eSCL']);
  expect(await ids(records, '203.0.113.1')).toEqual(['escl:http://192.0.2.7/eSCL']);
});

test('a goodbye, a loopback address and a name beyond the network are not listed', async () => {
  expect(await ids([...service('A'), at('192.0.2.7'), { ...service('A')[0], ttl: 0 } as Answer])).toEqual([]);
  expect(await ids([...service('A'), at('127.0.0.1')])).toEqual([]);
  expect(await ids(service('A', { host: 'scanner.invalid' }))).toEqual([]);
});

test('Cancel gives what was found', async () => {
  const controller = new AbortController();
  const transport = socketTo(() => (controller.abort(), [service('A')]));
  const { scanners } = await discoverEscl({ milliseconds: 1e7, signal: controller.signal, transport });
  expect([scanners.length, transport.closed]).toEqual([1, true]);
});

test('a port that cannot be had is a problem, not a failure', async () => {
  const transport = socketTo(() => []);
  const error = Object.assign(new Error('bind'), { code: 'EADDRINUSE' });
  Object.assign(transport, { bind: () => process.nextTick(() => transport.emit('error', error)) });
  expect(await search(transport)).toEqual({ scanners: [], problems: [expect.stringContaining('EADDRINUSE')] });
});

test('damaged packets give only ids that can be opened', async () => {
  const packet = encode({ type: 'response', answers: [...service('A'), at('192.0.2.7'), at('2001:db8::7')] });
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(fc.nat(packet.length - 1), fc.nat(255)), { maxLength: 3 }), async (edits) => {
      const damaged = Buffer.from(packet);
      for (const [place, value] of edits) damaged[place] = value;
      // Opening sends nothing.
      for (const { id } of (await search(socketTo(() => [damaged]))).scanners) {
        expect(() => openEscl(id.slice('escl:'.length))).not.toThrow();
      }
    }),
    { numRuns: 200 },
  );
});
