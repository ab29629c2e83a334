import { HuefaxError } from '../../../codec/errors.ts';
import type { PageRecipe } from '../../engine/engine.ts';
import { sameResolution } from '../../export/paper.ts';
import { planExport } from '../../export/plan.ts';
import type { FaxDesk } from '../../fax/desk.ts';
import type { Recipient } from '../../fax/outbox/enqueue.ts';
import type { ColourWish, Job } from '../../fax/outbox/job.ts';
import { summaryOf } from '../../fax/outbox/summary.ts';
import { lookOf, twinSettings, type Look } from '../../fax/pages/settings.ts';
import { huefaxHome } from '../../store/home.ts';
import type { PageRange } from '../arguments.ts';
import { cleanAsAsked, type CleanFlags } from '../clean-options.ts';
import { choosePages, readInputs, renumbered } from '../inputs.ts';
import { printError, printJson, showProgress } from '../output.ts';
import { awaitJobs, tellOf } from './jobs.ts';
import { requirePassword, withDesk } from './session.ts';

export interface SendFlags extends CleanFlags, Omit<Look, 'colours'> {
  readonly to: readonly string[];
  readonly via: string;
  readonly colour: ColourWish;
  readonly color?: ColourWish;
  readonly cover?: boolean;
  readonly toName?: string;
  readonly from?: string;
  readonly subject?: string;
  readonly note?: string;
  readonly stationId?: string;
  readonly at?: number;
  readonly retries?: number;
  readonly retryWait?: number;
  readonly wait: boolean;
  readonly pages?: readonly PageRange[];
  readonly trace?: boolean;
  readonly password?: string;
  readonly json?: boolean;
}

const LINE_RESOLUTIONS = [98, 196, 391].map((y) => ({ x: 204, y }));

function givenLook({ paper, quality, dpi: asked, inputDpi }: SendFlags): Look {
  const dpi = asked && LINE_RESOLUTIONS.find((resolution) => sameResolution(resolution, asked));
  if (asked && !dpi) throw new HuefaxError('usage', 'a fax goes at 204x98, 204x196 or 204x391 dpi');
  if (paper === 'keep') throw new HuefaxError('usage', 'a fax line has its own widths, so --paper cannot be keep');
  planExport(twinSettings({ paper }));
  return Object.fromEntries(
    Object.entries({ paper, quality, dpi, inputDpi }).filter(([, value]) => value !== undefined),
  );
}

async function recipientsOf({ to, toName }: SendFlags): Promise<Recipient[]> {
  if (toName !== undefined && to.length > 1) throw new HuefaxError('usage', '--to-name goes with one recipient');
  const { openAddressBook } = await import('../../fax/address-book/book.ts');
  const contacts = to.some((text) => /\p{L}/u.test(text)) ? await openAddressBook(huefaxHome()).list() : [];
  return to.map((text) => {
    const named = contacts.filter(({ name }) => name.toLowerCase() === text.trim().toLowerCase());
    if (named.length > 1)
      throw new HuefaxError('usage', `the address book has ${named.length} numbers for "${text}"; give the number`);
    return { number: named.at(0)?.number ?? text, name: toName ?? named.at(0)?.name };
  });
}

async function readPages(
  desk: FaxDesk,
  inputs: readonly string[],
  flags: SendFlags,
  signal: AbortSignal,
): Promise<{ pages: PageRecipe[]; look: Look }> {
  const { pages: all, stored, problems } = await readInputs(desk.engine, inputs, flags.password);
  if (problems.length > 0)
    throw new HuefaxError('corrupt', `${problems[0]} Open it in the studio, and check it before it goes.`);
  const { pages } = await cleanAsAsked(desk.engine, flags.pages ? choosePages(all, flags.pages) : all, flags, {
    signal,
  });
  return { pages: renumbered(pages), look: lookOf(stored ?? {}) };
}

/** One value for any number of recipients: the first job that did not go well speaks for all. */
export function printJobs(jobs: readonly Job[]): void {
  const summaries = jobs.map(summaryOf);
  const worst = summaries.find(({ state }) => state !== 'delivered' && state !== 'handed-over') ?? summaries[0];
  printJson(jobs.length === 1 ? worst : { ...worst, jobs: summaries });
}

export function send(inputs: readonly string[], flags: SendFlags): Promise<void> {
  return withDesk(async (desk, signal) => {
    const { via, from: fromName, subject, note, stationId, at, retries, retryWait: retrySeconds } = flags;
    const given = givenLook(flags);
    const { route } = await desk.choose(via);
    const recipients = await recipientsOf(flags);
    await desk.checkNumbers(
      route,
      recipients.map(({ number }) => number),
    );
    if (flags.wait) await requirePassword(desk, route);

    const { pages, look } = await readPages(desk, inputs, flags, signal);
    const cover = flags.cover === true || note !== undefined ? { note: note ?? '' } : undefined;
    const words = { fromName, subject, stationId, cover };
    const how = { via, colour: flags.color ?? flags.colour, look: { ...look, ...given }, at, retries, retrySeconds };
    const queued = await desk
      .queue({ pages, recipients, ...words, ...how }, { signal, onProgress: showProgress })
      .finally(showProgress);
    queued.notes.forEach((notes, page) => {
      for (const { text } of notes) printError(`${pages[page].source.name}, page ${pages[page].index + 1}: ${text}`);
    });

    const jobs = flags.wait
      ? await awaitJobs(
          desk,
          queued.jobs.map(({ id }) => id),
          signal,
        )
      : queued.jobs;
    if (flags.trace) for (const { id } of jobs) process.stderr.write(await desk.outbox.trace(id));
    tellOf(desk, jobs, flags.json ?? false);
    if (flags.json) printJobs(jobs);
  });
}
