import { CallError } from './call.ts';
import { writeDcs, type Terms } from './dcs.ts';
import { bytesIn, rateName, timeFor, type Rate } from './rates.ts';
import type { Session } from './session.ts';
import { PROMPT_COMMAND, TCF_LENGTH, TRIES } from './timers.ts';

/** T.30 leaves the judgement to the receiver. Two thirds of TCF without one wrong bit promise a readable page. */
const CLEAN_MS_NEEDED = 1000;
/** Short enough for FTT to reach the sender within its T4. */
const TCF_TIMEOUT = 4_000;
const LONGEST_TCF = 4 * TCF_LENGTH;

/** The rates that both ends have, and how far down them a call has come. It never climbs back. */
export class RateLadder {
  private rates: readonly Rate[];

  constructor(rates: readonly Rate[]) {
    if (rates.length === 0)
      throw new CallError('incompatible', 'the modem and the far machine have no speed in common');
    this.rates = rates;
  }

  get rate(): Rate {
    return this.rates[0];
  }

  /** To the next rate, or the next that `suits`. Says whether there was one. */
  stepDown(suits: (rate: Rate) => boolean = () => true): boolean {
    const next = this.rates.findIndex((rate, i) => i > 0 && suits(rate));
    if (next > 0) this.rates = this.rates.slice(next);
    return next > 0;
  }
}

/** Sends DCS and TCF, falling back until the far end confirms. `onTry` runs as each try begins. */
export async function train(session: Session, terms: Terms, ladder: RateLadder, onTry: () => void): Promise<void> {
  let [unanswered, failuresAtSlowest] = [0, 0];
  while (true) {
    session.stopIfCancelled();
    onTry();
    const { rate } = ladder;
    await session.say('DCS', writeDcs(terms, rate).write());
    await session.gap();
    session.trace('sent', `TCF: ${rateName(rate)}`);
    await session.line.sendData({ rate, training: 'long' }, new Uint8Array(bytesIn(TCF_LENGTH, rate)));
    const reply = await session.hearReply('DCS', ['CFR', 'FTT']);
    if (reply?.name === 'CFR') return;
    if (reply) {
      unanswered = 0;
      if (!ladder.stepDown() && ++failuresAtSlowest === 2) {
        throw new CallError('line', 'the line is too poor for a fax, even at the lowest speed');
      }
    } else if (++unanswered === TRIES) {
      throw new CallError('line', 'the far machine did not answer the training');
    } else if (unanswered === TRIES - 1) {
      // A receiver that cannot lock on to a modulation may say nothing at all, so the last try uses another.
      ladder.stepDown(({ modulation }) => modulation !== rate.modulation);
    }
  }
}

function longestZeroRun(data: Uint8Array): number {
  let [longest, run] = [0, 0];
  for (const byte of data) {
    run = byte === 0 ? run + 1 : 0;
    longest = Math.max(longest, run);
  }
  return longest;
}

/** Listens to TCF. `missed` where none was heard, so that the sender's next DCS must be awaited. */
export async function judgeTraining(session: Session, rate: Rate): Promise<'good' | 'bad' | 'missed'> {
  const listening = { timeout: TCF_TIMEOUT, mostBytes: bytesIn(LONGEST_TCF, rate), signal: session.signal };
  const began = session.now();
  const heard = await session.line.receiveData({ rate, training: 'long' }, listening);
  if (typeof heard === 'string') {
    session.trace('note', `TCF: ${heard === 'silence' ? 'not heard' : 'the modem could not train'}`);
    // Many modems report a failed training as some other carrier. Only a late one can be the DCS again.
    return heard === 'control' && session.now() - began > PROMPT_COMMAND ? 'missed' : 'bad';
  }
  const clean = Math.round(timeFor(longestZeroRun(heard), rate));
  session.trace('received', `TCF: ${rateName(rate)}, ${clean} ms without an error`);
  return clean >= CLEAN_MS_NEEDED ? 'good' : 'bad';
}
