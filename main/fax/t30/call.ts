import type { Resolution } from '../../../codec/raster/raster.ts';

export const LINE_CODINGS = ['mh', 'mr', 'mmr', 'jbig', 'jpeg', 't43', 'mrc'] as const;
export type LineCoding = (typeof LINE_CODINGS)[number];

export const LINE_COLOURS = ['bw', 'grey', 'colour'] as const;
export type LineColour = (typeof LINE_COLOURS)[number];

/** What a DCS settles about a page. */
export interface PageFormat {
  readonly coding: LineCoding;
  readonly colour: LineColour;
  readonly dpi: Resolution;
  readonly width: number;
}

/**
 * A form that a page is ready to go in. Colour forms keep to what every machine with that coding reads: 8 bits, the
 * default gamut, T.43 by stripes, JPEG at 4:1:1, and T.44 mode 1 with an MMR mask, JPEG pictures and short stripes.
 */
export interface PageForm extends PageFormat {
  readonly height: number;
}

export interface AgreedFormat extends PageFormat {
  /** Of MH and MR without ECM: each line is filled out to this, to last the far end's minimum scan time. */
  readonly minimumLineBits: number;
  /** Set only where the far end's paper is shorter than the page, which is then shrunk to this, never cropped. */
  readonly mostRows?: number;
}

export interface OutgoingPage {
  /** Best first. The last is black and white, and stands for every black-and-white coding. */
  readonly forms: readonly PageForm[];
  /**
   * The page as `codec/` writes it, first bit highest; MH and MR end in RTC. The format is that of a form, perhaps
   * narrower or coarser. It may take seconds, so the engine asks ahead of need.
   */
  code(format: AgreedFormat): Promise<Uint8Array>;
}

export interface IncomingPage extends PageFormat {
  /** As it came, but first bit highest. */
  readonly data: Uint8Array;
  /** False where the call broke, or ECM gave up, within it. */
  readonly whole: boolean;
}

/**
 * Stores the page. `bad` makes the engine ask for it again. The far end is told nothing until this settles, save that
 * without ECM it waits only some ten seconds: its last try is answered from the engine's own reading of the page.
 */
export type PageTaker = (page: IncomingPage) => Promise<'good' | 'bad'>;

export type CallFault =
  | 'busy'
  | 'no-answer'
  | 'no-dial-tone'
  /** Something answered, but no fax machine spoke. */
  | 'not-a-fax'
  /** The dial string holds something that cannot be dialled. */
  | 'bad-number'
  /** The modem has gone, or cannot be opened. */
  | 'unplugged'
  /** Another program has the modem's port. */
  | 'in-use'
  | 'no-permission'
  | 'no-class-1'
  /** The modem is there, but refuses what is asked of it. */
  | 'modem'
  /** Training failed, the far end fell silent or hung up, or pages would not get through. */
  | 'line'
  /** The two ends have no form of the page in common, or colour was a must. */
  | 'incompatible'
  /** This end could not code or store a page. */
  | 'page'
  | 'cancelled';

/** Its message is a clause fit to show a person: the cause, then what to do. */
export class CallError extends Error {
  override readonly name = 'CallError';
  readonly fault: CallFault;

  constructor(fault: CallFault, message: string) {
    super(message);
    this.fault = fault;
  }
}

export const cancelled = (): CallError => new CallError('cancelled', 'the call was cancelled');

export const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export interface PageOnLine extends PageFormat {
  readonly bytes: number;
  readonly bitRate: number;
  readonly ecm: boolean;
}

/** A call that fails still has a result. */
export interface CallResult {
  /** As the far end gave it: any text at all. */
  readonly stationId: string | undefined;
  /** Those that were confirmed, in order. */
  readonly pages: readonly PageOnLine[];
  /** The page after them went out whole and no answer came, or one was lost, so the far end may have it. */
  readonly lastUnanswered: boolean;
  readonly seconds: number;
  readonly failure?: { readonly fault: CallFault; readonly message: string };
}

export interface TraceLine {
  /** Since the call began, on the line's clock. */
  readonly seconds: number;
  readonly way: 'sent' | 'received' | 'note';
  /** One readable line, such as "DIS: V.17, ECM, MMR, fine, 215 mm". */
  readonly text: string;
}

export interface CallProgress {
  readonly step: 'dialling' | 'negotiating' | 'page';
  /** Pages confirmed so far. */
  readonly done: number;
  /** Of the page now on the line, 0 to 1, where that is known. */
  readonly share?: number;
}

export interface CallOptions {
  readonly stationId: string;
  /** Ends the call politely. The result then has the fault `cancelled`. */
  readonly signal?: AbortSignal;
  readonly onTrace?: (line: TraceLine) => void;
  readonly onProgress?: (progress: CallProgress) => void;
  /** What this end offers or will use. The default is all that it can. */
  readonly codings?: readonly LineCoding[];
  readonly ecm?: boolean;
  readonly highestBitRate?: number;
}

export interface SendOptions extends CallOptions {
  /** Stop, before any page goes, rather than send a colour page's black-and-white twin. */
  readonly colourOnly?: boolean;
}
