import { HuefaxError } from '../../errors.ts';
import { tagName, type Draft, type Element, type Tag } from './ber.ts';
import { malformed, type Reading, type Type } from './types.ts';

// ASN.1's SET, SEQUENCE and CHOICE, mapped onto flat records so that one table serves reading and writing.

type Filling<Record> = { -readonly [Key in keyof Record]?: Record[Key] };

export interface Field<Record> {
  readonly tag: Tag;
  readonly name: string;
  readonly repeats?: boolean;
  read(element: Element, into: Filling<Record>, reading: Reading): void;
  write(from: Record): Draft[];
}

/** The fields of a SET or SEQUENCE, and the clause that lists them. */
export interface Structure<Record> {
  readonly clause: string;
  readonly fields: readonly Field<Record>[];
  /** A SEQUENCE: the fields must come in this order. */
  readonly ordered?: boolean;
}

/** Far more than T.503 has values for. Each page is compared with the profile's lists, so they need a bound. */
const LONGEST_LIST = 256;

type Item<List> = NonNullable<List> extends readonly (infer Value)[] ? Value : never;

/** Makes the fields of one kind of record. */
export class Fields<Record> {
  /** An attribute that is left out where the record lacks it. */
  one<Key extends keyof Record>(key: Key, tag: Tag, name: string, type: Type<NonNullable<Record[Key]>>): Field<Record> {
    return {
      tag,
      name,
      read(element, into, reading) {
        into[key] = type.read(element, reading);
      },
      write(from) {
        const value = from[key];
        return value === undefined || value === null ? [] : [{ tag, contents: type.write(value) }];
      },
    };
  }

  /** Members of a SET OF or SEQUENCE OF, gathered in a list. */
  each<Key extends keyof Record>(
    key: Key,
    tag: Tag,
    name: string,
    type: Type<Item<Record[Key]>>,
    most = LONGEST_LIST,
  ): Field<Record> {
    type List = Item<Record[Key]>[];
    return {
      tag,
      name,
      repeats: true,
      read(element, into, reading) {
        const count = ((into[key] ??= [] as Record[Key]) as List).push(type.read(element, reading));
        if (count > most) throw new HuefaxError('limit', `a list has more than ${most} members`, element.offset);
      },
      write: (from) => ((from[key] ?? []) as List).map((value) => ({ tag, contents: type.write(value) })),
    };
  }

  /** A nested structure whose fields belong to the same record. It is left out where it would be empty. */
  group(tag: Tag, name: string, structure: Structure<Record>): Field<Record> {
    return {
      tag,
      name,
      read: (element, into, reading) => readFields(structure, element, into, reading),
      write(from) {
        const contents = writeFields(structure, from);
        return contents.length > 0 ? [{ tag, contents }] : [];
      },
    };
  }

  /** An attribute that is allowed and named, but changes nothing. */
  ignored(tag: Tag, name: string, type?: Type<unknown>): Field<Record> {
    return { tag, name, read: (element, _, reading) => void type?.read(element, reading), write: () => [] };
  }
}

/** For another spelling of a field, which is read but never written. */
export function readOnly<Record>(field: Field<Record>): Field<Record> {
  return { ...field, write: () => [] };
}

/** For an alternative of a CHOICE. */
export function writtenIf<Record>(applies: (from: Record) => boolean, field: Field<Record>): Field<Record> {
  return { ...field, write: (from) => (applies(from) ? field.write(from) : []) };
}

export function childrenOf(element: Element): readonly Element[] {
  if (!element.children) throw malformed(element, 'X.690 8.9.1', 'is primitive, but must be constructed');
  return element.children;
}

function readFields<Record>(
  { clause, fields, ordered }: Structure<Record>,
  element: Element,
  into: Filling<Record>,
  reading: Reading,
): void {
  const holder = element.name ?? 'an element';
  const seen = new Set<string>();
  let previous = 0;
  for (const child of childrenOf(element)) {
    const index = fields.findIndex(({ tag }) => tag === child.tag);
    if (index < 0) {
      reading.note(clause, `${holder} holds ${tagName(child.tag)}, which T.503 does not use`, child.offset);
      continue;
    }
    const field = fields[index];
    child.name = field.name;
    if (seen.has(field.name) && !field.repeats) throw malformed(child, 'X.690 8.11.2', 'is given twice');
    if (ordered && index < previous) reading.note('X.690 8.9.2', `${field.name} is out of order`, child.offset);
    seen.add(field.name);
    previous = index;
    field.read(child, into, reading);
  }
}

function writeFields<Record>({ fields }: Structure<Record>, from: Record): Draft[] {
  return fields.flatMap((field) => field.write(from));
}

/** `required` gives the ASN.1 name of each field without which the record means nothing. */
export function record<Record>(
  structure: Structure<Record>,
  required: { readonly [Key in keyof Record]?: string } = {},
): Type<Record> {
  return {
    read(element, reading) {
      const value: Filling<Record> = {};
      readFields(structure, element, value, reading);
      for (const key in required) {
        if (!(key in value)) throw malformed(element, structure.clause, `lacks ${required[key] ?? key}`);
      }
      return value as Record;
    },
    write: (value) => writeFields(structure, value),
  };
}
