import { z } from 'zod';
import type { Choices } from '../export/catalogue.ts';
import type { Delivery, DocumentView } from './contract.ts';
import { handle, returning, type Command } from './declare.ts';

/** Another document has taken the place of the one that was open. */
export interface Replaced {
  readonly document: DocumentView;
  readonly choices: Choices;
  /** What could not be read, in whole sentences. */
  readonly problems: readonly string[];
}

/** `locked` names an original that waits for `unlockOriginal`. Until the last has an answer, nothing is replaced. */
export type Opening = Replaced | { readonly locked: string; readonly wrongPassword: boolean };

export interface RecentFile {
  readonly id: string;
  readonly name: string;
  /** Its last part alone. */
  readonly folder: string;
}

export interface LeftWorkView {
  readonly id: string;
  readonly title: string;
  readonly pageCount: number | undefined;
  readonly time: number;
}

export const DOCUMENT_CHANNELS = {
  pickDocument: returning<string[]>()({}),
  recentFiles: returning<RecentFile[]>()({}),
  /** Gives a file's handle. */
  takeRecent: returning<string>()({ id: handle }),
  /** Those of the files that are .huefax documents, to open rather than add. */
  findDocuments: returning<{ file: string; name: string }[]>()({ files: z.array(handle) }),
  openDocument: returning<Opening>()({ file: handle }),
  /** Without a password, the original's pages are left out. */
  unlockOriginal: returning<Opening>()({ password: z.string().optional() }),
  newDocument: returning<Replaced>()({}),
  /** Gives nothing where the person chose no destination. */
  saveDocument: returning<{ delivery: Delivery; document: DocumentView } | undefined>()({ ask: z.boolean() }),
  recoverWork: returning<Opening>()({ id: handle }),
  discardWork: returning<undefined>()({ id: handle }),
  leftWork: returning<{ work: LeftWorkView[]; foundNewer: boolean }>()({}),
};

export const DOCUMENT_COMMANDS = {
  new: { label: 'New', keys: ['CmdOrCtrl+N'] },
  open: { label: 'Open…', keys: ['CmdOrCtrl+O'] },
  save: { label: 'Save', keys: ['CmdOrCtrl+S'] },
  saveAs: { label: 'Save as…', keys: ['CmdOrCtrl+Shift+S'] },
  print: { label: 'Print…', keys: ['CmdOrCtrl+P'] },
} as const satisfies Record<string, Command>;
