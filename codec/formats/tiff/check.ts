import { HuefaxError } from '../../errors.ts';
import type { Finding } from '../finding.ts';
import { checkImageData } from './check-data.ts';
import {
  checkCommonFields,
  checkDirectory,
  checkHeader,
  checkMinimalHeader,
  checkMinimalLayout,
} from './check-structure.ts';
import { TiffFile, type Directory } from './file.ts';
import { readImage } from './image.ts';
import { checkProfileFields, methodBitOf, PROFILE_NAMES, PROFILES, type ProfileName } from './profiles.ts';
import { pageDirectories } from './read.ts';
import { breach, checkIfPresent, demand } from './rules.ts';
import { COMPRESSION, TAG, valueOf, type Fields } from './tags.ts';

export type { ProfileName };

const PROFILE_M = 6;

/**
 * Each binding rule of RFC 3949 that the file breaks; mere advice is not reported. Without `profile` the file is held
 * to the one that it declares, or else each page to the widest one for its compression. Throws if the IFDs are unreadable.
 */
export function checkTiffFx(data: Uint8Array, profile?: ProfileName): Finding[] {
  const file = new TiffFile(data);
  const pages = pageDirectories(file);
  const globalOffset = pages.map((page) => valueOf(page, TAG.GlobalParametersIFD)).find((offset) => offset);
  const global = globalOffset === undefined ? undefined : file.directoryAt(globalOffset);
  const required = profile ?? declaredProfile(global ?? pages[0]);

  const ofPages = pages.flatMap((page, index) => {
    const findings = [
      ...checkDirectory(file, page),
      ...checkCommonFields(page, index, pages.length),
      ...checkAgainst(required ?? evidentProfile(page), file, page),
      ...(required === 'S' ? checkMinimalLayout(page, pages.at(index + 1)) : []),
    ];
    // Every strip of a page is likely to break a rule in the same way.
    const distinct = new Map(findings.map((finding) => [finding.clause + finding.message, finding]));
    return [...distinct.values()].map((finding) => ({ ...finding, page: index + 1 }));
  });
  return [
    ...checkHeader(file),
    ...(required === 'S' ? checkMinimalHeader(file) : []),
    ...(global ? [...checkDirectory(file, global), ...checkGlobalFields(global, pages)] : []),
    ...ofPages,
  ];
}

function declaredProfile(fields: Fields): ProfileName | undefined {
  const number = valueOf(fields, TAG.FaxProfile);
  if (number === PROFILE_M) throw new HuefaxError('unsupported', 'the file declares profile M, which is not checked');
  return PROFILE_NAMES.find((name) => PROFILES[name].number === number);
}

/** Nothing but a declaration tells S from F, of which it is a part. */
function evidentProfile(page: Fields): ProfileName | undefined {
  const compression = valueOf(page, TAG.Compression) ?? COMPRESSION.none;
  return PROFILE_NAMES.find((name) => name !== 'S' && PROFILES[name].compressions.includes(compression));
}

function checkAgainst(profile: ProfileName | undefined, file: TiffFile, page: Directory): Finding[] {
  if (!profile)
    return [breach('2.2.2', `Compression is ${valueOf(page, TAG.Compression) ?? 1}, which no profile uses`)];
  return [...checkProfileFields(page, profile), ...checkImageData(() => readImage(file, page), profile)];
}

function checkGlobalFields(global: Fields, pages: readonly Fields[]): Finding[] {
  const methods = valueOf(global, TAG.CodingMethods);
  const isListed = (page: Fields): boolean => methods === undefined || ((methods >> methodBitOf(page)) & 1) === 1;
  const year = global.values(TAG.VersionYear);
  const yearIsSound = year.length === 4 && /^\d+$/.test(String.fromCharCode(...year));
  return [
    ...checkIfPresent(global, TAG.ProfileType, [0, 1], '2.2.4'),
    ...checkIfPresent(global, TAG.FaxProfile, [0, 1, 2, 3, 4, 5, 6], '2.2.4'),
    ...demand(pages.every(isListed), '2.2.4', 'CodingMethods leaves out a coding that the file uses'),
    ...demand(year.length === 0 || yearIsSound, '2.2.4', 'VersionYear must be four digits'),
  ];
}
