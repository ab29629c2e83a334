import type { Note } from '../../main/ipc/contract.ts';

/** A note is a warning unless it is known to be harmless, so that a new kind is never played down. */
export const isWarning = ({ kind }: Note): boolean => kind !== 'turned' && kind !== 'shrunk';
