import { HuefaxError } from '../../errors.ts';
import { checkNothingFollows, checkT85 } from '../../jbig/check.ts';
import { checkFaxJpeg } from '../../jpeg/check.ts';
import { WIDTHS_AT } from '../../t4/options.ts';
import type { Finding } from '../finding.ts';
import { checkT43 } from '../../t43/check.ts';
import { measurePicture } from '../layers/fax-decode.ts';
import { contains, isMaskNumber, LAYER, layerName, wholeOf } from '../layers/model.ts';
import { LAYER_RESOLUTIONS } from '../layers/reductions.ts';
import { collectFindings } from '../rule.ts';
import { LayerDecoder } from './decode.ts';
import { CLAUSE, readT44Layout, type StoredLayer, type StoredStripe, type T44Layout } from './layout.ts';
import { codedSizeOf, codingOf, FIRST_YCC_CODER, IMAGE_CODERS, isCoded } from './model.ts';
import { MASK_CODERS } from './model.ts';

type Findings = Generator<Finding, void>;

const LAYERS = 'T.44 A.6.4';
/** What fax adds to T.44, as the RFCs report it. */
const FAX_RESOLUTIONS = 'RFC 3949 8.1.1';
const MASK_RESOLUTIONS = LAYER_RESOLUTIONS.slice(1);

const broken = (clause: string, message: string): Finding => ({ clause, message });

function* checkHeader(layout: T44Layout): Findings {
  const { mode, resolution, width, maskCoders, imageCoders } = layout;
  if (!layout.isTerminated) yield broken(CLAUSE.page, 'FF D9 does not follow the start of page');
  if (!MASK_RESOLUTIONS.includes(resolution)) {
    yield broken('RFC 2880 3.22', `the main mask is at ${resolution} dpi, not one of ${MASK_RESOLUTIONS.join(', ')}`);
  } else if (!WIDTHS_AT[200].includes((width * 200) / resolution)) {
    yield broken('T.4 2', `${width} pixels is no width of a page at ${resolution} dpi`);
  }
  if (maskCoders.some((bit) => bit >= MASK_CODERS.indexOf('jbig2'))) {
    yield broken('T.44 Table 1', `the page names a mask coder that mode ${mode} does not have`);
  }
  if (imageCoders.some((bit) => bit >= IMAGE_CODERS.length || (mode === 1 && IMAGE_CODERS[bit] === 't45'))) {
    yield broken('T.44 Table 2', `the page names an image coder that mode ${mode} does not have`);
  }
  const coded = layout.stripes.flatMap(({ layers }) => layers.filter(isCoded));
  for (const [kind, named] of [
    ['mask', maskCoders],
    ['image', imageCoders],
  ] as const) {
    const used = coded.filter(({ isImage }) => isImage === (kind === 'image'));
    if (used.length === 0 && named.length > 0)
      yield broken(CLAUSE.header, `the page names a coder for ${kind}s, and has none`);
    const unnamed = used.find(({ coder }) => !named.includes(coder));
    if (unnamed)
      yield broken(CLAUSE.header, `the page does not name the ${kind} coder ${codingOf(unnamed)}, which it uses`);
  }
}

function* checkStripe({ type, layers }: StoredStripe, { mode, width, resolution }: T44Layout): Findings {
  const [mask] = layers;
  const coded = layers.filter(isCoded);
  const highest = Math.max(...type, ...layers.map(({ number }) => number));
  if (mode < 3 && highest > LAYER.foreground) yield broken(LAYERS, `mode ${mode} has no layer ${highest}`);
  if (coded.length > 1 && !isCoded(mask)) yield broken(CLAUSE.stripe, 'a stripe of two or more layers has no mask');
  if (
    coded.some(({ number }) => !type.includes(number)) ||
    type.some((named) => layers.every(({ number }) => number !== named))
  ) {
    yield broken('T.44 Table 3', "a stripe's type does not agree with its layers");
  }
  const ranks = layers.slice(1).map(({ number }) => number);
  if (ranks.some((number, i) => i > 0 && number < ranks[i - 1])) {
    yield broken(LAYERS, 'the layers of a stripe are not in the order 2, 1, 3, 4, 5');
  }
  if (mask.left !== 0 || mask.top !== 0 || mask.width !== width || mask.resolution !== resolution) {
    yield broken(LAYERS, "the main mask does not span its stripe at the page's resolution");
  }
}

function* checkPicture(layer: StoredLayer, coding: 'jpeg' | 't43', reduction: number): Findings {
  const name = layerName(layer.number);
  // T.42's rules on components and entries are for CIELAB.
  if (layer.coder < FIRST_YCC_CODER) {
    yield* coding === 'jpeg' ? checkFaxJpeg(layer.data) : checkT43(layer.data, LAYER_RESOLUTIONS, { anyWidth: true });
  }
  const { width, height, resolution = layer.resolution } = measurePicture(layer.data, coding);
  const stated = codedSizeOf(layer, reduction);
  if (width !== stated.width || height !== stated.height || resolution !== layer.resolution) {
    yield broken(CLAUSE.layer, `the data of ${name} is not of the size and resolution that its header gives`);
  }
}

function* checkData(layer: StoredLayer, reduction: number, decoder: LayerDecoder): Findings {
  const coding = codingOf(layer);
  try {
    const before = decoder.repairedLines;
    if (isMaskNumber(layer.number)) decoder.mask(layer);
    else decoder.picture(layer, 0);
    if (decoder.repairedLines > before) yield broken(CLAUSE.stripe, `${layerName(layer.number)} has damaged lines`);
    if (coding === 'jbig') yield* checkT85(layer.data, { anyWidth: true });
    if (coding === 'jpeg' || coding === 't43') yield* checkPicture(layer, coding, reduction);
  } catch (error) {
    if (!(error instanceof HuefaxError) || error.code === 'limit') throw error;
    yield broken(CLAUSE.stripe, error.message);
  }
}

function* checkLayer(layer: StoredLayer, stripe: StoredStripe, layout: T44Layout, decoder: LayerDecoder): Findings {
  const name = layerName(layer.number);
  if (layer.saysCoded !== isCoded(layer))
    yield broken(CLAUSE.stripe, `the length of ${name} contradicts its flag for coded data`);
  if (!isCoded(layer)) return;
  const reduction = layout.resolution / layer.resolution;
  if (!Number.isInteger(reduction)) {
    yield broken(CLAUSE.stripe, `${name} is at ${layer.resolution} dpi, which does not divide the page's resolution`);
    return;
  }
  if (reduction > 1 && !LAYER_RESOLUTIONS.includes(layer.resolution)) {
    yield broken(FAX_RESOLUTIONS, `${name} is at ${layer.resolution} dpi, which fax does not have`);
  }
  // A coarse pixel may hang over the edge, but may not lie wholly beyond it.
  const room = wholeOf({ width: layout.width + reduction - 1, height: stripe.height + reduction - 1 });
  if (!contains(room, layer)) yield broken(LAYERS, `${name} reaches outside its stripe`);
  yield* checkData(layer, reduction, decoder);
}

function* checkStream(data: Uint8Array): Findings {
  const layout = readT44Layout(data);
  const decoder = new LayerDecoder(layout);
  yield* checkHeader(layout);
  for (const stripe of layout.stripes) {
    yield* checkStripe(stripe, layout);
    for (const layer of stripe.layers) yield* checkLayer(layer, stripe, layout, decoder);
  }
  yield* checkNothingFollows(data, layout.end, CLAUSE.page);
}

/** Each rule that a stream breaks, once. What T.30 can negotiate, such as long stripes, breaks none. Mode 4 throws. */
export function checkT44(data: Uint8Array): Finding[] {
  const findings = collectFindings(checkStream(data));
  return [...new Map(findings.map((finding) => [finding.clause + finding.message, finding])).values()];
}
