import { HuefaxError, type ErrorCode } from '../errors.ts';

/** An error that knows which rule the stream breaks, so that reading and checking share one parser. */
export class JpegFault extends HuefaxError {
  readonly clause: string;

  constructor(clause: string, message: string, offset: number, code: ErrorCode = 'corrupt') {
    super(code, message, offset);
    this.clause = clause;
  }
}
