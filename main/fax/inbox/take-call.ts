import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Engine } from '../../engine/engine.ts';
import { asHuefaxError, withSecondTry } from '../../engine/failure.ts';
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

/** Why the end of a call of this process could not be written, by the call's owner. */
const unrecorded = new Map<string, string>();

/** Answers one call and stores what it brings. */
export async function takeCall(
  { engine, inbox }: ReceivingParts,
  line: Line,
  route: ModemRoute | TestRoute,
  options: CallOptions,
): Promise<TakenCall> {
  const [id, created, owner] = [newId(), Date.now(), ownName()];
  const pages: ReceivedPage[] = [];
  let trace = traceHeading(`Received by ${routeLabel(route)}`, created);

  /** The fax appears with its first page, or not at all. */
  async function begin(page: ReceivedPage, data: Uint8Array): Promise<void> {
    await inbox.create(async (scratch) => {
      await mkdir(join(scratch, id));
      await writeFileAtomically(join(scratch, id, page.file), data);
      const known = { id, created, line: routeLabel(route), test: route.kind === 'test', owner };
      return [{ ...known, calledId: options.stationId, state: 'receiving', pages: [page], seen: false }];
    });
  }

  async function add(page: ReceivedPage, data: Uint8Array): Promise<void> {
    await writeFileAtomically(inbox.pathOf(id, page.file), data);
    await inbox.record(id).update((fax) => ({ ...fax, pages: [...pages, page] }));
  }

  async function takePage({ whole, ...page }: IncomingPage): Promise<'good' | 'bad'> {
    const { coding, colour, dpi, width, data } = page;
    const { breaksOff, ...verdict } = await withSecondTry(() =>
      engine.run('judgeReceived', { coding, colour, dpi, width, data }),
    );
    if (!whole && verdict.height === 0) return 'bad';
    const isSound = !breaksOff && verdict.repairedLines <= MOST_DAMAGED_SHARE * verdict.height;
    const condition = !whole ? 'cut' : isSound ? 'good' : 'rejected';
    const file = `page-${pages.length + 1}.${EXTENSIONS[coding]}`;
    const stored = { coding, colour, dpi, width, file, bytes: data.length, ...verdict, condition } as const;
    await (pages.length === 0 ? begin(stored, data) : add(stored, data));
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
  const ending = {
    state: message === undefined ? 'received' : 'partial',
    stationId: stationId && oneLine(stationId),
    message,
    seconds,
    owner: undefined,
  } as const;
  try {
    return { fax: await inbox.record(id).update((stored) => ({ ...stored, ...ending })), failure: message };
  } catch (error) {
    const why = message ?? `the end of the call could not be recorded: ${asHuefaxError(error).message}`;
    unrecorded.set(owner, why);
    return { fax: asItStands(await inbox.record(id).read()), failure: why };
  }
}

/** A fax whose receiver died in the call, or could not record its end, keeps the pages that it had. */
export function asItStands(fax: ReceivedFax): ReceivedFax {
  if (fax.owner === undefined) return fax;
  const message = ownerHasEnded(fax.owner) ? 'Huefax stopped during the call' : unrecorded.get(fax.owner);
  return message === undefined ? fax : { ...fax, state: 'partial', message, owner: undefined };
}
