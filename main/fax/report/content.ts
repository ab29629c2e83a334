import { isUnderWay, type Job, type JobState } from '../outbox/job.ts';
import { howItWent, STATE_LABELS, summaryOf } from '../outbox/summary.ts';

/** What a confirmation report says, before it is set in type. */
export interface Report {
  readonly title: string;
  readonly verdict: string;
  readonly meaning: string;
  readonly rows: readonly (readonly [label: string, text: string])[];
}

const MEANINGS: Readonly<Record<JobState, string>> = {
  queued: 'The fax has not gone yet.',
  sending: 'The call has not ended yet.',
  'handed-over': 'A server took the fax. This is no proof that it arrived.',
  delivered: 'The far end confirmed every page.',
  partial: 'The far end confirmed only some of the pages.',
  failed: 'The far end confirmed no page.',
  cancelled: 'The sender stopped the fax.',
  unknown: 'The fax may or may not have arrived.',
};

const MOST_ATTEMPTS = 6;

const timeText = (time: number): string =>
  new Date(time).toLocaleString('en-GB', { dateStyle: 'long', timeStyle: 'long' });

export function reportOf(job: Job): Report {
  const summary = summaryOf(job);
  const { state, pages, confirmed, seconds } = summary;
  const bitRate = job.attempts.filter((attempt) => attempt.bitRate).at(-1)?.bitRate;
  const attempts = job.attempts.map(({ began, message }, at): [string, string] => [
    `Attempt ${at + 1}`,
    `${timeText(began)}${message === undefined ? '' : `: ${message}`}`,
  ]);
  const rows: [string, string | undefined | false][] = [
    ['To', job.toName],
    ['Number', job.number],
    ['Far end', summary.stationId],
    ['From', [job.fromName, job.stationId].filter(Boolean).join(', ')],
    ['Subject', job.subject],
    ['Pages', state === 'handed-over' ? String(pages) : `${confirmed} of ${pages} confirmed`],
    ['Sent', confirmed > 0 && howItWent(summary)],
    [
      'On the line',
      seconds > 0 && `${Math.round(seconds)} s${bitRate ? ` at ${bitRate.toLocaleString('en-GB')} bit/s` : ''}`,
    ],
    ['Route', summary.route],
    ...attempts.slice(-MOST_ATTEMPTS),
    ['Job', `${job.id}, queued ${timeText(job.created)}`],
  ];
  const isTest = job.route.kind === 'test' && !isUnderWay(job);
  return {
    title: 'Fax report',
    verdict: STATE_LABELS[state] + (isTest ? ' (test line)' : ''),
    meaning: isTest ? 'This was a test: no call was made, and nothing left this computer.' : MEANINGS[state],
    rows: rows.flatMap(([label, text]) => (text ? [[label, text] as const] : [])),
  };
}
