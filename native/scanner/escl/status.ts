import { ScanError, type ScanFault } from '../scanner.ts';
import { all, count, parseXml, text, texts } from './xml.ts';

export interface JobStatus {
  /** Pending, Processing, Completed, Canceled or Aborted. */
  readonly state: string | undefined;
  readonly reasons: readonly string[];
  readonly imagesToTransfer: number;
}

/** Any part may be missing. */
export interface Status {
  /** Idle, Processing, Testing, Stopped or Down. */
  readonly state?: string;
  /** Without its prefix, ScannerAdf: Loaded, Empty, Jam and so on. */
  readonly feeder?: string;
  /** Of our own job alone. Devices go on listing earlier jobs, with the faults that ended them. */
  readonly job?: JobStatus;
}

const FEEDER_FAULTS = new Map<string | undefined, readonly [ScanFault, string]>([
  ['Jam', ['jammed', 'paper is jammed in the feeder; clear it and put the sheet back']],
  ['Mispick', ['jammed', 'the feeder could not pick up a sheet; straighten the stack and put it back']],
  ['MultipickDetected', ['jammed', 'the feeder took several sheets at once; fan them and put them back']],
  ['DuplexPageTooShort', ['jammed', 'a sheet is too short to be turned; scan it one side at a time']],
  ['DuplexPageTooLong', ['jammed', 'a sheet is too long to be turned; scan it one side at a time']],
  ['DoorOpen', ['cover-open', "the feeder's cover is open; close it"]],
  ['HatchOpen', ['cover-open', "the feeder's cover is open; close it"]],
  ['InputTrayFailed', ['failed', "the feeder's tray has failed; see the scanner's panel"]],
  ['InputTrayOverloaded', ['failed', 'the feeder holds too many sheets; take some out']],
]);

const lastSegment = (path: string | undefined): string | undefined =>
  path
    ?.split('/')
    .filter(Boolean)
    .at(-1)
    ?.replace(/^urn:uuid:/, '');

export async function parseStatus(xml: Buffer, jobPath?: string): Promise<Status> {
  const root = await parseXml(xml, 'ScannerStatus');
  const id = lastSegment(jobPath);
  const job = all(root, 'Jobs', 'JobInfo').find(
    (info) => id !== undefined && ['JobUri', 'JobUuid'].some((name) => lastSegment(text(info, name)) === id),
  );
  return {
    state: text(root, 'State'),
    feeder: text(root, 'AdfState')?.replace(/^ScannerAdf/, ''),
    job:
      job === undefined
        ? undefined
        : {
            state: text(job, 'JobState'),
            reasons: texts(job, 'JobStateReasons', 'JobStateReason'),
            imagesToTransfer: count(job, 'ImagesToTransfer') ?? 0,
          },
  };
}

export const noPaper = (): ScanError => new ScanError('no-paper', 'the feeder is empty; put the sheets in it');

export function feederFault({ feeder }: Status): ScanError | undefined {
  const fault = FEEDER_FAULTS.get(feeder);
  return fault && new ScanError(...fault);
}

export function deviceFault({ state, job }: Status): ScanError | undefined {
  if (job?.state === 'Completed') return undefined;
  if (job?.state === 'Canceled') return new ScanError('failed', 'the scan was stopped at the scanner');
  if (job?.state === 'Aborted' && !job.reasons.includes('JobCompletedSuccessfully')) {
    const reason = job.reasons.length > 0 ? ` (${job.reasons[0]})` : '';
    return new ScanError('failed', `it gave up on the scan${reason}; see its panel`);
  }
  if (state === 'Stopped' || state === 'Down') return new ScanError('failed', 'it has stopped; see its panel');
  return undefined;
}

/** For an HTTP status that the device's own status does not explain. */
export function refusal(status: number, what: string): ScanError {
  if (status === 401 || status === 403) {
    return new ScanError(
      'no-permission',
      'it asks for a password, or does not let this computer scan; allow AirScan (eSCL) for all in its web page',
    );
  }
  if (status === 426)
    return new ScanError('failed', 'it takes only secure connections; put https:// before its address');
  if (status === 503) return new ScanError('busy', 'it is busy; wait until its other job ends, and try again');
  return new ScanError('failed', `it refused ${what} (HTTP ${status}); see its panel`);
}
