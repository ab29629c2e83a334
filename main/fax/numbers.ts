import { HuefaxError } from '../../codec/errors.ts';

export interface FaxNumber {
  /** It began with a plus sign, so `keys` begins with a country code. */
  readonly international: boolean;
  /** Digits, `*`, `#`, a comma for a pause and `W` for a wait for dial tone. */
  readonly keys: string;
  readonly extension: string | undefined;
  /** Grouped as it was typed, in ASCII. It parses to the same number. */
  readonly display: string;
}

export interface DialRules {
  /** Dialled first, such as "9," for an outside line. */
  readonly prefix?: string | undefined;
  /** Dialled in place of the plus sign. "+" keeps it, for a line or a server that knows what it means. */
  readonly internationalPrefix?: string | undefined;
}

const MOST_CHARACTERS = 200;
const MOST_KEYS = 60;
/** E.164 clause 6.1. */
const MOST_INTERNATIONAL_DIGITS = 15;
/** Leaves room for an outside line and an international prefix. */
const MOST_DIGITS = 19;
/** Fewer digits than this may be an area code; as many may be a whole number. */
const LOCAL_DIGITS = 7;
/** Two pauses, about four seconds, let an exchange answer before its extension is dialled. */
const BEFORE_EXTENSION = ',,';

const LABEL = /^(?:(?:tele)?fax|tel|f)(?: ?(?:number|no|nr))?\.? ?:? ?(?=[\d+(*#[])/i;
const EXTENSION = /[ ,;]*[([]? ?(?:extension|extn?|x)[.:=]? ?(\d{1,10}) ?[)\]]?$/i;
const TRUNK_ZERO = /^(\(?(?:\+|00|011)[ .-]?([1-9]\d{0,2})\)?)[ .-]*\( ?0 ?\)[ .-]*/;
/** Countries whose numbers keep their leading zero when dialled from abroad. */
const KEEP_ZERO: readonly string[] = ['39', '225', '229', '241', '242', '378', '379'];
const TOLL_FREE = /^((?:\+?1[ .-]?)?\(?8(?:00|33|44|55|66|77|88)\)?[ .-]?)([\d .-]*[A-Z][A-Z .-]*)$/;
/** 4.42E+11; 2025550100.0; 2,025,550,100; and -856, which is +1-202-555-0100 worked out as a sum. */
const QUANTITIES = [/^\d(?:[.,]\d+)?e[+-]?\d+$/i, /^\d{5,}[.,]00?$/, /^\d{1,3}(?:,\d{3}){2,}(?:\.0+)?$/, /^-\d+$/];
const KEYPAD = '22233344455566677778889999';

function refusal(typed: string, cause: string): HuefaxError {
  const shown = typed.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ').replace(/\p{Cf}/gu, '');
  return new HuefaxError('usage', `"${shown.trim().slice(0, 40)}" ${cause}`);
}

/** Unicode sets out each script's digits as a run of ten, from zero. */
function asciiDigit(digit: string): string {
  const code = digit.codePointAt(0) ?? 0;
  let first = code;
  while (/\p{Nd}/u.test(String.fromCodePoint(first - 1))) first--;
  return String((code - first) % 10);
}

/** Not NFKC, which would make a digit of a footnote's superscript. U+202E stays, since it shows digits reversed. */
function plain(typed: string): string {
  return typed
    .replace(/(?!\u202e)[\p{Cf}\p{Variation_Selector}]/gu, '')
    .replace(/[\uff01-\uff5e]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace(/\p{Nd}/gu, asciiDigit)
    .replace(/[\p{Pd}\u2043\u2212\u30fc\uff70]/gu, '-')
    .replace(/[\u00b7\u2022\u2027\u2219\u30fb]/g, '.')
    .replace(/\p{Zs}+/gu, ' ')
    .trim();
}

/** The number in a `tel:` or `fax:` URI (RFC 3966, RFC 2806), or after a label such as "Fax:". */
function withoutLabel(text: string, typed: string): string {
  const uri = /^(?:tel|fax):(?:\/\/)? ?(.*)$/i.exec(text)?.[1];
  if (uri === undefined) return text.replace(LABEL, '');
  const unescaped = uri.replace(/%([2-7][\da-f])/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  if (/;(?:isub|tsub)=/i.test(unescaped)) throw refusal(typed, 'has a subaddress, which Huefax cannot dial');
  return unescaped.replace(/;phone-context=[\w.+()-]*/i, '').replace(/;postd=([^;]*)/i, ',$1');
}

function withoutTrunkZero(text: string): string {
  return text.replace(TRUNK_ZERO, (_, start: string, country: string) =>
    KEEP_ZERO.includes(country) ? `${start} 0` : `${start} `,
  );
}

/** Only a North American free number that ends in a word of capitals: elsewhere a letter is more likely a slip. */
function withoutVanity(text: string): string {
  const [, code = '', rest = ''] = TOLL_FREE.exec(text) ?? [];
  const letters = rest.replace(/[^A-Z]/g, '');
  if (letters.length + digitCount(rest) !== LOCAL_DIGITS || letters.length < 3 || /^[OI]+$/.test(letters)) return text;
  return code + rest.replace(/[A-Z]/g, (letter) => KEYPAD.charAt(letter.charCodeAt(0) - 65));
}

function digitCount(text: string): number {
  return text.replace(/\D/g, '').length;
}

function keysOf(text: string): string {
  return text
    .toUpperCase()
    .replaceAll('P', ',')
    .replace(/[^\d*#,W]/g, '');
}

function looksLikeTwoNumbers(text: string): boolean {
  const abroad = /^\(?(?:\+|00)/.test(text);
  const slash = text.lastIndexOf('/');
  const isWhole = (part: string): boolean => digitCount(part) >= LOCAL_DIGITS;
  const isPair = (parts: string[]): boolean => parts.length > 1 && parts.every(isWhole);
  if (slash >= 0 && digitCount(text.slice(0, slash).replace(/^\(?00/, '')) >= LOCAL_DIGITS + (abroad ? 2 : 0)) {
    return true;
  }
  return isPair(text.split(/[,;]/)) || (!abroad && !/[,pw]/i.test(text) && isPair(text.split(/(?<!\)) /)));
}

function faultIn(text: string): string | undefined {
  if (QUANTITIES.some((form) => form.test(text))) {
    return 'was turned into a quantity by a spreadsheet, and may have lost digits; format the cell as text and type it again';
  }
  if (/[\n\r\t]/.test(text)) return 'is in several lines or columns; give one fax number';
  if (!/\d/.test(text)) return 'is not a fax number: it has no digits';
  if (looksLikeTwoNumbers(text)) return 'looks like two numbers; give one, or write a pause as two commas';
  const stray = /[^\d*#,pw+ ()./-]/iu.exec(text)?.[0] ?? /[pw](?=[a-z])(?![pw])/i.exec(text)?.[0];
  if (stray !== undefined) {
    const name = /[\p{C}\p{Z}]/u.test(stray) ? 'a hidden character' : `"${stray}"`;
    return `is not a fax number: ${name} cannot be dialled`;
  }
  if (text.replace(/^\(?\+/, '').includes('+')) return 'has a plus sign that is not at its start';
  if (/[()]/.test(text.replace(/\([^()]*\)/g, ''))) return 'has a bracket without its pair';
  if (/^[^\d*#]*[pw]|[pw][^\d*#]*$/i.test(text)) return 'has a pause or a wait that is not between digits';
  const keys = keysOf(text);
  const longestRun = Math.max(...keys.split(/\D/).map((run) => run.length));
  if (text.includes('+')) {
    if (!/^[1-9]/.test(keys)) return 'needs a country code after its plus sign, and none begins that way';
    if (!/^\d{7}/.test(keys)) return 'is too short for an international number';
    if (keys.search(/\D|$/) > MOST_INTERNATIONAL_DIGITS) return 'has more digits than any international number';
  }
  if (longestRun > MOST_DIGITS || keys.length > MOST_KEYS) return 'has more digits than any fax number';
  return digitCount(keys) < 2 ? 'is too short for a fax number' : undefined;
}

/** Reads a number as people type and paste it. Whatever could mean two different numbers is refused. */
export function parseFaxNumber(typed: string): FaxNumber {
  if (typed.length > MOST_CHARACTERS) throw refusal(typed, 'is too long for a fax number');
  const whole = withoutLabel(plain(typed), typed);
  if (whole === '') throw new HuefaxError('usage', 'the fax number is empty');
  const extension = EXTENSION.exec(whole)?.[1];
  const bare = whole
    .replace(EXTENSION, '')
    .replaceAll('[', '(')
    .replaceAll(']', ')')
    .replace(/[ .,;]{1,3}$/, '');
  const text = withoutVanity(withoutTrunkZero(bare));
  const fault = faultIn(text);
  if (fault !== undefined) throw refusal(typed, fault);
  const display = extension === undefined ? text : `${text} ext. ${extension}`;
  return { international: text.includes('+'), keys: keysOf(text), extension, display };
}

function prefixKeys(prefix: string, name: string): string {
  const text = plain(prefix);
  if (/^[\d*#,pw ().-]*$/i.test(text)) return keysOf(text);
  throw refusal(prefix, `cannot be ${name}: use digits, * and #, a comma to pause and W to wait for a dial tone`);
}

function keysForPlus({ display }: FaxNumber, internationalPrefix = ''): string {
  if (internationalPrefix.trim() === '+') return '+';
  const keys = prefixKeys(internationalPrefix, 'an international prefix');
  if (keys !== '') return keys;
  // A modem skips a plus sign, and would ring some other number at home.
  throw refusal(
    display,
    'begins with a plus sign; type it as it is dialled from this line, or give the route an international prefix such as 00 or 011',
  );
}

function withExtension({ keys, extension }: FaxNumber): string {
  return extension === undefined ? keys : keys + BEFORE_EXTENSION + extension;
}

/** What follows ATD (V.250 6.3.1): only digits, `*`, `#`, `,` and `W`, and `+` where the rules keep it. */
export function dialStringOf(number: FaxNumber, { prefix = '', internationalPrefix }: DialRules = {}): string {
  const abroad = number.international ? keysForPlus(number, internationalPrefix) : '';
  return prefixKeys(prefix, 'a dialling prefix') + abroad + withExtension(number);
}

/** Digits alone, as an e-mail gateway takes them: an international number begins with its country code. */
export function gatewayFormOf(number: FaxNumber): string {
  if (/^\d+$/.test(withExtension(number))) return number.keys;
  throw refusal(number.display, 'has a pause, an extension, * or #, which an e-mail gateway cannot dial');
}

export function displayFormOf(number: FaxNumber): string {
  return number.display;
}

/** Equal for numbers that are the same. The length of a pause does not count. */
export function identityOf(number: FaxNumber): string {
  return (number.international ? '+' : '') + withExtension(number).replace(/[,W]+/g, ',');
}

/** No home country is assumed, so a national number never equals an international one. */
export function sameNumber(one: FaxNumber, other: FaxNumber): boolean {
  return identityOf(one) === identityOf(other);
}
