import type { Finding } from '../finding.ts';
import { extensionsFor } from './mrc/tree.ts';
import { methodsOf, NO_PROFILE, PROFILES, SEVERAL_PROFILES, type ProfileName } from './profiles.ts';
import { breach, checkIfPresent, demand } from './rules.ts';
import { EXTENSION, TAG, tagName, valueOf, type Fields } from './tags.ts';

export interface HeldPage {
  /** Its own IFD, then those of any further layers. */
  readonly layers: readonly Fields[];
  readonly profile: ProfileName | undefined;
}

const NO_FIELDS: Fields = { values: () => [] };
const FAX_PROFILES = [NO_PROFILE, ...Object.values(PROFILES).map(({ number }) => number), SEVERAL_PROFILES];

const EXTENSION_RULES: readonly (readonly [bit: number, section: string, use: string])[] = [
  [EXTENSION.moreLayers, 'E1.4.7', 'more than three layers'],
  [EXTENSION.sharedData, 'E1.5.2.3', 'shared data'],
  [EXTENSION.profileT, 'E1.6.2.3', 'profile T'],
  [EXTENSION.jbig2InProfileM, 'E1.7.2.3', 'JBIG2 in profile M'],
];

function checkExtensions(global: Fields, pages: readonly HeldPage[]): Finding[] {
  const used = pages.reduce(
    (bits, { layers, profile }) => bits | extensionsFor(layers, profile === 'T'),
    valueOf(global, TAG.SharedData) ? EXTENSION.sharedData : 0,
  );
  const undeclared = used & ~(valueOf(global, TAG.TiffFxExtensions) ?? 0);
  const leavesRoom = (valueOf(global, TAG.FaxProfile) ?? SEVERAL_PROFILES) === SEVERAL_PROFILES;
  return [
    ...EXTENSION_RULES.filter(([bit]) => undeclared & bit).map(([, section, use]) =>
      breach(section, `the file uses ${use}, which TiffFxExtensions in a GlobalParametersIFD must declare`),
    ),
    ...demand(
      leavesRoom || global.values(TAG.MultiProfiles).length === 0,
      'E1.2.2.2',
      'MultiProfiles is present, so FaxProfile must be 255',
    ),
  ];
}

export function checkGlobalFields(pages: readonly HeldPage[], global = NO_FIELDS): Finding[] {
  const used = methodsOf(pages.flatMap(({ layers }) => layers));
  const year = global.values(TAG.VersionYear);
  const yearIsSound = year.length === 4 && /^\d+$/.test(String.fromCharCode(...year));
  return [
    ...checkIfPresent(global, TAG.ProfileType, [0, 1], '2.2.4'),
    ...checkIfPresent(global, TAG.FaxProfile, FAX_PROFILES, '2.2.4'),
    ...demand(
      (used & ~(valueOf(global, TAG.CodingMethods) ?? used)) === 0,
      '2.2.4',
      'CodingMethods leaves out a coding that the file uses',
    ),
    ...demand(year.length === 0 || yearIsSound, '2.2.4', 'VersionYear must be four digits'),
    ...checkExtensions(global, pages),
  ];
}

/** Of any IFD but the global one. */
export function checkNoGlobalFields(fields: Fields): Finding[] {
  return [TAG.TiffFxExtensions, TAG.MultiProfiles, TAG.SharedData]
    .filter((tag) => fields.values(tag).length > 0)
    .map((tag) => breach('E1.2.1.1', `${tagName(tag)} belongs in the GlobalParametersIFD alone`));
}
