import type { Frame } from './line.ts';

/** Facsimile control fields (T.30 5.3.6, A.4; T.4 A.3.5), first bit lowest. */
const FIXED = {
  DIS: 0x80,
  CSI: 0x40,
  NSF: 0x20,
  DTC: 0x81,
  CIG: 0x41,
  NSC: 0x21,
  PWD: 0xc1,
  SEP: 0xa1,
  FCD: 0x06,
  RCP: 0x86,
};

/** The end that received the DIS sets the lowest bit of these. */
const MARKED = {
  ...{ DCS: 0x82, TSI: 0x42, NSS: 0x22, SUB: 0xc2, SID: 0xa2, CFR: 0x84, FTT: 0x44 },
  ...{ MPS: 0x4e, EOM: 0x8e, EOP: 0x2e, 'PRI-MPS': 0x5e, 'PRI-EOM': 0x9e, 'PRI-EOP': 0x3e },
  ...{ MCF: 0x8c, RTP: 0xcc, RTN: 0x4c, PIP: 0xac, PIN: 0x2c },
  ...{ PPS: 0xbe, PPR: 0xbc, CTC: 0x12, CTR: 0xc4, EOR: 0xce, ERR: 0x1c, RR: 0x6e, RNR: 0xec },
  ...{ DCN: 0xfa, CRP: 0x1a, FNV: 0xca },
};

export type FrameName = keyof typeof FIXED | keyof typeof MARKED;
export type Role = 'sender' | 'receiver';

/** What follows a page: another like it, a return to negotiation, or the end. */
export type PageEnd = 'MPS' | 'EOM' | 'EOP';

export interface Message {
  readonly name: FrameName | 'unknown';
  readonly fif: Uint8Array;
}

const CODES: Readonly<Record<FrameName, number>> = { ...FIXED, ...MARKED };
const NAMES = new Map<number, FrameName>();
for (const name of Object.keys(CODES) as FrameName[]) {
  NAMES.set(CODES[name], name);
  if (name in MARKED) NAMES.set(CODES[name] | 1, name);
}

export const fcfOf = (name: FrameName, role: Role): number =>
  CODES[name] | (role === 'sender' && name in MARKED ? 1 : 0);

export const nameOf = (fcf: number): Message['name'] => NAMES.get(fcf) ?? 'unknown';

export function writeFrame(name: FrameName, role: Role, fif: ArrayLike<number> = []): Frame {
  const frame = new Uint8Array(1 + fif.length);
  frame[0] = fcfOf(name, role);
  frame.set(fif, 1);
  return frame;
}

export const readFrame = (frame: Frame): Message => ({ name: nameOf(frame[0]), fif: frame.subarray(1) });

/** No operator stands by, so a request for one counts as the plain command. */
export function pageEndOf(name: Message['name']): PageEnd | undefined {
  return (['MPS', 'EOM', 'EOP'] as const).find((end) => name === end || name === `PRI-${end}`);
}

const IDENTITY_LENGTH = 20;

/** Last character first, filled with spaces (5.3.6.2.4). T.30 names only digits and "+", but machines show letters too. */
export function writeIdentity(identity: string): Uint8Array {
  const plain = identity.normalize('NFKD').replace(/[^ -~]/g, '');
  const text = plain.trim().slice(0, IDENTITY_LENGTH);
  const fif = new Uint8Array(IDENTITY_LENGTH).fill(0x20);
  for (let i = 0; i < text.length; i++) fif[text.length - 1 - i] = text.charCodeAt(i);
  return fif;
}

export function readIdentity(fif: Uint8Array): string {
  const codes = [...fif.subarray(0, IDENTITY_LENGTH)].filter((code) => code !== 0);
  return String.fromCharCode(...codes.reverse()).trim();
}
