export const SCAN_SOURCES = ['flatbed', 'feeder', 'duplex'] as const;
export type ScanSource = (typeof SCAN_SOURCES)[number];

export const SCAN_MODES = ['colour', 'grey', 'bw'] as const;
export type ScanMode = (typeof SCAN_MODES)[number];

/** In millimetres. */
export interface ScanArea {
  readonly width: number;
  readonly height: number;
}

export interface FoundScanner {
  /** `demo`, `sane:NAME`, `escl:URL` or `usb:VID:PID`. */
  readonly id: string;
  readonly name: string;
  readonly backEnd: 'demo' | 'sane' | 'escl' | 'usb';
  /** A sentence on why it cannot be used as it is listed, and what to do. */
  readonly problem?: string;
  /** A USB device that only a SANE driver can work. */
  readonly needsSane?: boolean;
}

/** A back end that cannot look is no reason to hide what the others found. */
export interface ScannerSearch {
  readonly scanners: readonly FoundScanner[];
  /** Whole sentences. */
  readonly problems: readonly string[];
}

export interface SourceCapabilities {
  readonly modes: readonly ScanMode[];
  /** Rising. A range is given as its usual steps. */
  readonly resolutions: readonly number[];
  readonly largest: ScanArea;
}

export interface ScannerCapabilities {
  readonly name: string;
  readonly sources: Readonly<Partial<Record<ScanSource, SourceCapabilities>>>;
}

export interface ScanRequest {
  readonly source: ScanSource;
  readonly mode: ScanMode;
  readonly dpi: number;
  /** From the top left. The default is the device's own: as a rule, all that the source can scan. */
  readonly area?: ScanArea;
  /** For a device with no real paper: the stack has been turned over for its backs. */
  readonly turnedOver?: boolean;
  /** For a device with no real paper: the scan goes on with a stack that was stopped. */
  readonly resumed?: boolean;
  /** For the driver, by its own names. */
  readonly options?: Readonly<Record<string, string>>;
}

/** What the device sent. A PDF may hold several pages. */
export interface ScannedImage {
  readonly format: 'jpeg' | 'png' | 'pnm' | 'pdf';
  readonly data: Uint8Array;
  /** What the device was last known to be set to. Devices do not always keep to it. */
  readonly dpi: number;
  /** What it was asked to scan, where that is known. */
  readonly area: ScanArea | undefined;
  /** The back of a sheet, from a device that is known to send those upside down. */
  readonly upsideDown?: boolean;
}

export interface ScanCall {
  readonly signal?: AbortSignal;
  /** `share` is of the page now being read, 0 to 1, where the device tells. */
  readonly onProgress?: (progress: { readonly step: 'waiting' | 'reading'; readonly share?: number }) => void;
}

export interface Scanner {
  capabilities(call?: ScanCall): Promise<ScannerCapabilities>;
  /** Gives each image as soon as it is whole. A fault is a `ScanError`, thrown after the images that came before it. */
  scan(request: ScanRequest, call?: ScanCall): AsyncIterable<ScannedImage>;
  close(): Promise<void>;
}

export type ScanFault =
  | 'jammed'
  | 'cover-open'
  | 'no-paper'
  | 'busy'
  /** It was there and has gone: a pulled cable, a dropped connection. */
  | 'unplugged'
  | 'not-found'
  | 'no-permission'
  | 'no-usb'
  | 'not-installed'
  /** Its certificate is not one that the system or the person trusts. */
  | 'untrusted'
  /** The request or the id asks for what the device cannot do. */
  | 'unsupported'
  | 'cancelled'
  | 'failed';

/** Its message is a clause fit to show after the device's name: the cause, then what to do. */
export class ScanError extends Error {
  override readonly name = 'ScanError';
  readonly fault: ScanFault;
  /** With `untrusted`: the SHA-256 fingerprint that the person may choose to trust. */
  readonly fingerprint: string | undefined;

  constructor(fault: ScanFault, message: string, fingerprint?: string) {
    super(message);
    this.fault = fault;
    this.fingerprint = fingerprint;
  }
}
