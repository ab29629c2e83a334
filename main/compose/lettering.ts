import type { SKRSContext2D } from '@napi-rs/canvas';
import type { Size } from '../../codec/raster/raster.ts';
import type { Lettering } from './edits.ts';
import type { Typesetter } from './fonts.ts';

/** Text is laid out this large and then scaled, because glyph advances are rounded at small sizes. */
const EM = 100;
/** In ems. */
export const LINE = 1.3;
const BASELINE = 1;
const STAMP = { side: 0.45, above: 0.15, frame: 0.09, radius: 0.22 };
/** How far, in ems, a flourish or a stacked accent may stray outside the box. */
export const BLEED = 0.5;

/** Its size is in ems. */
export interface SetLettering extends Size {
  readonly missing: readonly string[];
  readonly rightToLeft: boolean;
  /** Fills the unit square. */
  draw(context: SKRSContext2D): void;
}

/** A paragraph runs the way of its first letter (UAX 9, rule P2). */
export const isRightToLeft = (text: string): boolean => /^\P{L}*[\p{sc=Arabic}\p{sc=Hebrew}]/u.test(text);

export function setLettering(typesetter: Typesetter, lettering: Lettering): SetLettering {
  const isStamp = lettering.kind === 'stamp';
  const { text, families, missing } = isStamp
    ? typesetter.set(lettering.text, 'sans', true)
    : typesetter.set(lettering.text, lettering.font, lettering.bold ?? false);
  const rightToLeft = isRightToLeft(text);
  const prepared = (context: SKRSContext2D): SKRSContext2D => {
    context.font = `${EM}px ${families}`;
    context.direction = rightToLeft ? 'rtl' : 'ltr';
    context.textAlign = 'left';
    return context;
  };
  const ruler = prepared(typesetter.createCanvas(1, 1).getContext('2d'));
  const lines = text
    .split('\n')
    .map((line) => ({ line, length: line === '' ? 0 : ruler.measureText(line).width / EM }));
  const [side, above] = isStamp ? [STAMP.side, STAMP.above] : [0, 0];
  const width = Math.max(0.25, ...lines.map(({ length }) => length)) + 2 * side;
  const height = lines.length * LINE + 2 * above;

  function draw(context: SKRSContext2D): void {
    prepared(context).scale(1 / (width * EM), 1 / (height * EM));
    context.fillStyle = context.strokeStyle = lettering.colour;
    for (const [at, { line, length }] of lines.entries()) {
      const left = (width - length) * (isStamp ? 0.5 : Number(rightToLeft));
      context.fillText(line, left * EM, (above + at * LINE + BASELINE) * EM);
    }
    if (!isStamp) return;
    const frame = STAMP.frame * EM;
    context.lineWidth = frame;
    context.beginPath();
    context.roundRect(frame / 2, frame / 2, width * EM - frame, height * EM - frame, STAMP.radius * EM);
    context.stroke();
  }

  return { width, height, missing, rightToLeft, draw };
}

/** Lettering for the window to show. */
export interface LetteringPicture extends Size {
  /** The box and `bleed` around it, on nothing. */
  readonly png: Uint8Array;
  /** In ems, as the width and height are. */
  readonly bleed: number;
  /** A sentence. */
  readonly warning: string | undefined;
}

const PICTURE_EM = 128;
const PICTURE_SIDE = 3000;

export function letteringPng(typesetter: Typesetter, set: SetLettering): Uint8Array {
  const [width, height] = [set.width + 2 * BLEED, set.height + 2 * BLEED];
  const em = Math.min(PICTURE_EM, PICTURE_SIDE / Math.max(width, height));
  const canvas = typesetter.createCanvas(Math.ceil(width * em), Math.ceil(height * em));
  const [x, y] = [canvas.width / width, canvas.height / height];
  const context = canvas.getContext('2d');
  context.setTransform(set.width * x, 0, 0, set.height * y, BLEED * x, BLEED * y);
  set.draw(context);
  return new Uint8Array(canvas.toBuffer('image/png'));
}
