import { mkdir, readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { HuefaxError } from '../../../codec/errors.ts';
import type { Engine, ExportCallOptions, Note, PageRecipe } from '../../engine/engine.ts';
import { cancellation } from '../../engine/failure.ts';
import { writeFileAtomically } from '../../files/atomic.ts';
import { newId } from '../../store/record-folders.ts';
import { displayFormOf, parseFaxNumber, sameNumber } from '../numbers.ts';
import { dialsItself } from '../routes/settings.ts';
import { behindCover, blankSheetFor, coverOn } from './cover.ts';
import type { Job } from './job.ts';
import type { Outbox } from './outbox.ts';
import { pack, type Packed, type Packing } from './pack.ts';

export interface Recipient {
  readonly number: string;
  readonly name?: string;
}

/** All that a person decides when they press Send. */
export interface Order
  extends Packing, Pick<Job, 'routeName' | 'needsPassword' | 'fromName' | 'subject' | 'stationId'> {
  readonly pages: readonly PageRecipe[];
  readonly recipients: readonly Recipient[];
  /** Each recipient gets a cover of their own. */
  readonly cover?: { readonly note: string };
  /** Milliseconds since 1970. The default is now. */
  readonly at?: number;
  readonly retries?: number;
  /** The first wait, which then doubles. */
  readonly retrySeconds?: number;
}

export interface Queued {
  readonly jobs: readonly Job[];
  /** For each of the order's pages. */
  readonly notes: readonly (readonly Note[])[];
}

export const DEFAULT_RETRIES = 3;
export const DEFAULT_RETRY_SECONDS = 30;

/** One fax for a number, however often and in whatever way it was typed. */
function distinct(recipients: readonly Recipient[]): Recipient[] {
  const numbers = recipients.map(({ number }) => parseFaxNumber(number));
  return recipients.flatMap(({ name }, at) =>
    numbers.findIndex((other) => sameNumber(other, numbers[at])) === at
      ? [{ name, number: displayFormOf(numbers[at]) }]
      : [],
  );
}

async function copyFiles(from: string, to: string): Promise<void> {
  await mkdir(to, { recursive: true });
  for (const name of await readdir(from)) await writeFileAtomically(join(to, name), await readFile(join(from, name)));
}

function joined(cover: Packed, body: Packed): Packed {
  const pages = [cover, body].flatMap(({ parcel }) => (parcel.kind === 'pages' ? parcel.pages : []));
  return {
    parcel: { kind: 'pages', pages },
    prepared: [...cover.prepared, ...body.prepared],
    notes: [[], ...body.notes],
  };
}

function jobOf(
  order: Order,
  { number, name }: Recipient,
  id: string,
  { parcel, prepared }: Packed,
  created: number,
): Job {
  const { route, routeName, needsPassword, fromName, subject, stationId, colour } = order;
  const { at: notBefore = 0, retries = DEFAULT_RETRIES, retrySeconds = DEFAULT_RETRY_SECONDS } = order;
  return {
    ...{ id, created, number, toName: name, fromName, subject, stationId, colour },
    ...{ route, routeName, needsPassword, parcel, prepared, confirmed: [] },
    ...{ state: 'queued', notBefore, retries, retrySeconds, faults: 0, attempts: [] },
  };
}

/** When it returns, every job is whole on the disk. When it throws, none is. */
export async function enqueue(
  engine: Engine,
  outbox: Outbox,
  order: Order,
  call: ExportCallOptions = {},
): Promise<Queued> {
  const { cover, route, at } = order;
  const recipients = distinct(order.recipients);
  if (order.pages.length === 0) throw new HuefaxError('usage', 'there are no pages to send');
  if (recipients.length === 0) throw new HuefaxError('usage', 'give a fax number to send to');
  if (order.colour === 'only' && !dialsItself(route)) {
    throw new HuefaxError(
      'usage',
      'only a modem can make sure of colour; by this route the fax may arrive in black and white',
    );
  }
  const pages = cover ? behindCover(order.pages) : order.pages;
  const date = new Date(at ?? Date.now()).toLocaleDateString(undefined, { dateStyle: 'long' });
  let notes: Queued['notes'] = [];

  const jobs = await outbox.create(async (scratch) => {
    const shared = join(scratch, 'shared');
    const isShared = !cover || dialsItself(route);
    const body = isShared ? await pack(engine, pages, order, shared, cover ? 2 : 1, call) : undefined;
    const sheet = cover && (await blankSheetFor(engine, pages[0], scratch));

    async function packFor({ number, name }: Recipient, folder: string): Promise<Packed> {
      if (body) await copyFiles(shared, folder);
      if (body && !sheet) return body;
      const to = name ? `${name}, ${number}` : number;
      const fields = { to, from: order.fromName ?? '', subject: order.subject ?? '', date, note: cover?.note ?? '' };
      const front = sheet ? [coverOn(sheet, fields, pages.length)] : [];
      if (!body) return pack(engine, [...front, ...pages], order, folder, 1, call);
      const look = { ...order.look, inputDpi: undefined };
      return joined(await pack(engine, front, { ...order, look }, folder, 1, { signal: call.signal }), body);
    }

    const made: Job[] = [];
    for (const recipient of recipients) {
      const id = newId();
      const packed = await packFor(recipient, join(scratch, id));
      notes = packed.notes.slice(-pages.length);
      // Rising times keep the recipients in the order given.
      made.push(jobOf(order, recipient, id, packed, Math.max(Date.now(), (made.at(-1)?.created ?? 0) + 1)));
    }
    if (call.signal?.aborted) throw cancellation();
    return made;
  });
  return { jobs, notes };
}
