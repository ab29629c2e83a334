import type { Outcome } from '../route.ts';
import { isPositive, type Connection, type Reply } from './connection.ts';
import { forgotten, isOver, verdictOf, type JobReport, type Ticket } from './verdict.ts';

const PARAMETERS = ['STATE', 'JOBINFO', 'EXTERNAL', 'NPAGES', 'STATUS'] as const;
/** A job that ends moves to another queue, which breaks off a reading of it. It moves only once. */
const READINGS = 3;

/** Gives the values of `PARAMETERS`, or the reply that refused one. The state is first, so that none is older. */
async function readParameters(connection: Connection, job: string): Promise<string[] | Reply> {
  const chosen = await connection.ask(`JOB ${job}`);
  if (!isPositive(chosen)) return chosen;
  const values: string[] = [];
  for (const name of PARAMETERS) {
    const reply = await connection.ask(`JPARM ${name}`);
    if (!isPositive(reply)) return reply;
    values.push([...reply.earlier, reply.text].join(' ').replace(/\\$/, '').trim());
  }
  return values;
}

/** Gives nothing where the server has forgotten the job. */
export async function readJob(connection: Connection, { job, mark }: Ticket): Promise<JobReport | undefined> {
  for (let reading = 1; ; reading++) {
    const answer = await readParameters(connection, job);
    if (Array.isArray(answer)) {
      const [state = '', info, external, pages = '', status = ''] = answer;
      if (!/^\d+$/.test(pages)) throw connection.stranger();
      // hfaxd fills in EXTERNAL on submission. A suspended job that has it is being held by someone.
      const submitted = state !== 'SUSPENDED' || external !== '';
      return info === mark ? { state, submitted, pagesSent: Number(pages), status } : undefined;
    }
    if (/does not exist/i.test(answer.text)) return undefined;
    if (reading === READINGS) throw connection.refusal(`to tell of job ${job}`, answer);
  }
}

/** After this, a submission that was delayed on the network finds no job to send. */
export async function deleteJob(connection: Connection, { job }: Ticket): Promise<void> {
  await connection.demand(`JDELE ${job}`, `to delete job ${job}`);
}

export async function followJob(connection: Connection, ticket: Ticket): Promise<Outcome> {
  const report = await readJob(connection, ticket);
  if (report === undefined) return forgotten(ticket);
  if (report.submitted) return verdictOf(ticket, report);
  await deleteJob(connection, ticket);
  return { state: 'failed', confirmed: 0, passing: true, message: `HylaFAX job ${ticket.job} was never submitted` };
}

export async function recallJob(connection: Connection, ticket: Ticket): Promise<Outcome> {
  const before = await readJob(connection, ticket);
  if (before === undefined) return forgotten(ticket);
  if (isOver(before)) return verdictOf(ticket, before);
  if (!before.submitted) {
    await deleteJob(connection, ticket);
    return { state: 'cancelled', confirmed: 0, message: `HylaFAX job ${ticket.job} was deleted before it was sent` };
  }
  const killed = await connection.ask(`JKILL ${ticket.job}`);
  // Whatever that said, the job may have ended by itself meanwhile.
  const after = await readJob(connection, ticket);
  if (after === undefined) return forgotten(ticket);
  if (!isOver(after) && !isPositive(killed)) throw connection.refusal(`to stop job ${ticket.job}`, killed);
  return verdictOf(ticket, after);
}
