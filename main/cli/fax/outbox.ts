import { HuefaxError } from '../../../codec/errors.ts';
import type { FaxDesk } from '../../fax/desk.ts';
import { isUnderWay, type Job } from '../../fax/outbox/job.ts';
import { summaryOf } from '../../fax/outbox/summary.ts';
import { cancel, retry } from '../../fax/outbox/transitions.ts';
import { writeFileAtomically } from '../../files/atomic.ts';
import { printError, printJson, printLine } from '../output.ts';
import { awaitJobs, cancelJobs, clockText, jobLine, sendWhatIsDue, tellOf } from './jobs.ts';
import { requirePassword, withDesk } from './session.ts';

export interface OutboxFlags {
  readonly json?: boolean;
  readonly wait?: boolean;
  readonly watch?: boolean;
  readonly output?: string;
}

/** Gives what `--json` prints. */
type Action = (desk: FaxDesk, jobs: readonly Job[], flags: OutboxFlags, signal: AbortSignal) => Promise<unknown>;

const idsOf = (jobs: readonly Job[]): string[] => jobs.map(({ id }) => id);

function theOne(jobs: readonly Job[]): Job {
  if (jobs.length !== 1) throw new HuefaxError('usage', 'give one job');
  return jobs[0];
}

function named(all: readonly Job[], start: string): Job {
  const found = all.filter(({ id }) => start !== '' && id.startsWith(start.toLowerCase()));
  if (found.length === 1) return found[0];
  const cause = found.length === 0 ? `there is no job ${start}` : `${found.length} jobs begin with ${start}`;
  throw new HuefaxError('usage', `${cause}; see huefax outbox list`);
}

/** Tells of each job when it ends. */
async function watch(desk: FaxDesk, json: boolean, signal: AbortSignal): Promise<Job[]> {
  const underWay = new Set<string>();
  const ended: Job[] = [];
  const note = (jobs: readonly Job[]): boolean => {
    for (const job of jobs) {
      if (isUnderWay(job)) underWay.add(job.id);
      else if (underWay.delete(job.id)) {
        ended.push(job);
        if (!json) printLine(jobLine(job));
      }
    }
    return false;
  };
  await desk.run(() => true, note, signal);
  return ended;
}

const ACTIONS = {
  list(_desk, jobs, { json }) {
    if (!json) for (const job of jobs) printLine(`${clockText(job.created)}  ${jobLine(job)}`);
    if (!json && jobs.length === 0) printLine('The outbox is empty.');
    return Promise.resolve(jobs.map(summaryOf));
  },
  async retry(desk, jobs, { wait, json = false }, signal) {
    for (const job of jobs) {
      retry(job, Date.now());
      if (wait) await requirePassword(desk, job.route);
    }
    const queued = await Promise.all(jobs.map(({ id }) => desk.retry(id)));
    const ended = wait ? await awaitJobs(desk, idsOf(jobs), signal) : queued;
    tellOf(desk, ended, json);
    return ended.map(summaryOf);
  },
  async cancel(desk, jobs, { json }) {
    jobs.forEach(cancel);
    const ended = await cancelJobs(desk, idsOf(jobs));
    for (const job of ended) {
      if (job.state !== 'cancelled') {
        printError(`it could not be stopped: ${desk.dispatcher.holdUps.get(job.id) ?? jobLine(job)}`);
        process.exitCode = 1;
      } else if (!json) printLine(jobLine(job));
    }
    return ended.map(summaryOf);
  },
  async run(desk, jobs, flags, signal) {
    const { json = false } = flags;
    if (flags.watch) return (await watch(desk, json, signal)).map(summaryOf);
    const ended = await sendWhatIsDue(desk, idsOf(jobs.filter(isUnderWay)), signal);
    tellOf(desk, ended, json);
    if (!json && ended.length === 0) printLine('Nothing is waiting.');
    return ended.map(summaryOf);
  },
  async remove(desk, jobs) {
    for (const { id } of jobs) await desk.outbox.remove(id);
    return jobs.map(summaryOf);
  },
  async trace(desk, jobs, { json }) {
    const { id } = theOne(jobs);
    const lines = (await desk.outbox.trace(id)).split('\n').slice(0, -1);
    if (!json) lines.forEach(printLine);
    return { id, lines };
  },
  async report(desk, jobs, { output = '' }) {
    if (!/\.pdf$/i.test(output)) throw new HuefaxError('usage', `${output}: the name must end in .pdf`);
    const { id } = theOne(jobs);
    await writeFileAtomically(output, await desk.report(id));
    return { id, file: output };
  },
} satisfies Record<string, Action>;

export function outbox(name: keyof typeof ACTIONS, ids: readonly string[], flags: OutboxFlags): Promise<void> {
  return withDesk(async (desk, signal) => {
    if (flags.watch && ids.length > 0) throw new HuefaxError('usage', '--watch sends every job, so it takes no id');
    // A job whose sender died must not go on showing as being sent.
    await desk.dispatcher.tick(() => false);
    await desk.dispatcher.idle();
    const { items, problems } = await desk.outbox.list();
    problems.forEach(printError);
    const jobs = ids.length === 0 ? items : [...new Set(ids.map((id) => named(items, id)))];
    const result = await ACTIONS[name](desk, jobs, flags, signal);
    if (flags.json) printJson(result);
  });
}
