import { ScanError, type ScanCall, type ScannedImage, type ScanSource } from '../scanner.ts';
import { jobPathFrom } from './address.ts';
import { BUSY_TRIES, type EsclDevice } from './device.ts';
import { imageFrom } from './image.ts';
import { deviceFault, feederFault, noPaper, refusal, type Status } from './status.ts';
import { pause, throwIfCancelled, unlessCancelled, withGrace } from './waits.ts';

type Image = Pick<ScannedImage, 'format' | 'data'>;

/** How often a page is asked for, by what the device says meanwhile. */
const TRIES = { whileWorking: 180, notReady: 30, lastSheet: 5, recovering: 4, unexplained: 2 };
/** No feeder holds so many. It ends a device that sends the same page for ever. */
const MOST_IMAGES = 2000;
const NO_PAGE = [200, 204, 404, 410];

const isRunning = ({ job }: Status): boolean => job?.state === 'Processing' || job?.state === 'Pending';

/** One scan, from ScanJobs to DELETE. */
export class Job {
  readonly #device: EsclDevice;
  readonly #fromFeeder: boolean;
  readonly #signal: AbortSignal;
  readonly #onProgress: ScanCall['onProgress'];
  #received = 0;

  constructor(device: EsclDevice, source: ScanSource, signal: AbortSignal, onProgress: ScanCall['onProgress']) {
    this.#device = device;
    this.#fromFeeder = source !== 'flatbed';
    this.#signal = signal;
    this.#onProgress = onProgress;
  }

  async *images(settings: string): AsyncGenerator<Image> {
    const path = await this.#start(settings);
    let endedWell = false;
    try {
      for (let image = await this.#next(path); image; image = await this.#next(path)) {
        if (++this.#received > MOST_IMAGES) throw new ScanError('failed', `it sent more than ${MOST_IMAGES} pages`);
        yield image;
        if (!this.#fromFeeder) break;
        if (this.#device.quirks.pauseBetweenPages) await this.#pause();
      }
      endedWell = true;
    } finally {
      if (!(endedWell && this.#device.quirks.keepFinishedJob)) await this.#device.deleteJob(path);
    }
  }

  #pause(): Promise<void> {
    return pause(this.#device.waits.retryMs, this.#signal);
  }

  /** A jam stays in the status of some devices until the next job starts, so it counts only after a refusal. */
  async #start(settings: string): Promise<string> {
    const device = this.#device;
    throwIfCancelled(this.#signal);
    await unlessCancelled(device.deleteLostJob(), this.#signal);
    if (this.#fromFeeder && device.quirks.checkFeederFirst) {
      if ((await device.status(this.#signal)).feeder === 'Empty') throw noPaper();
    }
    for (let tries = 1; ; tries++) {
      throwIfCancelled(this.#signal);
      // Cancel waits a little for this answer: a job that cannot be named would keep the device busy.
      const answer = await withGrace(this.#signal, device.waits.tidyMs, (later) => device.createJob(settings, later));
      if (answer.status >= 200 && answer.status < 300) {
        const path = jobPathFrom(answer.headers.location ?? '', device.basePath);
        if (path !== undefined) return path;
        throw new ScanError('failed', 'it took the job but did not say where its pages are; try it through SANE');
      }
      if (answer.status === 401 || answer.status === 403) throw refusal(answer.status, 'the job');
      const status = await device.status(this.#signal);
      const occupied = status.state === 'Processing' || status.state === 'Testing';
      // While it recovers from a cleared jam it is busy, and may still show the jam.
      const recovering = answer.status === 503 && tries < TRIES.recovering;
      const fault = recovering ? undefined : this.#faultIn(status, !occupied && answer.status !== 400);
      if (fault) throw fault;
      if (answer.status === 503 || occupied) {
        if (tries >= BUSY_TRIES) throw refusal(503, 'the job');
        await this.#pause();
      } else if (answer.status === 400 || answer.status === 409) {
        throw new ScanError('unsupported', 'it refused these settings; try another resolution, mode or paper size');
      } else throw refusal(answer.status, 'the job');
    }
  }

  /** The feeder's state says nothing about a scan from the glass. */
  #faultIn(status: Status, emptyIsFault: boolean): ScanError | undefined {
    if (!this.#fromFeeder) return deviceFault(status);
    if (emptyIsFault && status.feeder === 'Empty') return noPaper();
    return feederFault(status) ?? deviceFault(status);
  }

  /** Undefined after the last page. */
  async #next(path: string): Promise<Image | undefined> {
    for (let tries = 1; ; tries++) {
      throwIfCancelled(this.#signal);
      const answer = await this.#fetch(path);
      if (typeof answer !== 'number') return answer;
      const status = await this.#device.status(this.#signal, path);
      const neverFed = this.#received === 0 && answer !== 503 && !isRunning(status);
      const fault = this.#faultIn(status, neverFed && status.job !== undefined);
      if (fault) throw fault;
      if (tries >= this.#triesFor(answer, status)) {
        this.#checkRanOut(answer, status);
        return undefined;
      }
      await this.#pause();
    }
  }

  /** A page, or else the HTTP status that came in its place. */
  async #fetch(path: string): Promise<Image | number> {
    this.#onProgress?.({ step: 'waiting' });
    let shown = -1;
    const onData = (share: number | undefined): void => {
      const percent = Math.floor((share ?? 0) * 100);
      if (percent !== shown) this.#onProgress?.({ step: 'reading', share });
      shown = percent;
    };
    try {
      const { status, body } = await this.#device.nextDocument(path, this.#signal, onData);
      return status === 200 && body.length > 0 ? imageFrom(body) : status;
    } catch (error) {
      // A page that breaks off is often how a jam shows.
      throwIfCancelled(this.#signal);
      throw this.#faultIn(await this.#device.status(this.#signal, path), false) ?? error;
    }
  }

  /** "No more pages" is believed at once only where the device's status agrees. */
  #triesFor(answer: number, status: Status): number {
    const finished = status.job?.state === 'Completed' && status.job.imagesToTransfer === 0;
    if (finished) return status.feeder === 'Loaded' || this.#received === 0 ? TRIES.unexplained : 1;
    if (answer === 503) return isRunning(status) ? TRIES.whileWorking : TRIES.notReady;
    if (!NO_PAGE.includes(answer)) return 1;
    if (this.#owesPages(status)) return TRIES.notReady;
    if (this.#device.quirks.notFoundMeansWait) return status.feeder === 'Empty' ? TRIES.lastSheet : TRIES.notReady;
    // The tray is empty while the last sheet is still being read, but some jobs run on until they are deleted.
    return isRunning(status) || status.feeder === 'Loaded' ? TRIES.lastSheet : TRIES.unexplained;
  }

  #owesPages(status: Status): boolean {
    if ((status.job?.imagesToTransfer ?? 0) > 0 || status.feeder === 'Processing') return true;
    return isRunning(status) && (this.#received === 0 || status.feeder === 'Loaded');
  }

  /** Throws unless the stack has simply run out. */
  #checkRanOut(answer: number, status: Status): void {
    const trayEmpty = this.#fromFeeder && status.feeder === 'Empty';
    if (this.#received === 0 && trayEmpty) throw noPaper();
    // Some devices report the end of the stack with an error code.
    const ranOut = NO_PAGE.includes(answer) || status.job?.state === 'Completed' || (trayEmpty && answer === 409);
    if (!ranOut && answer === 503) throw new ScanError('busy', 'the page never became ready; see its panel');
    if (!ranOut) throw refusal(answer, 'to send the page');
    if (this.#received === 0) throw new ScanError('failed', 'it ended the scan without a page; see its panel');
    if (this.#owesPages(status)) throw new ScanError('failed', 'it stopped before the last sheet; see its panel');
  }
}
