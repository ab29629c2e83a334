import ICAL from 'ical.js';
import { joinedName, saysFax, type Entries, type Entry, type ImportOptions } from './entries.ts';
import { decodeAs, decodeText, FALLBACK_NOTE, isKnownEncoding } from './text.ts';

interface Property {
  readonly name: string;
  /** Apple ties a number to its label by this: "item1". */
  readonly group: string;
  readonly types: readonly string[];
  /** The fields of a structured value, or else the one value. */
  readonly fields: readonly string[];
  readonly assumed: boolean;
}

interface Card {
  /** Unfolded, with a character for each byte. */
  readonly lines: string[];
  ended: boolean;
}

const WANTED = /^(?:[\w-]+\.)?(?:FN|N|ORG|TEL|X-MS-TEL|X-ABLABEL)[;:]/i;
const QUOTED_PRINTABLE = /^[^:]*;(?:ENCODING=)?QUOTED-PRINTABLE[;:]/i;
const BEGIN = /^\s*(?:\xef\xbb\xbf)?BEGIN: ?VCARD\s*$/i;
const END = /^\s*END: ?VCARD\W*$/i;
/** Far more than any name or number needs. */
const MOST_LINE_BYTES = 8192;

export const isVcard = (bytes: Buffer): boolean => /^[ \t]*BEGIN: ?VCARD\s*$/im.test(bytes.toString('latin1', 0, 4096));

/** Works on bytes, since a fold may split a character (RFC 6350 3.2). */
function unfold(bytes: Buffer): string[] {
  const lines: string[] = [];
  let [isOld, isQuoted, softBreak] = [false, false, false];
  // Files that were joined end to end may lack a line break between them.
  const text = bytes.toString('latin1').replace(/^(END:VCARD)(?=(?:\xef\xbb\xbf)?BEGIN:)/gim, '$1\n');
  for (const line of text.split(/\r{0,2}\n|\r/)) {
    const isEdge: boolean = BEGIN.test(line) || END.test(line);
    const continues: boolean = !isEdge && lines.length > 0 && (softBreak || /^[ \t]/.test(line));
    if (!continues) isQuoted = QUOTED_PRINTABLE.test(line);
    // vCard 2.1 folds at a space and keeps it; later versions add one.
    const piece: string = continues && !softBreak && !isOld ? line.slice(1) : line;
    softBreak = isQuoted && piece.trimEnd().endsWith('=');
    const kept = softBreak ? piece.trimEnd().slice(0, -1) : piece;
    if (continues) lines[lines.length - 1] += kept;
    else lines.push(kept);
    if (/^VERSION:/i.test(line)) isOld = line.includes('2.1');
  }
  return lines;
}

function cardsOf(lines: readonly string[]): Card[] {
  const cards: Card[] = [];
  // vCard 2.1 nests an assistant's card after AGENT, and its numbers are not this contact's.
  let agents = 0;
  lines.forEach((line, at) => {
    const card = cards.at(-1);
    if (BEGIN.test(line)) {
      agents = /^AGENT[^:]*:\s*$/i.test(lines[at - 1] ?? '') ? agents + 1 : 0;
      if (agents === 0) cards.push({ lines: [], ended: false });
    } else if (agents > 0) agents -= Number(END.test(line));
    else if (/^AGENT[^:]*:BEGIN:VCARD\s*$/i.test(line)) agents = 1;
    else if (card?.ended !== false) return;
    else if (END.test(line)) card.ended = true;
    else if (WANTED.test(line)) card.lines.push(line);
  });
  return cards;
}

const unquoted = (text: string): string =>
  text.replace(/=([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));

/** ical.js reads versions 3 and 4. This writes 2.1's bare parameters, and Android's custom labels, as they would. */
function modernHead(head: string): string {
  return head
    .replace(/;X-CUSTOM\(.*,([^,]*)\)/i, (_, label: string) => `;TYPE="${unquoted(label).replaceAll('"', '')}"`)
    .replace(/"[^"]*"|;(?=[^;="]*(?:;|$))/g, (found) => (found === ';' ? ';TYPE=' : found));
}

function decodeValue(head: string, value: string, encoding: string | undefined): ReturnType<typeof decodeText> {
  const named = /;CHARSET="?([\w-]+)/i.exec(head)?.[1];
  const charset = named !== undefined && isKnownEncoding(named) && !/utf-?8|ascii/i.test(named) ? named : undefined;
  if (!QUOTED_PRINTABLE.test(`${head}:`)) return decodeText(Buffer.from(value, 'latin1'), charset ?? encoding);
  // An editor that saves the file in another encoding cannot have touched these bytes, so their charset holds.
  const bytes = Buffer.from(unquoted(value), 'latin1');
  return charset === undefined ? decodeText(bytes, encoding) : { text: decodeAs(bytes, charset), assumed: false };
}

const textsOf = (value: unknown): string[] => [value].flat().filter((item) => typeof item === 'string');

/** Gives nothing where the line cannot be read. */
function propertyOf(line: string, encoding: string | undefined): Property | undefined {
  const head = line.length > MOST_LINE_BYTES ? undefined : /^(?:[^":]|"[^"]*")*(?=:)/.exec(line)?.[0];
  if (head === undefined) return undefined;
  const { text, assumed } = decodeValue(head, line.slice(head.length + 1), encoding);
  const start = decodeText(Buffer.from(modernHead(head), 'latin1'), encoding).text;
  try {
    const parsed: unknown = ICAL.parse.property(`${start}:${text}`, ICAL.design.vcard);
    const [name, { group, type }, , value] = parsed as [string, Record<string, unknown>, string, unknown];
    const fields = [value].flat().map((field) => textsOf(field).join(' ').trim());
    return { name, group: textsOf(group).join().toLowerCase(), types: textsOf(type), fields, assumed };
  } catch {
    return undefined;
  }
}

function entryOf(place: string, properties: readonly Property[], anyNumber: boolean): Entry {
  const fieldsOf = (wanted: string): readonly string[] => properties.find(({ name }) => name === wanted)?.fields ?? [];
  const labels = properties.filter(({ name, group }) => name === 'x-ablabel' && group !== '');
  const faxGroups = new Set(labels.filter(({ fields }) => fields.some(saysFax)).map(({ group }) => group));
  const numbers = properties.filter(({ name, fields }) => name.endsWith('tel') && fields[0]);
  const faxes = numbers.filter(({ types, group }) => types.some(saysFax) || faxGroups.has(group));
  const [family = '', given = '', middle = ''] = fieldsOf('n');
  return {
    place,
    name: fieldsOf('fn').join(' ') || joinedName(given, middle, family),
    company: fieldsOf('org').at(0) ?? '',
    faxNumbers: (faxes.length === 0 && anyNumber ? numbers : faxes).map(({ fields }) =>
      fields[0].replace(/\\([,;])/g, '$1'),
    ),
  };
}

/** Versions 2.1, 3 (RFC 2426) and 4 (RFC 6350). A damaged card costs only itself. */
export function readVcards(bytes: Buffer, { encoding, anyNumber = false }: ImportOptions): Entries {
  const notes = new Set<string>();
  const entries = cardsOf(unfold(bytes)).map(({ lines, ended }, at) => {
    const properties = lines.flatMap((line) => propertyOf(line, encoding) ?? []);
    if (properties.some(({ assumed }) => assumed)) notes.add(FALLBACK_NOTE);
    const entry = entryOf(`card ${at + 1}`, properties, anyNumber);
    if (!ended) return { ...entry, damage: 'the card has no end, so its number may be cut short' };
    return properties.length < lines.length ? { ...entry, damage: 'a name or number on it cannot be read' } : entry;
  });
  return { entries, notes: [...notes] };
}
