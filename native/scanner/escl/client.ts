import { ScanError, type ScanCall, type ScannedImage, type Scanner, type ScanRequest } from '../scanner.ts';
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
  let currentScan: AsyncGenerator<ScannedImage, void> | undefined;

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

  async function* images(
    request: ScanRequest,
    call: ScanCall,
    signal: AbortSignal,
  ): AsyncGenerator<ScannedImage, void> {
    call.onProgress?.({ step: 'waiting' });
    const { xml, area } = settingsFor(await device.describe(signal), request);
    for await (const image of new Job(device, request.source, signal, call.onProgress).images(xml)) {
      yield { ...image, dpi: request.dpi, area };
    }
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
      if (currentScan) throw new ScanError('busy', 'it is already scanning; wait until that scan ends');
      const { signal, end } = begin(call);
      try {
        currentScan = images(request, call, signal);
        yield* currentScan;
        if (request.source !== 'flatbed') throwIfCancelled(signal);
      } finally {
        currentScan = undefined;
        await end();
      }
    },

    async close() {
      for (const controller of running) controller.abort();
      // This deletes the job even of a scan whose next page nobody is asking for.
      await currentScan?.return();
      await transport.release();
    },
  };
}
