import type { Engine } from '../../engine/engine.ts';
import { writeFileAtomically } from '../../files/atomic.ts';
import { ownerHasEnded, ownName } from '../../store/owner.ts';
import { newId } from '../../store/record-folders.ts';
import { routeLabel, type ModemRoute, type TestRoute } from '../routes/settings.ts';
import type { CallOptions, IncomingPage, LineCoding } from '../t30/call.ts';
import type { Line } from '../t30/line.ts';
import { MOST_DAMAGED_SHARE } from '../t30/receive-plain.ts';
import { receiveFax } from '../t30/receive.ts';
import { oneLine, traceHeading, traceText } from '../trace.ts';
import type { Inbox, ReceivedFax, ReceivedPage } from './inbox.ts';

const EXTENSIONS: Readonly<Record<LineCoding, string>> = {
  mh: 'g3',
  mr: 'g3',
  mmr: 'g4',
  jbig: 'jbg',
  jpeg: 'jpg',
  t43: 't43',
  mrc: 'mrc',
};

export interface ReceivingParts {
  readonly engine: Engine;
  readonly inbox: Inbox;
}

export interface TakenCall {
  /** Nothing where no page came. */
  readonly fax: ReceivedFax | undefined;
  readonly failure: string | undefined;
}

/** Answers one call and stores what it brings. */
export async function takeCall(
  { engine, inbox }: ReceivingParts,
  line: Line,
  route: ModemRoute | TestRoute,
  options: CallOptions,
): Promise<TakenCall> {
  const [id, created] = [newId(), Date.now()];
  const pages: ReceivedPage[] = [];
  let trace = traceHeading(`Received by ${routeLabel(route)}`, created);

  async function takePage({ whole, ...page }: IncomingPage): Promise<'good' | 'bad'> {
    const { coding, colour, dpi, width, data } = page;
    const { breaksOff, ...verdict } = await engine.run('judgeReceived', { coding, colour, dpi, width, data });
    if (!whole && verdict.height === 0) return 'bad';
    if (pages.length === 0) {
      const known = { id, created, line: routeLabel(route), test: route.kind === 'test', owner: ownName() };
      await inbox.create(() =>
        Promise.resolve([{ ...known, calledId: options.stationId, state: 'receiving', pages: [], seen: false }]),
      );
    }
    const isSound = !breaksOff && verdict.repairedLines <= MOST_DAMAGED_SHARE * verdict.height;
    const condition = !whole ? 'cut' : isSound ? 'good' : 'rejected';
    const file = `page-${pages.length + 1}.${EXTENSIONS[coding]}`;
    await writeFileAtomically(inbox.pathOf(id, file), data);
    const stored = { coding, colour, dpi, width, file, bytes: data.length, ...verdict, condition } as const;
    await inbox.record(id).update((fax) => ({ ...fax, pages: [...pages, stored] }));
    pages.push(stored);
    return condition === 'good' ? 'good' : 'bad';
  }

  const result = await receiveFax(line, takePage, {
    ...options,
    onTrace(entry) {
      trace += traceText(entry);
      options.onTrace?.(entry);
    },
  });
  if (pages.length === 0) return { fax: undefined, failure: result.failure?.message ?? 'the caller sent no page' };
  const { stationId, seconds, failure } = result;
  const lastFailed = pages.at(-1)?.condition === 'good' ? undefined : 'the last page came damaged';
  const message = failure?.message ?? lastFailed;
  await inbox.keepTrace(id, trace).catch(() => undefined);
  const fax = await inbox.record(id).update((stored) => ({
    ...stored,
    state: message === undefined ? 'received' : 'partial',
    stationId: stationId && oneLine(stationId),
    message,
    seconds,
    owner: undefined,
  }));
  return { fax, failure: message };
}

/** A fax whose receiver died in the call keeps the pages that it had. */
export function asItStands(fax: ReceivedFax): ReceivedFax {
  if (fax.owner === undefined || !ownerHasEnded(fax.owner)) return fax;
  return { ...fax, state: 'partial', message: 'Huefax stopped during the call', owner: undefined };
}
