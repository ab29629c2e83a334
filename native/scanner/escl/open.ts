import { ScanError, type Scanner } from '../scanner.ts';
import { parseAddress } from './address.ts';
import { esclScanner } from './client.ts';
import { networkTransport } from './network.ts';
import { waitsFrom, type EsclWaits } from './waits.ts';

export { esclUrlsFor } from './address.ts';

export interface EsclOptions extends Partial<EsclWaits> {
  /** The SHA-256 fingerprint of a certificate that the person has accepted for this device. */
  readonly trustedFingerprint?: string;
}

/** `url` is the base, such as `http://192.0.2.7/eSCL`. Nothing is sent until the scanner is first used. */
export function openEscl(url: string, options: EsclOptions = {}): Scanner {
  const base = parseAddress(url);
  if (!base) throw new ScanError('unsupported', 'that is not an address; write one like http://192.0.2.7/eSCL');
  const waits = waitsFrom(options);
  return esclScanner(networkTransport(waits.connectMs, options.trustedFingerprint), base, waits);
}
