import { countOf } from '../../words.ts';
import { CallError } from './call.ts';
import { writeCtc } from './dcs.ts';
import { numberRanges } from './describe.ts';
import { FRAMES_IN_BLOCK, readPpr, writeBlockEnd, writePps, type BlockEnd } from './ecm.ts';
import { writeFrame, type FrameName, type Message, type PageEnd } from './frames.ts';
import type { Carrier, Frame } from './line.ts';
import { rateName } from './rates.ts';
import type { Session } from './session.ts';
import { T5 } from './timers.ts';
import type { RateLadder } from './training.ts';

// Phases C and D for the sender. `awaitsAnswer` is raised as a page's last byte is let go, and lowered by an answer.

export interface PageToSend {
  /** In the line's bit order. */
  readonly data: Uint8Array;
  /** How many pages were confirmed before it. */
  readonly index: number;
  /** Asked once, when the data has gone. */
  chooseEnd(): Promise<PageEnd>;
}

export interface PageAnswer {
  readonly end: PageEnd;
  readonly reply: Message['name'];
}

const VERDICTS: readonly FrameName[] = ['MCF', 'RTP', 'RTN', 'PIP', 'PIN'];
const PPRS_BEFORE_CTC = 4;
const RCP = writeFrame('RCP', 'sender');

export async function sendPlainPage(session: Session, ladder: RateLadder, page: PageToSend): Promise<PageAnswer> {
  const { rate } = ladder;
  await session.gap();
  session.trace('sent', `page ${page.index + 1}: ${countOf(page.data.length, 'byte')}, ${rateName(rate)}`);
  await session.line.sendData({ rate, training: 'short' }, page.data, {
    signal: session.signal,
    onShare(share) {
      session.awaitsAnswer = share === 1;
      session.progress('page', share);
    },
  });
  if (!session.awaitsAnswer) session.stopIfCancelled();
  const end = await page.chooseEnd();
  const { name, wasRepeated } = await session.command(end, [], VERDICTS);
  session.isCopyInDoubt ||= wasRepeated;
  session.awaitsAnswer = false;
  return { end, reply: name };
}

/** The last is filled with zeros, since some receivers take only whole frames (T.4 A.3.6.2). */
function framesOf(block: Uint8Array, frameBytes: number): Frame[] {
  return Array.from({ length: Math.ceil(block.length / frameBytes) }, (_, number) => {
    const fif = new Uint8Array(1 + frameBytes);
    fif[0] = number;
    fif.set(block.subarray(number * frameBytes, (number + 1) * frameBytes), 1);
    return writeFrame('FCD', 'sender', fif);
  });
}

/** A command of ECM, with flow control: RNR is answered by RR until T5 ends (A.5). */
async function askPatiently(
  session: Session,
  name: FrameName,
  fif: ArrayLike<number>,
  expected: readonly FrameName[],
): Promise<Message> {
  let reply = await session.command(name, fif, [...expected, 'RNR']);
  const deadline = session.now() + T5;
  while (reply.name === 'RNR') {
    session.stopIfCancelled();
    if (session.now() >= deadline) throw new CallError('line', 'the far machine stayed busy for a minute');
    reply = await session.command('RR', [], [...expected, 'RNR']);
  }
  return reply;
}

interface Block {
  readonly frames: readonly Frame[];
  readonly number: number;
  readonly isLast: boolean;
  /** Given how much of the block has gone. */
  report(share: number): void;
}

async function sendBurst(session: Session, carrier: Carrier, block: Block, numbers: readonly number[]): Promise<void> {
  const { frames } = block;
  await session.gap();
  session.trace(
    'sent',
    `FCD: ${numbers.length === 1 ? 'frame' : 'frames'} ${numberRanges(numbers)}, ${rateName(carrier.rate)}`,
  );
  await session.line.sendEcmFrames(carrier, [...numbers.map((number) => frames[number]), RCP, RCP, RCP], {
    signal: session.signal,
    onShare(share) {
      session.awaitsAnswer = block.isLast && share === 1;
      if (numbers.length === frames.length) block.report(share);
    },
  });
  if (!session.awaitsAnswer) session.stopIfCancelled();
}

async function sendBlock(
  session: Session,
  ladder: RateLadder,
  page: PageToSend,
  block: Block,
): Promise<{ end: BlockEnd; reply: Message['name'] }> {
  const all = block.frames.map((_, number) => number);
  let wanted = all;
  let fewestWanted = all.length;
  let end: BlockEnd | undefined;
  let training: Carrier['training'] = 'short';
  for (let bursts = 1; ; bursts++) {
    await sendBurst(session, { rate: ladder.rate, training }, block, wanted);
    training = 'short';
    end ??= block.isLast ? await page.chooseEnd() : 'NULL';
    const pps = writePps({ end, page: page.index, block: block.number, frames: wanted.length });
    const { name, fif } = await askPatiently(session, 'PPS', pps, [...VERDICTS, 'PPR']);
    session.awaitsAnswer = false;
    if (name !== 'PPR') return { end, reply: name };
    session.stopIfCancelled();

    const asked = readPpr(fif, all.length);
    wanted = asked.length > 0 ? asked : all;
    if (bursts % PPRS_BEFORE_CTC !== 0) continue;

    // A.1.3: go on, more slowly unless most frames are getting through, or give up where nothing helps.
    const { bitRate } = ladder.rate;
    const slowed = wanted.length > fewestWanted / 4 && ladder.stepDown((rate) => rate.bitRate < bitRate);
    if (!slowed && wanted.length >= fewestWanted) {
      await askPatiently(session, 'EOR', [writeBlockEnd(end)], ['ERR', 'PIN']);
      throw new CallError('line', `the line is too noisy: page ${page.index + 1} would not get through`);
    }
    fewestWanted = Math.min(fewestWanted, wanted.length);
    await session.command('CTC', writeCtc(ladder.rate), ['CTR']);
    training = 'long';
  }
}

export async function sendEcmPage(
  session: Session,
  ladder: RateLadder,
  page: PageToSend,
  frameBytes: number,
): Promise<PageAnswer> {
  const { data, index } = page;
  const blockBytes = frameBytes * FRAMES_IN_BLOCK;
  session.trace('note', `page ${index + 1}: ${countOf(data.length, 'byte')}`);
  for (let number = 0; ; number++) {
    const start = number * blockBytes;
    const bytes = data.subarray(start, start + blockBytes);
    const { end, reply } = await sendBlock(session, ladder, page, {
      frames: framesOf(bytes, frameBytes),
      number,
      isLast: start + blockBytes >= data.length,
      report: (share) => session.progress('page', (start + share * bytes.length) / data.length),
    });
    if (end !== 'NULL') return { end, reply };
    if (reply !== 'MCF') throw new CallError('line', `the far machine broke off in the middle of page ${index + 1}`);
    session.stopIfCancelled();
  }
}
