import type { Size } from '../../codec/raster/raster.ts';
import type { PageRecipe } from '../engine/engine.ts';
import { GRID } from './edit-facts.ts';
import type { Art, Box, Cover, Header, Lettering, Mark } from './edits.ts';
import type { Typesetter } from './fonts.ts';
import { quadOf } from './geometry.ts';
import { LINE, setLettering } from './lettering.ts';

// The cover page and the header line, as marks. Lengths are in points.

type Place = PageRecipe['place'];

const POINTS = 72;
const INK = '#000000';
const RULE: Art = { kind: 'outline', paths: [[0, 0, GRID, 0, GRID, GRID, 0, GRID]], colour: INK };

const words = (text: string, bold = false): Lettering => ({ kind: 'text', text, font: 'sans', bold, colour: INK });

function markOn(sheet: Size, { x, y, width, height }: Box, art: Art): Mark {
  const box = { x: x / sheet.width, y: y / sheet.height, width: width / sheet.width, height: height / sheet.height };
  return { id: art.kind, corners: quadOf(box), art };
}

/** Breaks between words, as each script has them, and inside a word only where it is longer than a line. */
export function wrapped(typesetter: Typesetter, text: string, ems: number): string {
  const fits = (line: string): boolean => setLettering(typesetter, words(line.trimEnd() || ' ')).width <= ems;
  const split = (whole: string, granularity: 'word' | 'grapheme'): string[] =>
    Array.from(new Intl.Segmenter('en', { granularity }).segment(whole), ({ segment }) => segment);
  const paragraphs = text.split(/\r\n?|\n/).map((paragraph) => {
    if (fits(paragraph)) return paragraph;
    const lines = [''];
    for (const piece of split(paragraph, 'word').flatMap((word) => (fits(word) ? word : split(word, 'grapheme')))) {
      const last = lines.length - 1;
      if (/^[\s.,;:!?)。、，]$/u.test(piece) || fits(lines[last] + piece)) lines[last] += piece;
      else lines.push(piece);
    }
    return lines.map((line) => line.trimEnd()).join('\n');
  });
  return paragraphs.join('\n');
}

const COVER = { width: 595, margin: 64, top: 80, title: 44, body: 14, labels: 84, gap: 11 };

/** In fractions of a page of these proportions. Long fields make the type smaller; nothing is cut off. */
export function coverMarks(typesetter: Typesetter, cover: Cover, place: Place, page: Size): Mark[] {
  const { margin, labels, gap } = COVER;
  const sheet = { width: COVER.width, height: (COVER.width * page.height) / page.width };
  const line = sheet.width - 2 * margin;
  const count = place?.count ?? 1;
  const pages = count === 1 ? '1' : `${count}, including this one`;
  const fields = { To: cover.to, From: cover.from, Date: cover.date, Subject: cover.subject, Pages: pages };

  const placed: [Box, Art][] = [];
  let y = COVER.top;
  const write = (art: Lettering, x: number, size: number): number => {
    const set = setLettering(typesetter, art);
    const [width, height] = [set.width * size, set.height * size];
    placed.push([{ x: set.rightToLeft ? margin + line - width : x, y, width, height }, art]);
    return height;
  };
  const rule = (height: number): void => {
    placed.push([{ x: margin, y, width: line, height }, RULE]);
    y += height + 2 * gap;
  };

  y += write(words('Fax', true), margin, COVER.title) + gap / 2;
  rule(2.5);
  for (const [label, value] of Object.entries(fields).filter(([, text]) => text.trim() !== '')) {
    write(words(label, true), margin, COVER.body);
    y +=
      write(words(wrapped(typesetter, value.trim(), (line - labels) / COVER.body)), margin + labels, COVER.body) + gap;
  }
  y += gap / 2;
  rule(0.8);
  if (cover.note.trim() !== '') {
    let size = COVER.body / 0.85;
    let note: string;
    do {
      size *= 0.85;
      note = wrapped(typesetter, cover.note.trim(), line / size);
    } while (y + note.split('\n').length * LINE * size > sheet.height - margin && size > 7);
    y += write(words(note), margin, size);
  }
  const shrink = Math.min(1, (sheet.height - margin / 2) / y);
  const enlarged = { width: sheet.width / shrink, height: sheet.height / shrink };
  return placed.map(([box, art]) => markOn(enlarged, box, art));
}

export const HEADER_INCHES = 0.3;
const HEADER = { margin: 24, top: 7, size: 10, gap: 18 };

/** In fractions of a sheet of this many inches. */
export function headerMarks(typesetter: Typesetter, { text, numbered }: Header, place: Place, inches: Size): Mark[] {
  const sheet = { width: inches.width * POINTS, height: inches.height * POINTS };
  const margin = Math.min(HEADER.margin, sheet.width / 20);
  const parts = [text.replace(/\s+/g, ' ').trim(), numbered && place ? `Page ${place.number} of ${place.count}` : ''];
  const ems = parts.map((part) => (part === '' ? 0 : setLettering(typesetter, words(part)).width));
  const size = Math.min(HEADER.size, (sheet.width - 2 * margin) / (ems[0] + ems[1] + HEADER.gap / HEADER.size));
  return parts.flatMap((part, at) => {
    const width = ems[at] * size;
    const box = { x: at === 0 ? margin : sheet.width - margin - width, y: HEADER.top, width, height: LINE * size };
    return part === '' ? [] : [markOn(sheet, box, words(part))];
  });
}
