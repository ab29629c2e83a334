import type { ErrorCode } from '../../codec/errors.ts';
import type { ScanError, ScanFault } from '../../native/scanner/scanner.ts';
import { printError } from './output.ts';

export interface ScannerFailure {
  readonly code: ErrorCode;
  readonly fault: ScanFault;
  readonly message: string;
  readonly fingerprint?: string;
}

const CODES: Readonly<Partial<Record<ScanFault, ErrorCode>>> = { unsupported: 'usage', cancelled: 'cancelled' };

/** As `--json` gives it under `error`. */
export function failureOfScanner(device: string, { fault, message, fingerprint }: ScanError): ScannerFailure {
  const advice = fingerprint === undefined ? '' : `: add --trust ${fingerprint}`;
  return { code: CODES[fault] ?? 'io', fault, message: `${device}: ${message}${advice}`, fingerprint };
}

export function reportFailure({ code, message }: ScannerFailure): void {
  printError(message);
  process.exitCode = code === 'usage' ? 2 : 1;
}
