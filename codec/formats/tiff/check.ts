import { HuefaxError } from '../../errors.ts';
import type { Finding } from '../finding.ts';
import type { Jbig2Profile } from '../options.ts';
import { checkImageData } from './check-data.ts';
import { checkGlobalFields, checkNoGlobalFields } from './check-global.ts';
import {
  checkCommonFields,
  checkDirectory,
  checkHeader,
  checkMinimalHeader,
  checkMinimalLayout,
} from './check-structure.ts';
import { TiffFile, type Directory } from './file.ts';
import { readImage } from './image.ts';
import { checkLayeredPage } from './mrc/check.ts';
import { childrenOf, isBlackAndWhite, isJbig2 } from './mrc/tree.ts';
import { checkProfileFields, PROFILE_NAMES, PROFILES, type ProfileName } from './profiles.ts';
import { pageDirectories } from './read.ts';
import { breach } from './rules.ts';
import { COMPRESSION, hasFlag, SUBFILE, TAG, valueOf, type Fields } from './tags.ts';

export type { ProfileName };

/**
 * Each binding rule of RFC 3949 and its extension draft that the file breaks; mere advice is not reported. Without a
 * profile's letter the file is held to the one that it declares, or else each page to the widest one for its
 * compression. A profile's number holds all the file's JBIG2 to that one. Throws if the IFDs are unreadable.
 */
export function checkTiffFx(data: Uint8Array, profile?: ProfileName | Jbig2Profile): Finding[] {
  const file = new TiffFile(data);
  const pages = pageDirectories(file);
  const global = file.globalDirectory();
  const [asked, jbig2Profile] = typeof profile === 'number' ? [undefined, profile] : [profile, undefined];
  const required = asked ?? declaredProfile(global ?? pages[0]);
  const extensions = (global && valueOf(global, TAG.TiffFxExtensions)) ?? 0;
  const held = pages.map((page) => ({
    layers: [page, ...childrenOf(page)],
    profile: required ?? evidentProfile(page),
  }));
  if (jbig2Profile !== undefined && !held.some(({ layers }) => layers.some(isJbig2))) {
    throw new HuefaxError('unsupported', `profile ${jbig2Profile} is for JBIG2, and this TIFF file has none`);
  }

  function checkAgainst(name: ProfileName | undefined, page: Directory, number: number): Finding[] {
    if (!name) return [breach('2.2.2', `Compression is ${valueOf(page, TAG.Compression) ?? 1}, which no profile uses`)];
    const content =
      name === 'M' || name === 'T'
        ? checkLayeredPage(page, { profile: name, jbig2Profile, page: number })
        : checkImageData(() => readImage(file, page), name);
    return [...checkProfileFields(page, name, extensions), ...content];
  }

  const ofPages = pages.flatMap((page, index) => {
    const findings = [
      ...checkDirectory(file, page),
      ...checkCommonFields(page, index, pages.length),
      ...held[index].layers.flatMap(checkNoGlobalFields),
      ...checkAgainst(held[index].profile, page, index + 1),
      ...(required === 'S' ? checkMinimalLayout(page, pages.at(index + 1)) : []),
    ];
    // Every strip of a page is likely to break a rule in the same way.
    const distinct = new Map(findings.map((finding) => [finding.clause + finding.message, finding]));
    return [...distinct.values()].map((finding) => ({ ...finding, page: index + 1 }));
  });
  return [
    ...checkHeader(file),
    ...(required === 'S' ? checkMinimalHeader(file) : []),
    ...(global ? checkDirectory(file, global) : []),
    ...checkGlobalFields(held, global),
    ...ofPages,
  ];
}

function declaredProfile(fields: Fields): ProfileName | undefined {
  const number = valueOf(fields, TAG.FaxProfile);
  return PROFILE_NAMES.find((name) => PROFILES[name].number === number);
}

/** Nothing but a declaration tells S from F, of which it is a part. */
function evidentProfile(page: Directory): ProfileName | undefined {
  if (isBlackAndWhite(page)) return 'T';
  if (hasFlag(page, TAG.NewSubfileType, SUBFILE.mrc) || childrenOf(page).length > 0) return 'M';
  const compression = valueOf(page, TAG.Compression) ?? COMPRESSION.none;
  return PROFILE_NAMES.find((name) => name !== 'S' && PROFILES[name].compressions.includes(compression));
}
