import { setTimeout as sleep } from 'node:timers/promises';
import { HuefaxError } from '../../../codec/errors.ts';
import { isAbandoned } from '../outbox/dispatcher.ts';
import type { Outbox } from '../outbox/outbox.ts';
import { connectModem } from '../routes/modem.ts';
import { lineOf, type ModemRoute } from '../routes/settings.ts';
import { CallError, type CallOptions } from '../t30/call.ts';
import { asItStands, takeCall, type ReceivingParts, type TakenCall } from './take-call.ts';

interface AnsweringParts extends ReceivingParts {
  readonly outbox: Outbox;
}

export interface AnswerOptions extends CallOptions {
  readonly signal: AbortSignal;
  /** The modem is open, and waits for a ring. */
  readonly onListening?: () => void;
}

const LOOK_MILLISECONDS = 1000;

const pause = (signal: AbortSignal): Promise<void> =>
  sleep(LOOK_MILLISECONDS, undefined, { signal }).catch(() => undefined);

/** Resolves when a job on this modem is, or is no longer, being sent by any process; or when the signal stops it. */
async function untilSending(outbox: Outbox, route: ModemRoute, wanted: boolean, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    // An outbox that cannot be read is no reason to miss a call.
    const { items } = await outbox.list().catch(() => ({ items: [] }));
    const own = items.filter((job) => job.state === 'sending' && lineOf(job.route) === lineOf(route));
    if (own.some((job) => !isAbandoned(job, Date.now())) === wanted) return;
    await pause(signal);
  }
}

async function listenOnce(
  parts: AnsweringParts,
  route: ModemRoute,
  options: AnswerOptions,
): Promise<TakenCall | undefined> {
  const { signal, onTrace } = options;
  const modem = await connectModem(route, { signal, onTrace });
  const listening = new AbortController();
  const stop = (): void => listening.abort();
  signal.addEventListener('abort', stop);
  try {
    if (signal.aborted) return undefined;
    options.onListening?.();
    void untilSending(parts.outbox, route, true, listening.signal).then(stop);
    if (!(await modem.waitForRing(listening.signal))) return undefined;
    stop();
    return await takeCall(parts, modem, route, { ...options, ecm: route.ecm, highestBitRate: route.highestBitRate });
  } finally {
    stop();
    signal.removeEventListener('abort', stop);
    await modem.close();
  }
}

/** Waits for a call and takes it, letting go of the modem whenever a job is to be sent on it. Nothing if stopped first. */
export async function awaitCall(
  parts: AnsweringParts,
  route: ModemRoute,
  options: AnswerOptions,
): Promise<TakenCall | undefined> {
  for (;;) {
    await untilSending(parts.outbox, route, false, options.signal);
    if (options.signal.aborted) return undefined;
    try {
      const call = await listenOnce(parts, route, options);
      if (call) return call;
    } catch (error) {
      if (!(error instanceof CallError)) throw error;
      if (error.fault !== 'cancelled') throw new HuefaxError('io', error.message);
    }
  }
}

/** The test line answers inside whichever process sends on it, so its calls are found in the inbox. */
export async function awaitTestCall(
  { inbox }: ReceivingParts,
  known: Set<string>,
  signal: AbortSignal,
): Promise<TakenCall | undefined> {
  while (!signal.aborted) {
    const faxes = (await inbox.list()).items.map(asItStands);
    const fax = faxes.filter(({ id, test, state }) => test && state !== 'receiving' && !known.has(id)).at(-1);
    if (fax) {
      known.add(fax.id);
      return { fax, failure: fax.message };
    }
    await pause(signal);
  }
  return undefined;
}
