import { APPLICATION_PROFILE } from './model.ts';

// This runs on every file that is opened, so it reads the few headers that it needs without the ASN.1 library.

const CHARACTERISTICS = 0xa4;
const ODA_PROFILE = 0xa0;
const ODA_CHARACTERISTICS = 0xa2;
const PROFILE = 0x80;
const PROFILE_IN_PIECES = 0xa0;
const OCTET_STRING = 0x04;
const LOOKED_AT = 65_536;
const MOST_PROFILES = 8;
const GROUP4_PROFILES: readonly number[] = Object.values(APPLICATION_PROFILE);

interface Span {
  /** The first byte of the identifier. */
  readonly first: number;
  readonly start: number;
  /** Infinite where the length is indefinite. */
  readonly end: number;
}

/** Whether the data opens with a profile that names Group 4 facsimile. Nothing after that name is looked at. */
export function isT503(file: Uint8Array): boolean {
  if (file[0] !== CHARACTERISTICS && file[0] !== ODA_PROFILE) return false;
  const data = file.subarray(0, LOOKED_AT);
  let holder = spanAt(data, 0);
  if (holder?.first === ODA_PROFILE) holder = findMember(data, holder, [ODA_CHARACTERISTICS]);
  let profile = holder && findMember(data, holder, [PROFILE, PROFILE_IN_PIECES]);
  if (profile?.first === PROFILE_IN_PIECES) profile = spanAt(data, profile.start);
  if (!profile || ![PROFILE, OCTET_STRING].includes(profile.first)) return false;
  const { start, end } = profile;
  return end - start <= MOST_PROFILES && data.subarray(start, end).some((code) => GROUP4_PROFILES.includes(code));
}

function spanAt(data: Uint8Array, offset: number): Span | undefined {
  const first = data[offset];
  let at = offset + 1;
  if ((first & 0x1f) === 0x1f) while (data[at++] & 0x80);
  if (at >= data.length) return undefined;
  const form = data[at++];
  if (form <= 0x80) return { first, start: at, end: form === 0x80 ? Infinity : at + form };
  const start = at + form - 0x80;
  if (start - at > 8) return undefined;
  return { first, start, end: start + data.subarray(at, start).reduce((length, byte) => length * 256 + byte, 0) };
}

/** A SET's members come in any order, and in these two all are context-specific. */
function findMember(data: Uint8Array, holder: Span, wanted: readonly number[]): Span | undefined {
  let openElements = 0;
  for (let at = holder.start; at < holder.end;) {
    const member = spanAt(data, at);
    if (!member || (member.end !== Infinity && member.end > holder.end)) return undefined;
    if (openElements === 0 && (member.first & 0xc0) !== 0x80) return undefined;
    if (openElements === 0 && wanted.includes(member.first)) return member;
    if (member.end === Infinity) openElements++;
    else if (member.first === 0) openElements--;
    at = member.end === Infinity ? member.start : member.end;
  }
  return undefined;
}
