import { readablePages } from '../../fax/inbox/files.ts';
import type { ReceivedFax } from '../../fax/inbox/inbox.ts';
import { isUnderWay, type Job, type JobState } from '../../fax/outbox/job.ts';
import { codingLabel, howItWent, STATE_LABELS, summaryOf, type JobSummary } from '../../fax/outbox/summary.ts';
import { dialsItself } from '../../fax/routes/settings.ts';
import type { CallProgress } from '../../fax/t30/call.ts';
import type { FaxView, JobView, Tone } from '../../ipc/fax.ts';
import { countOf, sentence } from '../../words.ts';

const TONES: Readonly<Record<JobState, Tone>> = {
  queued: 'info',
  sending: 'info',
  'handed-over': 'info',
  delivered: 'success',
  partial: 'error',
  failed: 'error',
  cancelled: 'info',
  unknown: 'warning',
};

const ONLY_A_TEST = 'This is only a test: no call is made, and nothing leaves this computer.';

function stepOf(job: Job, progress: CallProgress | undefined): string {
  const pages = job.prepared.length;
  if (!dialsItself(job.route)) return 'Handing over';
  if (!progress) return 'Sending';
  if (progress.step !== 'page') return progress.step === 'dialling' ? 'Dialling' : 'Connecting';
  return pages === 1 ? 'Sending the page' : `Sending page ${Math.min(progress.done + 1, pages)} of ${pages}`;
}

function verdictOf(job: Job, progress: CallProgress | undefined): string {
  if (job.cancelWanted) return 'Cancelling';
  if (job.state === 'sending') return stepOf(job, progress);
  if (job.state === 'queued' && job.faults > 0) return 'Will try again';
  if (job.state === 'handed-over' && isUnderWay(job)) return 'With the server';
  if (job.state === 'unknown') return 'May not have arrived';
  return job.state === 'delivered' && job.route.kind === 'test' ? 'Came back to your inbox' : STATE_LABELS[job.state];
}

function linesOf(job: Job, summary: JobSummary): (string | false | undefined)[] {
  const { state, pages, confirmed, message } = summary;
  const why = message !== undefined && sentence(message);
  if (state === 'delivered') {
    const went = `${countOf(pages, 'page')} went ${howItWent(summary)}.`;
    return [went, job.route.kind !== 'test' && `The far end confirmed ${pages === 1 ? 'it' : 'every one'}.`];
  }
  if (state === 'handed-over') {
    const next = isUnderWay(job)
      ? 'Huefax is asking the server what becomes of it.'
      : 'That is no proof that it arrived: look for the fax service’s own e-mail.';
    return [`The server took ${countOf(pages, 'page')} ${howItWent(summary)}.`, next];
  }
  return [why, confirmed > 0 && `The far end confirmed ${confirmed} of ${pages} pages, ${howItWent(summary)}.`];
}

export function jobViewOf(job: Job, progress: CallProgress | undefined, holdUp: string | undefined): JobView {
  const summary = summaryOf(job);
  const test = job.route.kind === 'test';
  const verdict = verdictOf(job, progress);
  const isHeld = holdUp !== undefined && isUnderWay(job);
  const lines = [test && ONLY_A_TEST, ...linesOf(job, summary), isHeld && sentence(holdUp)];
  const share = progress && Math.min(1, (progress.done + (progress.share ?? 0)) / summary.pages);
  return {
    ...summary,
    party: job.toName ?? job.number,
    verdict: test ? `Test: ${verdict.toLowerCase()}` : verdict,
    tone: isHeld ? 'warning' : TONES[job.state],
    lines: lines.filter((line) => typeof line === 'string'),
    settled: !isUnderWay(job),
    test,
    share: job.state === 'sending' ? share : undefined,
    resumes: job.parcel.kind === 'pages' && summary.confirmed > 0 && summary.confirmed < summary.pages,
    undecided: job.state === 'unknown' && !summary.decided,
  };
}

/** Pages are numbered as they open: those of which nothing can be decoded are left out. */
function flawsOf(fax: ReceivedFax): string[] {
  const readable = readablePages(fax);
  const flaws = readable.flatMap(({ condition, repairedLines }, at) => {
    if (condition === 'cut') return `Page ${at + 1} is cut short.`;
    if (condition === 'rejected') return `Page ${at + 1} is badly damaged, so the sender was asked for it again.`;
    return repairedLines > 0 ? `Page ${at + 1} has ${countOf(repairedLines, 'damaged line')}.` : [];
  });
  const lost = fax.pages.length - readable.length;
  return lost > 0 ? [...flaws, `${countOf(lost, 'page')} came too damaged to be shown.`] : flaws;
}

export function faxViewOf(fax: ReceivedFax): FaxView {
  const { id, state, test, seen, line, seconds, message, stationId } = fax;
  const pages = readablePages(fax);
  const colour = ['colour', 'grey'].find((mode) => pages.some((page) => page.colour === mode)) ?? 'black and white';
  const codings = [...new Set(pages.map(({ coding }) => codingLabel(coding)))].join(', ');
  const flaws = flawsOf(fax);
  const whole = flaws.length > 0 ? 'Received with damage' : 'Received';
  const verdict = { receiving: 'Receiving', received: whole, partial: 'Incomplete' }[state];
  const lines = [
    test && 'This is your own test, sent from this computer. Nobody else got it.',
    pages.length > 0 && `${countOf(pages.length, 'page')} in ${colour} (${codings}).`,
    state === 'partial' && `${sentence(message ?? 'the call broke')} Pages may be missing, so ask the sender.`,
    ...flaws,
  ];
  return {
    ...{ id, test, seen, line, seconds, pages: pages.length },
    party: test ? 'the test line' : stationId || 'an unknown sender',
    verdict,
    tone: state === 'receiving' ? 'info' : verdict === 'Received' ? 'success' : 'warning',
    lines: lines.filter((text) => typeof text === 'string'),
    settled: state !== 'receiving',
    created: new Date(fax.created).toISOString(),
  };
}
