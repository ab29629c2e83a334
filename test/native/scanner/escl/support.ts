import { readFileSync } from 'node:fs';
import { expect, vi } from 'vitest';
import { openEscl, type EsclOptions } from '../../../../native/scanner/escl/open.ts';
import { ScanError, type ScanCall, type Scanner, type ScanRequest } from '../../../../native/scanner/scanner.ts';
import { startEsclSimulator } from '../../../support/escl-simulator.ts';
import { shared } from '../../../support/outside.ts';

export const CORPUS = shared('corpus', 'escl');
export const corpusFile = (name: string) => readFileSync(shared('corpus', 'escl', `${name}.xml`), 'utf8');

export const FLATBED = { source: 'flatbed', mode: 'colour', dpi: 75 } as const;
export const FEEDER = { ...FLATBED, source: 'feeder' } as const;
/** Pauses are short, and no limit is one that a loaded machine could reach. */
export const QUICK = { retryMs: 1, connectMs: 60_000, tidyMs: 60_000, answerMs: 60_000 };

/** The outline of a JPEG file, round bytes that differ from sheet to sheet and from place to place. */
export const sheet = (number: number, length = 3000) =>
  Buffer.concat([
    Buffer.from('ffd8ffda', 'hex'),
    Uint8Array.from({ length }, (_, at) => (at * number + (at >> 7)) % 251),
    Buffer.from('ffd9', 'hex'),
  ]);
export const sheets = (count: number, length?: number) =>
  Array.from({ length: count }, (_, at) => sheet(at + 1, length));

export async function connected(fields: Parameters<typeof startEsclSimulator>[0] = {}, options: EsclOptions = {}) {
  const simulator = await startEsclSimulator({ flatbed: sheet(9), ...fields });
  return { simulator, scanner: openEscl(simulator.url, { ...QUICK, ...options }) };
}

/** All that a scan gives. Any failure but a `ScanError` fails the test. */
export async function scanAll(scanner: Scanner, request: ScanRequest, call?: ScanCall) {
  const images = [];
  let error: ScanError | undefined;
  try {
    for await (const image of scanner.scan(request, call)) images.push(image);
  } catch (thrown) {
    if (!(thrown instanceof ScanError)) throw thrown;
    error = thrown;
  }
  return { images, pages: images.map(({ data }) => Buffer.from(data)), error, fault: error?.fault };
}

export const until = (holds: () => boolean) =>
  vi.waitFor(() => expect(holds()).toBe(true), { timeout: 60_000, interval: 2 });
