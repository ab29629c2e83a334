import { BrokenRule } from '../rule.ts';
import { checkPageCount } from '../../limits.ts';
import { BerReader, cutShort, OCTET_STRING, tagName, type Element } from './ber.ts';
import { OBJECT_TYPE, type Characteristics, type LayoutRoot, type T503Document, type T503Page } from './model.ts';
import { CONTENT_PORTION_TAG, contentPortion, LAYOUT_OBJECT_TAG, layoutObject } from './syntax-body.ts';
import { characteristics, CHARACTERISTICS_TAG, ODA_PROFILE_TAG, odaProfile } from './syntax-profile.ts';
import type { Reading } from './types.ts';

/** Hears of each broken rule that reading survives. Pages count from 1. */
export type Listener = (clause: string, message: string, offset: number, page: number | undefined) => void;

export interface ParsedT503 {
  readonly document: T503Document;
  /** The outermost elements, named. */
  readonly elements: readonly Element[];
  /** Each page's `content-information`. */
  readonly contents: readonly Element[];
}

const STRUCTURE = 'T.503 6.2.1';
const PRESENT = '1';
const FORMAT_CLASS_B = 1;

/** The document characteristics or ODA's profile, the layout root, then each page and its content portion. */
export function parseT503(data: Uint8Array, listener?: Listener): ParsedT503 {
  const reader = new BerReader(data);
  const pages: T503Page[] = [];
  const contents: Element[] = [];
  let root: LayoutRoot | undefined;
  let page: Omit<T503Page, 'content'> | undefined;
  let pageNumber: number | undefined;
  const reading: Reading = { data, note: (clause, message, offset) => listener?.(clause, message, offset, pageNumber) };

  function readObject(element: Element): void {
    const refuse = (fault: string): BrokenRule => new BrokenRule(STRUCTURE, fault, element.offset);
    if (page) throw refuse(`page ${pages.length + 1} has no content portion`);
    element.name = 'layout-object';
    pageNumber = root || pages.length > 0 ? pages.length + 1 : undefined;
    const { type, identifier, subordinates, defaults, ...attributes } = layoutObject.read(element, reading);
    const misplaced = (what: string): void => reading.note('T.503 Table 2', what, element.offset);
    if (type === OBJECT_TYPE.page) {
      checkPageCount(pages.length + 1);
      if (subordinates ?? defaults) misplaced('a page has subordinates or default value lists');
      page = { ...(identifier !== undefined && { identifier }), ...attributes };
      pageNumber = pages.length + 1;
      element.meaning = `page ${pageNumber}`;
    } else if (type !== OBJECT_TYPE.root) {
      throw refuse(`a layout object of type ${type} is neither the root nor a page`);
    } else if (pageNumber !== undefined) {
      throw refuse('a layout root follows another layout object');
    } else {
      if (Object.keys(attributes).length > 0) misplaced('the layout root has attributes that only a page may have');
      root = {
        ...(identifier !== undefined && { identifier }),
        ...(subordinates && { subordinates }),
        ...(defaults && { defaults }),
      };
      element.meaning = 'document layout root';
    }
  }

  function readPortion(element: Element): void {
    if (!page) throw new BrokenRule(STRUCTURE, 'a content portion has no page of its own', element.offset);
    element.name = 'content-portion';
    element.meaning = `of page ${pages.length + 1}`;
    pages.push({ ...page, content: contentPortion.read(element, reading) });
    contents.push(...(element.children ?? []).filter(({ tag }) => tag === OCTET_STRING));
    page = undefined;
  }

  const elements = [firstElement(reader, data)];
  const profile = readProfile(elements[0], reading);
  for (let at = skipPadding(elements[0].end, reading); at < data.length;) {
    const element = reader.element(at);
    if (element.tag === LAYOUT_OBJECT_TAG) readObject(element);
    else if (element.tag === CONTENT_PORTION_TAG) readPortion(element);
    else throw new BrokenRule(STRUCTURE, `${tagName(element.tag)} is no layout object or content portion`, at);
    elements.push(element);
    at = skipPadding(element.end, reading);
  }

  const promised = Math.max(root?.subordinates?.length ?? 0, 1);
  if (page) throw cutShort(`before the content of page ${pages.length + 1}`, data.length, STRUCTURE);
  if (pages.length < promised) throw cutShort(`before page ${pages.length + 1}`, data.length, STRUCTURE);
  return { document: { profile, ...(root && { root }), pages }, elements, contents };
}

/** Content is a view of `data` where it was written in one piece. */
export function decodeT503(data: Uint8Array): T503Document {
  return parseT503(data).document;
}

/** `ApplicationCapabilities` (B.9.1, B.9.2, C.7.1). Attributes of other profiles are skipped. */
export function decodeCapabilities(data: Uint8Array): Characteristics {
  const element = firstElement(new BerReader(data), data);
  if (element.tag !== CHARACTERISTICS_TAG) {
    throw new BrokenRule('T.503 B.9.1', `capabilities are tagged [4], not ${tagName(element.tag)}`, 0);
  }
  if (element.end < data.length) throw new BrokenRule('T.503 B.9.1', 'data follows the capabilities', element.end);
  element.name = 'ApplicationCapabilities';
  return characteristics.read(element, { data, note: () => undefined });
}

function firstElement(reader: BerReader, data: Uint8Array): Element {
  if (data.length === 0) throw cutShort('before its first byte', 0, 'T.503 6.1.3');
  return reader.element(0);
}

function readProfile(element: Element, reading: Reading): Characteristics {
  if (element.tag === CHARACTERISTICS_TAG) {
    element.name = 'DocumentCharacteristics';
    return characteristics.read(element, reading);
  }
  if (element.tag !== ODA_PROFILE_TAG) throw new BrokenRule('T.503 6.1.3', 'the document has no profile', 0);
  element.name = 'document-profile';
  const { specificLayout, formatClass = FORMAT_CLASS_B, ...profile } = odaProfile.read(element, reading);
  if (specificLayout !== PRESENT) {
    reading.note('T.503 Table 1', 'the profile does not say that a specific layout structure is present', 0);
  }
  if (formatClass !== FORMAT_CLASS_B) reading.note('T.503 6.1.4', 'the interchange format class is not B', 0);
  return profile;
}

/** A file padded to a block, or an end-of-contents too many, loses nothing. */
function skipPadding(from: number, reading: Reading): number {
  let at = from;
  while (at < reading.data.length && reading.data[at] === 0) at++;
  if (at > from) reading.note('X.690 8.1.5', `${at - from} zero bytes stand outside any element`, from);
  return at;
}
