import { apart, fillBox, INK, textWidth, wrap, write, type Box, type Context, type TextStyle } from './drawing.ts';
import { highlight, pencilNote, sign } from './marks.ts';

export const A4 = { width: 595.28, height: 841.89 } as const;
const LEFT = 62;
const RIGHT = A4.width - LEFT;
const LEADING = 16.5;

export const PHOTO: Box = { x: 333, y: 272, width: RIGHT - 333, height: 142 };
export const STAMP_CENTRE = { x: 446, y: 646 } as const;

const BODY: TextStyle = { font: 'Huefax Serif', size: 11.5, colour: INK.black };
const SMALL: TextStyle = { font: 'Huefax Sans', size: 9.5, colour: INK.black };
const LABEL: TextStyle = { font: 'Huefax Sans Bold', size: 9, colour: INK.teal, spacing: 1 };

const unbroken = (words: string): string => words.replaceAll(' ', '\u00a0');
const HIGHLIGHTED = unbroken('every ink keeps its own colour');
const OPENING =
  'An ordinary fax turns a page like this one into black dots. The signature looks like a photocopy, the stamp ' +
  `runs into the words and the highlight is lost. With Huefax, ${HIGHLIGHTED}, and the file stays small enough ` +
  'for a telephone line.';
const STEPS = [
  ['Compare the views.', `Switch between Original, Fax and ${unbroken('Black & white')}. Zoom in on the stamp.`],
  ['Add your own pages.', 'Drop in scans, photos or PDFs, then reorder and turn them.'],
  ['Export.', 'Pick a preset for the receiver. The size and line time shown are those of the real file.'],
] as const;
const TABLE = [
  ['ON THIS PAGE', 'IN COLOUR', 'IN BLACK AND WHITE'],
  ['Signature', 'Stays blue', 'A clean, unbroken line'],
  ['Stamp', 'Stays red', 'The words under it can be read'],
  ['Highlight', 'Stays yellow', 'Drops out and leaves the text'],
  ['Pencil', 'Stays grey', 'Darkened, so it is not lost'],
] as const;
const TABLE_INKS = [INK.blue, INK.red, INK.yellow, INK.pencil];
const CLOSING =
  'Huefax decodes each file that it writes and checks it against the page before saving it. What you see in the ' +
  'Fax view is what arrives at the far end, down to the last dot. When you have seen enough of this letter, try the hardest page on your desk.';

function rule(context: Context, y: number, height: number, colour: string): void {
  fillBox(context, { x: LEFT, y, width: RIGHT - LEFT, height }, colour);
}

function drawLetterhead(context: Context): void {
  // A sheet with a folded corner and three lines of ink.
  apart(context, () => {
    context.translate(LEFT, 52);
    context.fillStyle = INK.teal;
    context.beginPath();
    context.roundRect(0, 0, 44, 44, 10);
    context.fill();
    context.fillStyle = 'white';
    context.beginPath();
    for (const [x, y] of [
      [11, 8],
      [26, 8],
      [33, 15],
      [33, 36],
      [11, 36],
    ])
      context.lineTo(x, y);
    context.fill();
    [INK.red, INK.blue, INK.teal].forEach((ink, i) =>
      fillBox(context, { x: 15, y: 18 + 5.2 * i, width: i < 2 ? 14 : 9, height: 2.6 }, ink),
    );
  });
  write(context, 'Huefax', LEFT + 55, 79, { font: 'Huefax Sans Bold', size: 31, colour: INK.teal, spacing: -0.3 });
  write(context, 'The studio for colour fax', LEFT + 56.5, 94, { ...SMALL, size: 11 });
  write(context, 'SAMPLE LETTER', RIGHT, 79, { ...LABEL, align: 'right' });
  write(context, 'One page, A4', RIGHT, 94, { ...SMALL, size: 11, align: 'right' });
  rule(context, 110, 1.6, INK.teal);
}

function drawParagraph(context: Context, text: string, x: number, baseline: number, width: number): void {
  wrap(context, text, width, BODY).forEach((line, i) => {
    const y = baseline + i * LEADING;
    write(context, line, x, y, BODY);
    const at = line.indexOf(HIGHLIGHTED);
    if (at < 0) return;
    const marked = textWidth(context, HIGHLIGHTED, BODY);
    const end = x + textWidth(context, line.slice(0, at + HIGHLIGHTED.length), BODY);
    highlight(context, { x: end - marked, y: y - 10.5, width: marked, height: 14.5 });
  });
}

function drawSteps(context: Context, baseline: number): void {
  STEPS.forEach(([title, text], i) => {
    const y = baseline + i * 56;
    context.fillStyle = INK.teal;
    context.beginPath();
    context.arc(LEFT + 8.5, y - 4, 8.5, 0, 2 * Math.PI);
    context.fill();
    write(context, String(i + 1), LEFT + 8.5, y - 0.4, {
      font: 'Huefax Sans Bold',
      size: 11,
      colour: 'white',
      align: 'center',
    });
    write(context, title, LEFT + 25, y, { ...BODY, font: 'Huefax Serif Bold' });
    drawParagraph(context, text, LEFT + 25, y + LEADING, PHOTO.x - LEFT - 36);
  });
}

function drawTable(context: Context, top: number): void {
  const rowHeight = 22;
  const columns = [LEFT + 10, LEFT + 160, LEFT + 290];
  rule(context, top, rowHeight, INK.tint);
  TABLE.forEach((cells, row) => {
    const y = top + row * rowHeight;
    const style = row === 0 ? LABEL : { ...SMALL, size: 11 };
    if (row > 0) fillBox(context, { x: columns[0], y: y + 6.5, width: 9, height: 9 }, TABLE_INKS[row - 1]);
    cells.forEach((cell, i) => write(context, cell, columns[i] + (i === 0 && row > 0 ? 16 : 0), y + 14.6, style));
    rule(context, y + rowHeight - 0.3, 0.6, INK.teal);
  });
}

/** All but the photograph and the stamp, which need pixels of their own. */
export function drawLetter(context: Context): void {
  drawLetterhead(context);
  write(context, 'A fax that keeps its colours', LEFT, 156, { ...BODY, font: 'Huefax Serif Bold', size: 22 });
  write(context, 'Dear reader,', LEFT, 188, BODY);
  drawParagraph(context, OPENING, LEFT, 212, RIGHT - LEFT);
  drawSteps(context, PHOTO.y + 12);
  write(context, 'In black and white, only pictures are dithered.', PHOTO.x, PHOTO.y + PHOTO.height + 14.5, SMALL);
  drawTable(context, 456);
  drawParagraph(context, CLOSING, LEFT, 598, RIGHT - LEFT);
  write(context, 'Yours faithfully,', LEFT, 662, BODY);
  sign(context, LEFT + 6, 724);
  pencilNote(context, ['Try it! Even faint', 'pencil gets through.'], 392, 726);
  rule(context, 782, 0.6, INK.teal);
  write(context, 'Huefax drew this page itself. Change it, export it or delete it as you like.', LEFT, 797, SMALL);
  write(context, 'Page 1 of 1', RIGHT, 797, { ...SMALL, align: 'right' });
}
