import { describe, expect, it } from 'vitest';
import { labToSrgb, type Rgb } from '../../../codec/colour/lab.ts';
import { recolourInk, retag, separatePage, type Separation } from '../../../codec/mrc/separate.ts';
import { colouredText, difference, GREEN, InkedPage, tagsOf } from '../../support/inked-pages.ts';
import { BLACK, BLUE, CREAM, HIGHLIGHTER, PENCIL, RED, shareOf, WHITE, without } from '../page/drawn-page.ts';

const EVEN = { shade: 0 };

/** The share of the pixels that show an ink near this colour. */
function shareIn(separation: Separation, pixels: readonly number[], colour: Rgb, within = 8) {
  const tags = tagsOf(separation);
  const isNear = separation.inks.map((ink) => difference(labToSrgb(ink), colour) < within);
  return shareOf(pixels, (pixel) => isNear[tags[pixel] ?? -1]);
}

function shareMasked(separation: Separation, pixels: readonly number[]) {
  const tags = tagsOf(separation);
  return shareOf(pixels, (pixel) => tags[pixel] !== undefined);
}

describe('separatePage', () => {
  it.each(['render', 'scan'] as const)('finds each ink of coloured text, and no other (%s)', (how) => {
    const { page, inks, pixels } = colouredText();
    const separation = separatePage(how === 'scan' ? page.scan(EVEN) : page.render());
    expect(separation.inks).toHaveLength(4);
    inks.forEach((ink, index) => expect(shareIn(separation, pixels[index], ink)).toBeGreaterThan(0.97));
    expect(shareMasked(separation, without(page.pixels([0, 0, 640, 480]), ...pixels))).toBeLessThan(0.003);
    expect(separation.pictures).toEqual([]);
  });

  it('makes light text marks, on a band that is a solid', () => {
    const page = new InkedPage();
    const navy: Rgb = [25, 45, 100];
    const band = page.fill([30, 60, 560, 50], navy);
    const light = page.write(50, 76, 28, WHITE);
    const [dark] = page.paragraph(130, 4);
    const separation = separatePage(page.scan(EVEN));
    expect(shareIn(separation, light, WHITE)).toBeGreaterThan(0.95);
    expect(shareIn(separation, without(band, light), navy)).toBeGreaterThan(0.97);
    expect(shareIn(separation, dark, BLACK)).toBeGreaterThan(0.97);
    expect(separation.instances.filter(({ kind }) => kind === 'solid')).toHaveLength(1);
  });

  it('takes the text of a dark page, not the page', () => {
    const page = new InkedPage([15, 15, 25]);
    const [text] = page.paragraph(40, 8, [HIGHLIGHTER]);
    const separation = separatePage(page.scan(EVEN));
    expect(shareIn(separation, text, HIGHLIGHTER)).toBeGreaterThan(0.95);
    expect(shareMasked(separation, page.pixels([0, 330, 640, 150]))).toBe(0);
  });

  it('keeps every cell of a table that thin gaps part', () => {
    const page = new InkedPage();
    const tint: Rgb = [212, 222, 233];
    const cells = [100, 153, 206].map((top) => page.fill([200, top, 240, 48], tint));
    const separation = separatePage(page.render());
    for (const cell of cells) expect(shareIn(separation, cell, tint, 2)).toBeGreaterThan(0.99);
    expect(shareMasked(separation, page.pixels([200, 148, 240, 5]))).toBe(0);
  });

  it('keeps both a stamp and the text that it crosses', () => {
    const page = new InkedPage();
    const [text] = page.paragraph(40, 8);
    const stamp = [105, 172].flatMap((top) => page.overprint([120, top, 300, 7], RED));
    stamp.push(...[120, 413].flatMap((left) => page.overprint([left, 112, 7, 60], RED)));
    const separation = separatePage(page.scan(EVEN));
    expect(shareIn(separation, without(stamp, text), RED, 10)).toBeGreaterThan(0.88);
    const crossed = without(stamp, without(stamp, text));
    expect(shareIn(separation, crossed, BLACK, 18)).toBeGreaterThan(0.85);
  });

  it('splits a shape where two inks touch', () => {
    const page = new InkedPage();
    const [red, blue] = [page.fill([100, 100, 61, 5], RED), page.fill([161, 100, 60, 5], BLUE)];
    const separation = separatePage(page.render());
    expect(separation.instances.map(({ left, shape }) => [left, shape.width])).toEqual([
      [100, 61],
      [161, 60],
    ]);
    expect([shareIn(separation, red, RED, 1), shareIn(separation, blue, BLUE, 1)]).toEqual([1, 1]);
  });

  it('keeps pencil and leaves show-through out', () => {
    const page = new InkedPage();
    const back = page.paragraph(300, 4, [[195, 195, 195]])[0];
    page.soften(2);
    page.paragraph(30, 4);
    const pencil = page.curve([60, 200, 400, 30], 2, PENCIL);
    const separation = separatePage(page.scan(EVEN));
    expect(shareIn(separation, pencil, PENCIL)).toBeGreaterThan(0.9);
    expect(shareMasked(separation, back)).toBeLessThan(0.02);
  });

  it('finds text and nothing else on tinted paper in uneven light', () => {
    const page = new InkedPage(CREAM);
    const [text] = page.paragraph(40, 12);
    const separation = separatePage(page.scan({ shade: 0.55 }));
    expect(shareMasked(separation, text)).toBeGreaterThan(0.97);
    expect(shareMasked(separation, without(page.pixels([0, 0, 640, 480]), text))).toBeLessThan(0.003);
  });

  it('keeps the colours of chart lines one pixel wide', () => {
    const page = new InkedPage();
    const colours: Rgb[] = [RED, BLUE, GREEN, [250, 200, 0]];
    const lines = colours.map((colour, index) => page.curve([40, 40 + index * 90, 520, 40], 1, colour));
    const separation = separatePage(page.render());
    lines.forEach((line, index) => expect(shareIn(separation, line, colours[index], 5)).toBeGreaterThan(0.9));
  });

  it.each(['photograph', 'halftone'] as const)('keeps a %s out of the mask, and its caption in', (kind) => {
    const page = new InkedPage();
    const picture = page[kind]([100, 40, 400, 260]);
    const [caption] = page.paragraph(330, 2);
    const separation = separatePage(page.scan(EVEN));
    expect(shareMasked(separation, picture)).toBeLessThan(0.01);
    expect(shareMasked(separation, caption)).toBeGreaterThan(0.97);
    expect(separation.pictures).toHaveLength(1);
    const [{ left, top, width, height }] = separation.pictures;
    [left - 100, top - 40, width - 400, height - 260].forEach((error) => expect(Math.abs(error)).toBeLessThan(40));
  });

  it('obeys forced regions', () => {
    const page = new InkedPage();
    const [faint] = page.paragraph(300, 2, [[185, 185, 185]]);
    page.soften(2);
    const [upper] = page.paragraph(40, 2);
    const [lower] = page.paragraph(140, 2);
    const scan = page.scan(EVEN);
    const picture = { left: 0, top: 20, width: 640, height: 100 };
    const regions = [
      { ...picture, as: 'picture' },
      { left: -50, top: 280, width: 900, height: 900, as: 'text' },
    ] as const;
    const forced = separatePage(scan, { regions });
    expect(shareMasked(separatePage(scan), faint)).toBeLessThan(0.1);
    expect(shareMasked(forced, faint)).toBeGreaterThan(0.8);
    expect(shareMasked(forced, upper)).toBe(0);
    expect(shareMasked(forced, lower)).toBeGreaterThan(0.97);
    expect(forced.pictures).toEqual([picture]);
  });

  it.each([
    { x: 100, y: 100 },
    { x: 204, y: 98 },
    { x: 400, y: 400 },
  ])('works at %o dpi', (dpi) => {
    const page = new InkedPage(WHITE, dpi);
    const [black, red] = page.paragraph(40, 4, [BLACK, RED]);
    const separation = separatePage(page.render());
    expect(Math.min(shareIn(separation, black, BLACK), shareIn(separation, red, RED))).toBeGreaterThan(0.95);
  });
});

describe('corrections', () => {
  const separation = separatePage(colouredText().page.render());

  it('retags only the chosen instances, and adds an ink once', () => {
    const before = structuredClone(separation);
    const changed = retag(retag(separation, [0], [60, 50, -50]), [2], [60, 50, -50]);
    expect(changed.inks).toEqual([...separation.inks, [60, 50, -50]]);
    expect(changed.instances.flatMap(({ tag }, index) => (tag === 4 ? [index] : []))).toEqual([0, 2]);
    expect(retag(changed, [0], 1).instances[0].tag).toBe(1);
    expect(separation).toEqual(before);
  });

  it('names an instance or ink that is not there', () => {
    expect(() => retag(separation, [9999], 0)).toThrow('no instance 9999');
    expect(() => retag(separation, [0], 7)).toThrow('no ink 7');
    expect(() => recolourInk(separation, 4, [0, 0, 0])).toThrow('no ink 4');
  });
});
