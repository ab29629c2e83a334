import { hasBytes } from '../../../codec/bytes/bytes.ts';
import { HuefaxError } from '../../../codec/errors.ts';
import { decodeT4, type T4Decoded } from '../../../codec/t4/decode.ts';
import { countOf } from '../../words.ts';
import { CallError, type IncomingPage, type PageFormat } from './call.ts';
import { pageEndOf, type Message, type PageEnd } from './frames.ts';
import type { Taking, Verdict } from './intake.ts';
import type { NoData } from './line.ts';
import { findPage, swapBitOrder, type FoundPage } from './page-data.ts';
import { rateName, type Rate } from './rates.ts';
import { AFTER_PAGE, PAUSE_FOR_TAKER, recordPage, type Awaiting, type Ledger, type Reception } from './reception.ts';
import { PROMPT_COMMAND, T2 } from './timers.ts';

/** Forty minutes at the highest rate. */
const MOST_PAGE_BYTES = 4 << 20;
/** The longest T4, and the command itself: a repeat has ended by then. */
const LATEST_REPEAT = 5_000;
/** After a page, a sender's second try has ended by then, and its third has not. */
const LAST_TRY_FROM = 7_000;
export const MOST_DAMAGED_SHARE = 0.05;

function decode({ data, coding, width }: IncomingPage): T4Decoded | undefined {
  try {
    return decodeT4(data, { coding: coding === 'mr' ? 'mr' : 'mh', width });
  } catch (error) {
    if (error instanceof HuefaxError) return undefined;
    throw error;
  }
}

function isLegible(page: IncomingPage): boolean {
  const decoded = decode(page);
  return decoded !== undefined && decoded.repairedLines <= decoded.bitmap.height * MOST_DAMAGED_SHARE;
}

/** By pixels, since the fill of lines changes with the rate. */
function isSamePage(a: IncomingPage, b: IncomingPage): boolean {
  const [first, second] = [decode(a)?.bitmap.data, decode(b)?.bitmap.data];
  return first !== undefined && first.length === second?.length && hasBytes(first, second);
}

interface Arrival {
  readonly found: FoundPage;
  readonly at: number;
  taking?: Taking;
  /** It is the last page over again. */
  isCopy?: boolean;
}

/** Pages without error correction. */
export class PlainReception implements Reception {
  private readonly ledger: Ledger;
  private readonly format: PageFormat;
  private readonly rate: Rate;
  /** A page that has not been answered. */
  private arrival: Arrival | undefined;
  private answered: { end: PageEnd; reply: 'MCF' | 'RTN'; at: number; page: IncomingPage | undefined } | undefined;
  private missedPage: 'surely' | 'perhaps' | undefined;

  constructor(ledger: Ledger, format: PageFormat, rate: Rate) {
    this.ledger = ledger;
    this.format = format;
    this.rate = rate;
  }

  async listen(): Promise<'data' | NoData> {
    const { ledger, rate } = this;
    const { session } = ledger;
    const { coding } = this.format;
    const listening = { timeout: T2, mostBytes: MOST_PAGE_BYTES, signal: session.signal };
    const heard = await session.line.receiveData({ rate, training: 'short' }, listening);
    if (typeof heard === 'string') return heard;
    const found = findPage(swapBitOrder(heard, coding), coding);
    // A modem may take V.21 for the start of a fast carrier, and give a few bytes of noise.
    if (!found) return heard.length < 100 ? 'control' : 'untrained';
    session.trace(
      'received',
      `page: ${countOf(found.data.length, 'byte')}, ${rateName(rate)}${found.hasRtc ? '' : ', no RTC'}`,
    );
    ledger.progressAt = session.now();
    this.close();
    this.arrival = { found, at: session.now() };
    if (found.hasRtc) this.handOver(this.arrival, true);
    else if (heard.length >= MOST_PAGE_BYTES) throw new CallError('line', 'the caller sent a page without end');
    return 'data';
  }

  missedCarrier(certainty: 'surely' | 'perhaps'): void {
    if (this.missedPage !== 'surely') this.missedPage = certainty;
  }

  async answer({ name }: Message): Promise<Awaiting | undefined> {
    const end = pageEndOf(name);
    if (!end) return undefined;
    return this.arrival ? this.answerPage(this.arrival, end) : this.answerWithoutPage(end);
  }

  close(): void {
    if (this.arrival) this.handOver(this.arrival, false);
    this.arrival = undefined;
  }

  private handOver(arrival: Arrival, whole: boolean): Taking {
    if (arrival.taking) return arrival.taking;
    const page = { ...this.format, data: arrival.found.data, whole };
    const { mayComeAgain, intake } = this.ledger;
    arrival.isCopy = mayComeAgain !== undefined && isSamePage(mayComeAgain, page);
    arrival.taking = arrival.isCopy ? { page, verdict: Promise.resolve('good') } : intake.take(page);
    return arrival.taking;
  }

  private async answerPage(arrival: Arrival, end: PageEnd): Promise<Awaiting> {
    const { ledger } = this;
    const { session, intake } = ledger;
    const age = session.now() - arrival.at;
    const taking = this.handOver(arrival, age < PROMPT_COMMAND && !this.missedPage);
    let verdict = await intake.verdictOn(taking, PAUSE_FOR_TAKER);
    if (!verdict && age < LAST_TRY_FROM) {
      session.trace('note', 'the page is still being stored: waiting for the command to be repeated');
      return 'command';
    }
    verdict ??= this.vouchFor(taking);
    this.arrival = undefined;
    if (verdict !== 'good' || !taking.page.whole) {
      ledger.refusals++;
      return this.reply(end, 'RTN', undefined);
    }
    ledger.mayComeAgain = undefined;
    if (arrival.isCopy) {
      session.trace('note', 'that page had been stored already');
      ledger.refusals = 0;
    } else {
      recordPage(ledger, this.format, taking.page.data.length, this.rate, false);
    }
    return this.reply(end, 'MCF', taking.page);
  }

  /** Without ECM there is no way to say "wait", and the sender is about to give up. */
  private vouchFor({ page, verdict }: Taking): Verdict {
    const { session, intake } = this.ledger;
    session.trace('note', 'the page is still being stored: answering from its decoding');
    if (!isLegible(page)) return 'bad';
    void verdict.then((late) => {
      if (late === 'bad') intake.failure ??= new CallError('page', 'a page was confirmed, and then found damaged');
    });
    return 'good';
  }

  /**
   * Pages have no numbers here, so a command alone is either a repeat or follows a page that went unheard. To confirm
   * an unheard page would lose it, so any doubt brings RTN, and a page that then comes twice is stored once.
   */
  private answerWithoutPage(end: PageEnd): Promise<Awaiting> {
    const { answered, ledger } = this;
    if (answered && (answered.reply === 'RTN' || (answered.end === end && end !== 'MPS'))) {
      return this.reply(end, answered.reply, answered.page);
    }
    if (answered?.end === end && this.missedPage !== 'surely') {
      const isRepeat = !this.missedPage && ledger.session.now() - answered.at < LATEST_REPEAT;
      if (isRepeat) return this.reply(end, 'MCF', answered.page);
      ledger.mayComeAgain = answered.page;
    }
    ledger.session.trace('note', 'a page may have gone unheard');
    ledger.refusals++;
    return this.reply(end, 'RTN', undefined);
  }

  private async reply(end: PageEnd, reply: 'MCF' | 'RTN', page: IncomingPage | undefined): Promise<Awaiting> {
    const { session } = this.ledger;
    await session.say(reply);
    this.answered = { end, reply, at: session.now(), page };
    this.missedPage = undefined;
    return reply === 'MCF' ? AFTER_PAGE[end] : end === 'EOM' ? 'terms' : 'command';
  }
}
