import { describe, expect, it } from 'vitest';
import { srgbToLab, type Rgb } from '../../../codec/colour/lab.ts';
import { pdfWriter } from '../../../codec/formats/pdf/write.ts';
import { measureFidelity, whyOutOfBounds } from '../../../codec/mrc/fidelity.ts';
import { layersOf, type LayerOptions } from '../../../codec/mrc/layers.ts';
import { recolourInk, retag, separatePage, UNTAGGED } from '../../../codec/mrc/separate.ts';
import type { ToneRaster } from '../../../codec/raster/raster.ts';
import { toGrey } from '../../../codec/raster/to-srgb.ts';
import { colourAt, colouredText, difference, InkedPage, received, tagsOf } from '../../support/inked-pages.ts';
import { BLACK, CREAM, HIGHLIGHTER, randomPicture, shareOf, solid, WHITE, without } from '../page/drawn-page.ts';

const TAGS = { foreground: 'tags' } as const;
const FOREGROUNDS = ['tags', 'picture'] as const;
const layer = (page: ToneRaster, options: LayerOptions) => layersOf(page, separatePage(page, options), options);

function illustrated() {
  const page = new InkedPage();
  page.photograph([320, 200, 240, 200]);
  page.paragraph(40, 4);
  return page.render();
}

describe('layersOf', () => {
  it('gives flat art back exactly, with no picture', () => {
    const page = colouredText().page.render();
    const layers = layer(page, TAGS);
    expect(
      [layers.background, ...layers.overlays.map(({ paint }) => paint)].flatMap(({ pictures }) => pictures),
    ).toEqual([]);
    expect(measureFidelity(page, received(layers)).meanError).toBe(0);
  });

  it.each(FOREGROUNDS)('leaves no halo round text on tinted paper (%s)', (foreground) => {
    const page = new InkedPage(CREAM);
    page.paragraph(40, 10);
    const background = received({ ...layer(page.scan(), { foreground }), overlays: [] });
    const blank = new InkedPage(CREAM).scan({ noise: 0 });
    const errors = page
      .pixels([30, 30, 560, 340])
      .filter((_, i) => i % 11 === 0)
      .map((i) => difference(colourAt(background, i), colourAt(blank, i)));
    expect(Math.max(...errors)).toBeLessThan(2.5);
  });

  it.each(FOREGROUNDS)('keeps highlighter clean under black text (%s)', (foreground) => {
    const page = new InkedPage();
    const [text] = page.paragraph(40, 6);
    page.overprint([30, 97, 400, 32], HIGHLIGHTER);
    const shown = received(layer(page.scan({ shade: 0 }), { foreground }));
    const between = without(page.pixels([40, 102, 380, 22]), text);
    expect(shareOf(between, (i) => difference(colourAt(shown, i), HIGHLIGHTER) < 5)).toBeGreaterThan(0.95);
    expect(shareOf(text, (i) => difference(colourAt(shown, i), BLACK) < 15)).toBeGreaterThan(0.95);
  });

  it('crops the background to the photograph, at an allowed reduction', () => {
    const [picture] = layer(illustrated(), { ...TAGS, reductions: [1, 2] }).background.pictures;
    expect(picture).toMatchObject({
      left: 320,
      top: 200,
      width: 240,
      height: 200,
      raster: { width: 120, height: 100 },
    });
  });

  it('makes every layer flat where pictures are not to be had', () => {
    const page = new InkedPage();
    const tint: Rgb = [200, 225, 245];
    const panel = page.fill([20, 20, 590, 120], tint);
    const [text] = page.paragraph(40, 3);
    page.photograph([320, 200, 240, 200]);
    const layers = layer(page.render(), { ...TAGS, pictures: false });
    expect(layers.background).toEqual({ colour: srgbToLab(WHITE), pictures: [] });
    const shown = received(layers);
    expect(shareOf(without(panel, text), (i) => difference(colourAt(shown, i), tint) < 1)).toBe(1);
    expect(shareOf(text, (i) => difference(colourAt(shown, i), BLACK) < 1)).toBe(1);
  });

  it.each([
    ['tags', 'standard'],
    ['tags', 'high'],
    ['picture', 'high'],
  ] as const)('shows a recoloured ink (%s, %s)', (foreground, quality) => {
    const { page, pixels } = colouredText();
    const scan = page.scan({ shade: 0 });
    const separation = separatePage(scan, { quality });
    const purple: Rgb = [150, 40, 170];
    const changed = recolourInk(separation, tagsOf(separation)[pixels[1][1]] ?? -1, srgbToLab(purple));
    const shown = received(layersOf(scan, changed, { foreground, quality }));
    const isPurple = (i: number) => difference(colourAt(shown, i), purple) < 12;
    expect(shareOf(pixels[1], isPurple)).toBeGreaterThan(0.7);
    expect(shareOf(pixels[0], isPurple)).toBe(0);
  });

  it('paints untagged instances from the page', () => {
    const { page, inks, pixels } = colouredText();
    const separation = separatePage(page.render());
    const layers = layersOf(page.render(), retag(separation, separation.instances.keys(), UNTAGGED), TAGS);
    expect(layers.overlays.map(({ paint }) => paint.pictures.length)).toEqual([1]);
    const shown = received(layers);
    expect(shareOf(pixels[1], (i) => difference(colourAt(shown, i), inks[1]) < 8)).toBeGreaterThan(0.9);
  });

  it('anti-aliases soft print at high quality', () => {
    const page = new InkedPage();
    page.paragraph(30, 13);
    page.soften(0);
    const scan = page.scan({ shade: 0, noise: 1 });
    const [standard, high] = (['standard', 'high'] as const).map((quality) =>
      measureFidelity(scan, received(layer(scan, { ...TAGS, quality }))),
    );
    expect(1 - high.sharpness).toBeLessThan(0.7 * (1 - standard.sharpness));
  });

  it('codes coloured text as tags in under half the bytes of a picture foreground', () => {
    const page = colouredText().page.render();
    const tags = pdfWriter.code(layer(page, TAGS), { coding: 'tags' });
    const mrc = pdfWriter.code(layer(page, { foreground: 'picture' }), { coding: 'mrc' });
    expect(tags.data.length + (tags.shared?.length ?? 0)).toBeLessThan(mrc.data.length / 2);
  });

  it.each(['draft', 'standard', 'high'] as const)('stays within the bounds of %s quality', (quality) => {
    for (const page of [illustrated(), colouredText().page.scan(), toGrey(illustrated())]) {
      expect(
        whyOutOfBounds(measureFidelity(page, received(layer(page, { ...TAGS, quality }))), quality),
      ).toBeUndefined();
    }
  });

  it('makes a blank page a colour', () => {
    for (const colour of [WHITE, CREAM, BLACK]) {
      expect(layer(solid(90, 70, colour), TAGS)).toMatchObject({
        background: { colour: srgbToLab(colour), pictures: [] },
        overlays: [],
      });
    }
  });

  it.each([
    [1, 1],
    [1, 40],
    [40, 1],
    [3, 5],
    [17, 9],
    [130, 97],
  ])('takes any picture of %i x %i', (width, height) => {
    for (let seed = 0; seed < 6; seed++) {
      const page = randomPicture(width, height, seed);
      const shown = received(layer(page, { foreground: FOREGROUNDS[seed % 2], quality: 'high' }));
      expect(measureFidelity(page, shown).shadeError).toBeLessThan(25);
    }
  });

  it('refuses a separation of another page, and reductions that are none', () => {
    const page = solid(8, 8, WHITE);
    expect(() => layersOf(solid(9, 8, WHITE), separatePage(page), TAGS)).toThrow('another size');
    expect(() => layer(page, { ...TAGS, reductions: [] })).toThrow('whole numbers');
  });
});
