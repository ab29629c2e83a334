import { ScanError } from '../scanner.ts';
import { hostHeader, redirected, type Address } from './address.ts';
import { parseCapabilities, type Description } from './capabilities.ts';
import type { HttpAnswer, HttpRequest, HttpTransport } from './http.ts';
import type { Quirks } from './quirks.ts';
import { parseStatus, refusal, type Status } from './status.ts';
import { pause, throwIfCancelled, type EsclWaits } from './waits.ts';

export const BUSY_TRIES = 10;
const MOST_XML_BYTES = 2 ** 20;
const MOST_PAGE_BYTES = 2 ** 29;
const MOST_REDIRECTS = 3;
const REDIRECTS = [301, 302, 307, 308];

type Question = Pick<HttpRequest, 'method' | 'signal'> & Partial<Omit<HttpRequest, 'to' | 'hostHeader'>>;

/** eSCL's five requests, to one device. */
export class EsclDevice {
  readonly waits: EsclWaits;
  readonly #transport: HttpTransport;
  #base: Address;
  #description: Description | undefined;
  #lostJob: string | undefined;

  constructor(transport: HttpTransport, base: Address, waits: EsclWaits) {
    this.#transport = transport;
    this.#base = base;
    this.waits = waits;
  }

  get basePath(): string {
    return this.#base.path;
  }

  get quirks(): Quirks {
    return this.#description?.quirks ?? {};
  }

  async describe(signal: AbortSignal): Promise<Description> {
    for (let tries = 1; !this.#description; tries++) {
      const answer = await this.#ask(`${this.basePath}/ScannerCapabilities`, { method: 'GET', signal });
      const { status, headers, body } = answer;
      if (status === 200) this.#description = await parseCapabilities(body, String(headers.server));
      else if (status === 503 && tries < BUSY_TRIES) await pause(this.waits.retryMs, signal);
      else if (status !== 404) throw refusal(status, 'to describe itself');
      else throw new ScanError('not-found', 'it offers no AirScan (eSCL) there; switch that on in it, or use SANE');
    }
    return this.#description;
  }

  /** Empty where it cannot be had: it only ever explains some other answer. */
  async status(signal: AbortSignal, jobPath?: string): Promise<Status> {
    try {
      const { status, body } = await this.#ask(`${this.basePath}/ScannerStatus`, { method: 'GET', signal });
      return status === 200 ? await parseStatus(body, jobPath) : {};
    } catch {
      throwIfCancelled(signal);
      return {};
    }
  }

  createJob(xml: string, signal: AbortSignal): Promise<HttpAnswer> {
    return this.#ask(`${this.basePath}/ScanJobs`, { method: 'POST', xml, signal });
  }

  nextDocument(jobPath: string, signal: AbortSignal, onData: HttpRequest['onData']): Promise<HttpAnswer> {
    const { silenceMs, pageMs } = this.waits;
    const bounds = { mostBytes: MOST_PAGE_BYTES, silenceMs, totalMs: pageMs };
    return this.#ask(`${jobPath}/NextDocument`, { method: 'GET', signal, onData, ...bounds });
  }

  /** Never fails. A job that is out of reach is kept for `deleteLostJob`. */
  async deleteJob(jobPath: string): Promise<void> {
    const signal = AbortSignal.timeout(this.waits.tidyMs);
    this.#lostJob = await this.#ask(jobPath, { method: 'DELETE', signal }).then(
      () => undefined,
      () => jobPath,
    );
  }

  /** After a pulled cable, our own old job may be what keeps the device busy. */
  async deleteLostJob(): Promise<void> {
    if (this.#lostJob !== undefined) await this.deleteJob(this.#lostJob);
  }

  async #ask(path: string, question: Question): Promise<HttpAnswer> {
    let to = { ...this.#base, path };
    for (let hops = 0; hops <= MOST_REDIRECTS; hops++) {
      const answer = await this.#exchange(to, question);
      if (!REDIRECTS.includes(answer.status)) return answer;
      const next = redirected(to, answer.headers.location ?? '');
      if (!next) {
        throw new ScanError('failed', "it redirects to another address, which is not followed; type the scanner's own");
      }
      to = next;
      this.#base = { ...next, path: this.basePath };
    }
    throw new ScanError('failed', 'it redirects without end; check the address');
  }

  async #exchange(to: Address, question: Question): Promise<HttpAnswer> {
    const { jobsNeedLocalhost = false, portInHost = false } = this.quirks;
    const { answerMs } = this.waits;
    try {
      return await this.#transport.exchange({
        to,
        hostHeader: jobsNeedLocalhost && question.method === 'POST' ? 'localhost' : hostHeader(to, portInHost),
        mostBytes: MOST_XML_BYTES,
        silenceMs: answerMs,
        totalMs: answerMs,
        ...question,
      });
    } catch (error) {
      if (this.#description && error instanceof ScanError && error.fault === 'not-found') {
        throw new ScanError('unplugged', 'it can no longer be reached; check that the scanner is on and connected');
      }
      throw error;
    }
  }
}
