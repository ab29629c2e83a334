import { CODINGS } from '../../../codec/formats/codings.ts';
import type { Coding } from '../../../codec/formats/options.ts';
import { routeLabel } from '../routes/settings.ts';
import { canRetry, isUnderWay, type Job, type JobState, type SentPage } from './job.ts';

/** A job as the window, the command line and the report tell of it. */
export interface JobSummary {
  readonly id: string;
  readonly state: JobState;
  readonly pages: number;
  /** By the far end. */
  readonly confirmed: number;
  /** Of the pages that went, or else of those that are to go. Where they differ: that of the first in colour. */
  readonly coding: string;
  readonly codings: readonly string[];
  readonly colour: boolean;
  /** Colour pages that went as their black-and-white twins. */
  readonly twins: number;
  /** A page went again after a call broke just behind it, so the far end may have it twice. */
  readonly repeated: boolean;
  /** On the line, over all attempts. */
  readonly seconds: number;
  readonly to: string;
  readonly name: string | undefined;
  readonly subject: string | undefined;
  readonly route: string;
  readonly stationId: string | undefined;
  readonly message: string | undefined;
  readonly attempts: number;
  readonly retriesLeft: number;
  /** ISO 8601. */
  readonly created: string;
  readonly due: string | undefined;
  readonly ended: string | undefined;
  readonly canCancel: boolean;
  readonly canRetry: boolean;
  readonly decided: boolean;
}

export const STATE_LABELS: Readonly<Record<JobState, string>> = {
  queued: 'Waiting',
  sending: 'Sending',
  'handed-over': 'Handed over',
  delivered: 'Delivered',
  partial: 'Partly delivered',
  failed: 'Not delivered',
  cancelled: 'Cancelled',
  unknown: 'Not known',
};

const isColour = ({ colour }: SentPage): boolean => colour !== 'bw';
const iso = (time: number | undefined): string | undefined => (time ? new Date(time).toISOString() : undefined);

export const codingLabel = (coding: string): string =>
  Object.hasOwn(CODINGS, coding) ? CODINGS[coding as Coding].label : coding;

export function summaryOf(job: Job): JobSummary {
  const { id, state, prepared, confirmed, attempts } = job;
  const told = confirmed.length > 0 ? confirmed : prepared;
  return {
    id,
    state,
    pages: prepared.length,
    confirmed: confirmed.length,
    coding: (told.find(isColour) ?? told[0]).coding,
    codings: [...new Set(told.map(({ coding }) => coding))],
    colour: told.some(isColour),
    twins: confirmed.filter((page, at) => !isColour(page) && isColour(prepared.at(at) ?? page)).length,
    repeated: confirmed.length > 0 && attempts.slice(0, -1).some(({ unanswered }) => unanswered),
    seconds: Math.round(10 * attempts.reduce((sum, { seconds = 0 }) => sum + seconds, 0)) / 10,
    to: job.number,
    name: job.toName,
    subject: job.subject,
    route: job.route.kind === 'test' ? routeLabel(job.route) : (job.routeName ?? routeLabel(job.route)),
    stationId: attempts.filter(({ stationId }) => stationId).at(-1)?.stationId,
    message: job.message,
    attempts: attempts.length,
    retriesLeft: Math.max(0, job.retries - job.faults),
    created: new Date(job.created).toISOString(),
    due: state === 'queued' ? iso(job.notBefore) : undefined,
    ended: isUnderWay(job) ? undefined : iso(attempts.at(-1)?.ended),
    canCancel: isUnderWay(job) && !job.cancelWanted,
    canRetry: canRetry(job),
    decided: job.decided === true,
  };
}

/** "in colour as T.43", or that the far end got the twin, and why. */
export function howItWent({ colour, twins, codings, repeated }: JobSummary): string {
  const names = codings.map(codingLabel).join(' and ');
  const how =
    twins === 0
      ? `in ${colour ? 'colour' : 'black and white'} as ${names}`
      : `${colour ? 'partly ' : ''}in black and white as ${names}, since the far end could not take the colour`;
  return repeated ? `${how}; after a broken call, a page may have arrived twice` : how;
}
