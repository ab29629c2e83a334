import { HuefaxError } from '../../errors.ts';
import { MEMORY_LEVELS, NO_PROFILE, PROFILE_NUMBERS, PROFILES } from '../t89/profiles.ts';
import type { Profile, ProfileNumber } from '../t89/profiles.ts';

export const JBIG2_EFFORTS = ['fast', 'standard', 'best'] as const;
export type Jbig2Effort = (typeof JBIG2_EFFORTS)[number];

export interface Jbig2Options {
  /** 1 to 5 of T.89, or 8 of T.88 Amendment 2. The default is none: whatever common decoders read. */
  readonly profile?: ProfileNumber;
  /** Under profiles 1 to 5, dictionaries stay within 1 MB (level 1, the default), 2 MB, or no limit. */
  readonly memoryLevel?: keyof typeof MEMORY_LEVELS;
  /** Codes generic regions with 12 adaptive pixels. Few decoders read them. Profile 8 implies it. */
  readonly extendedTemplate?: boolean;
  /** Lets one symbol stand for others that differ from it in edge pixels only: see `unifySymbols`. */
  readonly lossySymbols?: boolean;
  /** How long to search. The default is `standard`. */
  readonly effort?: Jbig2Effort;
}

/** The options, checked, in the terms that decisions are made in. */
export interface Rules {
  readonly profile: Profile;
  /** Huffman and MMR, where the profile has no arithmetic coding. */
  readonly huffman: boolean;
  readonly extended: boolean;
  /** In bytes, for all the dictionaries that a decoder holds at once. */
  readonly memory: number;
  readonly effort: Jbig2Effort;
}

function checkChoice(name: string, value: string | number | undefined, choices: readonly (string | number)[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new HuefaxError('usage', `the JBIG2 ${name} must be one of ${choices.join(', ')}, not ${value}`);
}

export function rulesOf(options: Jbig2Options): Rules {
  const { memoryLevel = 1, extendedTemplate = false, effort = 'standard' } = options;
  checkChoice('profile', options.profile, PROFILE_NUMBERS);
  checkChoice('memory level', memoryLevel, Object.keys(MEMORY_LEVELS).map(Number));
  checkChoice('effort', effort, JBIG2_EFFORTS);
  const profile = options.profile === undefined ? NO_PROFILE : PROFILES[options.profile];
  if (extendedTemplate && profile.extendedTemplate === 'forbidden') {
    throw new HuefaxError('usage', 'the extended template is in none of profiles 1 to 5: use profile 8, or none');
  }
  return {
    profile,
    huffman: !profile.integerCodings.includes('arithmetic'),
    extended: extendedTemplate || profile.extendedTemplate === 'required',
    memory: profile.symbolMemory === Infinity ? Infinity : MEMORY_LEVELS[memoryLevel],
    effort,
  };
}
