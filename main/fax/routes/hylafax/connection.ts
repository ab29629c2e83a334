import type { Socket } from 'node:net';
import { HuefaxError } from '../../../../codec/errors.ts';
import { oneLine } from '../../trace.ts';
import type { RouteCall } from '../route.ts';
import {
  openSocket,
  ServerFault,
  startTrace,
  stopped,
  withoutSecrets,
  type Network,
  type Trace,
} from '../server-link.ts';
import type { HylafaxRoute } from '../settings.ts';

export interface Reply {
  readonly code: number;
  /** Of its last line. */
  readonly text: string;
  /** Those that came before it. */
  readonly earlier: readonly string[];
}

/** hfaxd reads 511 bytes of a line, and takes the rest for another command. */
const MOST_COMMAND_BYTES = 500;
const MOST_UNREAD_CHARACTERS = 64 * 1024;
const FIRST_UNPRIVILEGED_PORT = 1024;

export const isPositive = ({ code }: Reply): boolean => code >= 200 && code < 300;

export const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

export const hylafaxServerName = ({ host, port }: HylafaxRoute): string =>
  `the HylaFAX server ${oneLine(host)}:${port}`;

/**
 * hfaxd's control connection, which follows FTP (RFC 959). An FTP library does not fit: hfaxd greets with warnings,
 * names its uploads itself and quotes its arguments.
 */
export class Connection {
  readonly server: string;
  readonly trace: Trace;
  /** The one that the named host was reached at. */
  readonly address: string;
  readonly #socket: Socket;
  readonly #network: Network;
  #signal: AbortSignal | undefined;
  #upload: Socket | undefined;
  #unread = '';
  #secrets: readonly string[] = [];
  #fault: HuefaxError | undefined;
  #wake: (() => void) | undefined;
  #timer: NodeJS.Timeout | undefined;

  static async open(settings: HylafaxRoute, network: Network, call: RouteCall): Promise<Connection> {
    const server = hylafaxServerName(settings);
    return new Connection(server, await openSocket(server, settings, network, call.signal), network, call);
  }

  private constructor(server: string, socket: Socket, network: Network, call: RouteCall) {
    this.server = server;
    this.trace = startTrace(call);
    this.address = socket.remoteAddress ?? '';
    this.#socket = socket;
    this.#network = network;
    this.#signal = call.signal;
    this.#signal?.addEventListener('abort', this.#cancel);
    socket.setEncoding('utf8').on('data', (text: string) => {
      this.#unread += text;
      if (this.#unread.length > MOST_UNREAD_CHARACTERS) this.#fail(this.stranger());
      this.#wake?.();
    });
    socket.on('close', () => this.#fail(new ServerFault(`${server} closed the connection`, true)));
  }

  stranger(): ServerFault {
    return new ServerFault(`${this.server} does not answer as HylaFAX does; check the port, often 4559`, false);
  }

  refusal(what: string, { code, text }: Reply): ServerFault {
    return new ServerFault(`${this.server} refused ${what} (${code} ${text})`, code >= 400 && code < 500);
  }

  /** Skips preliminary replies, such as the warnings ahead of the greeting. */
  async finalReply(): Promise<Reply> {
    this.#allowSilence();
    for (;;) {
      const reply = await this.#reply();
      if (reply.code >= 200) return reply;
    }
  }

  async ask(command: string): Promise<Reply> {
    this.#write(command, command);
    return this.finalReply();
  }

  /** `what` finishes the clause "the server refused …". */
  async demand(command: string, what: string): Promise<Reply> {
    const reply = await this.ask(command);
    if (!isPositive(reply)) throw this.refusal(what, reply);
    return reply;
  }

  async givePassword(password: string): Promise<Reply> {
    // hfaxd drops one leading hyphen, which in FTP asks for short replies.
    const argument = quoted(password.replace(/^-/, '--'));
    this.#secrets = [argument, password];
    this.#write(`PASS ${argument}`, 'PASS (hidden)');
    return this.finalReply().finally(() => (this.#secrets = []));
  }

  /** Stores a temporary file, and gives the server's name for it. */
  async upload(data: Uint8Array, onShare: (share: number) => void): Promise<string> {
    // The address in a PASV reply is ignored: it is wrong behind NAT, and could send the fax to any host.
    const place = { host: this.address, port: await this.#passivePort() };
    const socket = (this.#upload = await openSocket(this.server, place, this.#network, this.#signal));
    this.#write('STOT', 'STOT');
    this.#allowSilence();
    const opening = await this.#reply();
    if (opening.code >= 200) throw this.refusal('the file', opening);
    const name = /^FILE: ([\w./-]+)(?: |$)/.exec(opening.text)?.[1];
    if (name === undefined) throw this.stranger();
    const [closing, whole] = await Promise.all([
      this.finalReply().then((reply) => (isPositive(reply) ? reply : Promise.reject(this.refusal('the file', reply)))),
      this.#pour(socket, data, onShare),
    ]);
    if (!whole) throw new ServerFault(`${this.server} broke off the file (${closing.code} ${closing.text})`, true);
    return name;
  }

  /** Throws where it is already too late to go on. From here, Cancel no longer cuts the connection. */
  ignoreCancel(): void {
    this.#checkOpen();
    this.#signal?.removeEventListener('abort', this.#cancel);
    this.#signal = undefined;
  }

  close(): void {
    this.#signal?.removeEventListener('abort', this.#cancel);
    if (this.#fault === undefined) this.#socket.write('QUIT\r\n');
    this.#fail(stopped());
  }

  async #passivePort(): Promise<number> {
    const plain = this.address.includes(':') ? undefined : await this.ask('PASV');
    const { text } = plain && isPositive(plain) ? plain : await this.demand('EPSV', 'a connection for the file');
    const [, high = '', low] = /(?:\d+,){4}(\d+),(\d+)/.exec(text) ?? [];
    const port = high === '' ? Number(/\|\|\|(\d+)\|/.exec(text)?.[1]) : Number(high) * 256 + Number(low);
    if (port >= FIRST_UNPRIVILEGED_PORT && port <= 0xffff) return port;
    throw this.stranger();
  }

  /** Gives whether all of it was written. */
  async #pour(socket: Socket, data: Uint8Array, onShare: (share: number) => void): Promise<boolean> {
    const step = socket.writableHighWaterMark;
    for (let start = 0; start < data.length; start += step) {
      onShare(start / data.length);
      const error = await new Promise((resolve) => socket.write(data.subarray(start, start + step), resolve));
      if (error || this.#fault) return false;
      this.#allowSilence();
    }
    socket.end();
    this.trace('sent', `(the file, ${data.length} bytes)`);
    return true;
  }

  #write(command: string, shown: string): void {
    if (/\p{Cc}/u.test(command) || Buffer.byteLength(command) > MOST_COMMAND_BYTES) {
      const cause = 'is too long for HylaFAX, or has a control character in it';
      throw new HuefaxError('usage', `the text for ${shown.slice(0, shown.indexOf(' '))} ${cause}`);
    }
    this.#checkOpen();
    this.trace('sent', shown);
    this.#socket.write(`${command}\r\n`);
  }

  async #reply(): Promise<Reply> {
    const earlier: string[] = [];
    for (let characters = 0; characters < MOST_UNREAD_CHARACTERS;) {
      const line = oneLine(withoutSecrets(await this.#line(), this.#secrets));
      characters += line.length + 1;
      this.trace('received', line);
      // A line without a code is the rest of a job's status, which hfaxd prints as it stands.
      const [, code = '', mark, text = ''] = /^([1-5]\d\d)([ -]|$)(.*)/.exec(line) ?? [];
      if (code !== '' && mark !== '-') return { code: Number(code), text, earlier };
      if (code !== '') earlier.push(text);
    }
    throw this.stranger();
  }

  async #line(): Promise<string> {
    for (;;) {
      const end = this.#unread.indexOf('\n');
      if (end >= 0) {
        const line = this.#unread.slice(0, end);
        this.#unread = this.#unread.slice(end + 1);
        return line;
      }
      this.#checkOpen();
      await new Promise<void>((resolve) => (this.#wake = resolve));
    }
  }

  #allowSilence(): void {
    clearTimeout(this.#timer);
    if (this.#fault) return;
    const silence = (): void => this.#fail(new ServerFault(`${this.server} did not answer`, true));
    this.#timer = setTimeout(silence, this.#network.patience);
  }

  #checkOpen(): void {
    if (this.#signal?.aborted) this.#cancel();
    if (this.#fault) throw this.#fault;
  }

  readonly #cancel = (): void => this.#fail(stopped());

  #fail(fault: HuefaxError): void {
    this.#fault ??= fault;
    clearTimeout(this.#timer);
    this.#socket.destroy();
    this.#upload?.destroy();
    this.#wake?.();
  }
}
