/** An element as the parser gives it: its text alone, or its children and `@attributes` by local name. */
export type Element = unknown;

function decode(bytes: Buffer): string {
  const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}

/** The document's root, if it is XML and the root has this name. Namespace prefixes are dropped. */
export async function parseXml(bytes: Buffer, rootName: string): Promise<Element> {
  const { XMLParser } = await import('fast-xml-parser');
  try {
    const xml = decode(bytes);
    // eSCL declares no entities, and they are how a small document becomes a huge one.
    if (xml.includes('<!ENTITY')) return undefined;
    const parser = new XMLParser({
      removeNSPrefix: true,
      ignoreAttributes: false,
      attributeNamePrefix: '@',
      parseTagValue: false,
      // eslint-disable-next-line @typescript-eslint/no-deprecated -- the only switch for references such as &#174;
      htmlEntities: true,
    });
    return first(parser.parse(xml), rootName);
  } catch {
    return undefined;
  }
}

function children(parent: Element, name: string): Element[] {
  if (typeof parent !== 'object' || parent === null || !Object.hasOwn(parent, name)) return [];
  return [(parent as Record<string, Element>)[name]].flat();
}

/** Every element at the end of a path of names. */
export const all = (parent: Element, ...path: string[]): Element[] =>
  path.reduce<Element[]>((found, name) => found.flatMap((each) => children(each, name)), [parent]);

export const first = (parent: Element, ...path: string[]): Element => all(parent, ...path).at(0);

/** One line with no control characters, since it may be shown in a terminal. */
export const printable = (words: string): string =>
  words
    .replace(/[\p{Cc}\s]+/gu, ' ')
    .trim()
    .slice(0, 200);

export function texts(parent: Element, ...path: string[]): string[] {
  return all(parent, ...path)
    .map((element) => (typeof element === 'string' ? element : first(element, '#text')))
    .filter((value) => typeof value === 'string')
    .map(printable)
    .filter((value) => value !== '');
}

export const text = (parent: Element, ...path: string[]): string | undefined => texts(parent, ...path).at(0);

export function count(parent: Element, ...path: string[]): number | undefined {
  const digits = text(parent, ...path) ?? '';
  return /^\d{1,6}$/.test(digits) ? Number(digits) : undefined;
}
