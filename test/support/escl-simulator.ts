import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { selfSigned } from './escl-simulator-certificate.ts';
import { drawnPage, type Page } from './escl-simulator-pages.ts';
import { checkSettings, document, smallCapabilities, tag, type Settings } from './escl-simulator-xml.ts';

export { drawnPage, smallCapabilities, type Page };

interface Job {
  path: string;
  settings: Settings;
  state: 'Processing' | 'Completed' | 'Canceled' | 'Aborted';
  sent: number;
  /** How often the coming page has been asked for. */
  asked: number;
}

const REASONS = {
  Processing: 'JobScanning',
  Completed: 'JobCompletedSuccessfully',
  Canceled: 'JobCanceledByUser',
  Aborted: 'AbortedBySystem',
};

/** An eSCL scanner. Set its fields at any time. Sheets count from 1, over all jobs; with duplex, each side counts. */
export class EsclSimulator {
  capabilities = smallCapabilities();
  /** What lies on the glass. */
  flatbed: Page = drawnPage('navy');
  /** What lies in the feeder, top first. Scanning takes it out. */
  feeder: Page[] = [];
  /** This sheet jams, and stays in the feeder, until `clearJam`. */
  jamAtSheet?: number;
  /** A cleared jam stays in the status until the next job starts. */
  staleJam = false;
  coverOpen = false;
  /** So many requests for a job are answered 503. */
  busyTimes = 0;
  /** Each page comes only after these answers, such as `[503, 404]`. */
  beforeEachPage: number[] = [];
  /** Drawn pages have this resolution, whatever was asked for. */
  sendsDpi?: number;
  /** Halfway through this sheet the connection drops. It happens once, and the sheet stays in the feeder. */
  dropAtSheet?: number;
  /** Halfway through this sheet the scanner waits for `resume`. */
  holdAtSheet?: number;
  /** Pages are sent in chunks, with no length. */
  chunked = false;
  serverHeader = 'Simulator';
  location = (path: string) => new URL(this.url).origin + path;
  /** Sees each request first, and returns true where it has dealt with it. */
  intercept?: (request: IncomingMessage, response: ServerResponse) => boolean | Promise<boolean>;

  readonly requests: { method: string; path: string; headers: IncomingMessage['headers'] }[] = [];
  readonly jobs: Job[] = [];
  /** Why settings were refused. */
  readonly refusals: string[] = [];
  url = '';
  fingerprint = '';
  holding = false;
  resume = () => {};

  #server?: Server;
  #secureServer?: ReturnType<typeof createSecureServer>;
  #fed = 0;
  #jammed = false;
  #showsJam = false;

  async start(secure = false) {
    const handle = (request: IncomingMessage, response: ServerResponse) =>
      void this.#handle(request, response).catch((error) => response.destroy(error));
    if (secure) this.#secureServer = createSecureServer(handle);
    const server = (this.#server = this.#secureServer ?? createServer(handle));
    // A USB interface is one connection for life.
    server.keepAliveTimeout = 0;
    if (secure) this.replaceCertificate();
    await once(server.listen(0, '127.0.0.1'), 'listening');
    this.url = `${secure ? 'https' : 'http'}://127.0.0.1:${(server.address() as AddressInfo).port}/eSCL`;
    return this;
  }

  async stop() {
    this.resume();
    if (!this.#server?.listening) return;
    this.#server.close();
    this.#server.closeAllConnections();
    await once(this.#server, 'close');
  }

  /** Serves a connection that is not a socket. */
  serve(stream: Duplex) {
    this.#server?.emit('connection', stream);
  }

  replaceCertificate() {
    const { fingerprint, ...context } = selfSigned();
    this.#secureServer?.setSecureContext(context);
    this.fingerprint = fingerprint;
  }

  clearJam() {
    this.jamAtSheet = undefined;
    this.#jammed = false;
    this.#showsJam &&= this.staleJam;
  }

  /** How many requests had this method and a path that ends so. */
  count(method: string, ending = '') {
    return this.requests.filter((each) => each.method === method && each.path.endsWith(ending)).length;
  }

  async #handle(request: IncomingMessage, response: ServerResponse) {
    const { method = '', url: path = '', headers } = request;
    const body = await text(request);
    this.requests.push({ method, path, headers });
    response.setHeader('Server', this.serverHeader);
    if (await this.intercept?.(request, response)) return;
    const job = this.jobs.find((each) => path === each.path || path === `${each.path}/NextDocument`);
    const asked = `${method} ${path}`;
    if (asked === 'GET /eSCL/ScannerCapabilities') reply(response, 200, this.capabilities);
    else if (asked === 'GET /eSCL/ScannerStatus') reply(response, 200, this.#status());
    else if (asked === 'POST /eSCL/ScanJobs') reply(response, this.#createJob(body, response));
    else if (job && asked === `GET ${job.path}/NextDocument`) await this.#nextDocument(job, response);
    else if (job && asked === `DELETE ${job.path}`) {
      if (job.state === 'Processing') job.state = 'Canceled';
      reply(response, 200);
    } else reply(response, 404);
  }

  get #working() {
    return this.jobs.some((job) => job.state === 'Processing');
  }

  #status() {
    const feeder = this.coverOpen ? 'DoorOpen' : this.#showsJam ? 'Jam' : this.feeder.length > 0 ? 'Loaded' : 'Empty';
    const jobs = this.jobs.map(({ path, state, sent }) =>
      tag(
        'scan:JobInfo',
        tag('pwg:JobUri', path) + tag('pwg:ImagesCompleted', sent) + tag('pwg:JobState', state),
        tag('pwg:JobStateReasons', tag('pwg:JobStateReason', REASONS[state])),
      ),
    );
    return document(
      'scan:ScannerStatus',
      tag('pwg:State', this.#working || this.busyTimes > 0 ? 'Processing' : 'Idle'),
      tag('scan:AdfState', `ScannerAdf${feeder}`),
      tag('scan:Jobs', ...jobs.reverse()),
    );
  }

  #createJob(xml: string, response: ServerResponse) {
    if (this.#working || this.busyTimes > 0) {
      this.busyTimes = Math.max(0, this.busyTimes - 1);
      return 503;
    }
    let settings;
    try {
      settings = checkSettings(xml, this.capabilities);
    } catch (error) {
      this.refusals.push((error as Error).message);
      return 400;
    }
    if (settings.source !== 'flatbed') {
      if (this.#jammed || this.coverOpen || this.feeder.length === 0) return 409;
      this.#showsJam = false;
    }
    const path = `/eSCL/ScanJobs/urn:uuid:00000000-0000-0000-0000-${String(this.jobs.length + 1).padStart(12, '0')}`;
    this.jobs.push({ path, settings, state: 'Processing', sent: 0, asked: 0 });
    response.setHeader('Location', this.location(path));
    return 201;
  }

  async #nextDocument(job: Job, response: ServerResponse) {
    if (job.state !== 'Processing') return reply(response, 404);
    if (job.asked < this.beforeEachPage.length) return reply(response, this.beforeEachPage[job.asked++]);
    const fromFeeder = job.settings.source !== 'flatbed';
    const sheet = this.#fed + 1;
    if (fromFeeder && sheet === this.jamAtSheet) this.#jammed = this.#showsJam = true;
    if (fromFeeder && (this.#jammed || this.coverOpen)) {
      job.state = 'Aborted';
      return reply(response, 409);
    }
    const page = fromFeeder ? this.feeder[0] : this.flatbed;
    const settings = { ...job.settings, dpi: this.sendsDpi ?? job.settings.dpi };
    const data = typeof page === 'function' ? await page(settings) : page;
    response.writeHead(200, {
      'Content-Type': settings.format,
      ...(!this.chunked && { 'Content-Length': data.length }),
    });
    const half = data.length >> 1;
    if (sheet === this.dropAtSheet) {
      this.dropAtSheet = undefined;
      return void response.write(data.subarray(0, half), () => response.destroy());
    }
    response.write(data.subarray(0, half));
    if (sheet === this.holdAtSheet) await this.#hold();
    if (job.state === 'Processing') {
      this.#fed++;
      job.sent++;
      job.asked = 0;
      if (fromFeeder) this.feeder.shift();
      if (!fromFeeder || this.feeder.length === 0) job.state = 'Completed';
    }
    response.end(data.subarray(half));
  }

  async #hold() {
    this.holdAtSheet = undefined;
    this.holding = true;
    await new Promise<void>((resolve) => (this.resume = resolve));
    this.holding = false;
  }
}

export function reply(response: ServerResponse, status: number, body: string | Uint8Array = '') {
  response.writeHead(status, { 'Content-Type': 'text/xml', 'Content-Length': Buffer.byteLength(body) }).end(body);
  return true;
}

/** A simulator on 127.0.0.1 that lasts until the running test ends. */
export async function startEsclSimulator({ secure, ...fields }: Partial<EsclSimulator> & { secure?: boolean } = {}) {
  const simulator = await Object.assign(new EsclSimulator(), fields).start(secure);
  onTestFinished(() => simulator.stop());
  return simulator;
}
