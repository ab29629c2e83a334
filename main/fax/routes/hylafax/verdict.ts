import { HuefaxError } from '../../../../codec/errors.ts';
import type { Outcome } from '../route.ts';

/** A server uses its job numbers again, so a ticket also holds the mark that tells our job from a later one. */
export interface Ticket {
  readonly job: string;
  readonly pages: number;
  readonly mark: string;
}

export const ticketText = ({ job, pages, mark }: Ticket): string => `${job}:${pages}:${mark}`;

export function parseTicket(text: string): Ticket {
  const [, job = '', pages, mark] = /^(\d+):([1-9]\d*):(.+)$/.exec(text) ?? [];
  if (job !== '') return { job, pages: Number(pages), mark };
  throw new HuefaxError('usage', 'that is not the ticket of a HylaFAX job');
}

/** What the server says of a job. */
export interface JobReport {
  readonly state: string;
  /** False where nobody has asked the server to send it. */
  readonly submitted: boolean;
  readonly pagesSent: number;
  /** Why the last call failed, in the server's words. */
  readonly status: string;
}

const WAITING: Readonly<Partial<Record<string, string>>> = {
  SUSPENDED: 'is suspended on the server',
  PENDING: 'is waiting for its time',
  SLEEPING: 'is waiting to dial again',
  BLOCKED: 'is waiting behind another fax to that number',
  READY: 'is waiting for a free line',
  ACTIVE: 'is being sent',
};

/** HylaFAX's error 345. */
const ABORTED = /aborted by (?:request|user)/i;
/** The page went out whole, and only its confirmation is missing. */
const UNANSWERED = /no response to (?:EOP|MPS|EOM|PPS|EOR)/i;
const ASK = 'ask the recipient before sending it again';

export const isOver = ({ state }: JobReport): boolean => state === 'DONE' || state === 'FAILED';

export function forgotten({ job }: Ticket): Outcome {
  return { state: 'unknown', confirmed: 0, message: `HylaFAX no longer knows job ${job}, which may have gone; ${ASK}` };
}

/** The count of pages decides, since some servers call a job DONE however its last call ended. */
export function verdictOf(ticket: Ticket, report: JobReport): Outcome {
  const { state, pagesSent, status } = report;
  const confirmed = Math.min(pagesSent, ticket.pages);
  const job = `HylaFAX job ${ticket.job}`;
  const why = status === '' ? '' : ` (${status})`;
  const count = `${confirmed} of ${ticket.pages} ${ticket.pages === 1 ? 'page' : 'pages'}`;
  if (!isOver(report)) {
    const message = `${job} ${WAITING[state] ?? `is in the state ${state}`}${why}`;
    return { state: 'handed-over', confirmed, message, ticket: ticketText(ticket) };
  }
  const all = confirmed === ticket.pages;
  if (state === 'DONE' && all) return { state: 'delivered', confirmed, message: `${job} delivered ${count}` };
  if (!all && UNANSWERED.test(status)) {
    const rest = confirmed + 1 < ticket.pages ? ', but no later one' : '';
    const message = `${job} broke off after ${count}${why}; page ${confirmed + 1} may have arrived${rest}, so ${ASK}`;
    return { state: 'unknown', confirmed, message };
  }
  if (all || (state === 'DONE' && status === '')) {
    const message = `${job} ended as ${state.toLowerCase()} with ${count} confirmed${why}; ${ASK}`;
    return { state: 'unknown', confirmed, message };
  }
  if (ABORTED.test(status)) return { state: 'cancelled', confirmed, message: `${job} was stopped after ${count}` };
  // The server has made its own retries.
  return { state: 'failed', confirmed, passing: false, message: `${job} failed after ${count}${why}` };
}
