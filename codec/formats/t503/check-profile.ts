import type { Finding } from '../finding.ts';
import { COLOUR_SPACE_ID } from './assemble.ts';
import { CIELAB, CODING_TYPE, COMPRESSION, FORMATTED, INTERLEAVING, SUBSAMPLING } from './model.ts';
import type { Characteristics } from './model.ts';
import type { Needs } from './needs.ts';
import { offersScaling } from './negotiate.ts';
import type { ResolvedPage } from './page.ts';
import { describeDimensions, fitsPaper, paperOf } from './paper.ts';
import { toHex } from './syntax-shared.ts';
import * as values from './values.ts';

export const broken = (clause: string, message: string): Finding => ({ clause: `T.503 ${clause}`, message });

export const isOneOf = <Value>(allowed: Readonly<Record<string, Value>>, value: Value): boolean =>
  Object.values(allowed).includes(value);

/** The profile holds only values that Tables 1, B.1 and C.3 allow. */
export function* checkProfile(profile: Characteristics): Generator<Finding> {
  const { applicationProfiles = [], architectureClasses = [], codingTypes = [], colourSpaces = [] } = profile;
  if (applicationProfiles.length === 0 || applicationProfiles.some((code) => !values.PROFILE_NAMES[code])) {
    yield broken('Table 1', `the application profile is '${toHex(applicationProfiles)}'H, not Group 4 facsimile`);
  }
  if (architectureClasses.length !== 1 || architectureClasses[0] !== FORMATTED) {
    yield broken('Table 1', `the architecture class is '${toHex(architectureClasses)}'H, not formatted ('00'H)`);
  }
  function* refuse<Value>(
    clause: string,
    listed: readonly Value[] | undefined,
    isAllowed: (value: Value) => unknown,
    describe: (value: Value) => string,
  ): Generator<Finding> {
    const stray = listed?.find((value) => !isAllowed(value));
    if (stray !== undefined) yield broken(clause, `the profile declares ${describe(stray)}, which is not allowed`);
  }
  yield* refuse('Table 1', profile.dimensions, paperOf, describeDimensions);
  yield* refuse('Table 1', profile.densities, values.densityOf, values.describeDensity);
  yield* refuse('Table 1', codingTypes, (type) => values.CODING_TYPES.has(type), values.describeCodingType);
  yield* refuse('Table 1', profile.compressions, (code) => isOneOf(COMPRESSION, code), numbered('compression'));
  yield* refuse('Table B.1', profile.componentBits, values.depthOf, values.describeBits);
  yield* refuse('Table B.1', profile.subsamplings, (hex) => isOneOf(SUBSAMPLING, hex), values.describeSubsampling);
  yield* refuse('Table B.4', profile.jpegModes, (mode) => values.JPEG_MODES[mode], numbered('JPEG mode'));
  yield* refuse('Table C.3', profile.interleavings, (code) => isOneOf(INTERLEAVING, code), numbered('interleaving'));
  yield* refuse(
    'Table B.1',
    colourSpaces,
    ({ id, type }) => id === COLOUR_SPACE_ID && type === CIELAB,
    ({ id, type }) => `colour space ${id} of type ${type}`,
  );
  if (codingTypes.includes(CODING_TYPE.t85AnyStripes) && !codingTypes.includes(CODING_TYPE.t85)) {
    yield broken('Table 1', 'the profile declares {0 0 20 85 1} without {0 0 20 85 0}');
  }
}

export const numbered =
  (name: string) =>
  (value: number): string =>
    `${name} ${value}`;

/** Every non-basic value of a page stands in the profile. What a receiver's offer would imply is not enough. */
export function* checkDeclared(profile: Characteristics, page: ResolvedPage, needs: Needs): Generator<Finding> {
  const { dimensions, componentBits, scaling } = needs;
  const { coding, codingType } = page;
  const clause = coding === 'jpeg' ? 'B.5.1' : coding === 't43' ? 'C.5.1' : '6.1.3';
  const undeclared = (what: string): Finding =>
    broken(clause, `the page uses ${what}, which the profile does not declare`);
  function* listed<Value>(
    value: Value | undefined,
    list: readonly Value[] | undefined,
    describe: (value: Value) => string,
  ): Generator<Finding> {
    if (value !== undefined && !list?.includes(value)) yield undeclared(describe(value));
  }

  const facts = values.CODING_TYPES.get(codingType);
  if (facts && values.isColourCoding(coding) && !profile.applicationProfiles?.includes(facts.profile)) {
    const table = coding === 'jpeg' ? 'Table B.1' : 'Table C.3';
    yield broken(table, `the page is coded by ${facts.name}, but the application profile lacks '0${facts.profile}'H`);
  }
  if (coding && coding !== 'mmr') yield* listed(codingType, profile.codingTypes, values.describeCodingType);
  if (dimensions && !profile.dimensions?.some((paper) => fitsPaper(dimensions, paper))) {
    yield undeclared(describeDimensions(dimensions));
  }
  yield* listed(needs.density, profile.densities, values.describeDensity);
  yield* listed(needs.compression, profile.compressions, () => 'uncompressed mode');
  if (componentBits !== undefined) {
    yield* listed(values.describeBits(componentBits), profile.componentBits?.map(values.describeBits), String);
  }
  yield* listed(needs.interleaving, profile.interleavings, () => 'plane interleave');
  yield* listed(needs.subsampling, profile.subsamplings, (hex) => `subsampling ${values.describeSubsampling(hex)}`);
  yield* listed(needs.jpegMode, profile.jpegModes, numbered('JPEG mode'));
  if (scaling && !offersScaling(profile, scaling)) yield undeclared(`the gamut ${values.describeScaling(scaling)}`);
}
