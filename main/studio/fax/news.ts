import type { FaxBoxes, FaxNews, FaxView, JobView } from '../../ipc/fax.ts';

type Boxes = Pick<FaxBoxes, 'jobs' | 'faxes'>;
type News = Omit<FaxNews, 'serial'>;

/** A job that was sent again may have ended again between two looks. */
const endOf = ({ id, state, attempts }: JobView): string => `${id} ${state} ${attempts}`;

function newsOfJob({ id, party, verdict, tone, lines, test, state }: JobView): News {
  const title = test ? verdict : `Fax to ${party}: ${verdict.toLowerCase()}`;
  return { box: test && state === 'delivered' ? 'inbox' : 'outbox', id, title, tone, lines };
}

function newsOfFax({ id, party, tone, lines }: FaxView): News {
  return { box: 'inbox', id, title: `${tone === 'success' ? 'A' : 'A damaged'} fax came from ${party}`, tone, lines };
}

/** The jobs that have ended and the faxes that have come. A person knows what they cancelled, and a test is told once. */
export function newsBetween(before: Boxes, now: Boxes): News[] {
  const ended = new Set(before.jobs.filter(({ settled }) => settled).map(endOf));
  const arrived = new Set(before.faxes.filter(({ settled }) => settled).map(({ id }) => id));
  return [
    ...now.jobs.filter((job) => job.settled && job.state !== 'cancelled' && !ended.has(endOf(job))).map(newsOfJob),
    ...now.faxes.filter(({ id, settled, test }) => settled && !test && !arrived.has(id)).map(newsOfFax),
  ].reverse();
}
