/** One of a device's options, as `scanimage -A` prints it. */
export interface SaneOption {
  /** False while it is inactive or can only be read. */
  readonly settable: boolean;
  readonly value: string;
  /** Without their unit. Empty for a range or for free text. */
  readonly choices: readonly string[];
  readonly range?: { readonly least: number; readonly most: number; readonly step: number };
  readonly unit?: string;
}

export type SaneOptions = ReadonlyMap<string, SaneOption>;

/** Descriptions are indented further, and the headings of groups less. */
const OPTION_LINE = /^ {4}(?:--([\w-]+)|-([ltxy])\b)(\[=\(.*?\)\])? ?(.*)$/;
const FLAGS = / ?\[(inactive|hardware|read-only|advanced)\]$/;
const LONGEST_FLAG = ' [read-only]'.length;
const RANGE = /^(-?\d+(?:\.\d+)?)\.\.(-?\d+(?:\.\d+)?)([a-z%]*)(?:,\.\.\.)?(?: \(in steps of ([\d.]+)\))?$/;
const NUMBERS = /^([-\d.|]+)(dpi|mm|bit|pel|us|%)$/;

function constraintOf(text: string): Pick<SaneOption, 'choices' | 'range' | 'unit'> {
  const allowed = text.replace(/^auto\|\|?(?=[-\d])/, '');
  const range = RANGE.exec(allowed);
  if (range) {
    const step = Number(range.at(4) ?? 0);
    return { choices: [], range: { least: Number(range[1]), most: Number(range[2]), step }, unit: range[3] };
  }
  const numbers = NUMBERS.exec(allowed);
  if (numbers) return { choices: numbers[1].split('|'), unit: numbers[2] };
  return { choices: allowed === '' || allowed.startsWith('<') ? [] : allowed.split('|') };
}

function optionOf(description: string, isSwitch: boolean): SaneOption {
  let [rest, settable] = [description.trimEnd(), true];
  for (let flag; (flag = FLAGS.exec(rest.slice(-LONGEST_FLAG)));) {
    if (flag[1] !== 'advanced') settable = false;
    rest = rest.slice(0, -flag[0].length);
  }
  // A value may hold brackets of its own, as Brother's "24bit Color[Fast]" does, but none that follows a space.
  const start = rest.endsWith(']') ? ` ${rest}`.lastIndexOf(' [') : -1;
  const value = start < 0 ? '' : rest.slice(start + 1, -1);
  const allowed = start < 0 ? rest : rest.slice(0, start).trimEnd();
  return { settable, value, ...(isSwitch ? { choices: ['yes', 'no'] } : constraintOf(allowed)) };
}

export function parseOptions(listing: string): SaneOptions {
  const options = new Map<string, SaneOption>();
  for (const line of listing.split(/\r?\n/)) {
    const found = OPTION_LINE.exec(line);
    if (found) options.set(found.at(1) ?? found[2], optionOf(found[4], found.at(3) !== undefined));
  }
  return options;
}

export function settable(options: SaneOptions, name: string): SaneOption | undefined {
  const option = options.get(name);
  return option?.settable ? option : undefined;
}

/** The corner and size of the area have one-letter names. An empty value presses a button. */
export function argumentsOf(settings: Iterable<readonly [name: string, value: string]>): string[] {
  return [...settings].flatMap(([name, value]) => {
    if (name.length === 1) return [`-${name}`, value];
    return value === '' ? `--${name}` : `--${name}=${value}`;
  });
}
