export type ErrorCode =
  /** The data ends before its structure does. */
  | 'truncated'
  /** The data contradicts its own format. */
  | 'corrupt'
  /** The data is valid, or may be, but uses something that Huefax does not read. */
  | 'unsupported'
  /** A size is past one of the stated limits. */
  | 'limit'
  /** What was asked for cannot be done as asked. */
  | 'usage'
  /** A password is needed, or the one given is wrong. */
  | 'password'
  /** A file could not be read or written. */
  | 'io'
  /** What was written did not decode to what was meant. */
  | 'verification'
  | 'cancelled'
  /** A fault of Huefax's own, such as a worker that died. */
  | 'internal';

/** The one error that Huefax throws. Its message is a clause fit to show a person after a file's name. */
export class HuefaxError extends Error {
  override readonly name = 'HuefaxError';
  readonly code: ErrorCode;
  /** Where in the data the fault was met, in bytes. */
  readonly offset: number | undefined;

  constructor(code: ErrorCode, message: string, offset?: number) {
    super(offset === undefined ? message : `${message} (at byte ${offset})`);
    this.code = code;
    this.offset = offset;
  }
}
