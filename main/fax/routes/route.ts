import type { CallProgress, LineColour, OutgoingPage, TraceLine } from '../t30/call.ts';

/** One recipient's fax, ready to go. */
export interface Consignment {
  /** The job's. Safe in a name or a header. */
  readonly id: string;
  /** As the person typed it. */
  readonly number: string;
  readonly toName: string | undefined;
  readonly fromName: string | undefined;
  readonly subject: string | undefined;
  readonly stationId: string;
  readonly colourOnly: boolean;
  /** How often a server that dials may try again. */
  readonly retries: number;
  /** For a route that makes the call itself. */
  readonly pages: readonly OutgoingPage[];
  /** For a route that hands a file over. For HylaFAX it is a black-and-white TIFF-F. */
  readonly file: { readonly path: string; readonly type: 'tiff' | 'pdf'; readonly pageCount: number };
}

/** How one attempt ended. */
export interface Outcome {
  /**
   * `handed-over`: a server has it. `unknown`: it may have gone, so it must not be sent again unasked.
   * `failed` and `cancelled` promise that no more than `confirmed` arrived, but for `unanswered`.
   */
  readonly state: 'delivered' | 'handed-over' | 'failed' | 'cancelled' | 'unknown';
  /** Pages that the far end confirmed. */
  readonly confirmed: number;
  /** With `failed`: the cause may pass, as a busy line does and a bad address does not. */
  readonly passing?: boolean;
  /** The page after those went out whole and was not answered, so the far end may have it. */
  readonly unanswered?: boolean;
  /** A clause on what happened and, after a failure, what to do. */
  readonly message: string;
  /** How each confirmed page went, where the route knows. */
  readonly sentAs?: readonly { readonly coding: string; readonly colour: LineColour }[];
  /** On the line. */
  readonly seconds?: number;
  readonly bitRate?: number;
  readonly stationId?: string;
  /** With `handed-over`, where the server's verdict can be followed. */
  readonly ticket?: string;
}

export interface RouteCall {
  readonly signal?: AbortSignal;
  /** Never given a password. */
  readonly onTrace?: (line: TraceLine) => void;
}

export interface Attempt extends RouteCall {
  readonly onProgress?: (progress: CallProgress) => void;
  /**
   * Awaited just before the first step after which the fax may be on its way: dialling, the mail's data, submitting.
   * The outbox records it, with the ticket if there is one, so that a crash can never lead to a second copy.
   */
  commit(ticket?: string): Promise<void>;
}

/** A way to the far end. Making one connects to nothing. */
export interface Route {
  /** Throws a `usage` error where this route cannot reach such a number. */
  checkNumber(number: string): void;
  /** Sends no fax. Gives a sentence on what it found, or throws a `HuefaxError` that says what is wrong. */
  test(call?: RouteCall): Promise<string>;
  /** Every failure is an outcome. */
  send(consignment: Consignment, attempt: Attempt): Promise<Outcome>;
  /**
   * Asks the server once: `handed-over` until it has a verdict, and `failed` with `passing` only where the job was
   * never submitted. Throws where the server cannot be asked.
   */
  follow?(ticket: string, call?: RouteCall): Promise<Outcome>;
  /** Asks the server to stop, and gives the state that the job really ended in. */
  recall?(ticket: string, call?: RouteCall): Promise<Outcome>;
}
