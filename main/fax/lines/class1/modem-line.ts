import { PortError, type ModemPort } from '../../../../native/modem/port.ts';
import { CallError, cancelled, type TraceLine } from '../../t30/call.ts';
import { realClock, sleep } from '../../t30/clock.ts';
import { withoutSecrets } from '../../t30/describe.ts';
import type { Carrier, Clock, Frame, HeardFrames, Line, Listening, NoData, Sending } from '../../t30/line.ts';
import { bytesIn, type Rate } from '../../t30/rates.ts';
import { T0 } from '../../t30/timers.ts';
import { dialError } from '../faults.ts';
import { AtChannel, COMMAND_TIMEOUT, silentModem } from './channel.ts';
import { dialCommand } from './dial-string.ts';
import { decodeHdlc, encodeHdlc } from './hdlc.ts';
import { listenForData, listenForFrames } from './listen.ts';
import { enterFaxClass, identifyModem, setUpModem, type ModemAbilities, type ModemIdentity } from './setup.ts';
import { END_OF_DATA } from './shielding.ts';
import { transmitData, transmitFrames } from './transmit.ts';

export type { ModemIdentity };

export interface ModemOptions {
  /** Dials with pulses rather than tones. */
  readonly pulse?: boolean;
  /** Dials without waiting for a dial tone. */
  readonly blind?: boolean;
  /** The AT dialogue. Its seconds count from the last dialling or answering, or else from opening. */
  readonly onTrace?: (line: TraceLine) => void;
  readonly clock?: Clock;
}

/** A Class 1 modem (T.31). It serves one call after another until it is closed. */
export interface ModemLine extends Line {
  /** True when the telephone rings, and false if the signal aborts first. Throws if the modem goes. */
  waitForRing(signal?: AbortSignal): Promise<boolean>;
  identify(): Promise<ModemIdentity>;
  /** Hangs up if need be, and closes the port. Never throws. */
  close(): Promise<void>;
}

/** The modem's own T0 starts only when it has dialled, and each character may be a pause of two seconds. */
const DIAL_TIME_A_CHARACTER = 2_000;
const ANSWER_TIMEOUT = 20_000;
/** T.4 A.3.1. */
const ECM_PREAMBLE = 200;
/** Zeros after a page, since modems and gateways clip the end of a carrier. */
const TAIL = 30;

const PORT_FAULTS = {
  missing: 'unplugged',
  'in-use': 'in-use',
  'no-permission': 'no-permission',
  other: 'unplugged',
} as const;

/**
 * Sets the modem up for fax. The line owns the port from here on, and closes it if that fails. Given the promise of a
 * port, it also turns a failure to open that into a `CallError`, which is all that it throws.
 */
export async function openModemLine(
  opening: ModemPort | Promise<ModemPort>,
  options: ModemOptions = {},
): Promise<ModemLine> {
  const { clock = realClock, blind = false, onTrace } = options;
  const port = await Promise.resolve(opening).catch((error: unknown) => {
    throw error instanceof PortError ? new CallError(PORT_FAULTS[error.reason], error.message) : error;
  });
  const origin = { time: clock.now() };
  const channel = new AtChannel(port, clock, (way, text) =>
    onTrace?.({ seconds: Math.round(clock.now() - origin.time) / 1000, way, text }),
  );
  try {
    return new Class1Line(channel, await setUpModem(channel, blind), options.pulse ?? false, origin);
  } catch (error) {
    await channel.close();
    throw error;
  }
}

function dialFailure(result: string | undefined, elapsed: number): CallError {
  switch (result) {
    case 'BUSY':
      return dialError('busy');
    case 'NO DIALTONE':
    case 'NO DIAL TONE':
      return dialError('no-dial-tone');
    case undefined:
    case 'NO ANSWER':
      return dialError('no-answer');
    case 'NO CARRIER':
      // Well before the modem's own time is up, it means that something answered and hung up.
      return dialError(elapsed < T0 / 2 ? 'not-a-fax' : 'no-answer');
    case 'VOICE':
    case 'DATA':
    case '+FCERROR':
    case '+F4':
      return dialError('not-a-fax');
    case 'DELAYED':
    case 'BLACKLISTED':
      return new CallError('busy', 'the modem will not dial this number again so soon');
    default:
      return new CallError('modem', `the modem would not dial, and said ${result}`);
  }
}

class Class1Line implements ModemLine {
  readonly clock: Clock;
  readonly sendRates: readonly Rate[];
  readonly receiveRates: readonly Rate[];
  private readonly channel: AtChannel;
  private readonly abilities: ModemAbilities;
  private readonly pulse: boolean;
  private readonly origin: { time: number };
  /** Dialling leaves the modem receiving at 300 bit/s, and answering leaves it sending (T.31 7.1). */
  private state: 'on-hook' | 'dialled' | 'answered' | 'sent' | 'listened' = 'on-hook';

  constructor(channel: AtChannel, abilities: ModemAbilities, pulse: boolean, origin: { time: number }) {
    this.channel = channel;
    this.clock = channel.clock;
    this.abilities = abilities;
    this.sendRates = abilities.sendRates;
    this.receiveRates = abilities.receiveRates;
    this.pulse = pulse;
    this.origin = origin;
  }

  identify(): Promise<ModemIdentity> {
    return identifyModem(this.channel, this.abilities);
  }

  async waitForRing(signal?: AbortSignal): Promise<boolean> {
    this.channel.forget();
    for (let line; (line = await this.channel.readLine(Infinity, signal)) !== undefined;) {
      if (/^(RING(?!ING|BACK)|\+CRING)/.test(line)) return true;
    }
    return false;
  }

  async dial(dialString: string, signal?: AbortSignal): Promise<void> {
    const command = dialCommand(dialString, this.pulse);
    const result = await this.goOffHook(command, T0 + command.length * DIAL_TIME_A_CHARACTER, signal);
    if (result !== 'CONNECT') throw dialFailure(result, this.clock.now() - this.origin.time);
    this.state = 'dialled';
  }

  async answer(signal?: AbortSignal): Promise<void> {
    const result = await this.goOffHook('ATA', ANSWER_TIMEOUT, signal);
    if (result === undefined) throw silentModem();
    if (result !== 'CONNECT') throw new CallError('line', 'the caller hung up before the call was answered');
    this.state = 'answered';
  }

  sendFrames(frames: readonly Frame[]): Promise<void> {
    return transmitFrames(this.channel, frames, this.enter('sent') === 'answered');
  }

  receiveFrames(timeout: number, signal?: AbortSignal): Promise<HeardFrames> {
    return listenForFrames(this.channel, timeout, this.enter('listened') === 'dialled', signal);
  }

  sendData(carrier: Carrier, data: Uint8Array, sending: Sending = {}): Promise<void> {
    return this.stream(carrier, data, new Uint8Array(bytesIn(TAIL, carrier.rate)), sending);
  }

  receiveData(carrier: Carrier, listening: Listening): Promise<Uint8Array | NoData> {
    this.enter('listened');
    return listenForData(this.channel, carrier, listening);
  }

  sendEcmFrames(carrier: Carrier, frames: readonly Frame[], sending: Sending = {}): Promise<void> {
    return this.stream(carrier, encodeHdlc(frames, bytesIn(ECM_PREAMBLE, carrier.rate)), new Uint8Array(0), sending);
  }

  async receiveEcmFrames(carrier: Carrier, listening: Listening): Promise<readonly Frame[] | NoData> {
    const heard = await this.receiveData(carrier, listening);
    return typeof heard === 'string' ? heard : decodeHdlc(heard);
  }

  async silence(ms: number, patience: number, signal?: AbortSignal): Promise<void> {
    // The modem has left the pause after CED itself.
    if (this.state === 'answered') return;
    const command = `AT+F${this.state === 'sent' ? 'T' : 'R'}S=${Math.min(255, Math.floor(ms / 10))}`;
    const { result } = await this.channel.ask(command, ms + patience, signal);
    if (result === undefined) await this.channel.abort();
    else if (result !== 'OK') await sleep(this.clock, ms);
  }

  async hangUp(): Promise<void> {
    if (this.enter('on-hook') === 'on-hook') return;
    try {
      for (let tries = 0; tries < 3; tries++) {
        // A modem that is still receiving takes any command as the order to stop, and says OK to that.
        const isListening = (await this.channel.ask('AT', COMMAND_TIMEOUT / 2)).result !== undefined;
        if (isListening && (await this.channel.ask('ATH0')).result === 'OK') return;
        await this.channel.write(END_OF_DATA);
      }
    } catch (error) {
      // A modem that has gone is on hook, and closing the port hangs up one that is stuck.
      if (!(error instanceof CallError)) throw error;
    }
  }

  async close(): Promise<void> {
    await this.hangUp();
    await this.channel.close();
  }

  /** Gives the state that it leaves. */
  private enter(state: Class1Line['state']): Class1Line['state'] {
    const left = this.state;
    this.state = state;
    return left;
  }

  private async goOffHook(command: string, timeout: number, signal?: AbortSignal): Promise<string | undefined> {
    const { channel } = this;
    this.origin.time = this.clock.now();
    await enterFaxClass(channel, this.abilities);
    if (signal?.aborted) throw cancelled();
    this.state = 'listened';
    await channel.send(command, withoutSecrets(command));
    const { result } = await channel.readAnswer(timeout, signal);
    if (result !== undefined) return result;
    await channel.abort();
    if (signal?.aborted) throw cancelled();
    return undefined;
  }

  private stream(carrier: Carrier, data: Uint8Array, tail: Uint8Array, sending: Sending): Promise<void> {
    this.enter('sent');
    return transmitData(this.channel, carrier, { ...sending, data, tail, isPaced: !this.abilities.hardwareFlow });
  }
}
