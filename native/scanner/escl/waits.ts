import { setTimeout as sleep } from 'node:timers/promises';
import { ScanError } from '../scanner.ts';

export interface EsclWaits {
  /** For a connection, with its TLS handshake. */
  readonly connectMs: number;
  /** For the whole of any answer but a page. A sleeping device takes a while. */
  readonly answerMs: number;
  /** For the next byte of a page. Many devices send nothing until they have scanned it all. */
  readonly silenceMs: number;
  /** For the whole of a page. */
  readonly pageMs: number;
  /** Between tries. */
  readonly retryMs: number;
  /** For deleting a job, and for learning the name of one that Cancel overtook. */
  readonly tidyMs: number;
}

const DEFAULT_WAITS: EsclWaits = {
  connectMs: 5_000,
  answerMs: 30_000,
  silenceMs: 180_000,
  pageMs: 1_200_000,
  retryMs: 1_000,
  tidyMs: 3_000,
};

export function waitsFrom(given: Partial<EsclWaits>): EsclWaits {
  const waits = { ...DEFAULT_WAITS };
  for (const name of Object.keys(waits) as (keyof EsclWaits)[]) waits[name] = given[name] ?? waits[name];
  return waits;
}

export const cancelled = (): ScanError => new ScanError('cancelled', 'the scan was cancelled');

export function throwIfCancelled(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw cancelled();
}

export async function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  await sleep(milliseconds, undefined, { signal }).catch(() => {
    throw cancelled();
  });
}

/** Calls `react` when the signal aborts, at once if it has. Returns the way to stop listening. */
export function onAbort(signal: AbortSignal | undefined, react: () => void): () => void {
  if (signal?.aborted) react();
  else signal?.addEventListener('abort', react, { once: true });
  return () => signal?.removeEventListener('abort', react);
}

/** Stops waiting on Cancel. The work itself goes on. */
export function unlessCancelled<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const forget = onAbort(signal, () => reject(cancelled()));
    void work.then(resolve, reject).finally(forget);
  });
}

/** Gives `work` a signal that aborts some time after this one does. */
export async function withGrace<T>(
  signal: AbortSignal | undefined,
  milliseconds: number,
  work: (later: AbortSignal) => Promise<T>,
): Promise<T> {
  const later = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const forget = onAbort(signal, () => {
    timer = setTimeout(() => later.abort(), milliseconds);
  });
  try {
    return await work(later.signal);
  } finally {
    forget();
    clearTimeout(timer);
  }
}
