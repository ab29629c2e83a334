interface Step<State> {
  /** What the step did, to follow "Undo" or "Redo". */
  readonly label: string;
  readonly state: State;
}

/** Whole states rather than inverse edits: they share nearly all their data. The nearest step is last in each list. */
export interface History<State> {
  readonly past: readonly Step<State>[];
  readonly present: State;
  readonly future: readonly Step<State>[];
}

export const HISTORY_STEPS = 1000;

export function startHistory<State>(present: State): History<State> {
  return { past: [], present, future: [] };
}

export function record<State>(history: History<State>, label: string, next: State): History<State> {
  if (next === history.present) return history;
  const past = [...history.past, { label, state: history.present }].slice(-HISTORY_STEPS);
  return { past, present: next, future: [] };
}

export function undo<State>(history: History<State>): History<State> {
  const step = history.past.at(-1);
  if (!step) return history;
  const future = [...history.future, { label: step.label, state: history.present }];
  return { past: history.past.slice(0, -1), present: step.state, future };
}

export function redo<State>(history: History<State>): History<State> {
  const step = history.future.at(-1);
  if (!step) return history;
  const past = [...history.past, { label: step.label, state: history.present }];
  return { past, present: step.state, future: history.future.slice(0, -1) };
}
