import type { Mark } from '../../main/ipc/contract.ts';

// These go on the page, so they are the same in every theme.

export const INKS = { Black: '#000000', Blue: '#1d3fb5', Red: '#d4202a', Green: '#14783c' };
export const HIGHLIGHTS = { Yellow: '#fff05a', Green: '#a6f08f', Pink: '#ffb3d4', Blue: '#a5dcff' };

const NOUNS = {
  text: 'Text',
  stamp: 'Stamp',
  strokes: 'Pen stroke',
  outline: 'Drawing',
  picture: 'Picture',
  highlight: 'Highlight',
  redaction: 'Redaction',
};

export function nameOf({ art, signature }: Mark): string {
  if (signature) return 'Signature';
  return 'text' in art ? `${NOUNS[art.kind]}: ${art.text}` : NOUNS[art.kind];
}

/** The ways in which people here write today's date. */
export function datesOf(day: Date): string[] {
  const twoDigits = (number: number): string => String(number).padStart(2, '0');
  const iso = `${day.getFullYear()}-${twoDigits(day.getMonth() + 1)}-${twoDigits(day.getDate())}`;
  const local = [{ dateStyle: 'long' }, { year: 'numeric', month: '2-digit', day: '2-digit' }] as const;
  return [...new Set([...local.map((style) => day.toLocaleDateString(undefined, style)), iso])];
}
