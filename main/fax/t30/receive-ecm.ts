import { concatBytes } from '../../../codec/bytes/bytes.ts';
import { Bits } from './bits.ts';
import { CallError, type IncomingPage, type PageFormat } from './call.ts';
import { rateIn } from './dcs.ts';
import { numberRanges } from './describe.ts';
import { PLAIN_CODINGS } from './dis.ts';
import { FRAMES_IN_BLOCK, readBlockEnd, readPps, writePpr, type BlockEnd, type PartialPage } from './ecm.ts';
import { readFrame, type FrameName, type Message, type PageEnd } from './frames.ts';
import type { Taking } from './intake.ts';
import type { Carrier, NoData } from './line.ts';
import { swapBitOrder, withoutPadding } from './page-data.ts';
import { rateName, type Rate } from './rates.ts';
import { AFTER_PAGE, PAUSE_FOR_TAKER, recordPage, type Awaiting, type Ledger, type Reception } from './reception.ts';
import { T2 } from './timers.ts';

/** Two and a half hours at the highest rate. */
const MOST_PAGE_BYTES = 16 << 20;
const MOST_FRAME_BYTES = 256;
/** Twice a full block, for the flags and stuffed bits. */
const MOST_BURST_BYTES = 2 * FRAMES_IN_BLOCK * MOST_FRAME_BYTES;
/** A sender that used its blocks so poorly could otherwise keep the line for days. */
const MOST_BLOCKS = 1_024;

interface Reply {
  readonly name: FrameName;
  readonly fif?: Uint8Array;
  readonly next: Awaiting;
}

/** Pages in error correction mode (T.30 Annex A). */
export class EcmReception implements Reception {
  private readonly ledger: Ledger;
  private readonly format: PageFormat;
  private carrier: Carrier;
  /** Of the block in hand, by number. */
  private readonly frames = new Map<number, Uint8Array>();
  /** How many it has. A PPS after a repeat counts only the frames repeated. */
  private frameCount = 0;
  /** The page so far. */
  private blocks: Uint8Array[] = [];
  private hasHole = false;
  /** The counters of the block last completed. */
  private completed: PartialPage | undefined;
  /** A page whose verdict is awaited, behind RNR. */
  private storing: { readonly taking: Taking; readonly end: PageEnd } | undefined;
  private lastReply: Reply | undefined;

  constructor(ledger: Ledger, format: PageFormat, rate: Rate) {
    this.ledger = ledger;
    this.format = format;
    this.carrier = { rate, training: 'short' };
  }

  async listen(): Promise<'data' | NoData> {
    const { session } = this.ledger;
    const { rate } = this.carrier;
    const listening = { timeout: T2, mostBytes: MOST_BURST_BYTES, signal: session.signal };
    const heard = await session.line.receiveEcmFrames(this.carrier, listening);
    if (typeof heard === 'string') return heard;
    const numbers: number[] = [];
    for (const { name, fif } of heard.map(readFrame)) {
      if (name !== 'FCD' || fif.length < 1 || fif.length > 1 + MOST_FRAME_BYTES) continue;
      if (!this.frames.has(fif[0])) this.ledger.progressAt = session.now();
      this.frames.set(fif[0], fif.subarray(1));
      numbers.push(fif[0]);
    }
    session.trace(
      'received',
      `FCD: ${numbers.length > 0 ? `frames ${numberRanges(numbers)}` : 'no sound frames'}, ${rateName(rate)}`,
    );
    return 'data';
  }

  missedCarrier(): void {
    // The counters in PPS tell a lost block from a repeated command.
  }

  async answer(command: Message): Promise<Awaiting | undefined> {
    const reply = await this.replyTo(command);
    if (!reply) return undefined;
    this.lastReply = reply;
    await this.ledger.session.say(reply.name, reply.fif);
    return reply.next;
  }

  close(): void {
    this.keepBlock(Math.max(this.frameCount, ...[...this.frames.keys()].map((number) => number + 1)));
    const page = this.finishPage(false);
    if (page.data.length > 0) this.ledger.intake.take(page);
  }

  private async replyTo({ name, fif }: Message): Promise<Reply | undefined> {
    if (this.storing && (name === 'RR' || name === 'PPS')) return this.replyOnPage(this.storing);
    if (name === 'RR') return this.lastReply;
    if (name === 'CTC') return this.replyToCtc(fif);
    const pps = name === 'PPS' ? readPps(fif) : undefined;
    if (pps) return this.replyToPps(pps);
    const end = name === 'EOR' ? readBlockEnd(fif) : undefined;
    return end && this.replyToEor(end);
  }

  private async replyToPps(pps: PartialPage): Promise<Reply> {
    const { frames, completed, lastReply } = this;
    const isRepeat = frames.size === 0 && completed?.page === pps.page && completed.block === pps.block;
    if (isRepeat && lastReply) return lastReply;
    this.carrier = { ...this.carrier, training: 'short' };
    this.frameCount = Math.max(this.frameCount, pps.frames);
    // A sender that undercounts must not cost the page its end.
    for (const number of frames.keys()) this.frameCount = Math.max(this.frameCount, number + 1);
    const missing = Array.from({ length: this.frameCount }, (_, number) => number).filter(
      (number) => !frames.has(number),
    );
    if (missing.length > 0) {
      this.ledger.session.trace('note', `missing: ${numberRanges(missing)}`);
      return { name: 'PPR', fif: writePpr(missing, this.frameCount), next: 'data' };
    }
    this.keepBlock(this.frameCount);
    this.completed = pps;
    if (pps.end === 'NULL') return this.replyWithinPage('MCF');
    this.storing = { taking: this.ledger.intake.take(this.finishPage(!this.hasHole)), end: pps.end };
    return this.replyOnPage(this.storing);
  }

  private replyWithinPage(name: 'MCF' | 'ERR'): Reply {
    const bytes = this.blocks.reduce((sum, block) => sum + block.length, 0);
    if (bytes > MOST_PAGE_BYTES || this.blocks.length > MOST_BLOCKS) {
      throw new CallError('line', 'the caller sent a page without end');
    }
    return { name, next: 'data' };
  }

  private async replyOnPage({ taking, end }: { readonly taking: Taking; readonly end: PageEnd }): Promise<Reply> {
    const { ledger } = this;
    const verdict = await ledger.intake.verdictOn(taking, PAUSE_FOR_TAKER);
    if (!verdict) return { name: 'RNR', next: 'command' };
    this.storing = undefined;
    if (!taking.page.whole) {
      ledger.abandoned++;
    } else if (verdict === 'good') {
      recordPage(ledger, this.format, taking.page.data.length, this.carrier.rate, true);
    } else {
      // ECM has no RTN. PIN is its only way to refuse a page that came without errors.
      ledger.refusals++;
      return { name: 'PIN', next: 'terms' };
    }
    return { name: 'MCF', next: AFTER_PAGE[end] };
  }

  private replyToCtc(fif: Uint8Array): Reply {
    const rate = rateIn(Bits.read(fif));
    if (!rate || !this.ledger.session.line.receiveRates.includes(rate)) {
      throw new CallError('incompatible', 'the caller changed to a speed that this modem lacks');
    }
    this.carrier = { rate, training: 'long' };
    return { name: 'CTR', next: 'data' };
  }

  private replyToEor(end: BlockEnd): Reply {
    if (this.frameCount === 0 && this.lastReply?.name === 'ERR') return this.lastReply;
    this.keepBlock(this.frameCount);
    this.hasHole = true;
    if (end === 'NULL') return this.replyWithinPage('ERR');
    this.close();
    this.ledger.abandoned++;
    return { name: 'ERR', next: AFTER_PAGE[end] };
  }

  /** MH and MR find their feet again at the next EOL. In any other coding, nothing after a hole can be read. */
  private keepBlock(frameCount: number): void {
    const survivesHoles = PLAIN_CODINGS.includes(this.format.coding);
    const kept: Uint8Array[] = [];
    for (let number = 0; number < frameCount; number++) {
      const frame = this.frames.get(number);
      if (!frame) this.hasHole = true;
      else if (survivesHoles || !this.hasHole) kept.push(frame);
    }
    this.blocks.push(concatBytes(kept));
    this.frames.clear();
    this.frameCount = 0;
  }

  private finishPage(whole: boolean): IncomingPage {
    const { coding } = this.format;
    const data = withoutPadding(swapBitOrder(concatBytes(this.blocks), coding), coding);
    this.blocks = [];
    this.hasHole = false;
    return { ...this.format, data, whole };
  }
}
