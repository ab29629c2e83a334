import { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { EsclSimulator } from './escl-simulator.ts';

const PACKET = 512;

const alternate = (alternateSetting: number, kind: number[], endpointNumber: number) => ({
  alternateSetting,
  interfaceClass: kind[0],
  interfaceSubclass: kind[1],
  interfaceProtocol: kind[2],
  endpoints: (['out', 'in'] as const).map((direction) => ({
    endpointNumber,
    direction,
    type: 'bulk',
    packetSize: PACKET,
  })),
});

/** A vendor's interface, and two printer interfaces whose second setting is IPP over USB. */
const MULTIFUNCTION = [
  [[0xff, 0, 0]],
  [
    [7, 1, 2],
    [7, 1, 4],
  ],
  [
    [7, 1, 2],
    [7, 1, 4],
  ],
];

/**
 * A device as version 3 of the `usb` package shows it, in that package's own words for failures. As there,
 * describing it needs permission, and a transfer that times out loses what it had read. Interface N has endpoint N + 1.
 */
export class SimulatedUsbDevice {
  vendorId = 0x03f0;
  productId = 0x0c2a;
  deviceClass = 0;
  manufacturerName = 'HP';
  productName = 'Simulated MFP';
  serialNumber = 'SN 1';
  /** Class, subclass and protocol, for each setting of each interface. */
  kinds = MULTIFUNCTION;
  /** Of the printer descriptor: 1 prints, 2 scans. Undefined where there is none. */
  abilities?: number = 3;
  permitted = true;
  plugged = true;
  heldByOthers: number[] = [];
  /** The length of each packet in, by its number from 1. Zero is allowed. */
  packetLength: (number: number) => number = () => PACKET;
  /** Whether a transfer stalls, by its number from 1 in that direction. */
  stalls: (direction: string, number: number) => boolean = () => false;
  /** Runs after each packet in. */
  onPacket = () => {};
  /** The HTTP server behind the endpoints. */
  scanner?: EsclSimulator;

  opened = false;
  bytesRead = 0;
  resets = 0;
  haltsCleared = 0;
  readonly claimed = new Map<number, number>();
  readonly everClaimed = new Set<number>();
  #transfers = { in: 0, out: 0 };
  #halted = new Set<string>();
  #reading = new Set<number>();
  #pipes = new Map<number, { stream: Duplex; waiting: Buffer }>();

  constructor(fields: Partial<SimulatedUsbDevice> = {}) {
    Object.assign(this, fields);
  }

  get configurations() {
    if (!this.permitted) throw new Error('open error: permission denied (errno 13)');
    const interfaces = this.kinds.map((settings, interfaceNumber) => ({
      interfaceNumber,
      alternates: settings.map((kind, setting) => alternate(setting, kind, interfaceNumber + 1)),
    }));
    return [{ configurationValue: 1, interfaces }];
  }

  get configuration() {
    return this.configurations[0];
  }

  /** Bytes that the device has still to send. */
  get unread() {
    return [...this.#pipes.values()].reduce((sum, pipe) => sum + pipe.waiting.length, 0);
  }

  leaveUnread(interfaceNumber: number, bytes: string) {
    this.#pipe(interfaceNumber).waiting = Buffer.from(bytes);
  }

  unplug() {
    this.plugged = this.opened = false;
    this.claimed.clear();
    for (const { stream } of this.#pipes.values()) stream.destroy();
    this.#pipes.clear();
  }

  async open() {
    if (!this.plugged) throw new Error('open error: device not found (errno 2)');
    if (!this.permitted) throw new Error('open error: permission denied (errno 13)');
    this.opened = true;
  }

  async close() {
    this.opened = false;
  }

  async selectConfiguration() {
    throw new Error('selectConfiguration error: device is busy (errno 16)');
  }

  async claimInterface(number: number) {
    if (!this.opened) throw new Error('claimInterface error: invalid state');
    if (this.heldByOthers.includes(number) || this.claimed.has(number)) {
      throw new Error('claimInterface error: interface is busy (errno 16)');
    }
    this.claimed.set(number, 0);
    this.everClaimed.add(number);
  }

  async releaseInterface(number: number) {
    if (!this.claimed.delete(number)) throw new Error('releaseInterface error: not claimed');
  }

  async selectAlternateInterface(number: number, setting: number) {
    if (!this.claimed.has(number)) throw new Error('selectAlternateInterface error: invalid state');
    this.claimed.set(number, setting);
  }

  async clearHalt(direction: string, endpoint: number) {
    if (this.#halted.delete(direction + endpoint)) this.haltsCleared++;
  }

  async controlTransferIn({ request, value }: { request: number; value: number }) {
    if (request !== 6 || value !== 0x2100 || this.abilities === undefined) {
      throw new Error('controlTransferIn error: endpoint stalled');
    }
    return { status: 'ok', data: new DataView(Uint8Array.of(10, 0x21, 1, 1, 0, 4, this.abilities, 0, 0, 0).buffer) };
  }

  /** Only the soft reset. */
  async controlTransferOut({ request, index }: { request: number; index: number }) {
    if (request !== 2 || !this.plugged) throw new Error('controlTransferOut error: endpoint stalled');
    this.resets++;
    this.#pipes.get(index)?.stream.destroy();
    this.#pipes.delete(index);
    return { status: 'ok', bytesWritten: 0 };
  }

  async transferOut(endpoint: number, data: Uint8Array) {
    this.#begin('out', endpoint).stream.push(Buffer.from(data));
    return { status: 'ok', bytesWritten: data.length };
  }

  /** Ends at a short packet or a full buffer. */
  async transferIn(endpoint: number, length: number, timeout = 1000) {
    const pipe = this.#begin('in', endpoint);
    if (this.#reading.has(endpoint)) throw new Error('transferIn error: endpoint not found');
    this.#reading.add(endpoint);
    try {
      const deadline = performance.now() + timeout;
      let data = Buffer.alloc(0);
      for (let full = true; full && data.length < length;) {
        while (pipe.waiting.length === 0) {
          if (!this.plugged) throw new Error('transferIn error: Disconnected');
          if (performance.now() > deadline) throw new Error('transferIn error: Cancelled');
          await sleep(1);
        }
        const packet = pipe.waiting.subarray(0, this.packetLength(this.#transfers.in));
        pipe.waiting = pipe.waiting.subarray(packet.length);
        data = Buffer.concat([data, packet]);
        full = packet.length === PACKET;
        this.bytesRead += packet.length;
        this.onPacket();
      }
      return { status: 'ok', data: new DataView(data.buffer, data.byteOffset, data.length) };
    } finally {
      this.#reading.delete(endpoint);
    }
  }

  #begin(direction: 'in' | 'out', endpoint: number) {
    const fail = (why: string) => new Error(`transfer${direction === 'in' ? 'In' : 'Out'} error: ${why}`);
    if (!this.plugged) throw fail('Disconnected');
    const kind = this.kinds[endpoint - 1]?.[this.claimed.get(endpoint - 1) ?? -1];
    if (kind?.join() !== '7,1,4') throw fail('endpoint not found');
    if (this.stalls(direction, ++this.#transfers[direction])) this.#halted.add(direction + endpoint);
    if (this.#halted.has(direction + endpoint)) throw fail('Stall');
    return this.#pipe(endpoint - 1);
  }

  #pipe(interfaceNumber: number) {
    const known = this.#pipes.get(interfaceNumber);
    if (known) return known;
    const pipe = {
      waiting: Buffer.alloc(0),
      stream: new Duplex({
        read() {},
        write(bytes, _encoding, done) {
          pipe.waiting = Buffer.concat([pipe.waiting, bytes]);
          done();
        },
      }),
    };
    this.#pipes.set(interfaceNumber, pipe);
    this.scanner?.serve(pipe.stream);
    return pipe;
  }
}

export class SimulatedUsbBus extends EventTarget {
  readonly devices: SimulatedUsbDevice[];

  constructor(...devices: SimulatedUsbDevice[]) {
    super();
    this.devices = devices;
  }

  async getDevices() {
    return this.devices.filter((device) => device.plugged);
  }
}
