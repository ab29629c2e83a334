export interface Quirks {
  /** It takes a job only with `Host: localhost`. */
  readonly jobsNeedLocalhost?: boolean;
  /** `Host` must name the port, even the default one. */
  readonly portInHost?: boolean;
  /** Asked for the next page too soon, it says that there is none. */
  readonly pauseBetweenPages?: boolean;
  /** 404 and 410 can mean "not yet". */
  readonly notFoundMeansWait?: boolean;
  /** A job that ended well must not be deleted. */
  readonly keepFinishedJob?: boolean;
  /** A job started on an empty feeder hangs, or is reported as a jam. */
  readonly checkFeederFirst?: boolean;
  /** It lists more than it can do. */
  readonly highestDpi?: number;
}

/** `model` is matched against the maker and model, `server` against the HTTP header. The facts are sane-airscan's. */
const QUIRKS: readonly { readonly model?: RegExp; readonly server?: RegExp; readonly quirks: Quirks }[] = [
  { server: /^HP_Compact_Server/i, quirks: { jobsNeedLocalhost: true } },
  { model: /LaserJet (MFP M630|FlowMFP M578)/i, quirks: { jobsNeedLocalhost: true } },
  { model: /\bEpson\b/i, quirks: { portInHost: true } },
  { model: /\bBrother\b/i, quirks: { pauseBetweenPages: true } },
  { model: /\bXerox\b.*\bB2[01]5\b/i, quirks: { notFoundMeansWait: true, keepFinishedJob: true } },
  { model: /\bMF410\b|\bWorkCentre 3345/i, quirks: { checkFeederFirst: true } },
  { model: /\biR ?26(25|30)\b/i, quirks: { highestDpi: 300 } },
];

export function quirksOf(name: string, serverHeader: string): Quirks {
  return QUIRKS.filter(({ model, server }) => model?.test(name) ?? server?.test(serverHeader)).reduce<Quirks>(
    (sum, { quirks }) => ({ ...sum, ...quirks }),
    {},
  );
}
