import { concatBytes } from '../../../../codec/bytes/bytes.ts';
import { CallError } from '../../t30/call.ts';
import { sleep } from '../../t30/clock.ts';
import type { Carrier, Frame, Sending } from '../../t30/line.ts';
import { timeFor } from '../../t30/rates.ts';
import { COMMAND_TIMEOUT, LONGEST_STALL, silentModem, type AtChannel } from './channel.ts';
import { withHeader } from './hdlc.ts';
import { modulationCode } from './setup.ts';
import { END_OF_DATA, shield } from './shielding.ts';

const CHUNK_BYTES = 256;
/** Under XON and XOFF, data goes at most this much faster than the line, so that none is queued in the port at XOFF. */
const SOFTWARE_FLOW_PACE = 2;
/** The preamble and the longest frame (T.30 5.4.2), with room to spare. */
const FRAME_TIMEOUT = 15_000;

function expectResult(result: string | undefined, expected: readonly string[]): void {
  if (result === undefined) throw silentModem();
  // A modem that has noticed the far end hang up refuses to send.
  if (!expected.includes(result))
    throw new CallError('line', `the modem broke off sending, with ${result}; the line may have dropped`);
}

/** `isConnected` where answering has already raised the carrier. */
export async function transmitFrames(
  channel: AtChannel,
  frames: readonly Frame[],
  isConnected: boolean,
): Promise<void> {
  if (!isConnected) expectResult((await channel.ask('AT+FTH=3', FRAME_TIMEOUT)).result, ['CONNECT']);
  channel.watchFlow();
  for (const [i, frame] of frames.entries()) {
    const isFinal = i === frames.length - 1;
    await channel.write(concatBytes([shield(withHeader(frame, isFinal)), END_OF_DATA]));
    let { result } = await channel.readAnswer(FRAME_TIMEOUT);
    // Some modems ask for more even after the last frame, and then finish by themselves.
    if (isFinal && result === 'CONNECT') ({ result } = await channel.readAnswer(FRAME_TIMEOUT));
    expectResult(result, [isFinal ? 'OK' : 'CONNECT']);
  }
}

export interface Stream extends Sending {
  readonly data: Uint8Array;
  /** Filling after the data, which goes together with its last chunk. */
  readonly tail: Uint8Array;
  readonly isPaced: boolean;
}

export async function transmitData(channel: AtChannel, carrier: Carrier, stream: Stream): Promise<void> {
  const { data, tail, isPaced, signal, onShare } = stream;
  const { clock } = channel;
  expectResult((await channel.ask(`AT+FTM=${modulationCode(carrier)}`, 2 * COMMAND_TIMEOUT)).result, ['CONNECT']);
  channel.watchFlow();
  const began = clock.now();
  let sent = 0;
  while (sent < data.length && (await channel.clearToSend()) && !signal?.aborted) {
    // The last is never tiny, so that a page cut short always lacks its end mark.
    const chunk = data.subarray(sent, data.length - sent < 2 * CHUNK_BYTES ? data.length : sent + CHUNK_BYTES);
    sent += chunk.length;
    // Said first, since a write that fails may still have gone.
    onShare?.(sent / data.length);
    await channel.write(shield(sent === data.length ? concatBytes([chunk, tail]) : chunk), LONGEST_STALL);
    if (isPaced) await sleep(clock, timeFor(chunk.length, carrier.rate) / SOFTWARE_FLOW_PACE);
  }
  await channel.write(END_OF_DATA, LONGEST_STALL);
  // The port and the modem may still hold most of it.
  const stillToPlay = Math.max(0, began + timeFor(sent, carrier.rate) - clock.now());
  const { result } = await channel.readAnswer(2 * stillToPlay + 6 * COMMAND_TIMEOUT);
  expectResult(result, ['OK']);
  if (sent < data.length && !signal?.aborted)
    throw new CallError('line', 'the modem ran out of data in the middle of a page');
}
