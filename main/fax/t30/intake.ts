import { CallError, reasonOf, type IncomingPage, type PageTaker } from './call.ts';
import type { Session } from './session.ts';

export type Verdict = 'good' | 'bad' | 'failed';

/** A page that is with the taker. */
export interface Taking {
  readonly page: IncomingPage;
  /** Never rejects. */
  readonly verdict: Promise<Verdict>;
}

/** With the limit on a page's size, this bounds what a call holds. */
const MOST_WAITING = 8;
const MOST_PAGES = 2_000;
const LONGEST_WAIT_AT_END = 300_000;

/** Hands pages to the taker one at a time, in order, while the call goes on. */
export class Intake {
  /** Set once a page could not be stored. */
  failure: CallError | undefined;
  private readonly session: Session;
  private readonly takePage: PageTaker;
  private last: Promise<unknown> = Promise.resolve();
  private waiting = 0;
  private count = 0;

  constructor(session: Session, takePage: PageTaker) {
    this.session = session;
    this.takePage = takePage;
  }

  take(page: IncomingPage): Taking {
    if (++this.count >= MOST_PAGES) this.failure ??= new CallError('line', `the caller sent ${MOST_PAGES} pages`);
    if (++this.waiting > MOST_WAITING)
      this.failure ??= new CallError('page', 'pages came faster than they could be stored');
    const verdict = this.last.then(() => this.store(page));
    this.last = verdict;
    return { page, verdict };
  }

  /** The verdict, if it comes within `ms`. */
  async verdictOn({ verdict }: Taking, ms: number): Promise<Verdict | undefined> {
    return (await this.session.waitFor(verdict, ms)) ? verdict : undefined;
  }

  /** Waits until every page has been taken. Throws if one could not be. */
  async finish(): Promise<void> {
    const isDone = await this.session.waitFor(this.last, LONGEST_WAIT_AT_END);
    if (this.failure) throw this.failure;
    if (!isDone) throw new CallError('page', 'a page took too long to store');
  }

  private async store(page: IncomingPage): Promise<Verdict> {
    try {
      return await this.takePage(page);
    } catch (error) {
      this.failure ??= new CallError('page', `a page could not be stored: ${reasonOf(error)}`);
      return 'failed';
    } finally {
      this.waiting--;
    }
  }
}
