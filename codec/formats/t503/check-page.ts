import { describeIlluminant } from '../../colour/fax-entries.ts';
import { DEFAULT_LAB_SPACE } from '../../colour/t42.ts';
import type { Finding } from '../finding.ts';
import { broken, isOneOf } from './check-profile.ts';
import type { CodingAttributes, Content } from './content.ts';
import { ANGLE, BASELINE, CODING_TYPE, COMPRESSION, FORMATTED_RASTER_GRAPHICS } from './model.ts';
import { INTERLEAVING, SUBSAMPLING } from './model.ts';
import type { ResolvedPage } from './page.ts';
import { BMU_AN_INCH, describeDimensions, lineWidthOf, paperOf, slackAt } from './paper.ts';
import * as values from './values.ts';

const tableOf = ({ codingType }: ResolvedPage): string => values.CODING_TYPES.get(codingType)?.table ?? 'Table 6';

/** Tables 3 and 5. */
export function* checkLayout(page: ResolvedPage): Generator<Finding> {
  const {
    dimensions,
    contentType = FORMATTED_RASTER_GRAPHICS,
    pelPath = ANGLE.d0,
    lineProgression = ANGLE.d270,
  } = page;
  const density = values.densityOf(page.density);
  const inColour = values.isColourCoding(page.coding);
  if (!paperOf(dimensions)) {
    const isTurned = !dimensions.variable && dimensions.width > dimensions.height;
    const message = `the page is ${describeDimensions(dimensions)}`;
    yield isTurned
      ? broken('5.3.2.1.4', `${message}, but must be upright`)
      : broken('Table 3', `${message}, which is none of the papers`);
  }
  if (contentType !== FORMATTED_RASTER_GRAPHICS) {
    yield broken('Table 5', `the content type is ${contentType}, not formatted raster graphics`);
  }
  if (pelPath !== ANGLE.d0) yield broken('Table 5', `the pel path is ${pelPath * 90}°, not 0°`);
  if (lineProgression !== ANGLE.d270)
    yield broken('Table 5', `the line progression is ${lineProgression * 90}°, not 270°`);
  if (!density || (density.colourOnly && !inColour)) {
    yield broken('Table 5', `the page cannot have ${values.describeDensity(page.density)}`);
  }
  if (inColour && !page.statesDensity) yield broken('B.9.5', 'a colour or grey page must state its density');
}

type Attribute = Exclude<keyof CodingAttributes, 'codingType' | 'pelsPerLine' | 'discardedPels'>;

const ATTRIBUTE_NAMES: Readonly<Record<Attribute, string>> = {
  lines: 'number-of-lines',
  compression: 'compression',
  componentBits: 'bit-per-colour-component',
  interleaving: 'interleaving',
  subsampling: 'subsampling',
  jpegMode: 'jpeg-coding-mode',
  preferredHuffman: 'use-of-preferred-huffman-table',
};

/** Tables 6, B.3 and C.4, with B.9.6 and C.7.3. */
const APPLICABLE: Readonly<Record<values.Group4Coding, readonly Attribute[]>> = {
  mmr: ['compression'],
  jbig: ['compression'],
  jpeg: ['compression', 'componentBits', 'subsampling', 'jpegMode', 'preferredHuffman'],
  t43: ['componentBits', 'interleaving', 'subsampling'],
};

export function* checkCodingAttributes(page: ResolvedPage): Generator<Finding> {
  const { coding, content, pelsPerLine } = page;
  const table = tableOf(page);
  const name = values.describeCodingType(page.codingType);
  if (!coding) {
    yield broken(table, `the type of coding is ${name}, which is not allowed`);
    return;
  }

  const { compression = COMPRESSION.compressed, subsampling = SUBSAMPLING['1:1:1'], discardedPels = 0 } = content;
  const isAllowed: Record<Attribute, boolean> = {
    lines: false,
    compression: coding === 'mmr' ? isOneOf<number>(COMPRESSION, compression) : compression === COMPRESSION.compressed,
    componentBits: values.depthOf(content.componentBits ?? values.BASIC_BITS) !== undefined,
    interleaving: isOneOf<number>(INTERLEAVING, content.interleaving ?? INTERLEAVING.stripe),
    subsampling: coding === 't43' ? subsampling === SUBSAMPLING['1:1:1'] : isOneOf<string>(SUBSAMPLING, subsampling),
    jpegMode: (content.jpegMode ?? BASELINE) in values.JPEG_MODES,
    preferredHuffman: [0, 1].includes(content.preferredHuffman ?? 0),
  };
  for (const attribute of Object.keys(ATTRIBUTE_NAMES) as Attribute[]) {
    const value = content[attribute];
    if (value === undefined) continue;
    const label = ATTRIBUTE_NAMES[attribute];
    if (!APPLICABLE[coding].includes(attribute)) yield broken(table, `${label} does not apply to ${name}`);
    else if (!isAllowed[attribute]) yield broken(table, `${label} cannot be ${String(value).slice(0, 40)} in ${name}`);
  }
  if (discardedPels < 0 || (discardedPels > 0 && discardedPels >= pelsPerLine)) {
    yield broken(table, `${discardedPels} pels cannot be discarded from a line of ${pelsPerLine}`);
  }
  const paper = paperOf(page.dimensions);
  const dpi = values.densityOf(page.density)?.dpi;
  if (paper && dpi && pelsPerLine !== lineWidthOf(paper, dpi)) {
    yield broken(
      table,
      `a line has ${pelsPerLine} pels, but ${paper.name} at ${dpi} dpi has ${lineWidthOf(paper, dpi)}`,
    );
  }
}

/** What the attributes say against what the content is. */
export function* checkAgreement(page: ResolvedPage, content: Content): Generator<Finding> {
  const { coding, dimensions, pelsPerLine } = page;
  const table = tableOf(page);
  const differs = (actual: string, said: string): Finding =>
    broken(table, `the content is ${actual}, but its attributes say ${said}`);
  const [said, actual] = [page.content, content.attributes];
  const dpi = values.densityOf(page.density)?.dpi;

  if (content.width !== pelsPerLine) yield differs(`${content.width} pels wide`, String(pelsPerLine));
  if (dpi && !dimensions.variable && (content.height * BMU_AN_INCH) / dpi > dimensions.height + slackAt(dpi)) {
    yield broken('5.3.2.1.1', `${content.height} lines at ${dpi} dpi do not fit on ${describeDimensions(dimensions)}`);
  }
  if (page.codingType === CODING_TYPE.t85 && actual.codingType !== CODING_TYPE.t85) {
    yield broken('Table 1', 'stripes of other than 128 lines need the type of coding {0 0 20 85 1}');
  }
  if (!values.isColourCoding(coding)) return;

  if (dpi && content.dpi !== undefined && content.dpi !== dpi) yield differs(`${content.dpi} dpi`, `${dpi} dpi`);
  if (content.group === 3) yield broken('B.8.3', 'the content is identified as G3FAX, not G4FAX');
  if (content.space && content.space.illuminant !== DEFAULT_LAB_SPACE.illuminant) {
    yield broken('Table B.2', `the illuminant is ${describeIlluminant(content.space.illuminant)}; only D50 is defined`);
  }
  const [saidDepth, depth] = [said, actual].map(({ componentBits }) =>
    values.depthOf(componentBits ?? values.BASIC_BITS),
  );
  if (saidDepth && depth) {
    // A mode of Table C.2 includes the lesser ones; JPEG's bits are its very samples.
    const fits = values.depthCovers(saidDepth, depth) && (coding === 't43' || values.depthCovers(depth, saidDepth));
    if (!fits) yield differs(values.describeDepth(depth), values.describeDepth(saidDepth));
  }
  if (coding === 't43') {
    const isStripes = (said.interleaving ?? INTERLEAVING.stripe) === INTERLEAVING.stripe;
    if (isStripes && actual.interleaving === INTERLEAVING.plane) {
      yield differs('in whole planes or in stripes of more than 128 lines', 'stripes');
    }
    return;
  }
  const { subsampling = SUBSAMPLING['4:1:1'], jpegMode = BASELINE } = said;
  if (depth?.colour && actual.subsampling !== undefined && actual.subsampling !== subsampling) {
    yield differs(
      `subsampled ${values.describeSubsampling(actual.subsampling)}`,
      values.describeSubsampling(subsampling),
    );
  }
  if (actual.jpegMode !== jpegMode) yield differs(`in JPEG mode ${actual.jpegMode ?? BASELINE}`, String(jpegMode));
  if (said.preferredHuffman === 1 && actual.preferredHuffman !== 1) {
    yield broken('B.5.2.2', 'the content is said to use the preferred Huffman tables, but has others');
  }
}
