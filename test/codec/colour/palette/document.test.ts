import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { deltaE2000 } from '../../../../codec/colour/difference.ts';
import { labToSrgb, srgbToLab, type Rgb } from '../../../../codec/colour/lab.ts';
import { paletteRaster } from '../../../../codec/colour/palette/document.ts';
import { colourName } from '../../../../codec/colour/palette/names.ts';
import { errorAt, toLabPlanes } from '../../../../codec/page/planes.ts';
import {
  FINE_DPI,
  STANDARD_DPI,
  type IndexedRaster,
  type Resolution,
  type RgbRaster,
} from '../../../../codec/raster/raster.ts';
import { fingerprint } from '../../../support/pictures.ts';
import {
  BLACK,
  BLUE,
  CREAM,
  DrawnPage,
  HIGHLIGHTER,
  PENCIL,
  randomPicture,
  RED,
  shareOf,
  solid,
  WHITE,
  without,
} from '../../page/drawn-page.ts';

const namesOf = ({ palette }: IndexedRaster) => palette.map(colourName);
const entriesOf = ({ data }: IndexedRaster, pixels: readonly number[]) => [...new Set(pixels.map((i) => data[i]))];
const shareNamed = (page: IndexedRaster, pixels: readonly number[], name: RegExp) => {
  const names = namesOf(page);
  return shareOf(pixels, (i) => name.test(names[page.data[i]]));
};

function meanError(source: RgbRaster, { data, palette }: IndexedRaster, pixels: readonly number[]) {
  const planes = toLabPlanes(source);
  return pixels.reduce((sum, i) => sum + Math.sqrt(errorAt(planes, i, palette[data[i]])), 0) / pixels.length;
}

function signedForm(dpi?: Resolution) {
  const page = new DrawnPage(CREAM, dpi);
  const text = [30, 70, 110, 150, 190].flatMap((top) => page.write(30, top, 34, BLACK));
  const signature = page.write(300, 300, 5, BLUE);
  const dot = page.fill([560, 420, 8, 8], RED);
  return { page, text, signature, dot };
}

describe('paletteRaster', () => {
  it.each([FINE_DPI, STANDARD_DPI, { x: 400, y: 400 }])('gives the paper and each ink one entry at %o dpi', (dpi) => {
    const { page, text, signature, dot } = signedForm(dpi);
    const result = paletteRaster(page.scan({ shade: 0.2 }));
    expect(namesOf(result).slice(1)).toEqual(['Black', 'Blue', 'Red']);
    [text, signature, dot].forEach((ink, i) =>
      expect(shareOf(ink, (pixel) => result.data[pixel] === i + 1)).toBeGreaterThan(0.98),
    );
    expect(entriesOf(result, page.pixels([0, 330, 540, 150]))).toEqual([0]);
  });

  it("keeps the paper's tint", () => {
    const { palette } = paletteRaster(signedForm().page.scan({ shade: 0 }));
    expect(deltaE2000(palette[0], srgbToLab(CREAM))).toBeLessThan(1);
  });

  it('leaves no fringes round black text', () => {
    const page = new DrawnPage();
    for (let top = 30; top < 400; top += 40) page.write(30, top, 34, BLACK);
    expect(namesOf(paletteRaster(page.scan({ shade: 0, fringe: 0.4 })))).toEqual(['White', 'Black']);
  });

  it('tells pencil from pen', () => {
    const page = new DrawnPage();
    const pen = page.write(30, 40, 30, BLACK);
    const pencil = page.write(30, 100, 30, PENCIL);
    const result = paletteRaster(page.scan());
    expect(shareNamed(result, pen, /Black/)).toBeGreaterThan(0.98);
    expect(shareNamed(result, pencil, /Grey/)).toBeGreaterThan(0.95);
  });

  it.each<[string, Rgb, number, RegExp]>([
    ['highlight', HIGHLIGHTER, 34, /Yellow/],
    ['stamp', RED, 9, /Red/],
  ])('keeps a %s and the text under it', (_, colour, height, name) => {
    const page = new DrawnPage();
    const text = page.write(30, 100, 34, BLACK);
    const over = page.overprint([100, 109 - (height >> 1), 300, height], colour);
    const result = paletteRaster(page.scan({ shade: 0.1 }));
    expect(shareNamed(result, text, /Black/)).toBeGreaterThan(0.95);
    expect(shareNamed(result, without(over, text), name)).toBeGreaterThan(0.85);
  });

  it.each<[Rgb, Rgb]>([
    [[225, 225, 225], BLACK],
    [[200, 220, 245], BLACK],
    [[40, 80, 140], WHITE],
    [BLACK, [255, 215, 0]],
  ])('keeps a fill of %o flat under text of %o', (colour, ink) => {
    const page = new DrawnPage();
    page.fill([43, 61, 500, 120], colour);
    const text = page.write(60, 100, 24, ink);
    const result = paletteRaster(page.scan({ shade: 0 }));
    const bare = page.pixels([50, 125, 480, 50]);
    expect(entriesOf(result, bare)).toHaveLength(1);
    expect(entriesOf(result, bare)).not.toContain(0);
    expect(meanError(page.render(), result, bare)).toBeLessThan(2);
    expect(shareOf(text, (i) => deltaE2000(result.palette[result.data[i]], srgbToLab(ink)) < 12)).toBeGreaterThan(0.9);
  });

  it('gives a photograph on a page enough tones, and more at a higher quality', () => {
    const page = new DrawnPage();
    page.write(30, 40, 34, BLACK);
    const photograph = page.photograph([160, 120, 320, 320]);
    const source = page.render();
    const [draft, standard, high] = (['draft', 'standard', 'high'] as const).map((quality) =>
      meanError(source, paletteRaster(source, { quality }), photograph),
    );
    expect(standard).toBeLessThan(6);
    expect(draft).toBeGreaterThan(standard);
    expect(high).toBeLessThan(standard);
  });

  it('serves the inks first when colours are few', () => {
    const source = signedForm().page.scan();
    expect(namesOf(paletteRaster(source, { colours: 4 })).slice(1)).toEqual(['Black', 'Blue', 'Red']);
    expect(namesOf(paletteRaster(source, { colours: 2 })).slice(1)).toEqual(['Black']);
  });

  it('spends spare colours on the edges of strokes, not on the paper', () => {
    const { page, text } = signedForm();
    page.soften(1);
    const source = page.scan({ shade: 0, fringe: 0 });
    const edges = text.flatMap((i) => [i, i + 1]);
    const plain = meanError(source, paletteRaster(source), edges);
    for (const colours of [16, 256]) {
      const result = paletteRaster(source, { colours });
      expect(meanError(source, result, edges)).toBeLessThan(plain * 0.8);
      expect(shareOf(page.pixels([0, 330, 540, 150]), (i) => result.data[i] === 0)).toBeGreaterThan(0.999);
    }
  });

  it.each([
    [256, 3],
    [4096, 1.2],
  ])('quantises a photograph to %i colours within %d', (colours, error) => {
    const page = new DrawnPage();
    const everything = page.photograph([0, 0, 640, 480]);
    const source = page.scan({ noise: 1, shade: 0 });
    const result = paletteRaster(source, { colours });
    expect(result.palette.length).toBeGreaterThan(colours * 0.9);
    expect(meanError(source, result, everything)).toBeLessThan(error);
  });

  it.each([
    [40, undefined],
    [40, 40],
    [600, 65536],
  ])('keeps flat art of %i colours exactly, given %s', (count, colours) => {
    const page = new DrawnPage();
    for (let i = 1; i < count; i++) page.fill([(i % 30) * 20, Math.floor(i / 30) * 20, 19, 19], [i % 256, i >> 8, 250]);
    const source = page.render();
    const result = paletteRaster(source, { colours });
    const table = result.palette.map(labToSrgb);
    const data = source.data.map((_, at) => table[result.data[Math.floor(at / 3)]][at % 3]);
    expect(table).toHaveLength(count);
    expect(fingerprint({ ...source, data })).toBe(fingerprint(source));
  });

  it('does not take the noise of a grey scan for flat art', () => {
    const scan = signedForm().page.scan();
    const data = scan.data.filter((_, at) => at % 3 === 1);
    expect(paletteRaster({ ...scan, kind: 'grey', data }).palette.length).toBeLessThanOrEqual(4);
  });

  it('takes a single pixel', () => {
    expect(paletteRaster(solid(1, 1, BLACK)).palette).toEqual([srgbToLab(BLACK)]);
  });

  it('stays within the count, and uses every entry, on any picture', () => {
    const side = fc.integer({ min: 1, max: 100 });
    const count = fc.constantFrom(undefined, 2, 3, 16, 64, 300, 65536);
    fc.assert(
      fc.property(side, side, fc.nat(), count, (width, height, seed, colours) => {
        const { data, palette } = paletteRaster(randomPicture(width, height, seed), { colours });
        expect(palette.length).toBeLessThanOrEqual(colours ?? 256);
        expect([...new Set(data)].sort((one, other) => one - other)).toEqual([...palette.keys()]);
        expect(palette.flat().every(Number.isFinite)).toBe(true);
      }),
    );
  });

  it.each([1, 2.5, 65537, NaN])('refuses %s colours', (colours) => {
    expect(() => paletteRaster(solid(1, 1, WHITE), { colours })).toThrow(/from 2 to 65536 colours/);
  });
});
