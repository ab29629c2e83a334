/** Waiting for jobs, and telling of them. */
import type { FaxDesk } from '../../fax/desk.ts';
import { isUnderWay, type Job } from '../../fax/outbox/job.ts';
import { howItWent, summaryOf } from '../../fax/outbox/summary.ts';
import { countOf, formatSeconds } from '../../words.ts';
import { printError, printLine, showStatus } from '../output.ts';

/** A server that cannot be asked for this long is left to a later `outbox run`. */
const PATIENCE_MILLISECONDS = { usual: 120_000, afterInterrupt: 5000 };

export const clockText = (time: number | string): string =>
  new Date(time).toLocaleString('sv-SE', { dateStyle: 'short', timeStyle: 'medium' });

export function jobLine(job: Job): string {
  const summary = summaryOf(job);
  const { id, state, to, pages, confirmed, seconds, due, message } = summary;
  const count = confirmed > 0 && confirmed < pages ? `${confirmed} of ${pages} pages` : countOf(pages, 'page');
  const went = confirmed > 0 ? ` ${howItWent(summary)}${seconds > 0 ? `, ${formatSeconds(seconds)}` : ''}` : '';
  const why = state === 'delivered' || message === undefined ? '' : `: ${message}`;
  const next = due === undefined || Date.parse(due) <= Date.now() ? '' : `; due at ${clockText(due)}`;
  return `${id} to ${to} by ${summary.route}: ${state}, ${count}${went}${why}${next}`;
}

function statusOf({ dispatcher }: FaxDesk, job: Job): string {
  const progress = dispatcher.progress.get(job.id);
  if (!progress) return `${job.number}: ${dispatcher.holdUps.get(job.id) ?? job.state}`;
  const page = `page ${Math.min(progress.done + 1, job.prepared.length)} of ${job.prepared.length}`;
  return `${job.number}: ${progress.step === 'page' ? page : progress.step}`;
}

async function sendUntil(
  desk: FaxDesk,
  wanted: (job: Job) => boolean,
  isAwaited: (job: Job) => boolean,
  patience: number,
  signal?: AbortSignal,
): Promise<void> {
  const told = new Set<string>();
  const heldSince = new Map<string, number>();
  function isStuck({ id, state }: Job): boolean {
    const holdUp = desk.dispatcher.holdUps.get(id);
    if (holdUp === undefined) {
      heldSince.delete(id);
      return false;
    }
    if (!heldSince.has(id)) heldSince.set(id, Date.now());
    return state === 'queued' || Date.now() - (heldSince.get(id) ?? 0) > patience;
  }
  await desk.run(
    wanted,
    (jobs) => {
      const awaited = jobs.filter((job) => isAwaited(job) && !isStuck(job));
      for (const job of awaited.filter(({ state, notBefore }) => state === 'queued' && notBefore > Date.now())) {
        const line = jobLine(job);
        if (process.stderr.isTTY && !told.has(line)) printError(line);
        told.add(line);
      }
      showStatus(
        awaited.length > 0 ? statusOf(desk, awaited.find(({ state }) => state === 'sending') ?? awaited[0]) : undefined,
      );
      return awaited.length === 0;
    },
    signal,
  );
  showStatus();
}

const latest = (desk: FaxDesk, ids: readonly string[]): Promise<Job[]> =>
  Promise.all(ids.map((id) => desk.outbox.record(id).read()));

/** Stops the jobs, and waits to hear how each really ended. */
export async function cancelJobs(desk: FaxDesk, ids: readonly string[]): Promise<Job[]> {
  // One may end by itself first, and then it cannot be cancelled.
  for (const id of ids) await desk.cancel(id).catch(() => undefined);
  const wanted = ({ id, cancelWanted }: Job): boolean => ids.includes(id) && cancelWanted === true;
  await sendUntil(desk, wanted, isUnderWay, PATIENCE_MILLISECONDS.afterInterrupt);
  return latest(desk, ids);
}

/** To their ends, retries included. An interruption cancels them. */
export async function awaitJobs(desk: FaxDesk, ids: readonly string[], signal: AbortSignal): Promise<Job[]> {
  await sendUntil(desk, ({ id }) => ids.includes(id), isUnderWay, PATIENCE_MILLISECONDS.usual, signal);
  return signal.aborted ? cancelJobs(desk, ids) : latest(desk, ids);
}

/** Jobs for later stay in the queue, and so do all at an interruption. */
export async function sendWhatIsDue(desk: FaxDesk, ids: readonly string[], signal: AbortSignal): Promise<Job[]> {
  const isForLater = ({ state, notBefore, faults }: Job): boolean =>
    state === 'queued' && faults === 0 && notBefore > Date.now();
  const isAwaited = (job: Job): boolean => isUnderWay(job) && !isForLater(job);
  await sendUntil(desk, ({ id }) => ids.includes(id), isAwaited, PATIENCE_MILLISECONDS.usual, signal);
  await desk.dispatcher.close();
  return latest(desk, ids);
}

/** Sets the exit status: a job that is only waiting for its time has not failed. */
export function tellOf(desk: FaxDesk, jobs: readonly Job[], json: boolean): void {
  for (const job of jobs) {
    const holdUp = isUnderWay(job) ? desk.dispatcher.holdUps.get(job.id) : undefined;
    const isWell = holdUp === undefined && ['delivered', 'handed-over', 'queued'].includes(job.state);
    if (!isWell) {
      printError(holdUp === undefined ? jobLine(job) : `${jobLine(job)}; ${holdUp}`);
      process.exitCode = 1;
    } else if (!json) printLine(jobLine(job));
  }
}
