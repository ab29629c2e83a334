/** Finds the stripes and layers of a T.44 page, without decoding them. */
import { hasBytes } from '../../bytes/bytes.ts';
import { ByteReader } from '../../bytes/reader.ts';
import { HuefaxError } from '../../errors.ts';
import { checkDimensions } from '../../limits.ts';
import { inLayer, measurePicture } from '../layers/fax-decode.ts';
import { checkLayerCount } from '../layers/limits.ts';
import { LAYER, layerName } from '../layers/model.ts';
import { BrokenRule, underClause } from '../rule.ts';
import { CODER_FLAG, FIRST_YCC_CODER, ID, IMAGE_CODERS } from './model.ts';
import type { Layer, PageHeader, Stripe } from './model.ts';
import { isT44, readBitField, readParameters, readSegment, type Segment, type Span } from './segments.ts';

export interface StoredLayer extends Layer {
  /** Of its data. */
  readonly offset: number;
  /** From its start of layer to its end of header; none in mode 1. */
  readonly segments: readonly Segment[];
  /** Whether its header says that it has coded data. */
  readonly saysCoded: boolean;
}

export interface StoredStripe extends Stripe, Span {
  readonly top: number;
  readonly segment: Segment;
  /** The numbers of the layers that its type names. */
  readonly type: readonly number[];
  readonly layers: readonly StoredLayer[];
}

export interface T44Layout extends PageHeader {
  readonly height: number;
  readonly segment: Segment;
  /** Whether FF D9 follows the start of page. */
  readonly isTerminated: boolean;
  /** Those outside any layer, which a reader may skip. */
  readonly optionalSegments: readonly Segment[];
  readonly stripes: readonly StoredStripe[];
  /** Just past the end of page. */
  readonly end: number;
}

const TERMINATION = [0xff, 0xd9];
const END_OF_PAGE = [...TERMINATION, ...TERMINATION];
export const CLAUSE = { page: 'T.44 9.6', header: 'T.44 9.2.1', stripe: 'T.44 9.3', layer: 'T.44 Annex A' } as const;

function readHeader(data: Uint8Array, segment: Segment): PageHeader {
  const header = readParameters(data, segment, ['the T.44 start of page', CLAUSE.header], (reader) => {
    const [version, mode] = [reader.u8(), reader.u8()];
    const [maskCoders, imageCoders] = mode <= 3 ? [readBitField(reader), readBitField(reader)] : [[], []];
    return { version, mode, maskCoders, imageCoders, resolution: reader.u16(), width: reader.u32() };
  });
  const { mode, resolution, width } = header;
  if (mode > 3) {
    const name = mode === 4 ? 'mode 4 (Annex B: JBIG2 and colour tags)' : `mode ${mode}`;
    throw new HuefaxError('unsupported', `this is T.44 ${name}; Huefax reads modes 1 to 3`, segment.start + 1);
  }
  if (mode === 0 || resolution === 0 || width === 0) {
    const message = `the T.44 page is said to be in mode ${mode}, ${width} pixels wide at ${resolution} dpi`;
    throw new BrokenRule(CLAUSE.header, message, segment.start);
  }
  return header;
}

class Parser {
  readonly optionalSegments: Segment[] = [];
  position: number;
  private readonly data: Uint8Array;
  private readonly header: PageHeader;
  private parts = 0;

  constructor(data: Uint8Array, header: PageHeader, position: number) {
    this.data = data;
    this.header = header;
    this.position = position;
  }

  /** The next segment that gives the page its shape, which is not yet passed; undefined at the end of the page. */
  peek(skipped = this.optionalSegments): Segment | undefined {
    const { data } = this;
    for (;;) {
      if (hasBytes(data, END_OF_PAGE, this.position)) return undefined;
      if (this.position + END_OF_PAGE.length > data.length) {
        throw new BrokenRule(
          CLAUSE.page,
          'the T.44 stream is cut short before its end of page',
          data.length,
          'truncated',
        );
      }
      const segment = readSegment(data, this.position);
      if (Object.values(ID).some((id) => id === segment.id)) return segment;
      skipped.push(this.pass(segment));
    }
  }

  readStripe(segment: Segment, top: number): StoredStripe {
    if (segment.id !== ID.stripe)
      throw new BrokenRule(CLAUSE.page, 'a T.44 start of stripe is missing', segment.offset);
    this.pass(segment);
    const { type, height, layers } =
      this.header.mode === 1 ? this.readBasicStripe(segment) : this.readLayeredStripe(segment);
    if (height === 0) throw new BrokenRule(CLAUSE.stripe, 'a T.44 stripe has no lines', segment.offset);
    return { type, height, layers, top, segment, offset: segment.offset, end: this.position };
  }

  private pass(segment: Segment): Segment {
    // A layer has two segments.
    checkLayerCount((this.parts += 0.5), 'parts');
    this.position = segment.end;
    return segment;
  }

  private take(length: number, clause: string): { offset: number; data: Uint8Array } {
    const offset = this.position;
    const data = underClause(clause, () => new ByteReader(this.data, 'a T.44 layer', offset).bytes(length));
    this.position += length;
    return { offset, data };
  }

  private readBasicStripe(segment: Segment): Pick<StoredStripe, 'type' | 'height' | 'layers'> {
    const { type, colours, places, height, maskBytes } = readParameters(
      this.data,
      segment,
      ['a T.44 start of stripe', CLAUSE.stripe],
      (reader) => ({
        type: readBitField(reader).map((bit) => bit + 1),
        colours: [[...reader.bytes(3)], [...reader.bytes(3)]],
        places: [0, 1].map(() => ({ left: reader.u32(), top: reader.u32() })),
        height: reader.u32(),
        maskBytes: reader.u32(),
      }),
    );
    const { width, resolution, maskCoders, imageCoders } = this.header;
    if (maskBytes > 0 && maskCoders.length !== 1) {
      throw new BrokenRule(CLAUSE.header, `the page names ${maskCoders.length} mask coders, not one`, segment.offset);
    }
    // Written out, since spreading takes seconds over the most stripes that a page may have.
    const layerOf = (number: number, colour: number[], bytes: number): StoredLayer => {
      const isImage = number !== LAYER.mask;
      const [coder, saysCoded] = [(isImage ? imageCoders : maskCoders).at(0) ?? 0, type.includes(number)];
      const { offset, data } = this.take(bytes, CLAUSE.stripe);
      return {
        number,
        isImage,
        coder,
        saysCoded,
        colour,
        left: 0,
        top: 0,
        width,
        height,
        resolution,
        segments: [],
        offset,
        data,
      };
    };
    const layers = [layerOf(LAYER.mask, [0, 0, 0], maskBytes)];
    [LAYER.background, LAYER.foreground].forEach((number, i) => {
      const image = layerOf(number, colours[i], 0);
      layers.push(image.saysCoded ? { ...image, ...places[i], ...this.readPicture(number) } : image);
    });
    return { type, height, layers };
  }

  /** In mode 1 only a picture's own stream tells its coding, size, resolution and length. */
  private readPicture(
    number: number,
  ): Pick<StoredLayer, 'coder' | 'resolution' | 'width' | 'height' | 'offset' | 'data'> {
    const rest = this.data.subarray(this.position);
    const coding = rest[1] === 0xa8 ? 't43' : 'jpeg';
    const facts = underClause(CLAUSE.stripe, () =>
      inLayer(layerName(number), this.position, () => measurePicture(rest, coding)),
    );
    const { resolution = this.header.resolution } = facts;
    const reduction = this.header.resolution / resolution;
    const inLab = IMAGE_CODERS.indexOf(coding);
    const { imageCoders } = this.header;
    const isYcc = imageCoders.includes(inLab + FIRST_YCC_CODER) && !imageCoders.includes(inLab);
    return {
      coder: inLab + (isYcc ? FIRST_YCC_CODER : 0),
      resolution,
      width: facts.width * reduction,
      height: facts.height * reduction,
      ...this.take(facts.bytes, CLAUSE.stripe),
    };
  }

  private readLayeredStripe(segment: Segment): Pick<StoredStripe, 'type' | 'height' | 'layers'> {
    const bits = readParameters(this.data, segment, ['a T.44 start of stripe', CLAUSE.layer], readBitField);
    const layers: StoredLayer[] = [];
    for (let next = this.peek(); next?.id === ID.layer; next = this.peek()) {
      const layer = this.readLayer(next);
      if (layer.number === 0 || layers.some(({ number }) => number === layer.number)) {
        throw new BrokenRule('T.44 A.6.4', `a T.44 stripe has a layer ${layer.number} too many`, next.offset);
      }
      layers.push(layer);
    }
    if (layers.at(0)?.number !== LAYER.mask) {
      throw new BrokenRule('T.44 A.6.4', 'a T.44 stripe does not begin with its main mask', segment.end);
    }
    return { type: bits.map((bit) => bit + 1), height: layers[0].height, layers };
  }

  private readLayer(first: Segment): StoredLayer {
    const fields = readParameters(this.data, first, ['a T.44 start of layer', CLAUSE.layer], (reader) => {
      const [number, flags, coder] = [reader.u8(), reader.u8(), reader.u8()];
      // A coder whose number goes on into another byte is none that the tables have.
      for (let byte = coder; byte >= 0x80;) byte = reader.u8();
      return {
        number,
        saysCoded: (flags & CODER_FLAG.coded) !== 0,
        isImage: (flags & CODER_FLAG.image) !== 0,
        coder,
        resolution: reader.u16(),
        width: reader.u32(),
        height: reader.u32(),
        colour: [...reader.bytes(3)],
        left: reader.u32(),
        top: reader.u32(),
      };
    });
    const segments = [this.pass(first)];
    const last = this.peek(segments);
    if (last?.id !== ID.endOfHeader)
      throw new BrokenRule(CLAUSE.layer, 'a T.44 layer has no end of header', this.position);
    segments.push(this.pass(last));
    const length = readParameters(this.data, last, ['a T.44 end of header', CLAUSE.layer], (reader) => reader.u32());
    return { ...fields, segments, ...this.take(length, CLAUSE.layer) };
  }
}

/** Bytes after the end of page are left alone. */
export function readT44Layout(data: Uint8Array): T44Layout {
  if (!isT44(data)) throw new BrokenRule(CLAUSE.page, 'the data does not begin with a T.44 start of page', 0);
  const segment = readSegment(data, 2);
  const header = readHeader(data, segment);
  const isTerminated = hasBytes(data, TERMINATION, segment.end);
  const parser = new Parser(data, header, segment.end + (isTerminated ? TERMINATION.length : 0));
  const stripes: StoredStripe[] = [];
  let height = 0;
  for (let next = parser.peek(); next; next = parser.peek()) {
    const stripe = parser.readStripe(next, height);
    stripes.push(stripe);
    checkDimensions(header.width, (height += stripe.height));
  }
  if (height === 0) throw new BrokenRule(CLAUSE.page, 'the T.44 page has no stripes', parser.position);
  const { optionalSegments, position } = parser;
  return { ...header, height, segment, isTerminated, optionalSegments, stripes, end: position + END_OF_PAGE.length };
}
