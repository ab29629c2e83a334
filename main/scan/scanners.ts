import { ScanError, type Scanner, type ScannerCapabilities } from '../../native/scanner/scanner.ts';
import type { Engine } from '../engine/engine.ts';
import type { ScanTrouble } from '../ipc/scan.ts';
import { fingerprintFor, NOTHING_KEPT, type ScannerStore } from '../store/scanners.ts';
import { createDemoScanner, DEMO_SCANNER } from './demo.ts';
import { discoveryIsOn, findThroughSane, isSameModel } from './find.ts';
import { asScanError } from './scan-pages.ts';

const USB_ID = /^usb:(?:0x)?([\da-f]{1,4}):(?:0x)?([\da-f]{1,4})$/i;

/** Where a scanner answered or, with `fault`, the place that came nearest to it. */
type Reached =
  | { readonly id: string; readonly scanner: Scanner; readonly name: string; readonly fault?: undefined }
  | { readonly id: string; readonly fault: ScanError };

export const isScannerId = (id: string): boolean =>
  id === DEMO_SCANNER.id || /^(sane|escl):\s*\S/.test(id) || USB_ID.test(id);

const openSane = async (id: string): Promise<Scanner> =>
  (await import('../../native/scanner/sane/open.ts')).openSane(id.slice('sane:'.length));

async function openOnUsb(vendorId: number, productId: number, signal?: AbortSignal): Promise<Scanner> {
  const { findUsbScanners, openUsb } = await import('../../native/scanner/usb/open.ts');
  const id = `usb:${[vendorId, productId].map((number) => number.toString(16).padStart(4, '0')).join(':')}`;
  const device = (await findUsbScanners()).scanners.find((found) => found.id === id);
  const drivers = device?.needsSane ? (await findThroughSane(discoveryIsOn(), signal)).scanners : [];
  const driver = drivers.find((found) => device && isSameModel(found, device));
  return driver ? openSane(driver.id) : openUsb(vendorId, productId);
}

/** Opens a scanner of any back end by its id, with the certificate that it is trusted with. */
export class Scanners {
  readonly #demo: Scanner;
  readonly #store: ScannerStore;

  constructor(engine: Engine, store: ScannerStore) {
    this.#demo = createDemoScanner(engine);
    this.#store = store;
  }

  async open(id: string, signal?: AbortSignal): Promise<Scanner> {
    if (id === DEMO_SCANNER.id) return this.#demo;
    if (id.startsWith('sane:')) return openSane(id);
    const usb = USB_ID.exec(id);
    if (usb) return openOnUsb(Number.parseInt(usb[1], 16), Number.parseInt(usb[2], 16), signal);
    if (!id.startsWith('escl:')) throw new ScanError('unsupported', 'that is not the id of a scanner');
    const reached = await this.#reach(id.slice('escl:'.length), signal);
    if (reached.fault) throw reached.fault;
    return reached.scanner;
  }

  async describe(id: string, signal?: AbortSignal): Promise<ScannerCapabilities> {
    const scanner = await this.open(id, signal);
    return scanner.capabilities({ signal }).finally(() => scanner.close());
  }

  /** Keeps the address if a scanner answers there. */
  async add(address: string, signal?: AbortSignal): Promise<{ id: string; name?: string; fault?: ScanError }> {
    const reached = await this.#reach(address.trim(), signal);
    if (reached.fault) return reached;
    const { id, name, scanner } = reached;
    await scanner.close();
    await this.#store.add(id, name);
    return { id, name };
  }

  /** Trusts the certificate that the scanner at this id or address shows, if it is the one that the person means. */
  async trust(address: string, fingerprint: string, signal?: AbortSignal): Promise<void> {
    const { id, fault } = await this.#reach(address.trim().replace(/^escl:/, ''), signal);
    const digits = (text: string): string => text.replace(/[\s:]/g, '').toLowerCase();
    const shown = fault?.fingerprint;
    if (shown === undefined) return;
    if (digits(shown) !== digits(fingerprint)) {
      throw new ScanError(
        'untrusted',
        `its certificate is not the one that was given, but has the fingerprint ${shown}`,
      );
    }
    await this.#store.trust(id, shown);
  }

  async troubleOf(id: string, error: unknown): Promise<ScanTrouble> {
    const { fault, message, fingerprint } = asScanError(error);
    if (fingerprint === undefined) return { fault, message };
    return { fault, message, certificate: { id, fingerprint, changed: (await this.#fingerprint(id)) !== undefined } };
  }

  /** A store that cannot be read trusts nothing. */
  async #fingerprint(id: string): Promise<string | undefined> {
    return fingerprintFor(await this.#store.read().catch(() => NOTHING_KEPT), id);
  }

  async #probe(url: string, signal: AbortSignal): Promise<Reached> {
    const { openEscl } = await import('../../native/scanner/escl/open.ts');
    const id = `escl:${url}`;
    try {
      const scanner = openEscl(url, { trustedFingerprint: await this.#fingerprint(id) });
      return { id, scanner, name: (await scanner.capabilities({ signal })).name };
    } catch (error) {
      return { id, fault: asScanError(error, signal) };
    }
  }

  /** All the likely URLs are tried at once, since a silent one takes seconds, and the best that answers is taken. */
  async #reach(address: string, signal: AbortSignal | undefined): Promise<Reached> {
    const usual = (await import('../../native/scanner/escl/open.ts')).esclUrlsFor(address);
    // A few devices serve eSCL at the root, and discovery names them so.
    const urls = /^https?:\/\/[^/]+$/.test(address) && usual.length > 0 ? [...usual, address] : usual;
    const probing = new AbortController();
    const stop = (): void => probing.abort();
    if (signal?.aborted) stop();
    signal?.addEventListener('abort', stop);
    let nearest: Reached | undefined;
    try {
      for (const probe of urls.map((url) => this.#probe(url, probing.signal))) {
        const reached = await probe;
        // A doubtful certificate is for the person to judge. Going on to plain HTTP would decide for them.
        if (!reached.fault || ['untrusted', 'cancelled'].includes(reached.fault.fault)) return reached;
        if (!nearest || (nearest.fault?.fault === 'not-found' && reached.fault.fault !== 'not-found'))
          nearest = reached;
      }
    } finally {
      signal?.removeEventListener('abort', stop);
      stop();
    }
    const advice = 'that is not an address; write one like 192.0.2.7 or http://scanner.example/eSCL';
    return nearest ?? { id: `escl:${address}`, fault: new ScanError('unsupported', advice) };
  }
}
