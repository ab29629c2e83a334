import type { Socket } from 'node:net';
import { Readable } from 'node:stream';
import type SMTPConnection from 'nodemailer/lib/smtp-connection/index.js';
import type { Logger } from 'nodemailer/lib/shared/index.js';
import { asHuefaxError } from '../../../engine/failure.ts';
import { oneLine } from '../../trace.ts';
import type { Attempt, Outcome, RouteCall } from '../route.ts';
import {
  bareHost,
  openSocket,
  ServerFault,
  startTrace,
  stopped,
  unsent,
  withoutSecrets,
  type Network,
  type Trace,
} from '../server-link.ts';
import type { MailRoute } from '../settings.ts';
import { faultOf, Refusal } from './faults.ts';
import { tlsOptions } from './trust.ts';

type Done<Result> = (error?: SMTPConnection.SMTPError | null, result?: Result) => void;

const PIECE_BYTES = 64 * 1024;
/** RFC 5321 4.5.3.2.6 allows ten minutes for the reply to a message: giving up sooner invites a second copy. */
const LAST_REPLY_PATIENCES = 10;
/** Once the message has ended, Cancel waits this many milliseconds to learn whether it was taken. */
const CANCEL_GRACE = 2000;
/** Longer than any wait of ours, so that nodemailer's timers never decide. */
const NEVER = 2 ** 31 - 1;

const base64 = (text: string): string => Buffer.from(text).toString('base64');

export const mailServerName = ({ host, port }: MailRoute): string => `the mail server ${oneLine(host)}:${port}`;

/** One SMTP connection, for one message at most. It uses nodemailer's connection because its transport cannot stop. */
export class MailSession {
  readonly #server: string;
  readonly #socket: Socket;
  readonly #connection: SMTPConnection;
  readonly #network: Network;
  readonly #signal: AbortSignal | undefined;
  readonly #trace: Trace;
  /** Set only while logging in. */
  #secrets: readonly string[] = [];
  #fault: Error | undefined;
  #failStep: ((error: Error) => void) | undefined;
  #timer: NodeJS.Timeout | undefined;
  #messageEnded = false;

  static async open(settings: MailRoute, network: Network, call: RouteCall): Promise<MailSession> {
    const { default: Connection } = await import('nodemailer/lib/smtp-connection/index.js');
    const options: SMTPConnection.Options = {
      host: bareHost(settings.host),
      port: settings.port,
      secure: settings.security === 'tls',
      tls: await tlsOptions(),
      connectionTimeout: NEVER,
      greetingTimeout: NEVER,
      socketTimeout: NEVER,
      transactionLog: true,
    };
    const server = mailServerName(settings);
    const socket = await openSocket(server, settings, network, call.signal);
    const wrap = (logger: Logger): SMTPConnection => new Connection({ ...options, connection: socket, logger });
    return new MailSession(server, socket, wrap, network, call);
  }

  private constructor(
    server: string,
    socket: Socket,
    wrap: (logger: Logger) => SMTPConnection,
    network: Network,
    call: RouteCall,
  ) {
    this.#server = server;
    this.#socket = socket;
    this.#network = network;
    this.#signal = call.signal;
    this.#trace = startTrace(call);
    this.#connection = wrap(this.#logger());
    this.#connection.on('error', (error) => this.#fail(this.#faultOf(error)));
    this.#connection.on('end', () => this.#fail(new ServerFault(`${this.#server} closed the connection`, true)));
    this.#signal?.addEventListener('abort', this.#cancel);
  }

  get encrypted(): boolean {
    return this.#connection.secure;
  }

  /** Encrypts too, where the server can. */
  async greet(): Promise<void> {
    await this.#step((done) => this.#connection.connect(done));
    this.#trace('note', this.encrypted ? 'Encrypted, with a verified certificate' : 'Not encrypted');
  }

  /** Gives false where the server takes no login. */
  async logIn(user: string, password: string): Promise<boolean> {
    if (!this.encrypted && !this.#network.isLoopback(this.#socket.remoteAddress ?? '')) {
      const advice = "use the server's port for TLS or STARTTLS, often 465 or 587";
      throw new ServerFault(`${this.#server} offers no encryption, so the password was not sent; ${advice}`, false);
    }
    const methods = /^250[ -]AUTH[ =](.*)/im.exec(this.#connection.lastServerResponse || '')?.[1];
    if (methods === undefined) return false;
    if (!/\b(?:PLAIN|LOGIN|CRAM-MD5)\b/i.test(methods)) {
      throw new ServerFault(`${this.#server} takes no password, only ${oneLine(methods)}; use another server`, false);
    }
    this.#secrets = [base64(`\0${user}\0${password}`), base64(password), password];
    await this.#step((done) => this.#connection.login({ user, pass: password }, done));
    this.#secrets = [];
    return true;
  }

  /** A server drops a message that lacks its closing dot (RFC 5321 4.1.1.4), so `commit` comes just before that. */
  async send(from: string, to: string, message: Buffer, attempt: Attempt): Promise<Outcome> {
    let committing: Promise<void> | undefined;
    const pieces = Readable.from(this.#pieces(message, attempt, () => (committing = attempt.commit())));
    pieces.on('error', (error) => this.#fail(error));
    try {
      const envelope = { from, to: [to], size: message.length };
      const sent = await this.#step<{ response: string }>((done) => this.#connection.send(envelope, pieces, done));
      if (!this.#messageEnded) throw new ServerFault(`${this.#server} answered before the message had ended`, false);
      const taken = `${this.#server} took it for ${to} (${oneLine(sent?.response ?? '')})`;
      return { state: 'handed-over', confirmed: 0, message: `${taken}; only the gateway can say whether it arrived` };
    } catch (error) {
      if (!this.#messageEnded || error instanceof Refusal) return unsent(error);
      const cause = this.#signal?.aborted ? 'it was cancelled too late' : asHuefaxError(error).message;
      const advice = 'it may have gone, so ask the recipient before sending it again';
      return { state: 'unknown', confirmed: 0, message: `the whole message was sent, but ${cause}; ${advice}` };
    } finally {
      // The outbox must not learn the outcome while it is still recording the commitment.
      await committing?.catch(() => undefined);
    }
  }

  close(): void {
    this.#signal?.removeEventListener('abort', this.#cancel);
    if (this.#fault === undefined) this.#connection.quit();
    this.#fail(stopped());
  }

  async *#pieces(message: Buffer, attempt: Attempt, commit: () => Promise<void>): AsyncGenerator<Buffer> {
    for (let start = 0; start < message.length; start += PIECE_BYTES) {
      // nodemailer drains the message after a refusal too.
      if (this.#hasFailed()) return;
      this.#allow(this.#network.patience);
      attempt.onProgress?.({ step: 'page', done: 0, share: start / message.length });
      yield message.subarray(start, start + PIECE_BYTES);
    }
    if (this.#hasFailed()) return;
    await commit();
    if (this.#hasFailed()) return;
    this.#messageEnded = true;
    this.#allow(this.#network.patience * LAST_REPLY_PATIENCES);
    this.#trace('sent', `(the message, ${message.length} bytes)`);
  }

  /** A call, so that the compiler does not carry an earlier answer across an `await`. */
  #hasFailed(): boolean {
    return this.#fault !== undefined;
  }

  #step<Result>(start: (done: Done<Result>) => void): Promise<Result | undefined> {
    return new Promise((resolve, reject) => {
      if (this.#signal?.aborted) this.#fail(stopped());
      if (this.#fault) throw this.#fault;
      this.#failStep = reject;
      this.#allow(this.#network.patience);
      start((error, result) => (error ? this.#fail(this.#faultOf(error)) : resolve(result)));
    });
  }

  #allow(milliseconds: number): void {
    clearTimeout(this.#timer);
    const advice = this.#connection.lastServerResponse === false ? '; check the port, and whether it wants TLS' : '';
    const silence = new ServerFault(`${this.#server} did not answer${advice}`, true);
    this.#timer = setTimeout(() => this.#fail(silence), milliseconds);
  }

  readonly #cancel = (): void => {
    if (this.#messageEnded && this.#fault === undefined) this.#allow(CANCEL_GRACE);
    else this.#fail(stopped());
  };

  /** Cuts the connection at once, so that nothing more of a message can follow. */
  #fail(error: Error): void {
    if (this.#fault) return;
    this.#fault = error;
    clearTimeout(this.#timer);
    this.#connection.close();
    this.#socket.destroy();
    this.#failStep?.(error);
  }

  #faultOf(error: SMTPConnection.SMTPError): ServerFault {
    error.message = withoutSecrets(error.message, this.#secrets);
    error.response &&= withoutSecrets(error.response, this.#secrets);
    return faultOf(this.#server, error);
  }

  #logger(): Logger {
    const ignore = (): void => undefined;
    const debug = ({ tnx }: { tnx?: string }, text: string): void => {
      if (tnx === 'client') this.#trace('sent', this.#secrets.length > 0 ? 'AUTH (hidden)' : text);
      if (tnx === 'server') this.#trace('received', withoutSecrets(text, this.#secrets));
    };
    return { level: ignore, trace: ignore, debug, info: ignore, warn: ignore, error: ignore, fatal: ignore };
  }
}
