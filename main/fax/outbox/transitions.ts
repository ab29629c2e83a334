/** Every change of a job's state, as plain functions. One that does not apply returns the job that it was given. */
import { HuefaxError } from '../../../codec/errors.ts';
import type { Outcome } from '../routes/route.ts';
import { canRetry, isUnderWay, type Job, type JobAttempt, type JobState } from './job.ts';

const LONGEST_WAIT_SECONDS = 15 * 60;
const CRASHED =
  'Huefax stopped while it was sending, so the fax may or may not have arrived; ask before you send it again';

const withLastAttempt = (job: Job, change: Partial<JobAttempt>): JobAttempt[] =>
  job.attempts.map((attempt, at) => (at === job.attempts.length - 1 ? { ...attempt, ...change } : attempt));

const ended = (job: Job, state: JobState, message: string): Job => ({
  ...job,
  state,
  message,
  owner: undefined,
  ticket: undefined,
  cancelWanted: undefined,
});

export const isDue = ({ state, notBefore }: Job, now: number): boolean => state === 'queued' && notBefore <= now;

export function claim(job: Job, owner: string, now: number): Job {
  if (!isDue(job, now)) return job;
  const attempts = [...job.attempts, { began: now, committed: false }];
  return { ...job, state: 'sending', message: undefined, owner: { name: owner, seen: now }, attempts };
}

export function showLife(job: Job, owner: string, now: number): Job {
  return job.owner?.name === owner ? { ...job, owner: { name: owner, seen: now } } : job;
}

export function commit(job: Job, owner: string, ticket: string | undefined): Job {
  if (job.owner?.name !== owner) throw new HuefaxError('cancelled', 'another Huefax has taken the job over');
  return { ...job, ticket, attempts: withLastAttempt(job, { committed: true }) };
}

/** After its owner died. Only what is certain not to have left goes back in the queue. */
export function recover(job: Job, owner: string, now: number): Job {
  if (job.state !== 'sending' || job.owner?.name !== owner) return job;
  if (job.ticket !== undefined) return { ...job, state: 'handed-over', owner: undefined };
  if (job.attempts.at(-1)?.committed) {
    return { ...ended(job, 'unknown', CRASHED), attempts: withLastAttempt(job, { ended: now, message: CRASHED }) };
  }
  const message = 'Huefax stopped before anything was sent';
  const attempts = withLastAttempt(job, { ended: now, message });
  return { ...ended(job, job.cancelWanted ? 'cancelled' : 'queued', message), attempts };
}

function afterFailure(job: Job, { passing, message }: Outcome, now: number): Job {
  if (job.cancelWanted) return ended(job, 'cancelled', message);
  // A file can only go again whole, and the far end has some of it.
  const wouldRepeat = job.parcel.kind === 'file' && job.confirmed.length > 0;
  if (!passing || wouldRepeat || job.faults >= job.retries) {
    return ended(job, job.confirmed.length > 0 ? 'partial' : 'failed', message);
  }
  const wait = Math.min(job.retrySeconds * 2 ** job.faults, Math.max(job.retrySeconds, LONGEST_WAIT_SECONDS));
  return { ...ended(job, 'queued', message), faults: job.faults + 1, notBefore: now + Math.round(wait * 1000) };
}

/**
 * `attempt` counts from 1. A late outcome still settles a job that was given up as unknown meanwhile.
 * `interrupted` says that the program is closing: the person still wants the fax to go.
 */
export function settle(job: Job, attempt: number, outcome: Outcome, now: number, interrupted = false): Job {
  const isOpen = job.state === 'sending' || job.state === 'unknown' || (job.state === 'handed-over' && isUnderWay(job));
  if (job.attempts.length !== attempt || !isOpen) return job;
  const { state, message, seconds, bitRate, stationId, ticket, unanswered } = outcome;
  if (state === 'handed-over' && job.state === state && job.message === message) return job;

  const before = job.parcel.kind === 'pages' ? job.confirmed : [];
  const fresh = outcome.sentAs ?? job.prepared.slice(before.length, before.length + outcome.confirmed);
  const attempts = withLastAttempt(job, { ended: now, message, seconds, bitRate, stationId, unanswered });
  const told = { ...job, attempts, confirmed: [...before, ...fresh] };
  if (state === 'handed-over') return { ...told, state, message, ticket: ticket ?? job.ticket, owner: undefined };
  if (state === 'failed') return afterFailure(told, outcome, now);
  if (state === 'cancelled' && interrupted && !job.cancelWanted) {
    return ended(told, 'queued', 'Huefax was closed before the fax had gone');
  }
  return ended(told, state, message);
}

/** What is being sent, or is with a server, is only marked: whoever runs the outbox ends it. */
export function cancel(job: Job): Job {
  if (job.state === 'queued') return ended(job, 'cancelled', 'it was cancelled before it went');
  if (!isUnderWay(job)) throw new HuefaxError('usage', `job ${job.id} cannot be cancelled: it is ${job.state}`);
  return { ...job, cancelWanted: true };
}

export const decide = (job: Job): Job => (job.state === 'unknown' ? { ...job, decided: true } : job);

/** At the person's word. Pages that the far end confirmed do not go again, except within a file. */
export function retry(job: Job, now: number): Job {
  if (job.state === 'queued') return { ...job, notBefore: now };
  if (!canRetry(job)) throw new HuefaxError('usage', `job ${job.id} cannot be sent again: it is ${job.state}`);
  const resumes = job.parcel.kind === 'pages' && job.confirmed.length < job.prepared.length;
  return {
    ...job,
    state: 'queued',
    message: undefined,
    notBefore: now,
    faults: 0,
    decided: undefined,
    confirmed: resumes ? job.confirmed : [],
  };
}
