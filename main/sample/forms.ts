import { fillBox, INK, wrap, write, type Context, type TextStyle } from './drawing.ts';
import { A4 } from './letter.ts';
import { highlight, pencilNote, sign } from './marks.ts';

// The demo scanner's sheets after the letter.

const LEFT = 62;
const RIGHT = A4.width - LEFT;
const WIDTH = RIGHT - LEFT;

export const FORM_STAMP_CENTRE = { x: 430, y: 630 } as const;

const BODY: TextStyle = { font: 'Huefax Serif', size: 11.5, colour: INK.black };
const PLAIN: TextStyle = { font: 'Huefax Sans', size: 11, colour: INK.black };
const LABEL: TextStyle = { font: 'Huefax Sans Bold', size: 9, colour: INK.teal, spacing: 1 };
const HAND: TextStyle = { font: 'Huefax Hand', size: 19, colour: INK.blue };

const FIELDS = [
  ['DELIVER TO', 'The front desk, second floor'],
  ['NEEDED BY', 'Friday, before noon'],
  ['REFERENCE', 'Sample 0002'],
] as const;
const ORDER = [
  ['Copy paper, A4, box of five reams', 4, 21.5],
  ['Ballpoint pens, blue, pack of ten', 6, 3.2],
  ['Highlighters, yellow', 12, 0.85],
  ['Stamp pad, red', 2, 4.6],
  ['Pencils, HB, pack of twelve', 3, 2.4],
  ['Envelopes, C4, pack of fifty', 5, 6.8],
] as const;
const PAGES_A_DAY = [
  ['Monday', 34, 12],
  ['Tuesday', 41, 19],
  ['Wednesday', 28, 23],
  ['Thursday', 37, 31],
  ['Friday', 22, 44],
] as const;
const REPORT = [
  'This sheet went through the demo scanner a little crooked, on paper that is not quite white, under a lamp that is ' +
    'not quite even. Real sheets do the same. The figures in the chart are made up.',
  'Huefax finds the edges of each sheet, straightens it, evens out the light and whitens the paper. Pencil and ' +
    'highlighter stay. Choose Undo to see the sheet as the scanner sent it, and Redo to clean it again.',
];
const BACK = [
  'This is the back of the order form. The backs of the other two sheets are empty, so Huefax marks them as blank and ' +
    'asks whether to remove them. It never removes a page unasked.',
  'A scanner that reads only one side can still scan both. Choose both sides by hand: Huefax scans the fronts, asks ' +
    'you to turn the stack over, scans the backs and puts the pages in order.',
];

function rule(context: Context, y: number, height = 0.6, colour: string = INK.teal): void {
  fillBox(context, { x: LEFT, y, width: WIDTH, height }, colour);
}

function drawFrame(context: Context, title: string, place: string): void {
  write(context, title, LEFT, 92, { font: 'Huefax Sans Bold', size: 28, colour: INK.teal });
  write(context, 'SAMPLE SHEET', RIGHT, 92, { ...LABEL, align: 'right' });
  rule(context, 110, 1.6);
  rule(context, 782);
  write(context, 'Huefax drew this sheet for its demo scanner.', LEFT, 797, { ...PLAIN, size: 9.5 });
  write(context, place, RIGHT, 797, { ...PLAIN, size: 9.5, align: 'right' });
}

function drawParagraphs(context: Context, paragraphs: readonly string[], baseline: number): void {
  const lines = paragraphs.flatMap((text) => [...wrap(context, text, WIDTH, BODY), '']);
  lines.forEach((line, i) => line && write(context, line, LEFT, baseline + i * 16.5, BODY));
}

/** All but the stamp. */
export function drawOrderForm(context: Context): void {
  drawFrame(context, 'Order form', 'Sheet 2 of 3');
  FIELDS.forEach(([label, entry], i) => {
    const y = 160 + i * 38;
    write(context, label, LEFT, y, LABEL);
    fillBox(context, { x: LEFT + 90, y: y + 4, width: WIDTH - 90, height: 0.6 }, INK.black);
    write(context, entry, LEFT + 98, y, HAND);
  });
  const drawRow = ([item, ...figures]: readonly string[], row: number, style: TextStyle): void => {
    const y = 298 + row * 28;
    write(context, item, LEFT + 10, y, style);
    figures.forEach((text, i) => write(context, text, RIGHT - 170 + 80 * i, y, { ...style, align: 'right' }));
    rule(context, y + 10);
  };
  rule(context, 280, 28, INK.tint);
  drawRow(['ITEM', 'NUMBER', 'EACH', 'AMOUNT'], 0, LABEL);
  ORDER.forEach(([item, count, price], i) =>
    drawRow([item, String(count), price.toFixed(2), (count * price).toFixed(2)], i + 1, PLAIN),
  );
  const total = ORDER.reduce((sum, [, count, price]) => sum + count * price, 0);
  drawRow(['Total', '', '', total.toFixed(2)], ORDER.length + 1, { ...PLAIN, font: 'Huefax Sans Bold' });
  highlight(context, { x: RIGHT - 48, y: 483, width: 40, height: 15 });
  write(context, 'APPROVED BY', LEFT, 590, LABEL);
  sign(context, LEFT + 10, 650);
  fillBox(context, { x: LEFT, y: 672, width: 200, height: 0.6 }, INK.black);
}

export function drawReport(context: Context): void {
  drawFrame(context, 'Pages sent this week', 'Sheet 3 of 3');
  drawParagraphs(context, REPORT, 150);
  const [floor, scale] = [560, 5];
  for (let count = 0; count <= 50; count += 10) {
    fillBox(context, { x: LEFT + 24, y: floor - count * scale, width: WIDTH - 24, height: 0.5 }, INK.pencil);
    write(context, String(count), LEFT + 16, floor - count * scale + 4, { ...PLAIN, align: 'right' });
  }
  const series = [
    ['Black and white', INK.teal],
    ['Colour', INK.red],
  ] as const;
  PAGES_A_DAY.forEach(([day, ...counts], i) => {
    const middle = LEFT + 70 + i * 89;
    counts.forEach((count, bar) => {
      const box = { x: middle - 27 + 28 * bar, y: floor - count * scale, width: 26, height: count * scale };
      fillBox(context, box, series[bar][1]);
    });
    write(context, day, middle, floor + 18, { ...PLAIN, align: 'center' });
  });
  series.forEach(([name, ink], i) => {
    fillBox(context, { x: LEFT + 24 + 120 * i, y: 281, width: 9, height: 9 }, ink);
    write(context, name, LEFT + 39 + 120 * i, 289.5, PLAIN);
  });
  pencilNote(context, ['Colour took the', 'lead on Friday.'], 410, 672);
}

export function drawFormBack(context: Context): void {
  drawFrame(context, 'Both sides', 'Sheet 2 of 3, back');
  drawParagraphs(context, BACK, 150);
}
