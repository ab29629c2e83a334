import { ScanError, type ScanCall, type Scanner } from '../scanner.ts';
import type { Address } from './address.ts';
import { capabilitiesOf } from './capabilities.ts';
import { EsclDevice } from './device.ts';
import type { HttpTransport } from './http.ts';
import { Job } from './job.ts';
import { settingsFor } from './settings.ts';
import { onAbort, throwIfCancelled, type EsclWaits } from './waits.ts';

/** The eSCL client, over any transport. It holds the transport only while a call runs. */
export function esclScanner(transport: HttpTransport, base: Address, waits: EsclWaits): Scanner {
  const device = new EsclDevice(transport, base, waits);
  const running = new Set<AbortController>();
  let scanning = false;

  /** Its signal aborts on Cancel and on `close`. */
  function begin(call: ScanCall): { signal: AbortSignal; end: () => Promise<void> } {
    const controller = new AbortController();
    const forget = onAbort(call.signal, () => controller.abort());
    running.add(controller);
    return {
      signal: controller.signal,
      async end() {
        forget();
        running.delete(controller);
        if (running.size === 0) await transport.release();
      },
    };
  }

  return {
    async capabilities(call = {}) {
      const { signal, end } = begin(call);
      try {
        throwIfCancelled(signal);
        return capabilitiesOf(await device.describe(signal));
      } finally {
        await end();
      }
    },

    async *scan(request, call = {}) {
      if (scanning) throw new ScanError('busy', 'it is already scanning; wait until that scan ends');
      scanning = true;
      const { signal, end } = begin(call);
      try {
        call.onProgress?.({ step: 'waiting' });
        const { xml, area } = settingsFor(await device.describe(signal), request);
        for await (const image of new Job(device, request.source, signal, call.onProgress).images(xml)) {
          yield { ...image, dpi: request.dpi, area };
        }
      } finally {
        scanning = false;
        await end();
      }
    },

    /** A call that is still running deletes its job and releases the transport as it ends. */
    close() {
      for (const controller of running) controller.abort();
      return Promise.resolve();
    },
  };
}
