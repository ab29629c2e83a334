import { setTimeout as sleep } from 'node:timers/promises';
import { HuefaxError } from '../../../codec/errors.ts';
import { openSerialPort } from '../../../native/modem/serial.ts';
import { openModemLine, type ModemLine } from '../lines/class1/modem-line.ts';
import { dialStringOf, parseFaxNumber } from '../numbers.ts';
import { CallError } from '../t30/call.ts';
import { sendFax } from '../t30/send.ts';
import { outcomeOfCall } from './call-outcome.ts';
import type { Route, RouteCall } from './route.ts';
import type { ModemRoute } from './settings.ts';

/** A Huefax that is waiting for calls on the modem lets go of it within a second or two. */
const IN_USE = { tries: 40, milliseconds: 250 };

/** Throws a `CallError`. */
export async function connectModem(
  { path, pulse, blind }: ModemRoute,
  { signal, onTrace }: RouteCall,
): Promise<ModemLine> {
  for (let tries = 1; ; tries++) {
    try {
      return await openModemLine(openSerialPort(path), { pulse, blind, onTrace });
    } catch (error) {
      if (!(error instanceof CallError) || error.fault !== 'in-use' || tries === IN_USE.tries) throw error;
    }
    await sleep(IN_USE.milliseconds);
    if (signal?.aborted) throw new CallError('cancelled', 'it was cancelled before the call');
  }
}

export function modemRoute(settings: ModemRoute): Route {
  const { ecm, highestBitRate } = settings;
  const dialStringFor = (number: string): string => dialStringOf(parseFaxNumber(number), settings);

  async function withModem<Result>(call: RouteCall, work: (modem: ModemLine) => Promise<Result>): Promise<Result> {
    const modem = await connectModem(settings, call);
    try {
      return await work(modem);
    } finally {
      await modem.close();
    }
  }

  return {
    checkNumber: dialStringFor,
    async test(call = {}) {
      try {
        const found = await withModem(call, (modem) => modem.identify());
        const name = [found.maker, found.model].filter(Boolean).join(' ') || 'The modem';
        const rate = found.highestBitRate.toLocaleString('en-GB');
        return `${name} answers as a Class 1 fax modem, at up to ${rate} bit/s. The telephone line was not tried.`;
      } catch (error) {
        throw error instanceof CallError ? new HuefaxError('io', error.message) : error;
      }
    },
    async send({ number, pages, stationId, colourOnly }, attempt) {
      const { signal, onTrace, onProgress } = attempt;
      const dialString = dialStringFor(number);
      try {
        return await withModem(attempt, async (modem) => {
          await attempt.commit();
          const options = { stationId, colourOnly, ecm, highestBitRate, signal, onTrace, onProgress };
          return outcomeOfCall(await sendFax(modem, dialString, pages, options), pages.length);
        });
      } catch (failure) {
        if (!(failure instanceof CallError)) throw failure;
        return outcomeOfCall(
          { pages: [], failure, lastUnanswered: false, seconds: 0, stationId: undefined },
          pages.length,
        );
      }
    },
  };
}
