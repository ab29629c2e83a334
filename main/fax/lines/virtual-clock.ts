import type { Clock } from '../t30/line.ts';

export interface VirtualClockOptions {
  /** Seconds on this clock to a real second. By default it leaps from each timer to the next. */
  readonly pace?: number;
  /** Lets time pass while a page is coded or stored. It is for tests whose slow work sleeps on this same clock. */
  readonly runsDuringWork?: boolean;
}

interface Timer {
  readonly due: number;
  readonly action: () => void;
}

/** A clock that moves only when everything that runs on it is waiting for it. */
export class VirtualClock implements Clock {
  private readonly options: VirtualClockOptions;
  private time = 0;
  /** Soonest first, and in the order of their making. */
  private timers: Timer[] = [];
  private holds = 0;
  private callOffStep: (() => void) | undefined;

  constructor(options: VirtualClockOptions = {}) {
    this.options = options;
  }

  now(): number {
    return this.time;
  }

  after(ms: number, action: () => void): () => void {
    const timer = { due: this.time + Math.max(0, ms), action };
    const later = this.timers.findIndex(({ due }) => due > timer.due);
    this.timers.splice(later < 0 ? this.timers.length : later, 0, timer);
    this.planStep();
    return () => {
      this.timers = this.timers.filter((other) => other !== timer);
      this.planStep();
    };
  }

  hold(): () => void {
    if (this.options.runsDuringWork) return () => undefined;
    this.holds++;
    this.planStep();
    return () => {
      this.holds--;
      this.planStep();
    };
  }

  /** A step waits for a turn of the event loop, by which every promise that can settle has. */
  private planStep(): void {
    this.callOffStep?.();
    this.callOffStep = undefined;
    const next = this.timers.at(0);
    if (!next || this.holds > 0) return;
    const step = (): void => {
      this.timers.shift();
      this.time = next.due;
      this.planStep();
      next.action();
    };
    const realMs = (next.due - this.time) / (this.options.pace ?? Infinity);
    if (realMs >= 1) {
      const timeout = setTimeout(step, realMs);
      this.callOffStep = () => clearTimeout(timeout);
    } else {
      const immediate = setImmediate(step);
      this.callOffStep = () => clearImmediate(immediate);
    }
  }
}
