import { HuefaxError, type ErrorCode } from '../errors.ts';
import type { Finding } from './finding.ts';

/** A fault that stops reading. It knows its clause, so that a reader and its checker share one parser. */
export class BrokenRule extends HuefaxError {
  readonly clause: string;

  constructor(clause: string, message: string, offset: number, code: ErrorCode = 'corrupt') {
    super(code, message, offset);
    this.clause = clause;
  }
}

/** Runs `read`, and puts any fault that names no clause under this one. A limit of Huefax's breaks no rule. */
export function underClause<Result>(clause: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof HuefaxError) || error instanceof BrokenRule || error.code === 'limit') throw error;
    const broken = new BrokenRule(clause, error.message, error.offset ?? 0, error.code);
    broken.message = error.message;
    throw broken;
  }
}

/** What a check finds, ending with the fault that stopped it, if any. */
export function collectFindings(check: Iterable<Finding>): Finding[] {
  const findings: Finding[] = [];
  try {
    for (const finding of check) findings.push(finding);
  } catch (error) {
    if (!(error instanceof BrokenRule)) throw error;
    findings.push({ clause: error.clause, message: error.message });
  }
  return findings;
}
