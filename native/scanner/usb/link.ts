import { exchangeOver, statesItsLength, type HttpAnswer, type HttpRequest } from '../escl/http.ts';
import { throwIfCancelled, unlessCancelled, withGrace } from '../escl/waits.ts';
import { ScanError } from '../scanner.ts';
import { readable, type UsbDevice } from './bus.ts';
import { failureOf, usbFault } from './faults.ts';
import { pipesOf } from './kinds.ts';
import { Pipe, type PipeLayout } from './pipe.ts';

export interface UsbWaits {
  /** The timeout of one transfer. */
  readonly pollMs: number;
  /** For the rest of an answer that is no longer wanted. */
  readonly drainMs: number;
}

interface Lane {
  readonly layout: PipeLayout;
  readonly pipe: Pipe;
  claimed: boolean;
  /** The exchange under way. It never rejects. */
  work?: Promise<void>;
}

const ignore = (): void => undefined;

/**
 * HTTP over an opened device. USB has no "close", so every answer is read to its end, even after Cancel, or its
 * remains would pass for the next. One interface is claimed; a second only while the first drains or has failed.
 */
export class UsbLink {
  readonly #device: UsbDevice;
  readonly #waits: UsbWaits;
  #lanes: Lane[];

  private constructor(device: UsbDevice, layouts: PipeLayout[], waits: UsbWaits) {
    this.#device = device;
    this.#waits = waits;
    this.#lanes = layouts.map((layout) => {
      return { layout, pipe: new Pipe(device, layout, waits.pollMs), claimed: false };
    });
  }

  static async open(device: UsbDevice, waits: UsbWaits): Promise<UsbLink> {
    try {
      await device.open();
      const active = readable(() => device.configuration);
      const configuration = [...(active ? [active] : []), ...device.configurations].find(
        (each) => pipesOf(each).length > 0,
      );
      if (!configuration) throw new ScanError('unsupported', 'it does not speak IPP over USB; use it through SANE');
      const { configurationValue } = configuration;
      if (configurationValue !== active?.configurationValue) await device.selectConfiguration(configurationValue);
      const link = new UsbLink(device, pipesOf(configuration), waits);
      await link.#claimFirst();
      return link;
    } catch (error) {
      await device.close().catch(ignore);
      throw usbFault(error);
    }
  }

  async exchange(request: HttpRequest): Promise<HttpAnswer> {
    for (;;) {
      throwIfCancelled(request.signal);
      const lane = this.#lanes.find(({ work }) => !work);
      if (!lane) {
        await unlessCancelled(Promise.race(this.#lanes.flatMap(({ work }) => work ?? [])), request.signal);
        continue;
      }
      const answer = this.#exchangeOn(lane, request);
      lane.work = answer.then(ignore, ignore).then(() => (lane.work = undefined));
      const result = await unlessCancelled(answer, request.signal);
      await lane.work;
      if (result) return result;
    }
  }

  async close(): Promise<void> {
    for (const lane of this.#lanes) {
      await lane.work;
      await this.#release(lane);
    }
    await this.#device.close().catch(ignore);
  }

  /** Undefined where this lane turns out to be another program's. */
  async #exchangeOn(lane: Lane, request: HttpRequest): Promise<HttpAnswer | undefined> {
    if (!lane.claimed) {
      try {
        await this.#claim(lane);
      } catch {
        this.#lanes = this.#lanes.filter((other) => other !== lane);
        return undefined;
      }
    }
    const { drainMs } = this.#waits;
    const onData: HttpRequest['onData'] = (share) => {
      if (!request.signal?.aborted) request.onData?.(share);
    };
    try {
      const answer = await withGrace(request.signal, drainMs, (signal) =>
        lane.pipe.use((stream) => exchangeOver(stream, { ...request, signal, onData })),
      );
      if (!statesItsLength(answer.headers)) await lane.pipe.drain(drainMs);
      return answer;
    } catch (error) {
      // A device that ignores the reset may yet send more, so the other interfaces now come first.
      this.#lanes = [...this.#lanes.filter((other) => other !== lane), lane];
      await lane.pipe.reset();
      await lane.pipe.drain(drainMs).catch(ignore);
      throw usbFault(error);
    }
  }

  /** The kernel's printer driver may hold one interface, and be printing. It is left alone: there are at least two. */
  async #claimFirst(): Promise<void> {
    let failure: unknown;
    for (const lane of this.#lanes) {
      try {
        await this.#claim(lane);
        this.#lanes = [lane, ...this.#lanes.filter((other) => other !== lane)];
        return;
      } catch (error) {
        if (failureOf(error) !== 'busy') throw error;
        failure = error;
      }
    }
    throw failure;
  }

  async #claim(lane: Lane): Promise<void> {
    const { interfaceNumber, alternateSetting } = lane.layout;
    try {
      await this.#device.claimInterface(interfaceNumber);
      lane.claimed = true;
      await this.#device.selectAlternateInterface(interfaceNumber, alternateSetting);
      // Whoever came before may have left an answer half read.
      if (await lane.pipe.drain(this.#waits.drainMs)) return;
      await lane.pipe.reset();
      if (await lane.pipe.drain(this.#waits.drainMs)) return;
      throw new ScanError('failed', 'it will not stop sending; switch it off and on again');
    } catch (error) {
      await this.#release(lane);
      throw error;
    }
  }

  async #release(lane: Lane): Promise<void> {
    const { interfaceNumber } = lane.layout;
    if (lane.claimed) await this.#device.releaseInterface(interfaceNumber).catch(ignore);
    lane.claimed = false;
  }
}
