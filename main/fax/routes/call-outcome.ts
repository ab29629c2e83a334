import type { CallFault, CallResult } from '../t30/call.ts';
import { oneLine } from '../trace.ts';
import type { Outcome } from './route.ts';

/** Not `not-a-fax`: that would ring a person again and again. */
const PASSING: readonly CallFault[] = ['busy', 'no-answer', 'no-dial-tone', 'line', 'in-use'];

/** Of a call that was to carry `pageCount` pages. */
export function outcomeOfCall(
  { pages, failure, lastUnanswered, seconds, stationId }: CallResult,
  pageCount: number,
): Outcome {
  const facts = {
    confirmed: pages.length,
    unanswered: lastUnanswered,
    sentAs: pages.map(({ coding, colour }) => ({ coding, colour })),
    seconds,
    bitRate: pages.at(-1)?.bitRate,
    stationId: stationId && oneLine(stationId),
  };
  if (pages.length === pageCount) return { ...facts, state: 'delivered', message: 'the far end confirmed every page' };
  const cause = failure?.message ?? 'the call ended early';
  const message = lastUnanswered ? `${cause}. The far end may have a page that it did not confirm` : cause;
  if (failure?.fault !== 'cancelled') {
    return { ...facts, state: 'failed', passing: PASSING.includes(failure?.fault ?? 'line'), message };
  }
  return { ...facts, state: lastUnanswered && pages.length === pageCount - 1 ? 'unknown' : 'cancelled', message };
}
