import type { IncomingPage, PageFormat } from './call.ts';
import type { Message, PageEnd } from './frames.ts';
import type { Intake } from './intake.ts';
import type { NoData } from './line.ts';
import type { Rate } from './rates.ts';
import type { Session } from './session.ts';

/** What the receiver listens for next: page data, a command, DCS after its own DIS, or the closing DCN. */
export type Awaiting = 'data' | 'command' | 'terms' | 'farewell';

export const AFTER_PAGE: Readonly<Record<PageEnd, Awaiting>> = { MPS: 'data', EOM: 'terms', EOP: 'farewell' };

/** How long a reply may wait for the taker, and still begin well within the sender's T4. */
export const PAUSE_FOR_TAKER = 1_200;

/** What lasts through a call, whatever terms are agreed in it. */
export interface Ledger {
  readonly session: Session;
  readonly intake: Intake;
  /** When something new last arrived. */
  progressAt: number;
  /** Pages refused since one was last confirmed. */
  refusals: number;
  /** Pages that the sender gave up on. */
  abandoned: number;
  /** A confirmed page that may come again, since a command that may have been its repeat was refused. */
  mayComeAgain: IncomingPage | undefined;
}

/** Phases C and D for the receiver, under one DCS. */
export interface Reception {
  /** Listens for the fast carrier, and keeps what it brings. */
  listen(): Promise<'data' | NoData>;
  /** Learns that a fast carrier went by unread. */
  missedCarrier(certainty: 'surely' | 'perhaps'): void;
  /** Replies to a command. Gives nothing where the command is not its to answer. */
  answer(command: Message): Promise<Awaiting | undefined>;
  /** Hands over what it still holds. */
  close(): void;
}

export function recordPage(ledger: Ledger, format: PageFormat, bytes: number, rate: Rate, ecm: boolean): void {
  ledger.session.pages.push({ ...format, bytes, bitRate: rate.bitRate, ecm });
  ledger.refusals = 0;
  ledger.session.progress('page');
}
