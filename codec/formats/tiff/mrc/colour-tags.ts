/** A foreground that is one colour for each symbol instance of its mask (E1.7.7). */
import { srgbToLab, type Lab } from '../../../colour/lab.ts';
import { HuefaxError } from '../../../errors.ts';
import { eightPixels } from '../../../jbig2/bitmaps.ts';
import type { PageInstance } from '../../../jbig2/decode.ts';
import type { Bitmap } from '../../../raster/bitmap.ts';
import { readT45 } from '../../../t45/read.ts';
import { colourOfSamples, inLayer } from '../../layers/fax-decode.ts';
import { checkLayerCount, type LayerBudget } from '../../layers/limits.ts';
import { intersect, wholeOf, type Box } from '../../layers/model.ts';
import { spaceOf } from '../decode-field.ts';
import type { StripPart } from '../jbig2/strip.ts';
import { PHOTOMETRIC, TAG, valueOf, type Fields } from '../tags.ts';

export interface Ink {
  readonly colour: Lab;
  readonly mask: Bitmap;
}

function colourReader(fields: Fields, components: number, componentBytes: number): (samples: number[]) => Lab {
  const photometric = valueOf(fields, TAG.PhotometricInterpretation) ?? PHOTOMETRIC.ituLab;
  const stated = valueOf(fields, TAG.BitsPerSample) ?? 1;
  const bits = stated > 1 && stated <= componentBytes * 8 ? stated : componentBytes * 8;
  if (photometric === PHOTOMETRIC.ituLab && (components === 1 || components === 3)) {
    return (samples) => colourOfSamples(samples, bits, spaceOf(fields));
  }
  if (photometric === PHOTOMETRIC.rgb && components === 3) {
    const gain = 255 / (2 ** bits - 1);
    return ([r, g, b]) => srgbToLab([r * gain, g * gain, b * gain]);
  }
  const form = `${components} components with PhotometricInterpretation ${photometric}`;
  throw new HuefaxError('unsupported', `colours of ${form} are not read`);
}

/** Moves the pixels of an instance, as far as they lie in `area`, from one mask to another. */
function movePixels(from: Bitmap, to: Bitmap, bitmap: Bitmap, place: Box, area: Box): void {
  const right = area.left + area.width;
  for (let y = area.top; y < area.top + area.height; y++) {
    const start = (y - place.top) * bitmap.stride;
    for (let x = area.left & ~7; x < right; x += 8) {
      const inside = (0xff >> Math.max(0, area.left - x)) & (0xff00 >> Math.min(8, right - x));
      const at = y * from.stride + (x >> 3);
      const pixels = from.data[at] & inside & eightPixels(bitmap.data, start, bitmap.stride, x - place.left);
      from.data[at] ^= pixels;
      to.data[at] |= pixels;
    }
  }
}

/** Shares the pixels of one mask out among the inks that its strips' tags name. */
export class InkSorter {
  private readonly known = new Map<string, Ink>();
  private readonly mask: Bitmap;
  private readonly budget: LayerBudget;

  /** What is left in `mask` at the end has no tag. */
  constructor(mask: Bitmap, budget: LayerBudget) {
    this.mask = mask;
    this.budget = budget;
  }

  /** In the order in which they first occur. They are disjoint. */
  get inks(): Ink[] {
    return [...this.known.values()];
  }

  /** `strip` is where on the page the instances' own page lies. */
  sort(fields: Fields, strip: Box, instances: readonly PageInstance[], tags: StripPart): void {
    const masks = inLayer('the colour tags', tags.offset, () => this.masksOf(fields, tags.data, instances.length));
    const shown = intersect(strip, wholeOf(this.mask));
    // The later of two instances covers the earlier, so it takes its pixels first.
    for (let i = instances.length - 1; i >= 0 && shown; i--) {
      const { x, y, bitmap, region } = instances[i];
      const place = { ...wholeOf(bitmap), left: strip.left + x, top: strip.top + y };
      const clip = intersect(shown, { ...wholeOf(region), left: strip.left + region.x, top: strip.top + region.y });
      const area = clip && intersect(clip, place);
      if (area) movePixels(this.mask, masks[i], bitmap, place, area);
    }
  }

  private masksOf(fields: Fields, stream: Uint8Array, instances: number): Bitmap[] {
    const { components, componentBytes, count, values } = readT45(stream);
    if (count !== instances)
      throw new HuefaxError('corrupt', `there are ${count} values for ${instances} symbol instances`);
    const colourOf = colourReader(fields, components, componentBytes);
    const bySamples = new Map<string, Bitmap>();
    return Array.from({ length: count }, (_, i) => {
      const samples = values.subarray(i * components, (i + 1) * components);
      const mask = bySamples.get(samples.join()) ?? this.maskOf(colourOf([...samples]));
      bySamples.set(samples.join(), mask);
      return mask;
    });
  }

  private maskOf(colour: Lab): Bitmap {
    const ink = this.known.get(colour.join()) ?? { colour, mask: this.budget.createMask(this.mask) };
    checkLayerCount(this.known.set(colour.join(), ink).size, 'overlays');
    return ink.mask;
  }
}
