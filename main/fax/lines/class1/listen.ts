import { CallError } from '../../t30/call.ts';
import { sleep } from '../../t30/clock.ts';
import type { Carrier, Frame, HeardFrames, Listening, NoData } from '../../t30/line.ts';
import { timeFor } from '../../t30/rates.ts';
import { COMMAND_TIMEOUT, type AtChannel } from './channel.ts';
import { ADDRESS, FCS_BYTES, FINAL } from './hdlc.ts';
import { modulationCode } from './setup.ts';

/** The longest frame (T.30 5.4.2). Some modems announce a message's later frames only when they are whole. */
const NEXT_FRAME_TIMEOUT = 3_500;
/** Machines send far longer preambles and NSFs than they should. */
const FRAME_TIMEOUT = 12_000;
const MOST_FRAME_BYTES = 512;
const MOST_FRAMES = 16;
/** A modem that is reading a fast carrier is never quiet for so long. */
const DATA_STALL = 10_000;
/** Before asking again a modem that came back at once with nothing. */
const RETRY_PAUSE = 40;
/** Another carrier heard so soon is the end of the last message, or its echo. */
const V21_TAIL = 200;

/** Older modems say +F4. */
const isOtherCarrier = (result: string | undefined): boolean => result === '+FCERROR' || result === '+F4';

type Reading = { readonly bytes: Uint8Array; readonly isSound: boolean } | 'no-carrier' | 'timeout';

async function readFrame(
  channel: AtChannel,
  timeout: number,
  isConnected: boolean,
  signal?: AbortSignal,
): Promise<Reading> {
  const result = isConnected ? 'CONNECT' : (await channel.ask('AT+FRH=3', timeout, signal)).result;
  if (result !== undefined && result !== 'CONNECT') return 'no-carrier';
  const deadline = channel.clock.now() + FRAME_TIMEOUT;
  const follows = result && (await channel.frameFollows(deadline, signal));
  if (follows === false) return 'no-carrier';
  const stream =
    follows && (await channel.readData({ mostBytes: MOST_FRAME_BYTES, stall: FRAME_TIMEOUT, deadline, signal }));
  if (!stream || !stream.isEnded) {
    await channel.abort();
    return 'timeout';
  }
  // After a last frame the verdict may wait for the carrier to drop.
  const verdict = (await channel.readAnswer(COMMAND_TIMEOUT)).result;
  if (verdict === undefined) await channel.abort();
  const bytes = stream.finish();
  if (bytes.length === 0) return 'no-carrier';
  return { bytes, isSound: verdict === 'OK' && bytes.length >= 3 + FCS_BYTES && bytes[0] === ADDRESS };
}

/** `isConnected` where dialling has already found the carrier. */
export async function listenForFrames(
  channel: AtChannel,
  timeout: number,
  isConnected: boolean,
  signal?: AbortSignal,
): Promise<HeardFrames> {
  const { clock } = channel;
  const deadline = clock.now() + timeout;
  let reading = await readFrame(channel, timeout, isConnected, signal);
  // A click, or the tail of another carrier, is not the message.
  while (reading === 'no-carrier' && clock.now() + RETRY_PAUSE < deadline && !signal?.aborted) {
    await sleep(clock, RETRY_PAUSE);
    reading = await readFrame(channel, deadline - clock.now(), false, signal);
  }
  if (typeof reading === 'string') return 'silence';

  const frames: Frame[] = [];
  for (let count = 1; typeof reading !== 'string'; count++) {
    const { bytes, isSound } = reading;
    if (isSound) frames.push(bytes.slice(2, -FCS_BYTES));
    if (bytes[0] === ADDRESS && bytes[1] & FINAL) return isSound ? frames : 'garbled';
    if (count === MOST_FRAMES) break;
    reading = await readFrame(channel, NEXT_FRAME_TIMEOUT, false, signal);
  }
  return 'garbled';
}

export async function listenForData(
  channel: AtChannel,
  carrier: Carrier,
  listening: Listening,
): Promise<Uint8Array | NoData> {
  const { timeout, mostBytes, signal } = listening;
  const began = channel.clock.now();
  const ask = async (): Promise<string | undefined> =>
    (await channel.ask(`AT+FRM=${modulationCode(carrier)}`, timeout, signal)).result;
  let result = await ask();
  for (let tries = 1; tries < 4 && isOtherCarrier(result) && channel.clock.now() - began < V21_TAIL; tries++) {
    result = await ask();
  }
  if (result === undefined) {
    await channel.abort();
    return 'silence';
  }
  if (result !== 'CONNECT') return isOtherCarrier(result) ? 'control' : 'untrained';
  const deadline = channel.clock.now() + 2 * timeFor(mostBytes, carrier.rate) + DATA_STALL;
  const stream = await channel.readData({ mostBytes, stall: DATA_STALL, deadline, signal });
  try {
    if (!stream.isEnded || (await channel.readAnswer(COMMAND_TIMEOUT)).result === undefined) await channel.abort();
  } catch (error) {
    // What came before the modem went is worth keeping. The next operation reports the loss.
    if (!(error instanceof CallError)) throw error;
  }
  return stream.finish();
}
