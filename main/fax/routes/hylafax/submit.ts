import { HuefaxError } from '../../../../codec/errors.ts';
import { naming } from '../../../engine/failure.ts';
import { readSourceFile } from '../../../import/read-file.ts';
import { oneLine } from '../../trace.ts';
import type { Attempt, Consignment, Outcome } from '../route.ts';
import { unsent } from '../server-link.ts';
import { isPositive, quoted, type Connection } from './connection.ts';
import { deleteJob, readJob } from './jobs.ts';
import { ticketText, verdictOf, type Ticket } from './verdict.ts';

/** At four bytes each, they still fit a command. */
const MOST_TEXT_CHARACTERS = 100;
/** As DDhhmm: how long the server may keep trying. It is HylaFAX's own default. */
const THREE_HOURS = '000300';
const MOST_DIALS = 99;
const FINE_DPI = 196;
const NORMAL_DPI = 98;
const MILLIMETRES_AN_INCH = 25.4;

export interface Document {
  readonly data: Uint8Array;
  readonly pages: number;
  /** The job's parameters that keep the server from scaling or coarsening its pages. */
  readonly geometry: readonly string[];
}

export async function readDocument({ path, type }: Consignment['file']): Promise<Document> {
  const { readTiff } = await import('../../../../codec/formats/tiff/read.ts');
  return naming(path, async () => {
    const data = await readSourceFile(path);
    const pages = type === 'tiff' ? readTiff(data).pages : [];
    const sizes = pages.flatMap(({ width, height, dpi, coding }) =>
      dpi && ['mh', 'mr', 'mmr'].includes(coding) ? { wide: width / dpi.x, long: height / dpi.y, dpi: dpi.y } : [],
    );
    if (sizes.length === 0 || sizes.length < pages.length) {
      throw new HuefaxError('unsupported', 'HylaFAX takes only black-and-white fax TIFF');
    }
    const most = (name: keyof (typeof sizes)[number]): number => Math.max(...sizes.map((size) => size[name]));
    const geometry = [
      `VRES ${most('dpi') > 150 ? FINE_DPI : NORMAL_DPI}`,
      ...(most('dpi') > 250 ? ['USEXVRES YES'] : []),
      `PAGEWIDTH ${Math.floor(most('wide') * MILLIMETRES_AN_INCH)}`,
      `PAGELENGTH ${Math.round(most('long') * MILLIMETRES_AN_INCH)}`,
      'PAGECHOP NONE',
    ];
    return { data, pages: pages.length, geometry };
  });
}

const asText = (text = ''): string => oneLine(text, MOST_TEXT_CHARACTERS);

export interface Order {
  readonly consignment: Consignment;
  readonly document: Document;
  readonly dialString: string;
  readonly user: string;
}

async function setRequired(connection: Connection, parameters: readonly string[]): Promise<void> {
  for (const parameter of parameters) {
    await connection.demand(`JPARM ${parameter}`, `the job's ${parameter.slice(0, parameter.indexOf(' '))}`);
  }
}

/** A server that lacks one of these still sends the fax. */
async function setOptional(connection: Connection, { consignment, document }: Order): Promise<void> {
  const { toName, subject, stationId } = consignment;
  const labels = Object.entries({ TOUSER: asText(toName), REGARDING: asText(subject), TSI: asText(stationId) })
    .filter(([, text]) => text !== '')
    .map(([name, text]) => `${name} ${quoted(text)}`);
  for (const parameter of ['NOTIFY NONE', ...document.geometry, ...labels]) await connection.ask(`JPARM ${parameter}`);
}

/** Makes a job that is ready but for its submission. The server deletes it if the connection ends first. */
export async function createJob(connection: Connection, order: Order, attempt: Attempt): Promise<Ticket> {
  const { consignment, document, dialString, user } = order;
  const mark = asText(consignment.id);
  const dials = Math.min(consignment.retries + 1, MOST_DIALS);
  const showShare = (share: number): void => attempt.onProgress?.({ step: 'page', done: 0, share });
  await connection.demand('TYPE I', 'a binary file');
  await connection.demand('FORM TIFF', 'a TIFF file');
  const file = await connection.upload(document.data, showShare);
  // A new job copies these from the connection's default job. Without them, no other connection could read it.
  await setRequired(connection, [
    `JOBINFO ${quoted(mark)}`,
    `DIALSTRING ${quoted(dialString)}`,
    `FROMUSER ${quoted(asText(consignment.fromName) || asText(user))}`,
    `NOTIFYADDR ${quoted(asText(user))}`,
  ]);
  const job = /jobid: (\d+)/.exec((await connection.demand('JNEW', 'a new job')).text)?.[1];
  if (job === undefined) throw connection.stranger();
  await setRequired(connection, [
    `LASTTIME ${THREE_HOURS}`,
    `MAXDIALS ${dials}`,
    `MAXTRIES ${dials}`,
    `DOCUMENT ${file}`,
  ]);
  await setOptional(connection, order);
  return { job, pages: document.pages, mark };
}

/** Throws only where it is not known whether the server took the job. */
export async function submitJob(connection: Connection, ticket: Ticket): Promise<Outcome> {
  const reply = await connection.ask('JSUBM');
  if (isPositive(reply)) {
    const message = `${connection.server} took it as job ${ticket.job}`;
    return { state: 'handed-over', confirmed: 0, message, ticket: ticketText(ticket) };
  }
  // 460 says only that the scheduler did not agree: it may have rejected the job, be stopped, or merely be late.
  const refusal = connection.refusal('the job', reply);
  const report = await readJob(connection, ticket);
  if (report === undefined) throw refusal;
  if (report.state !== 'SUSPENDED') return verdictOf(ticket, report);
  await deleteJob(connection, ticket);
  return unsent(refusal);
}
