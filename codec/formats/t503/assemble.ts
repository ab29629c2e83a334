import { HuefaxError } from '../../errors.ts';
import { CIELAB, CODING_TYPE, FORMATTED, type Characteristics, type PageAttributes } from './model.ts';
import type { T503Document, T503Page } from './model.ts';
import { needsOf, spaceOf, type Needs } from './needs.ts';
import { resolvePage, type ResolvedPage } from './page.ts';
import { CODING_TYPES } from './values.ts';

export const ROOT_IDENTIFIER = '1';
/** Tables B.1 and C.3 allow no other. */
export const COLOUR_SPACE_ID = 1;
const PORTION_NUMBER = '1';

/** Gives the pages their identifiers (Annex A), a root, and a profile that declares all that they use (6.1.3). */
export function assembleT503(pages: readonly T503Page[], defaults?: PageAttributes): T503Document {
  if (pages.length === 0) throw new HuefaxError('usage', 'a Group 4 document needs at least one page');
  const subordinates = pages.map((_, i) => String(i + 1));
  const root = { identifier: ROOT_IDENTIFIER, subordinates, ...(defaults && { defaults }) };
  const named = pages.map((page, i) => {
    const identifier = `${ROOT_IDENTIFIER} ${subordinates[i]}`;
    const content = { ...page.content, identifier: `${identifier} ${PORTION_NUMBER}` };
    return { ...page, identifier, contentPortions: [PORTION_NUMBER], content };
  });
  return { profile: profileOf(named.map((page) => resolvePage(page, root))), root, pages: named };
}

function distinct<Value>(values: readonly (Value | undefined)[]): Value[] {
  const present = values.filter((value) => value !== undefined);
  return [...new Map(present.map((value) => [JSON.stringify(value), value])).values()];
}

function profileOf(pages: readonly ResolvedPage[]): Characteristics {
  const needs = pages.map((page) => needsOf(page, spaceOf(page)));
  const all = <Key extends keyof Needs>(key: Key): Exclude<Needs[Key], undefined>[] =>
    distinct(needs.map((need) => need[key])) as Exclude<Needs[Key], undefined>[];
  const types = pages.flatMap(({ codingType }) =>
    // Table 1, note 3.
    codingType === CODING_TYPE.t85AnyStripes ? [CODING_TYPE.t85, codingType] : [codingType],
  );
  const profile = {
    // C.7.2 has '08'H alone in a document; '0208'H is for capabilities. A mixed document names each that it uses.
    applicationProfiles: distinct(types.map((type) => CODING_TYPES.get(type)?.profile)).sort(),
    architectureClasses: [FORMATTED],
    dimensions: all('dimensions'),
    compressions: all('compression'),
    componentBits: all('componentBits'),
    interleavings: all('interleaving'),
    subsamplings: all('subsampling'),
    jpegModes: all('jpegMode'),
    densities: all('density'),
    codingTypes: distinct(types).filter((type) => type !== CODING_TYPE.t6),
    colourSpaces: all('scaling').map((scaling) => ({ id: COLOUR_SPACE_ID, type: CIELAB, scaling })),
  };
  return Object.fromEntries(Object.entries(profile).filter(([, values]) => values.length > 0));
}
