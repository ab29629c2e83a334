/** The rules of profiles M and T on a page's layers. */
import { HuefaxError } from '../../../errors.ts';
import type { ProfileNumber } from '../../../jbig2/t89/profiles.ts';
import type { Finding } from '../../finding.ts';
import { contains, isMaskNumber, LAYER, layerName, wholeOf } from '../../layers/model.ts';
import { LAYER_RESOLUTIONS } from '../../layers/reductions.ts';
import { checkImageData } from '../check-data.ts';
import { checkDirectory, checkStripFields } from '../check-structure.ts';
import type { Directory } from '../file.ts';
import { readImage, resolutionOf, type TiffImage } from '../image.ts';
import { checkJbig2Strip } from '../jbig2/check.ts';
import { checkCodingFields, type ProfileName } from '../profiles.ts';
import { breach, checkValues, demand } from '../rules.ts';
import { COMPRESSION, hasFlag, PHOTOMETRIC, SUBFILE, T88_OPTION, TAG, tagName, valueOf, type Fields } from '../tags.ts';
import { baseColourOf, decodeLayers } from './decode.ts';
import { childrenOf, hasData, isJbig2, isTagged, layerImagesOf, layerNumberOf, type LayerImage } from './tree.ts';

type LayerProfile = 'M' | 'T';

export interface PageContext {
  readonly profile: LayerProfile;
  readonly jbig2Profile: ProfileNumber | undefined;
  /** From 1. */
  readonly page: number;
}

const { none, t4, t6, t85, jpeg, t43, jbig2 } = COMPRESSION;
const PROFILE_OF: Readonly<Partial<Record<number, ProfileName>>> = {
  [t4]: 'F',
  [t6]: 'F',
  [t85]: 'J',
  [jpeg]: 'C',
  [t43]: 'L',
};
const NOT_IN_T = [
  TAG.T4Options,
  TAG.T6Options,
  TAG.Indexed,
  TAG.Decode,
  TAG.T82Options,
  TAG.ChromaSubSampling,
  TAG.ChromaPositioning,
];

const has = (fields: Fields, tag: number): boolean => fields.values(tag).length > 0;

function checkMaskFields(fields: Fields, profile: LayerProfile): Finding[] {
  const section = profile === 'T' ? 'E1.6.2.1' : '8.2.1';
  return [
    ...checkValues(fields, TAG.Compression, profile === 'T' ? [jbig2] : [t4, t6, t85, jbig2], section),
    ...checkValues(fields, TAG.PhotometricInterpretation, [PHOTOMETRIC.whiteIsZero], section),
    ...[TAG.BitsPerSample, TAG.SamplesPerPixel].flatMap((tag) => checkValues(fields, tag, [1], section)),
  ];
}

function checkPaintFields(fields: Fields, profile: LayerProfile): Finding[] {
  const isColourOnly = valueOf(fields, TAG.Compression) === none;
  const count = fields.values(TAG.ImageBaseColor).length;
  const isOwn = hasData(fields) && valueOf(fields, TAG.PhotometricInterpretation) === PHOTOMETRIC.ituLab;
  const wanted = isOwn && valueOf(fields, TAG.Indexed) !== 1 ? valueOf(fields, TAG.SamplesPerPixel) : 3;
  const [l, a, b] = baseColourOf(fields) ?? [0, 0, 0];
  const isBlackOrWhite = (l === 0 || l === 100) && a === 0 && b === 0;
  return [
    ...checkValues(fields, TAG.Compression, [none, jpeg, t43, jbig2], '8.2.1'),
    ...demand(
      isColourOnly !== hasData(fields),
      '8.2.1',
      'Compression must be 1 where there is no data, and only there',
    ),
    ...demand(count === 0 || count === wanted, '8.2.3', `ImageBaseColor has ${count} values`),
    ...(isColourOnly ? checkValues(fields, TAG.PhotometricInterpretation, [PHOTOMETRIC.ituLab], '8.2.3') : []),
    ...demand(
      profile === 'M' || (!hasData(fields) && isBlackOrWhite),
      'E1.6.7',
      'profile T has only plain black and white',
    ),
  ];
}

function checkLayerFields(fields: Directory, profile: LayerProfile): Finding[] {
  const layer = fields.values(TAG.ImageLayer);
  const coding = PROFILE_OF[valueOf(fields, TAG.Compression) ?? none];
  const forbidden = profile === 'T' ? NOT_IN_T.filter((tag) => has(fields, tag)) : [];
  return [
    ...demand(layer.length === 2 && !layer.includes(0), '8.4', 'ImageLayer must be given, with two values from 1'),
    ...demand(
      !has(fields, TAG.RowsPerStrip) || !has(fields, TAG.StripRowCounts),
      '8.2.3',
      'RowsPerStrip and StripRowCounts are both present',
    ),
    ...(isMaskNumber(layerNumberOf(fields)) ? checkMaskFields : checkPaintFields)(fields, profile),
    ...(coding ? checkCodingFields(fields, coding) : []),
    ...forbidden.map((tag) => breach('E1.6.2', `${tagName(tag)} is present`)),
    ...demand(isJbig2(fields) || !has(fields, TAG.T88Options), 'E1.6.3', 'T88Options is present without JBIG2'),
  ];
}

function checkChildFields(child: Directory, primary: Directory, profile: LayerProfile): Finding[] {
  const [own, page] = [resolutionOf(child), resolutionOf(primary)];
  const isSame = own?.x === page?.x && own?.y === page?.y;
  const divides = own && page && own.x === own.y && LAYER_RESOLUTIONS.includes(own.x) && page.x % own.x === 0;
  return [
    ...checkDirectory(child.file, child),
    ...checkStripFields(child),
    ...checkValues(child, TAG.NewSubfileType, [SUBFILE.mrc], '8.4'),
    ...demand(has(child, TAG.XPosition) && has(child, TAG.YPosition), '8.2.2', 'XPosition and YPosition must be given'),
    ...(profile === 'T'
      ? demand(isSame, 'E1.6.7', "the resolution must be the page's")
      : demand(isSame || divides === true, '8.4', "the resolution must be one of fax that divides the page's")),
    ...demand(layerNumberOf(child) !== layerNumberOf(primary), '8.1.2', "the primary IFD's layer has another IFD"),
    ...checkLayerFields(child, profile),
  ];
}

function checkPlace(layer: LayerImage, layers: readonly LayerImage[], page: TiffImage): Finding[] {
  const { number, order, reduction, image } = layer;
  const room = wholeOf({ width: page.width + reduction - 1, height: page.height + reduction - 1 });
  const others = layers.filter((other) => other !== layer && other.number === number);
  const hidesData = (other: LayerImage): boolean =>
    other.order < order && contains(layer, other) && hasData(other.image.fields);
  return [
    ...demand(contains(room, layer), '8.4', 'the image reaches beyond the page'),
    ...demand(
      others.every((other) => other.order !== order),
      '8.2.3',
      'two images have the same place in the order',
    ),
    ...demand(
      hasData(image.fields) || !others.some(hidesData),
      '8.2.3',
      'the base colour is drawn after the image data',
    ),
  ];
}

/** E1.7.7.2. */
function checkTagging({ number, image: { fields } }: LayerImage, layers: readonly LayerImage[]): Finding[] {
  if (!isJbig2(fields)) return [];
  const partners = layers.filter((other) => other.number === (number ^ 1) && isJbig2(other.image.fields));
  const offsets = new Set(partners.flatMap((other) => other.image.fields.values(TAG.StripOffsets)));
  const isShared = fields.values(TAG.StripOffsets).map((offset) => offsets.has(offset));
  const wanted = isTagged(fields) ? T88_OPTION.tagsPresent : isShared.includes(true) ? T88_OPTION.tagsFollow : 0;
  const isFlagged = [T88_OPTION.tagsPresent, T88_OPTION.tagsFollow].every(
    (bit) => hasFlag(fields, TAG.T88Options, bit) === (bit === wanted),
  );
  return [
    ...demand(
      !isTagged(fields) || !isShared.includes(false),
      'E1.7.7.2',
      "colour tags do not share their mask's strips",
    ),
    ...demand(!has(fields, TAG.T88Options) || isFlagged, 'E1.7.7.2', 'T88Options is wrong about colour tags'),
  ];
}

function checkStrips({ image }: LayerImage, tagged: ReadonlySet<number>, context: PageContext): Finding[] {
  if (!isJbig2(image.fields)) return checkImageData(() => image, context.profile);
  if (isTagged(image.fields)) return [];
  const own = { page: context.page, profile: context.jbig2Profile };
  const pieces = image.pieces().filter(({ length }) => length > 0);
  return pieces.flatMap((piece) => checkJbig2Strip(image, piece, { ...own, isTagged: tagged.has(piece.offset) }));
}

const about = (fields: Fields, findings: readonly Finding[]): Finding[] =>
  findings.map((finding) => ({ ...finding, message: `in ${layerName(layerNumberOf(fields))}, ${finding.message}` }));

function* checkLayers(primary: Directory, context: PageContext): Generator<Finding, void> {
  const { profile } = context;
  yield* checkLayerFields(primary, profile);
  const children = childrenOf(primary);
  const isLone = profile === 'M' && children.length === 0;
  yield* demand(isLone || layerNumberOf(primary) === LAYER.mask, '8.4', 'the primary IFD must be the mask, layer 2');
  for (const child of children) yield* about(child, checkChildFields(child, primary, profile));

  const page = readImage(primary.file, primary);
  const layers = layerImagesOf(page);
  for (const layer of layers) {
    yield* about(layer.image.fields, [...checkPlace(layer, layers, page), ...checkTagging(layer, layers)]);
  }
  // Decoding comes first because it keeps to the limits on a page, and so bounds the work that follows.
  decodeLayers(page);
  const tagged = new Set(children.filter(isTagged).flatMap((child) => child.values(TAG.StripOffsets)));
  for (const layer of layers) {
    const findings = checkStrips(layer, tagged, context);
    yield* layer.image === page ? findings : about(layer.image.fields, findings);
  }
}

/** Ends with the fault that stops the page from being read, if any. One of Huefax's limits is thrown. */
export function checkLayeredPage(primary: Directory, context: PageContext): Finding[] {
  const findings: Finding[] = [];
  try {
    for (const finding of checkLayers(primary, context)) findings.push(finding);
  } catch (error) {
    if (!(error instanceof HuefaxError) || error.code === 'limit') throw error;
    findings.push(breach('2.1.2', error.message));
  }
  return findings;
}
