import { parse } from 'node:path';
import type { Vault } from '../fax/routes/saved.ts';
import type { Delivery, FaxNews, RequestOf } from '../ipc/contract.ts';

export interface FilePlan {
  /** A name to offer, without its extension. */
  readonly stem: string;
  /** With its dot. */
  readonly extension: string;
  readonly kind: string;
  readonly fileCount: number;
  /** What the dialog calls it. The default is "Export". */
  readonly verb?: string;
}

export interface Destination {
  /** Takes the finished files from the work folder. Gives nothing where the person backed out. */
  deliver(paths: readonly string[]): Promise<Delivery | undefined>;
}

export interface SavePlan {
  /** A name to offer. */
  readonly name: string;
  /** Where the document was last saved. */
  readonly path: string | undefined;
  /** Asks where, even if `path` is known. */
  readonly ask: boolean;
  /** For a host that has no other place for it. */
  readonly scratchPath: string;
  readonly write: (path: string) => Promise<void>;
}

/** What differs between the desktop window and a browser tab. */
export interface Host {
  readonly desktop: boolean;
  /** Without one, a route's password lasts only until Huefax closes. */
  readonly vault?: Vault;
  pickFiles(kind?: 'document'): Promise<string[]>;
  /** Gives nothing where the person backed out. */
  saveDocument(plan: SavePlan): Promise<{ delivery: Delivery; path?: string } | undefined>;
  /** The recent files have changed, and this is the latest. */
  showRecent(path: string): void;
  chooseDestination(plan: FilePlan): Promise<Destination | undefined>;
  revealExport(): void;
  showState(state: RequestOf<'showState'>): void;
  /** For a person who is looking elsewhere. The page itself tells them too. */
  notify(news: FaxNews): void;
}

/** A person's name for a file, fit to be part of a path on any system. */
export const stemOf = (name: string): string =>
  parse(name.replace(/^.*\//su, '').replace(/[\p{Cc}\\:*?"<>|]/gu, '_')).name;

/** "Scan.png", or "Scan-01.png" to "Scan-12.png". A stem that ends in `%d` has its number there. */
export function fileNames({ stem, extension, fileCount }: FilePlan): string[] {
  if (fileCount === 1) return [stem + extension];
  const prefix = stem.endsWith('%d') ? stem.slice(0, -2) : `${stem}-`;
  const digits = String(fileCount).length;
  return Array.from({ length: fileCount }, (_, at) => prefix + String(at + 1).padStart(digits, '0') + extension);
}
