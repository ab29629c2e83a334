import type { SKRSContext2D } from '@napi-rs/canvas';

/** The sample is drawn in points. */
export type Context = SKRSContext2D;

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export const INK = {
  black: '#1b1b1f',
  teal: '#0b6b70',
  tint: '#dcefee',
  blue: '#1d3fb5',
  red: '#d4202a',
  yellow: '#fff05a',
  pencil: '#85858a',
} as const;

/** Registered under names of our own, so that no installed font can stand in for them. */
export const FONT_FILES = {
  'Huefax Serif': '@fontsource/source-serif-4/files/source-serif-4-latin-400-normal.woff2',
  'Huefax Serif Bold': '@fontsource/source-serif-4/files/source-serif-4-latin-600-normal.woff2',
  'Huefax Sans': '@fontsource/source-sans-3/files/source-sans-3-latin-400-normal.woff2',
  'Huefax Sans Bold': '@fontsource/source-sans-3/files/source-sans-3-latin-700-normal.woff2',
  'Huefax Hand': '@fontsource/caveat/files/caveat-latin-500-normal.woff2',
} as const;

export interface TextStyle {
  readonly font: keyof typeof FONT_FILES;
  readonly size: number;
  readonly colour: string;
  readonly align?: 'left' | 'center' | 'right';
  readonly spacing?: number;
}

/** Text is laid out this much larger and scaled down, because glyph advances are rounded at small sizes. */
const TEXT_SCALE = 10;

/** Runs `draw`, then puts back the transform and styles. */
export function apart<T>(context: Context, draw: () => T): T {
  context.save();
  const result = draw();
  context.restore();
  return result;
}

function applyStyle(context: Context, { font, size, colour, align = 'left', spacing = 0 }: TextStyle): void {
  context.font = `${size * TEXT_SCALE}px "${font}"`;
  context.fillStyle = colour;
  context.textAlign = align;
  context.letterSpacing = `${spacing * TEXT_SCALE}px`;
}

export function textWidth(context: Context, text: string, style: TextStyle): number {
  return apart(context, () => {
    applyStyle(context, style);
    return context.measureText(text).width / TEXT_SCALE;
  });
}

export function write(context: Context, text: string, x: number, baseline: number, style: TextStyle): void {
  apart(context, () => {
    applyStyle(context, style);
    context.translate(x, baseline);
    context.scale(1 / TEXT_SCALE, 1 / TEXT_SCALE);
    context.fillText(text, 0, 0);
  });
}

export function wrap(context: Context, text: string, width: number, style: TextStyle): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const longer = `${lines.at(-1) ?? ''} ${word}`;
    if (lines.length > 0 && textWidth(context, longer, style) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

export function fillBox(context: Context, { x, y, width, height }: Box, colour: string): void {
  context.fillStyle = colour;
  context.fillRect(x, y, width, height);
}

/** From 0 up to 1, and always the same for the same whole numbers. */
export function hash(x: number, y: number): number {
  let mixed = Math.imul(x, 0x27d4eb2d) ^ Math.imul(y + 0x3c6e, 0x165667b1);
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
}
