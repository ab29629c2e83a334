import { Duplex } from 'node:stream';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { UsbDevice, UsbEndpoint } from './bus.ts';
import { failureOf, usbFault } from './faults.ts';

const MOST_STALLS = 3;
const SOFT_RESET = 2;

/** An IPP-over-USB interface: a pair of bulk endpoints that acts as one HTTP connection. */
export interface PipeLayout {
  readonly interfaceNumber: number;
  readonly alternateSetting: number;
  readonly input: UsbEndpoint;
  readonly output: UsbEndpoint;
}

/**
 * Bytes to and from one claimed interface. Each transfer is a single packet, because the package can end a
 * transfer only by its timeout, and then drops whatever part of it had got through.
 */
export class Pipe {
  readonly #device: UsbDevice;
  readonly #layout: PipeLayout;
  readonly #pollMs: number;

  constructor(device: UsbDevice, layout: PipeLayout, pollMs: number) {
    this.#device = device;
    this.#layout = layout;
    this.#pollMs = pollMs;
  }

  /** Lends `work` the pipe as a stream, and returns once no transfer is under way. */
  async use<T>(work: (stream: Duplex) => Promise<T>): Promise<T> {
    let writing: Promise<void> | undefined;
    let reading: Promise<void> | undefined;
    const stream: Duplex = new Duplex({
      read: () => undefined,
      write: (bytes: Buffer, _encoding, done) => {
        writing = this.#write(bytes, stream).then(
          () => {
            reading ??= this.#readInto(stream).catch((error: unknown) => void stream.destroy(usbFault(error)));
            done();
          },
          (error: unknown) => done(usbFault(error)),
        );
      },
    });
    try {
      return await work(stream);
    } finally {
      stream.destroy();
      await writing;
      await reading;
    }
  }

  /** Reads until the device is quiet, and says whether it became so in time. */
  async drain(milliseconds: number): Promise<boolean> {
    const deadline = performance.now() + milliseconds;
    for (let empties = 0; empties < 3;) {
      const packet = await this.#read();
      if (!packet) break;
      if (performance.now() > deadline) return false;
      empties = packet.length === 0 ? empties + 1 : 0;
    }
    return true;
  }

  /** Asks the device to forget a half-done exchange (USB printer class 1.1, 4.2.3). Not every device can. */
  async reset(): Promise<void> {
    const setup = { requestType: 'class', request: SOFT_RESET, value: 0, index: this.#layout.interfaceNumber } as const;
    const send = (recipient: 'interface' | 'other'): Promise<unknown> =>
      this.#device.controlTransferOut({ ...setup, recipient }, new Uint8Array(0));
    // Version 1.0 of the class named the other recipient.
    await send('interface')
      .catch(() => send('other'))
      .catch(() => undefined);
  }

  async #readInto(stream: Duplex): Promise<void> {
    while (!stream.destroyed) {
      const packet = await this.#read();
      if (packet?.length) stream.push(packet);
      // Some devices say "nothing yet" with empty packets, as fast as they are asked.
      else await sleep(2);
      // Lets a finished answer destroy the stream, so that no needless read has to time out.
      await nextTurn();
    }
  }

  /** Undefined where nothing came. */
  async #read(): Promise<Uint8Array | undefined> {
    const { input } = this.#layout;
    const result = await this.#transfer(input, () =>
      this.#device.transferIn(input.endpointNumber, input.packetSize, this.#pollMs),
    );
    return result?.data && new Uint8Array(result.data.buffer, result.data.byteOffset, result.data.byteLength);
  }

  async #write(bytes: Buffer, stream: Duplex): Promise<void> {
    const { output } = this.#layout;
    for (let sent = 0; sent < bytes.length && !stream.destroyed;) {
      const packet = bytes.subarray(sent, sent + output.packetSize);
      const result = await this.#transfer(output, () =>
        this.#device.transferOut(output.endpointNumber, packet, this.#pollMs),
      );
      if (result?.bytesWritten) sent += result.bytesWritten;
      else await sleep(2);
    }
  }

  /** Clears a stall and tries again. Undefined where the transfer timed out. */
  async #transfer<T extends { status: string }>(endpoint: UsbEndpoint, run: () => Promise<T>): Promise<T | undefined> {
    for (let stalls = 0; ; stalls++) {
      try {
        const result = await run();
        if (result.status === 'ok') return result;
        throw new Error(result.status);
      } catch (error) {
        const failure = failureOf(error);
        if (failure === 'timeout') return undefined;
        if (failure !== 'stall' || stalls === MOST_STALLS) throw error;
        await this.#device.clearHalt(endpoint.direction, endpoint.endpointNumber);
      }
    }
  }
}
