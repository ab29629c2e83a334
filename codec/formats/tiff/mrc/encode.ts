/** Codes pages for profile T, and layered pages for profile M and its extensions. */
import { DEFAULT_LAB_SPACE } from '../../../colour/t42.ts';
import { HuefaxError } from '../../../errors.ts';
import { encodeJbig2Pages, encodeTaggedMask, withEndOfPage } from '../../../jbig2/encode/index.ts';
import { PROFILES } from '../../../jbig2/t89/profiles.ts';
import { readFaxJpegHeader } from '../../../jpeg/fax.ts';
import { createBitmap, type Bitmap } from '../../../raster/bitmap.ts';
import type { LayeredRaster, Overlay, Paint, Raster } from '../../../raster/raster.ts';
import { readT43Layout } from '../../../t43/layout.ts';
import { writeT45 } from '../../../t45/write.ts';
import { encodeMask, encodePicture, fitForFax, samplesOfColour } from '../../layers/fax-encode.ts';
import { codeJbig2Pages } from '../../layers/jbig2-pages.ts';
import { visibleParts } from '../../layers/masks.ts';
import { BLACK, contains, isFlat, LAYER, layersToWrite, overlayNames, sumLayers, WHITE } from '../../layers/model.ts';
import { wholeOf, type Box, type LayerBytes, type LayerOptions, type MaskCoding } from '../../layers/model.ts';
import { Pieces, type Range } from '../../layers/pieces.ts';
import type { CodingOptions } from '../../options.ts';
import { longField, rationalField, shortField, type Field } from '../assemble.ts';
import { decodeField } from '../decode-field.ts';
import { t88OptionsOf } from '../jbig2/options.ts';
import { jpegFields } from '../jpeg-page.ts';
import { BILEVEL_FIELDS } from '../page-writers.ts';
import { t43Fields } from '../t43-page.ts';
import { COMPRESSION, PHOTOMETRIC, T4_OPTION, T88_OPTION, TAG } from '../tags.ts';
import type { CodedImage, MrcPage } from './page.ts';

/** T.89's profiles that allow for colour tags. */
const TAG_PROFILES: readonly number[] = [2, 4, 5];
/** T.88 Table F.1: all of JBIG2, as it was before the extended template. */
const UNRESTRICTED = 1;

const compressed = (compression: number): Field => shortField(TAG.Compression, compression);

const MASK_FIELDS: Readonly<Record<MaskCoding, readonly Field[]>> = {
  mh: [compressed(COMPRESSION.t4), longField(TAG.T4Options, 0)],
  mr: [compressed(COMPRESSION.t4), longField(TAG.T4Options, T4_OPTION.twoDimensional)],
  mmr: [compressed(COMPRESSION.t6), longField(TAG.T6Options, 0)],
  jbig: [compressed(COMPRESSION.t85), longField(TAG.T82Options, 0)],
};

const LAB_FIELDS = [
  shortField(TAG.PhotometricInterpretation, PHOTOMETRIC.ituLab),
  shortField(TAG.SamplesPerPixel, 3),
  shortField(TAG.BitsPerSample, 8, 8, 8),
];

/** A profile is always named: a reader would otherwise take the data to meet T.89's first (E1.6.3). */
function jbig2Fields(bits: number, { profile, extendedTemplate }: CodingOptions): Field[] {
  const id = profile === undefined ? (extendedTemplate ? 0 : UNRESTRICTED) : PROFILES[profile].id;
  return [compressed(COMPRESSION.jbig2), longField(TAG.T88Options, bits, id)];
}

/** Profile T. */
export function codeJbig2ForTiff(rasters: readonly Raster[], options: CodingOptions): MrcPage[] {
  return codeJbig2Pages(rasters, options).map((page) => {
    const data = withEndOfPage(page.data);
    const bits = t88OptionsOf(page.shared ? [page.shared, data] : [data]);
    const fields = [...BILEVEL_FIELDS, ...jbig2Fields(bits, options), longField(TAG.StripRowCounts, page.height)];
    return {
      ...page,
      data,
      images: [{ layer: LAYER.mask, fields, strip: { kind: 'jbig2', range: [0, data.length] } }],
    };
  });
}

class LayerCoder {
  readonly images: CodedImage[] = [];
  readonly pieces = new Pieces();
  readonly sizes: LayerBytes[] = [];
  private readonly page: LayeredRaster;
  private readonly options: LayerOptions;

  constructor(page: LayeredRaster, options: LayerOptions) {
    this.page = page;
    this.options = options;
  }

  addMask(name: string, layer: number, mask: Bitmap): void {
    const { coding, profile, maskCoding = 'mmr' } = this.options;
    if (coding === 'tags' || profile !== undefined) {
      const { globals, pages } = encodeJbig2Pages([mask], this.options);
      this.addJbig2Mask(name, layer, globals, pages[0]);
      return;
    }
    const range = this.keep(name, maskCoding, encodeMask(mask, maskCoding, this.page.dpi, false));
    const fields = [...this.placed(layer), ...BILEVEL_FIELDS, ...MASK_FIELDS[maskCoding]];
    this.images.push({ layer, fields, strip: { kind: 'plain', range } });
  }

  /** One mask for all the inks, and a foreground of their tags. */
  addInks(layer: number, inks: readonly Overlay[]): void {
    const { globals, page, tags } = encodeTaggedMask(visibleParts(inks.map(({ mask }) => mask)), this.options);
    const colours = inks.map(({ paint }) => samplesOfColour(paint.colour));
    const stream = writeT45({ components: 3, componentBytes: 1, values: tags.flatMap((ink) => colours[ink]) });
    const bits = this.addJbig2Mask('inks', layer, globals, page, stream);
    const coding = [
      ...LAB_FIELDS,
      decodeField([8, 8, 8], DEFAULT_LAB_SPACE),
      ...jbig2Fields(bits | T88_OPTION.tagsPresent, this.options),
    ];
    this.images.push({ layer: layer + 1, fields: [...this.placed(layer + 1), ...coding], strip: { kind: 'tags' } });
  }

  addPaint(name: string, layer: number, { colour, pictures }: Paint): void {
    const base = shortField(TAG.ImageBaseColor, ...samplesOfColour(colour));
    const isUsual = base.values.join() === samplesOfColour(layer === LAYER.background ? WHITE : BLACK).join();
    const first = pictures.at(0);
    // A colour that never shows needs no IFD of its own, if the picture's has samples of the same form.
    const isHidden = first?.raster.kind === 'rgb' && contains(first, wholeOf(this.page));
    if (!isUsual && !isHidden) this.addColour(layer, base);
    for (const picture of pictures) {
      const { coding, data, resolution } = encodePicture(picture, this.page.dpi, this.options);
      const own =
        coding === 'jpeg'
          ? [compressed(COMPRESSION.jpeg), ...jpegFields(readFaxJpegHeader(data))]
          : [compressed(COMPRESSION.t43), ...t43Fields(readT43Layout(data).header)];
      const fields = [
        ...this.placed(layer, picture, resolution),
        ...own,
        ...(isHidden && picture === first ? [base] : []),
      ];
      this.images.push({ layer, fields, strip: { kind: 'plain', range: this.keep(name, coding, data) } });
    }
  }

  /** RFC 3949 8.2.3. */
  addColour(layer: number, base: Field): void {
    const fields = [...this.placed(layer), ...LAB_FIELDS, compressed(COMPRESSION.none), base];
    this.images.push({ layer, fields, strip: { kind: 'empty' } });
  }

  /** Returns the bits of T88Options that the data calls for. */
  private addJbig2Mask(name: string, layer: number, globals: Uint8Array, page: Uint8Array, tags?: Uint8Array): number {
    const block = withEndOfPage(page);
    const bits = t88OptionsOf([globals, block]);
    const coding = jbig2Fields(bits | (tags ? T88_OPTION.tagsFollow : 0), this.options);
    const [shared, range] = [globals, block].map((data) => this.keep(name, 'jbig2', data));
    const strip = { kind: 'jbig2', range, globals: shared, tags: tags && this.keep('tags', 't45', tags) } as const;
    this.images.push({ layer, fields: [...this.placed(layer), ...BILEVEL_FIELDS, ...coding], strip });
    return bits;
  }

  private keep(name: string, coding: string, data: Uint8Array): Range {
    this.sizes.push({ name, coding, bytes: data.length });
    return this.pieces.add(data);
  }

  /** The main mask has the page's own fields instead. */
  private placed(layer: number, box: Box = wholeOf(this.page), resolution = this.page.dpi.x): Field[] {
    if (layer === LAYER.mask) return [];
    const dpi = this.page.dpi.x;
    const [width, height] = [box.width, box.height].map((side) => (side * resolution) / dpi);
    return [
      longField(TAG.ImageWidth, width),
      longField(TAG.ImageLength, height),
      longField(TAG.RowsPerStrip, height),
      rationalField(TAG.XResolution, resolution),
      rationalField(TAG.YResolution, resolution),
      rationalField(TAG.XPosition, box.left / dpi),
      rationalField(TAG.YPosition, box.top / dpi),
    ];
  }
}

/** With tags, flat inks that follow each other share one mask. */
function groupOverlays(overlays: readonly Overlay[], withTags: boolean): Overlay[][] {
  const groups: Overlay[][] = [];
  overlays.forEach((overlay, i) => {
    if (withTags && i > 0 && isFlat(overlay) && isFlat(overlays[i - 1])) groups[groups.length - 1].push(overlay);
    else groups.push([overlay]);
  });
  return groups;
}

/** Profile M. Its masks are JBIG2 with the coding `tags`, or where a profile of JBIG2 is asked for. */
export function codeLayersForTiff(raster: Raster, options: LayerOptions): MrcPage {
  const { coding, profile } = options;
  const withTags = coding === 'tags';
  if (withTags && profile !== undefined && !TAG_PROFILES.includes(profile)) {
    throw new HuefaxError('usage', `colour tags go with JBIG2 profile 2, 4 or 5, not ${profile}`);
  }
  const page = fitForFax(layersToWrite(raster, options));
  const { width, height, dpi, background } = page;
  const blank = { mask: createBitmap(width, height), paint: { colour: BLACK, pictures: [] } };
  const overlays = page.overlays.length > 0 ? page.overlays : [blank];
  const coder = new LayerCoder(page, options);
  coder.addPaint('background', LAYER.background, background);
  groupOverlays(overlays, withTags).forEach((group, index) => {
    const layer = LAYER.mask + 2 * index;
    const [overlay] = group;
    if (withTags && isFlat(overlay)) {
      coder.addInks(layer, group);
    } else {
      const names = overlayNames(overlays, overlay);
      coder.addMask(names.mask, layer, overlay.mask);
      coder.addPaint(names.paint, layer + 1, overlay.paint);
    }
  });
  // A mask alone would be read as a page in black and white.
  if (coder.images.length === 1)
    coder.addColour(LAYER.background, shortField(TAG.ImageBaseColor, ...samplesOfColour(WHITE)));
  return {
    width,
    height,
    dpi,
    coding,
    data: coder.pieces.finish(),
    images: coder.images,
    layers: sumLayers(coder.sizes),
  };
}
