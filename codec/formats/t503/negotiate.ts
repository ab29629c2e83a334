import { describeIlluminant } from '../../colour/fax-entries.ts';
import { DEFAULT_LAB_SPACE } from '../../colour/t42.ts';
import { APPLICATION_PROFILE, CODING_TYPE, FORMATTED, type Characteristics, type ComponentBits } from './model.ts';
import type { PageDimensions, T503Document } from './model.ts';
import { needsOf, spaceOf, type Needs } from './needs.ts';
import { resolvePage, type ResolvedPage } from './page.ts';
import { A4, describeDimensions, fitsPaper } from './paper.ts';
import * as values from './values.ts';

/** Something that a document uses and a receiver lacks. */
export interface Shortfall {
  readonly attribute: keyof Needs | 'profile' | 'coding' | 'illuminant';
  readonly wanted: string;
  /** The nearest that the receiver does take. Absent where it takes no Group 4 document at all. */
  readonly instead?: string;
  /** From 1. */
  readonly pages: readonly number[];
}

type Lack = Omit<Shortfall, 'pages'>;

/** What must give before a receiver can take a document: nothing, if it can as it is. */
export function shortfallsFor(receiver: Characteristics, { root, pages }: T503Document): Shortfall[] {
  const found = new Map<string, Lack & { pages: number[] }>();
  pages.forEach((page, i) => {
    for (const lack of lacksOf(receiver, resolvePage(page, root))) {
      const key = `${lack.attribute} ${lack.wanted} ${lack.instead ?? ''}`;
      const shortfall = found.get(key) ?? { ...lack, pages: [] };
      shortfall.pages.push(i + 1);
      found.set(key, shortfall);
    }
  });
  return [...found.values()];
}

/** An annex's coding is its basic value, so its profile is enough; and T.85's option implies T.85 (Table 1, note 3). */
function takesCoding({ applicationProfiles = [], codingTypes = [] }: Characteristics, type: string): boolean {
  const facts = values.CODING_TYPES.get(type);
  if (facts && values.isColourCoding(facts.coding)) return applicationProfiles.includes(facts.profile);
  if (type === CODING_TYPE.t85 && codingTypes.includes(CODING_TYPE.t85AnyStripes)) return true;
  return type === CODING_TYPE.t6 || codingTypes.includes(type);
}

function codingInstead(receiver: Characteristics, { coding }: ResolvedPage): string {
  const colour = values.isColourCoding(coding) ? [CODING_TYPE.t43, CODING_TYPE.jpeg] : [];
  const type = [...colour, CODING_TYPE.t85].find((other) => takesCoding(receiver, other)) ?? CODING_TYPE.t6;
  const losesColour = colour.length > 0 && !values.isColourCoding(values.CODING_TYPES.get(type)?.coding);
  return `${values.describeCodingType(type)}${losesColour ? ', in black and white' : ''}`;
}

function paperInstead({ dimensions = [] }: Characteristics, wanted: PageDimensions): string {
  const offered = [{ width: A4.width, height: A4.height, variable: true }, ...dimensions];
  const distance = ({ width }: PageDimensions): number => Math.abs(width - wanted.width);
  const nearest = offered.reduce((best, paper) => (distance(paper) < distance(best) ? paper : best));
  return describeDimensions({ ...nearest, variable: true });
}

/** 200 dpi is basic in colour too (B.8.3), under either of its codes. */
function densityLack({ densities = [] }: Characteristics, code: number, inColour: boolean): Lack | undefined {
  const wanted = values.densityOf(code)?.dpi ?? Infinity;
  if (densities.includes(code) || wanted === values.BASIC_DPI) return undefined;
  const finest = values.DENSITIES.filter((density) => densities.includes(density.code))
    .filter(({ dpi, colourOnly }) => colourOnly === inColour && dpi <= wanted)
    .reduce((most, { dpi }) => Math.max(most, dpi), values.BASIC_DPI);
  return { attribute: 'density', wanted: values.describeDensity(code), instead: `${finest} dpi` };
}

function depthLack({ componentBits = [] }: Characteristics, bits: ComponentBits): Lack | undefined {
  const offered = componentBits.flatMap((each) => values.depthOf(each) ?? []);
  const takes = (depth: values.Depth): boolean => offered.some((each) => values.depthCovers(each, depth));
  const wanted = values.depthOf(bits);
  if (wanted && takes(wanted)) return undefined;
  const lesser: values.Depth[] = [
    { colour: true, bits: 8 },
    { colour: false, bits: 12 },
  ];
  const best = lesser.find((depth) => wanted && values.depthCovers(wanted, depth) && takes(depth));
  const instead = values.describeDepth(best ?? { colour: false, bits: 8 });
  return { attribute: 'componentBits', wanted: values.describeBits(bits), instead };
}

function lacksOf(receiver: Characteristics, page: ResolvedPage): Lack[] {
  const { applicationProfiles = [], architectureClasses = [] } = receiver;
  const isGroup4 = Object.values(APPLICATION_PROFILE).some((profile) => applicationProfiles.includes(profile));
  if (!isGroup4 || !architectureClasses.includes(FORMATTED)) {
    return [{ attribute: 'profile', wanted: 'formatted Group 4 facsimile' }];
  }
  const space = spaceOf(page);
  const needs = needsOf(page, space);
  const { dimensions, density, componentBits, scaling } = needs;
  const lacks: (Lack | undefined)[] = [];
  const lack = (attribute: Lack['attribute'], wanted: string, instead: string): void =>
    void lacks.push({ attribute, wanted, instead });
  const isMissing = <Value>(value: Value | undefined, offered: readonly Value[] = []): value is Value =>
    value !== undefined && !offered.includes(value);

  if (!takesCoding(receiver, page.codingType)) {
    lack('coding', values.describeCodingType(page.codingType), codingInstead(receiver, page));
  }
  if (dimensions && !receiver.dimensions?.some((paper) => fitsPaper(dimensions, paper))) {
    lack('dimensions', describeDimensions(dimensions), paperInstead(receiver, dimensions));
  }
  if (density !== undefined) lacks.push(densityLack(receiver, density, values.isColourCoding(page.coding)));
  if (componentBits !== undefined) lacks.push(depthLack(receiver, componentBits));
  if (isMissing(needs.compression, receiver.compressions)) lack('compression', 'uncompressed mode', 'plain T.6');
  if (isMissing(needs.interleaving, receiver.interleavings)) {
    lack('interleaving', 'plane interleave', 'stripes of up to 128 lines');
  }
  if (isMissing(needs.subsampling, receiver.subsamplings)) {
    lack('subsampling', values.describeSubsampling(needs.subsampling), '4:1:1');
  }
  if (isMissing(needs.jpegMode, receiver.jpegModes)) {
    lack('jpegMode', values.JPEG_MODES[needs.jpegMode] ?? `mode ${needs.jpegMode}`, 'baseline');
  }
  if (scaling && !offersScaling(receiver, scaling)) {
    lack('scaling', values.describeScaling(scaling), values.describeScaling(values.BASIC_SCALING));
  }
  // No capability can offer another illuminant: B.4.2 leaves them for further study.
  if (space && space.illuminant !== DEFAULT_LAB_SPACE.illuminant) {
    lack('illuminant', describeIlluminant(space.illuminant), 'D50');
  }
  return lacks.filter((each) => each !== undefined);
}

export function offersScaling({ colourSpaces = [] }: Characteristics, wanted: NonNullable<Needs['scaling']>): boolean {
  return colourSpaces.some(({ scaling }) => scaling && values.isSameScaling(scaling, wanted));
}
