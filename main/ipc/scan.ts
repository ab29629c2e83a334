import { z } from 'zod';
import type { FoundScanner, ScanFault } from '../../native/scanner/scanner.ts';
import { profileSchema, scannerIdSchema, type ScanProfile } from '../scan/profile.ts';
import type { SourceOffer } from '../scan/request.ts';
import type { DocumentView } from './contract.ts';
import { returning, type Command, type MenuItems } from './declare.ts';

export type { ScanProfile, SourceOffer };

export interface ListedScanner extends FoundScanner {
  /** Its address was typed in. */
  readonly added?: boolean;
}

export interface ScannerList {
  readonly scanners: readonly ListedScanner[];
  /** Whole sentences. */
  readonly problems: readonly string[];
  readonly searching: boolean;
}

export interface ScanTrouble {
  readonly fault: ScanFault;
  /** A clause: the cause, then what to do. */
  readonly message: string;
  /** With `untrusted`: what `trustScanner` takes. `changed` means that another certificate was trusted before. */
  readonly certificate?: { readonly id: string; readonly fingerprint: string; readonly changed: boolean };
}

/** One run of a scanner: a page from the glass, or all that is in the feeder. */
export interface ScanRun {
  readonly profile: ScanProfile;
  readonly step: 'connecting' | 'waiting' | 'reading' | 'ended';
  /** Of the page being read, where the device tells. */
  readonly share?: number;
  /** As they came. */
  readonly pages: readonly { readonly id: string; readonly back: boolean }[];
  /** How many pages, of this run or one before it, still wait to be examined. */
  readonly uncleaned: number;
  readonly trouble?: ScanTrouble;
  /** Whole sentences. */
  readonly notes: readonly string[];
}

/** The answer to a long poll, which comes once the revision is past the one named in `after`, or after a while. */
export interface Polled<Value> {
  readonly revision: number;
  readonly value: Value;
}

export interface ScanProfiles {
  /** The last used comes first. */
  readonly profiles: readonly ScanProfile[];
  /** Why nothing can be remembered. */
  readonly problem?: string;
}

const poll = { after: z.int() };

export const SCAN_CHANNELS = {
  searchScanners: returning<undefined>()({}),
  watchScanners: returning<Polled<ScannerList>>()(poll),
  describeScanner: returning<{ offers: SourceOffer[] } | { trouble: ScanTrouble }>()({ id: scannerIdSchema }),
  /** Keeps the address once a scanner has answered there. */
  addScanner: returning<{ id: string } | { trouble: ScanTrouble }>()({ address: z.string().max(2000) }),
  forgetScanner: returning<ScanProfiles>()({ id: scannerIdSchema }),
  trustScanner: returning<undefined>()({ id: scannerIdSchema, fingerprint: z.string().max(200) }),

  scanProfiles: returning<ScanProfiles>()({}),
  useScanProfile: returning<ScanProfiles>()({ profile: profileSchema }),
  removeScanProfile: returning<ScanProfiles>()({ name: z.string().max(100) }),

  /** The run goes on in main, whatever becomes of the window. `watchScan` follows it. */
  beginScan: returning<undefined>()({ profile: profileSchema, turnedOver: z.boolean(), resumed: z.boolean() }),
  /** The document comes only where it is newer than `document`, a revision. */
  watchScan: returning<Polled<ScanRun | undefined> & { document?: DocumentView }>()({ ...poll, document: z.int() }),
  cancelScan: returning<undefined>()({}),
};

export const SCAN_COMMANDS = {
  scan: { label: 'Scan', keys: ['CmdOrCtrl+B'] },
  scanSettings: { label: 'Scan with other settings…', keys: ['CmdOrCtrl+Shift+B'] },
  stopScan: { label: 'Stop scanning', keys: ['CmdOrCtrl+.'] },
  turnBacks: { label: 'Turn the scanned backs', keys: [] },
} as const satisfies Record<string, Command>;

export type ScanCommandId = keyof typeof SCAN_COMMANDS;

export const SCAN_MENUS: MenuItems<ScanCommandId> = {
  file: ['scan', 'scanSettings', 'stopScan'],
  page: ['turnBacks'],
};
