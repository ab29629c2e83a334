import { LIMITS } from '../../limits.ts';
import { application, context, INTEGER, NUMERIC_STRING, OBJECT_IDENTIFIER, OCTET_STRING, SET } from './ber.ts';
import type { Tag } from './ber.ts';
import { Fields, record, writtenIf, type Field } from './fields.ts';
import { CODING_TYPE, FORMATTED_RASTER_GRAPHICS } from './model.ts';
import type { ContentPortion, LayoutRoot, PageAttributes, T503Page } from './model.ts';
import * as shared from './syntax-shared.ts';
import { described, integer, objectIdentifier, octets, text } from './types.ts';

// Layout objects and content portions (T.503 B.9.5, B.9.6, C.7.3; the root and its default value lists from T.415).

export const LAYOUT_OBJECT_TAG: Tag = context(2);
export const CONTENT_PORTION_TAG: Tag = context(3);

/** The root and a page share one descriptor. */
export interface LayoutObject extends LayoutRoot, Omit<T503Page, 'content'> {
  readonly type: number;
}

const attribute = new Fields<PageAttributes>();
const angle = shared.enumeration(['0°', '90°', '180°', '270°']);
const contentType = shared.enumeration({ [FORMATTED_RASTER_GRAPHICS]: 'formatted raster graphics' });

/** A default value list tags them otherwise than a page does. */
function pageFields(dimensionsTag: Tag, presentationTag: Tag): Field<PageAttributes>[] {
  const clause = 'T.503 Table 5';
  const rasterFields = [
    attribute.one('pelPath', context(0), 'pel-path', angle),
    attribute.one('lineProgression', context(1), 'line-progression', angle),
    attribute.one('density', context(2), 'pel-transmission-density', shared.density),
  ];
  return [
    attribute.one('dimensions', dimensionsTag, 'dimensions', shared.dimensionPair),
    attribute.group(presentationTag, 'presentation-attributes', {
      clause,
      fields: [
        attribute.one('contentType', application(2), 'content-type', contentType),
        attribute.ignored(OBJECT_IDENTIFIER, 'content-architecture-class', objectIdentifier),
        attribute.group(context(1), 'raster-graphics-attributes', { clause, fields: rasterFields }),
      ],
    }),
  ];
}

const object = new Fields<LayoutObject>();
const objectType = shared.enumeration(['document-layout-root', 'page-set', 'page', 'frame', 'block']);
const pageDefaults = record({ clause: 'T.503 Table 4', fields: pageFields(context(1), context(3)) });

function numbers(key: 'subordinates' | 'contentPortions', tag: Tag, name: string): Field<LayoutObject> {
  const fields = [object.each(key, NUMERIC_STRING, 'NumericString', text, LIMITS.pages)];
  return object.group(tag, name, { clause: 'T.503 Table 3', fields });
}

export const layoutObject = record<LayoutObject>(
  {
    clause: 'T.503 Table 2',
    ordered: true,
    fields: [
      object.one('type', INTEGER, 'object-type', objectType),
      object.group(SET, 'descriptor-body', {
        clause: 'T.503 Table 2',
        fields: [
          object.one('identifier', application(1), 'object-identifier', text),
          numbers('subordinates', context(0), 'subordinates'),
          numbers('contentPortions', context(1), 'content-portions'),
          ...pageFields(context(4), context(6)),
          object.group(context(7), 'default-value-lists', {
            clause: 'T.503 Table 4',
            fields: [object.one('defaults', context(2), 'page-attributes', pageDefaults)],
          }),
        ],
      }),
    ],
  },
  { type: 'object-type' },
);

const portion = new Fields<ContentPortion>();
const isT6 = ({ codingType }: ContentPortion): boolean => codingType === CODING_TYPE.t6;

const codingAttributes = portion.group(context(2), 'raster-gr-coding-attributes', {
  clause: 'T.503 B.9.6',
  fields: [
    portion.one('pelsPerLine', context(0), 'number-of-pels-per-line', integer),
    portion.one('lines', context(1), 'number-of-lines', integer),
    portion.one('compression', context(2), 'compression', shared.compression),
    portion.one('discardedPels', context(3), 'number-of-discarded-pels', integer),
    portion.one('componentBits', context(4), 'bit-per-colour-component', shared.componentBits),
    portion.one('interleaving', context(5), 'interleaving', shared.interleaving),
    portion.one('subsampling', context(10), 'subsampling', shared.subsampling),
    portion.one('jpegMode', context(11), 'jpeg-coding-mode', shared.jpegMode),
    portion.one('preferredHuffman', context(14), 'use-of-preferred-huffman-table', shared.enumeration(['no', 'yes'])),
  ],
});

const information = described(octets, ({ length }) => `${length} bytes`);

export const contentPortion = record<ContentPortion>(
  {
    clause: 'T.503 Table 6',
    ordered: true,
    fields: [
      portion.group(SET, 'content-portion-attributes', {
        clause: 'T.503 Table 6',
        fields: [
          portion.one('identifier', application(0), 'content-identifier-layout', text),
          writtenIf(isT6, portion.one('codingType', shared.INTEGER_CODING, 'type-of-coding', shared.integerCoding)),
          writtenIf(
            (content) => !isT6(content),
            portion.one('codingType', shared.IDENTIFIED_CODING, 'type-of-coding', shared.identifiedCoding),
          ),
          codingAttributes,
        ],
      }),
      portion.one('data', OCTET_STRING, 'content-information', information),
    ],
  },
  { data: 'content-information' },
);
