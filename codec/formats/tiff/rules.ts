import type { Finding } from '../finding.ts';
import { DEFAULTS, tagName, type Fields } from './tags.ts';

/** The sections of the extension draft begin with E. */
export function breach(section: string, message: string): Finding {
  return { clause: `${section.startsWith('E') ? 'TIFF-FX Extension Set 1' : 'RFC 3949'} ${section}`, message };
}

/** No finding, or one. */
export function demand(holds: boolean, section: string, message: string): Finding[] {
  return holds ? [] : [breach(section, message)];
}

function oneOf(values: readonly number[]): string {
  return values.length === 1 ? String(values[0]) : `${values.slice(0, -1).join(', ')} or ${values[values.length - 1]}`;
}

export function checkIfPresent(fields: Fields, tag: number, allowed: readonly number[], section: string): Finding[] {
  const wrong = fields.values(tag).find((value) => !allowed.includes(value));
  return wrong === undefined ? [] : [breach(section, `${tagName(tag)} is ${wrong}; it must be ${oneOf(allowed)}`)];
}

/** A field that is left out counts as its default. */
export function checkValues(fields: Fields, tag: number, allowed: readonly number[], section: string): Finding[] {
  if (fields.values(tag).length > 0) return checkIfPresent(fields, tag, allowed, section);
  return demand(
    allowed.includes(DEFAULTS[tag] ?? NaN),
    section,
    `${tagName(tag)} is missing; it must be ${oneOf(allowed)}`,
  );
}
