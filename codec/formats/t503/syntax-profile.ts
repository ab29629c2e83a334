import { context, INTEGER, OBJECT_IDENTIFIER, REAL, SEQUENCE, SET, type Tag } from './ber.ts';
import { Fields, readOnly, record, type Field, type Structure } from './fields.ts';
import { CODING_TYPE, FORMATTED, type Characteristics, type ColourScaling } from './model.ts';
import type { ColourSpace, ScaleAndOffset } from './model.ts';
import * as shared from './syntax-shared.ts';
import { codes, described, integer, objectIdentifier, real, text, type Type } from './types.ts';
import { describeScaling, PROFILE_NAMES } from './values.ts';

// Capabilities and document characteristics (T.503 B.9.1, B.9.2, C.7.1, C.7.2), and ODA's document profile (T.415).

export const CHARACTERISTICS_TAG: Tag = context(4);
export const ODA_PROFILE_TAG: Tag = context(0);

const clause = 'T.503 B.9.2';

const number = new Fields<ScaleAndOffset>();

/** T.503 has REAL here, and ODA a choice of REAL or INTEGER. */
function realField(key: keyof ScaleAndOffset, tag: Tag, name: string): Field<ScaleAndOffset> {
  const fields = [number.one(key, REAL, 'REAL', real), readOnly(number.one(key, INTEGER, 'INTEGER', integer))];
  return number.group(tag, name, { clause, fields });
}

const scaleAndOffset = record(
  {
    clause,
    fields: [realField('scale', context(0), 'colour-scale'), realField('offset', context(1), 'colour-offset')],
  },
  { scale: 'colour-scale', offset: 'colour-offset' },
);

const component = new Fields<ColourScaling>();
const scaling = described(
  record(
    {
      clause,
      fields: [
        component.one('l', context(0), 'first-component', scaleAndOffset),
        component.one('a', context(1), 'second-component', scaleAndOffset),
        component.one('b', context(2), 'third-component', scaleAndOffset),
      ],
    },
    { l: 'first-component', a: 'second-component', b: 'third-component' },
  ),
  describeScaling,
);

const space = new Fields<ColourSpace>();

function colourSpace(...fields: Field<ColourSpace>[]): Type<ColourSpace> {
  const type = shared.enumeration(['RGB', 'CMYK', 'CMY', 'CIELUV', 'CIELAB']);
  const common = [
    space.one('id', context(0), 'colour-space-id', integer),
    space.one('type', context(1), 'colour-space-type', type),
  ];
  return record({ clause, fields: [...common, ...fields] }, { id: 'colour-space-id', type: 'colour-space-type' });
}

const t503ColourSpace = colourSpace(space.one('scaling', context(4), 'colour-data-scaling', scaling));

/** ODA tags the scaling [3], explicitly, and has the calibration data where T.503 has the scaling. */
const odaColourSpace = colourSpace(
  space.ignored(context(2), 'colour-space-name'),
  space.group(context(3), 'colour-data-scaling', { clause, fields: [space.one('scaling', SET, 'SET', scaling)] }),
  space.ignored(context(4), 'calibration-data'),
);

const field = new Fields<Characteristics>();
const list = (tag: Tag, name: string, ...fields: Field<Characteristics>[]): Field<Characteristics> =>
  field.group(tag, name, { clause, fields });

const identifiedCodings = field.each(
  'codingTypes',
  shared.IDENTIFIED_CODING,
  'Type-of-Coding',
  shared.identifiedCoding,
);
const integerCodings = field.each('codingTypes', shared.INTEGER_CODING, 'Type-of-Coding', shared.integerCoding);
const codingTypes: Field<Characteristics> = {
  ...identifiedCodings,
  write: ({ codingTypes = [] }) =>
    codingTypes.flatMap((type) =>
      (type === CODING_TYPE.t6 ? integerCodings : identifiedCodings).write({ codingTypes: [type] }),
    ),
};

const nonBasic = list(
  context(2),
  'nonBasicDocCharacteristics',
  list(context(2), 'page-dimensions', field.each('dimensions', SEQUENCE, 'Dimension-Pair', shared.dimensionPair)),
  list(
    context(3),
    'ra-gr-coding-attributes',
    field.each('compressions', context(0), 'compression', shared.compression),
    field.each('componentBits', context(4), 'bit-per-colour-component', shared.componentBits),
    field.each('interleavings', context(5), 'interleaving', shared.interleaving),
    field.each('subsamplings', context(10), 'subsampling', shared.subsampling),
    field.each('jpegModes', context(11), 'jpeg-coding-mode', shared.jpegMode),
  ),
  list(
    context(4),
    'ra-gr-presentation-features',
    field.each('densities', context(11), 'pel-transmission-density', shared.density),
  ),
  list(context(29), 'types-of-coding', codingTypes, readOnly(integerCodings)),
);

function characteristicsFields(type: Type<ColourSpace>): Field<Characteristics>[] {
  const profiles = described(codes, (values) => {
    const names = values.map((value) => PROFILE_NAMES[value] ?? 'not defined');
    return `'${shared.toHex(values)}'H (${names.join('; ')})`;
  });
  const classes = described(codes, (values) => `'${shared.toHex(values)}'H${values[0] === FORMATTED ? ' (FDA)' : ''}`);
  const spaces = field.each('colourSpaces', SET, 'Colour-Space', type);
  // The example of C.7.1 tags this SET as a SEQUENCE.
  const misprinted: Field<Characteristics> = {
    ...readOnly(spaces),
    tag: SEQUENCE,
    read(element, into, reading) {
      reading.note('T.503 B.9.2', 'a colour space is tagged as a SEQUENCE, but is a SET', element.offset);
      spaces.read(element, into, reading);
    },
  };
  return [
    field.one('applicationProfiles', context(0), 'documentApplicationProfile', profiles),
    field.one('architectureClasses', context(1), 'documentArchitectureClass', classes),
    nonBasic,
    list(context(9), 'additional-doc-characteristics', list(context(1), 'colour-spaces-list', spaces, misprinted)),
  ];
}

export const characteristics = record({ clause: 'T.503 C.7.2', fields: characteristicsFields(t503ColourSpace) });

/** With two attributes that only ODA's form has a place for. */
export interface OdaProfile extends Characteristics {
  readonly specificLayout?: string;
  readonly formatClass?: number;
}

const oda = new Fields<OdaProfile>();
const odaCharacteristics: Structure<OdaProfile> = {
  clause: 'T.503 Table 1',
  fields: [
    ...characteristicsFields(odaColourSpace),
    oda.group(context(5), 'content-architecture-classes', {
      clause: 'T.503 Table 1',
      fields: [{ ...oda.ignored(OBJECT_IDENTIFIER, 'OBJECT IDENTIFIER', objectIdentifier), repeats: true }],
    }),
    oda.one('formatClass', context(6), 'interchange-format-class', shared.enumeration(['A', 'B'])),
    oda.ignored(context(8), 'oda-version'),
  ],
};

export const odaProfile = record<OdaProfile>({
  clause: 'T.503 Table 1',
  fields: [
    oda.one('specificLayout', context(1), 'specific-layout-structure', text),
    oda.group(context(2), 'document-characteristics', odaCharacteristics),
  ],
});
