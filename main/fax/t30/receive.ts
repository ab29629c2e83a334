import { Bits } from './bits.ts';
import { CallError, type CallOptions, type CallResult, type PageTaker } from './call.ts';
import { sleep } from './clock.ts';
import { rateIn, readDcs, unofferedIn } from './dcs.ts';
import { ownDis } from './dis.ts';
import type { Message } from './frames.ts';
import { Intake } from './intake.ts';
import type { Line } from './line.ts';
import { ratesUpTo, type Rate } from './rates.ts';
import { EcmReception } from './receive-ecm.ts';
import { PlainReception } from './receive-plain.ts';
import type { Awaiting, Ledger, Reception } from './reception.ts';
import { Session, type Heard } from './session.ts';
import { GAP, PROMPT_COMMAND, T1, T2, T4, TCF_LENGTH } from './timers.ts';
import { judgeTraining } from './training.ts';

/** Twice T2, so that a sender's third try is heard where its first two were lost. */
const COMMAND_TIMEOUT = 2 * T2;
/** A full block at 4800 bit/s. Anything longer is more likely the exchange's tone. */
const LONGEST_CARRIER = 120_000;
/** How long a caller may talk without bringing anything new. */
const LONGEST_IDLE = 600_000;
const MOST_REFUSALS = 8;
/** A wait for silence that lasts so long has sat through a carrier. */
const SIGN_OF_CARRIER = 1_000;

/** Answers, hands each page to `takePage`, and hangs up. It settles once every page has been taken. */
export function receiveFax(line: Line, takePage: PageTaker, options: CallOptions): Promise<CallResult> {
  const session = new Session(line, 'receiver', options);
  const intake = new Intake(session, takePage);
  const receiver = new Receiver(session, intake, options);
  return session.run(
    async () => {
      session.trace('note', 'answering');
      session.progress('negotiating');
      await line.answer(options.signal);
      await receiver.receiveAll();
    },
    () => intake.finish(),
  );
}

class Receiver {
  private readonly session: Session;
  private readonly ledger: Ledger;
  private readonly rates: readonly Rate[];
  private readonly dis: Bits;
  private reception: Reception | undefined;

  constructor(session: Session, intake: Intake, options: CallOptions) {
    this.session = session;
    this.ledger = { session, intake, progressAt: 0, refusals: 0, abandoned: 0, mayComeAgain: undefined };
    this.rates = ratesUpTo(session.line.receiveRates, options.highestBitRate);
    this.dis = ownDis(this.rates, options);
  }

  async receiveAll(): Promise<void> {
    const { session, ledger } = this;
    ledger.progressAt = session.now();
    let awaiting: Awaiting = 'terms';
    try {
      let heard = await this.offerTerms();
      if (heard === 'silence') throw new CallError('not-a-fax', 'the caller was not a fax machine');
      while (heard !== 'silence' && (heard === 'garbled' || heard.name !== 'DCN')) {
        awaiting = heard === 'garbled' ? await this.askAgain(awaiting) : await this.obey(heard, awaiting);
        this.checkLimits();
        heard = await this.hearNext(awaiting);
      }
      if (awaiting !== 'farewell') throw new CallError('line', this.whyCutShort(heard));
      session.owesDcn = false;
    } catch (error) {
      // The last page has been confirmed, so nothing that befalls the line now can matter.
      if (awaiting !== 'farewell') throw error;
    } finally {
      this.reception?.close();
    }
    if (ledger.abandoned > 0)
      throw new CallError('line', 'the line was too noisy: the caller gave up on part of a page');
  }

  private whyCutShort(heard: Heard): string {
    if (this.ledger.refusals > 0) return 'a page arrived damaged, and the caller did not send it again';
    return `the caller ${heard === 'silence' ? 'fell silent' : 'hung up'} before the fax was complete`;
  }

  private checkLimits(): void {
    const { session, intake, refusals, progressAt } = this.ledger;
    if (intake.failure) throw intake.failure;
    if (refusals >= MOST_REFUSALS) throw new CallError('line', 'page after page arrived damaged');
    if (session.now() - progressAt > LONGEST_IDLE)
      throw new CallError('line', 'the caller kept the line without sending a page');
  }

  private async hear(timeout: number): Promise<Heard> {
    const heard = await this.session.hear(timeout, this.session.signal);
    this.session.stopIfCancelled();
    return heard;
  }

  /** Repeats DIS until a command comes or T1 ends. */
  private async offerTerms(): Promise<Heard> {
    const { session } = this;
    session.progress('negotiating');
    const deadline = session.now() + T1;
    while (session.now() < deadline) {
      await session.say('DIS', this.dis.write());
      let heard = await this.hear(T4);
      // A damaged DCS comes again after its TCF and T4, and a DIS now would talk over it.
      if (heard === 'garbled') heard = await this.hear(T2 + T4);
      if (typeof heard !== 'string' && heard.name !== 'CRP' && heard.name !== 'DIS') return heard;
    }
    return 'silence';
  }

  private async hearNext(awaiting: Awaiting): Promise<Heard> {
    const { session, reception } = this;
    if (awaiting === 'terms') {
      // T2 is left for a repeated command before phase B begins again (5.2, after EOM).
      const heard = await this.hear(T2);
      return heard === 'silence' ? this.offerTerms() : heard;
    }
    if (awaiting === 'farewell') return this.hear(COMMAND_TIMEOUT);
    if (awaiting === 'command' || !reception) return this.hearCommand();

    session.progress('page');
    const outcome = await reception.listen();
    session.stopIfCancelled();
    if (outcome === 'untrained') reception.missedCarrier('surely');
    if (outcome === 'untrained' || outcome === 'silence') await this.sitThroughCarrier();
    const began = session.now();
    const heard = await this.hearCommand();
    // Many modems report a page that they cannot train on just as they report V.21.
    if (outcome === 'control' && session.now() - began > PROMPT_COMMAND) reception.missedCarrier('perhaps');
    return heard;
  }

  private async hearCommand(): Promise<Heard> {
    const heard = await this.hear(T2);
    if (heard !== 'silence') return heard;
    // The modem may have lost a carrier that is still there.
    return this.hear((await this.sitThroughCarrier()) ? COMMAND_TIMEOUT : T2);
  }

  /** Says whether there was one. */
  private async sitThroughCarrier(): Promise<boolean> {
    const { session } = this;
    const began = session.now();
    await session.line.silence(GAP / 2, LONGEST_CARRIER, session.signal);
    const waited = session.now() - began;
    if (waited < SIGN_OF_CARRIER) return false;
    session.trace('note', 'a carrier went by that could not be read');
    this.reception?.missedCarrier(waited > PROMPT_COMMAND ? 'surely' : 'perhaps');
    return true;
  }

  private async askAgain(awaiting: Awaiting): Promise<Awaiting> {
    // At the end it is most likely DCN, and elsewhere DCS with its TCF: a repeat comes unasked, if at all.
    if (awaiting !== 'data') return awaiting;
    await this.session.say('CRP');
    return 'command';
  }

  private async obey(command: Message, awaiting: Awaiting): Promise<Awaiting> {
    if (command.name === 'DCS') return this.agree(Bits.read(command.fif));
    if (command.name === 'DTC')
      throw new CallError('incompatible', 'the caller asked to collect a fax, and none is offered');
    return (await this.reception?.answer(command)) ?? awaiting;
  }

  private async agree(dcs: Bits): Promise<Awaiting> {
    const { session, ledger } = this;
    this.reception?.close();
    this.reception = undefined;
    const unoffered = unofferedIn(dcs, this.dis);
    if (unoffered) throw new CallError('incompatible', `the caller chose ${unoffered}, which was not offered`);
    const rate = rateIn(dcs);
    if (!rate || !this.rates.includes(rate)) {
      // Let its TCF begin, so that the pause before the reply waits it out.
      await sleep(session.line.clock, TCF_LENGTH);
      await session.say('FTT');
      return 'command';
    }
    const training = await judgeTraining(session, rate);
    session.stopIfCancelled();
    if (training !== 'missed') await session.say(training === 'good' ? 'CFR' : 'FTT');
    if (training !== 'good') return 'command';
    const { format, frameBytes } = readDcs(dcs);
    this.reception = frameBytes ? new EcmReception(ledger, format, rate) : new PlainReception(ledger, format, rate);
    return 'data';
  }
}
