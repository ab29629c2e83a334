import { asciiBytes, concatBytes } from '../../../../codec/bytes/bytes.ts';
import type { ModemPort } from '../../../../native/modem/port.ts';
import { CallError, type TraceLine } from '../../t30/call.ts';
import { Changes, settlesWithin } from '../../t30/clock.ts';
import { printable } from '../../t30/describe.ts';
import type { Clock } from '../../t30/line.ts';
import { Unshielder } from './shielding.ts';

export type Tracer = (way: TraceLine['way'], text: string) => void;

export interface Answer {
  /** Absent where none came in time. */
  readonly result: string | undefined;
  /** What came before it. */
  readonly lines: readonly string[];
}

const [LF, XON, XOFF, CANCEL] = [0x0a, 0x11, 0x13, 0x18];
const RESULT =
  /^(OK|ERROR|CONNECT|NO CARRIER|NO ANSWER|NO DIAL ?TONE|BUSY|\+FCERROR|\+F4|VOICE|DATA|DELAYED|BLACKLISTED)\b/;
/** What a modem may say in place of a frame, or before one. */
const RESULT_FOR_FRAME = /^\r\n(CONNECT|NO CARRIER|ERROR|OK)\r\n/;
const LONGEST_RESULT = '\r\nNO CARRIER\r\n'.length;
/** Bounds on a device that only babbles. */
const MOST_UNREAD = 1 << 18;
const MOST_LINES = 32;
const LONGEST_LINE = 200;

export const COMMAND_TIMEOUT = 5_000;
/** A port takes data in gulps of several kilobytes, which last this long at 2400 bit/s. */
export const LONGEST_STALL = 90_000;

const textOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes);

export const silentModem = (): CallError =>
  new CallError('modem', 'the modem has stopped responding; unplug it and plug it in again');

/** The dialogue with a modem: commands, result codes and shielded data. */
export class AtChannel {
  readonly clock: Clock;
  private readonly port: ModemPort;
  private readonly trace: Tracer;
  private readonly changes: Changes;
  private unread: Uint8Array = new Uint8Array(0);
  private gone: CallError | undefined;
  /** XON and XOFF mean flow control only while we send. At other times they are data, as 0x13 is in every last frame. */
  private flow: 'unwatched' | 'go' | 'stop' = 'unwatched';

  constructor(port: ModemPort, clock: Clock, trace: Tracer) {
    this.port = port;
    this.clock = clock;
    this.trace = trace;
    this.changes = new Changes(clock);
    port.listen(
      (bytes) => this.accept(bytes),
      () => this.lose(),
    );
  }

  async close(): Promise<void> {
    this.gone ??= new CallError('cancelled', 'the modem was closed');
    this.changes.announce();
    await this.port.close();
  }

  async write(bytes: Uint8Array, timeout = COMMAND_TIMEOUT): Promise<void> {
    this.checkPresent();
    const writing = this.port.write(bytes).catch(() => this.lose());
    const isWritten = await settlesWithin(this.clock, writing, timeout);
    this.checkPresent();
    if (!isWritten) throw silentModem();
  }

  /** Whatever the modem has said so far is stale. */
  forget(): void {
    this.unread = new Uint8Array(0);
    this.flow = 'unwatched';
  }

  /** No line feed follows, since any byte would abort a reception. */
  async send(command: string, shown = command): Promise<void> {
    this.forget();
    this.trace('sent', shown);
    await this.write(asciiBytes(`${command}\r`));
  }

  async ask(command: string, timeout = COMMAND_TIMEOUT, signal?: AbortSignal): Promise<Answer> {
    await this.send(command);
    return this.readAnswer(timeout, signal);
  }

  async readAnswer(timeout: number, signal?: AbortSignal): Promise<Answer> {
    const deadline = this.clock.now() + timeout;
    const lines: string[] = [];
    for (let line; (line = await this.readLine(deadline, signal)) !== undefined;) {
      const result = RESULT.exec(line)?.[1];
      if (result) return { result, lines };
      if (lines.length < MOST_LINES && !line.startsWith('AT')) lines.push(line);
    }
    return { result: undefined, lines };
  }

  /** The next line that is not empty. */
  async readLine(deadline: number, signal?: AbortSignal): Promise<string | undefined> {
    while (await this.until(() => this.unread.includes(LF), deadline, signal)) {
      const bytes = this.consume(this.unread.indexOf(LF) + 1).subarray(-LONGEST_LINE);
      // An echo, or the tail of aborted data, may share the line.
      const line = (textOf(bytes).trim().split('\r').at(-1) ?? '').replace(/^[^ -~]+/, '');
      if (line !== '') {
        this.trace('received', printable(line));
        return line;
      }
      if (this.clock.now() > deadline) break;
    }
    return undefined;
  }

  /** Whether a frame follows CONNECT. If not, the modem is back in command state, or `undefined`: still waiting. */
  async frameFollows(deadline: number, signal?: AbortSignal): Promise<boolean | undefined> {
    const head = (): string => textOf(this.unread.subarray(0, LONGEST_RESULT));
    const isClear = (): boolean =>
      RESULT_FOR_FRAME.test(head()) || head().length === LONGEST_RESULT || /[^\r\nA-Z ]/.test(head());
    while (await this.until(isClear, deadline, signal)) {
      const said = RESULT_FOR_FRAME.exec(head());
      if (!said) return true;
      this.consume(said[0].length);
      this.trace('received', said[1]);
      if (said[1] !== 'CONNECT') return false;
      if (this.clock.now() > deadline) break;
    }
    return undefined;
  }

  /** Reads to DLE ETX, unless `mostBytes` come first, or nothing for `stall`, or the deadline. */
  async readData(limits: {
    mostBytes: number;
    stall: number;
    deadline: number;
    signal?: AbortSignal;
  }): Promise<Unshielder> {
    const { mostBytes, stall, deadline, signal } = limits;
    const stream = new Unshielder();
    while (!stream.isEnded && stream.length < mostBytes && !signal?.aborted && this.clock.now() < deadline) {
      if (this.gone && this.unread.length === 0) break;
      const hasNews = (): boolean => this.unread.length > 0 || this.gone !== undefined;
      if (!(await this.changes.until(hasNews, Math.min(deadline, this.clock.now() + stall), signal))) break;
      this.consume(stream.take(this.unread));
    }
    return stream;
  }

  /** Any byte ends a reception or a dialling (T.31 8.3.4). A modem that has just finished by itself ignores this one. */
  async abort(): Promise<void> {
    this.trace('sent', 'abort');
    await this.write(Uint8Array.of(CANCEL));
    let { result } = await this.readAnswer(COMMAND_TIMEOUT / 5);
    if (result === 'CONNECT') ({ result } = await this.readAnswer(COMMAND_TIMEOUT / 5));
    // Its OK may still be on the way, and must not be taken for the answer to the next command.
    if (result !== 'OK' && result !== undefined) await this.readAnswer(50);
  }

  /** Obeys XON and XOFF from now until the next command. */
  watchFlow(): void {
    const early = this.consume(this.unread.length);
    this.flow = 'go';
    this.accept(early);
  }

  /** Whether more data may go. It may not if the modem has given up, and said so. */
  async clearToSend(): Promise<boolean> {
    const hasSpoken = (): boolean => /[A-Z]\r\n/.test(textOf(this.unread.subarray(-LONGEST_LINE)));
    const deadline = this.clock.now() + LONGEST_STALL;
    if (!(await this.until(() => this.flow !== 'stop' || hasSpoken(), deadline))) throw silentModem();
    return !hasSpoken();
  }

  private accept(bytes: Uint8Array): void {
    let kept = bytes;
    if (this.flow !== 'unwatched') {
      for (const byte of bytes) if (byte === XON || byte === XOFF) this.flow = byte === XON ? 'go' : 'stop';
      kept = bytes.filter((byte) => byte !== XON && byte !== XOFF);
    }
    this.unread = concatBytes([this.unread, kept]).subarray(-MOST_UNREAD);
    this.changes.announce();
  }

  private lose(): void {
    this.gone ??= new CallError('unplugged', 'the modem was unplugged; plug it in again');
    this.changes.announce();
  }

  private checkPresent(): void {
    if (this.gone) throw this.gone;
  }

  private async until(isMet: () => boolean, deadline: number, signal?: AbortSignal): Promise<boolean> {
    await this.changes.until(() => isMet() || this.gone !== undefined, deadline, signal);
    if (isMet()) return true;
    this.checkPresent();
    return false;
  }

  private consume(count: number): Uint8Array {
    const bytes = this.unread.subarray(0, count);
    this.unread = this.unread.subarray(count);
    return bytes;
  }
}
