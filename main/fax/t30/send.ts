import { Bits } from './bits.ts';
import { CallError, reasonOf } from './call.ts';
import type { AgreedFormat, CallResult, OutgoingPage, SendOptions } from './call.ts';
import { planPage, type Plan } from './choose.ts';
import { printable, withoutSecrets } from './describe.ts';
import { offeredRates } from './dis.ts';
import type { PageEnd } from './frames.ts';
import type { Line } from './line.ts';
import { swapBitOrder } from './page-data.ts';
import { ratesUpTo } from './rates.ts';
import { sendEcmPage, sendPlainPage, type PageAnswer } from './send-page.ts';
import { Session } from './session.ts';
import { T1, T3 } from './timers.ts';
import { RateLadder, train } from './training.ts';

/** How often a page is sent before its refusals end the call. */
const MOST_COPIES = 3;
/** Well within the T2 for which a receiver waits for a page. */
const PAUSE_FOR_CODING = 2_000;
const LONGEST_CODING = 180_000;

/** Dials, sends the pages and hangs up. A call that fails has a result too. */
export function sendFax(
  line: Line,
  dialString: string,
  pages: readonly OutgoingPage[],
  options: SendOptions,
): Promise<CallResult> {
  const session = new Session(line, 'sender', options);
  return session.run(async () => {
    if (pages.length === 0) throw new CallError('page', 'there are no pages to send');
    session.progress('dialling');
    session.trace('note', `dialling ${printable(withoutSecrets(dialString))}`);
    await line.dial(dialString, options.signal);
    const dis = await hearDis(session, T1);
    if (!dis) throw new CallError('not-a-fax', 'the call was answered, but not by a fax machine; check the number');
    await new Sender(session, pages, options, dis).sendAll();
  });
}

async function hearDis(session: Session, timeout: number): Promise<Bits | undefined> {
  session.progress('negotiating');
  const deadline = session.now() + timeout;
  while (session.now() < deadline) {
    const heard = await session.hear(deadline - session.now(), session.signal);
    session.stopIfCancelled();
    if (typeof heard === 'string') continue;
    if (heard.name === 'DIS') return Bits.read(heard.fif);
    if (heard.name === 'DCN') throw new CallError('line', 'the far machine ended the call early');
  }
  return undefined;
}

const termsKey = ({ format, scanTime }: Plan): string => JSON.stringify([format, scanTime]);

class Sender {
  private readonly session: Session;
  private readonly pages: readonly OutgoingPage[];
  private readonly options: SendOptions;
  private readonly ladder: RateLadder;
  private plans: readonly Plan[];
  /** By page: only the one in hand and the next. */
  private readonly codings = new Map<number, { readonly key: string; readonly data: Promise<Uint8Array> }>();

  constructor(session: Session, pages: readonly OutgoingPage[], options: SendOptions, dis: Bits) {
    this.session = session;
    this.pages = pages;
    this.options = options;
    // All are planned now, so that a fax that cannot go whole does not begin.
    this.plans = pages.map((page) => planPage(page, dis, options));
    const own = ratesUpTo(session.line.sendRates, options.highestBitRate);
    this.ladder = new RateLadder(offeredRates(dis).filter((rate) => own.includes(rate)));
  }

  async sendAll(): Promise<void> {
    const { session, ladder, pages } = this;
    let [isTrained, copies] = [false, 0];
    while (true) {
      const index = session.pages.length;
      const { format, frameBytes } = this.plans[index];
      const data = await this.getReady(index, isTrained);
      const { end, reply } = await this.sendPage(index, data);

      if (reply === 'RTN' || reply === 'PIN') {
        if (++copies === MOST_COPIES) {
          throw new CallError('line', `the far machine refused page ${index + 1} each of ${MOST_COPIES} times`);
        }
        const { bitRate } = ladder.rate;
        if (reply === 'RTN') ladder.stepDown((rate) => rate.bitRate < bitRate);
      } else {
        copies = 0;
        session.isCopyInDoubt = false;
        this.codings.delete(index);
        session.pages.push({ ...format, bytes: data.length, bitRate: ladder.rate.bitRate, ecm: !!frameBytes });
        session.progress('page');
        if (session.pages.length === pages.length) return;
      }
      session.stopIfCancelled();
      isTrained = reply === 'MCF' && end === 'MPS';
      if (reply === 'PIP' || reply === 'PIN') await this.negotiateAgain(T3 + T1, 'the far machine interrupted the fax');
      else if (end === 'EOM' && reply !== 'RTN')
        await this.negotiateAgain(T1, 'the far machine fell silent between pages');
    }
  }

  private async negotiateAgain(timeout: number, otherwise: string): Promise<void> {
    const dis = await hearDis(this.session, timeout);
    if (!dis) throw new CallError('line', otherwise);
    const done = this.session.pages.length;
    this.plans = this.plans.map((plan, i) => (i < done ? plan : planPage(this.pages[i], dis, this.options)));
  }

  /** Starts coding a page for the present terms and rate, unless that has been done. */
  private coded(index: number): Promise<Uint8Array> {
    const { format, scanTime, mostRows } = this.plans[index];
    const minimumLineBits = Math.ceil((scanTime * this.ladder.rate.bitRate) / 1000);
    const agreed: AgreedFormat = { ...format, minimumLineBits, ...(mostRows === undefined ? {} : { mostRows }) };
    const key = JSON.stringify(agreed);
    const known = this.codings.get(index);
    if (known?.key === key) return known.data;
    if (mostRows) this.session.trace('note', `page ${index + 1} is shrunk to the length of the far machine's paper`);
    const data = codePage(this.pages[index], index, agreed);
    // Its failure counts only when the page is due.
    data.catch(() => undefined);
    this.codings.set(index, { key, data });
    return data;
  }

  /** Trains, while the page is coded. Training again is the one way that T.30 gives a sender to keep a receiver waiting. */
  private async getReady(index: number, isTrained: boolean): Promise<Uint8Array> {
    const { session } = this;
    let deadline: number | undefined;
    for (let mustTrain = !isTrained; ; mustTrain = true) {
      if (mustTrain) await train(session, this.plans[index], this.ladder, () => void this.coded(index));
      const isCoded = await session.waitFor(this.coded(index), PAUSE_FOR_CODING, session.signal);
      session.stopIfCancelled();
      if (isCoded) return this.coded(index);
      deadline ??= session.now() + LONGEST_CODING;
      if (session.now() > deadline) throw new CallError('page', `page ${index + 1} took too long to code`);
      session.trace('note', `page ${index + 1} is still being coded: training again to hold the line`);
    }
  }

  private sendPage(index: number, coded: Uint8Array): Promise<PageAnswer> {
    const { session, ladder } = this;
    const { format, frameBytes } = this.plans[index];
    if (index + 1 < this.pages.length) void this.coded(index + 1);
    session.progress('page', 0);
    const page = { data: swapBitOrder(coded, format.coding), index, chooseEnd: () => this.chooseEnd(index) };
    return frameBytes ? sendEcmPage(session, ladder, page, frameBytes) : sendPlainPage(session, ladder, page);
  }

  /** MPS promises a like page at once, so one that is not yet coded is announced by EOM too. */
  private async chooseEnd(index: number): Promise<PageEnd> {
    const next = index + 1;
    if (next === this.pages.length) return 'EOP';
    if (termsKey(this.plans[next]) !== termsKey(this.plans[index])) return 'EOM';
    return (await this.session.waitFor(this.coded(next), 0, this.session.signal)) ? 'MPS' : 'EOM';
  }
}

async function codePage(page: OutgoingPage, index: number, format: AgreedFormat): Promise<Uint8Array> {
  try {
    const data = await page.code(format);
    if (data.length === 0) throw new Error('it came out empty');
    return data;
  } catch (error) {
    throw new CallError('page', `page ${index + 1} could not be coded: ${reasonOf(error)}`);
  }
}
