// T.30 5.4.3 and A.5, in milliseconds.

/** For the far end to answer. */
export const T0 = 60_000;
/** For the two ends to identify each other. */
export const T1 = 35_000;
/** For a command or a page. */
export const T2 = 6_000;
/** For an operator, after a procedure interrupt. */
export const T3 = 10_000;
/** For a reply. */
export const T4 = 3_000;
/** For a receiver that is not ready. */
export const T5 = 60_000;

/** Between one modulation and the next (5.3.2.2). */
export const GAP = 75;
/** A command that ends this soon after something followed it directly. */
export const PROMPT_COMMAND = 2_500;
export const TCF_LENGTH = 1_500;
/** How often a command is sent before the call is given up (5.4.2). */
export const TRIES = 3;
