import { expect, it } from 'vitest';
import { paletteRaster } from '../../../codec/colour/palette/document.ts';
import { toBlackAndWhite } from '../../../codec/page/black-and-white.ts';
import { lostInks } from '../../../codec/page/lost-inks.ts';
import { BLACK, BLUE, DrawnPage, HIGHLIGHTER, solid, WHITE } from './drawn-page.ts';

it('names a highlight, but no pen, outlined shape, reversed text or photograph', () => {
  const page = new DrawnPage();
  page.write(30, 40, 30, BLACK);
  const [highlight] = page.overprint([100, 30, 250, 38], HIGHLIGHTER).slice(260 * 3);
  page.write(30, 100, 30, BLUE);
  page.fill([30, 150, 80, 80], [150, 230, 150]);
  page.fill([150, 150, 400, 60], BLACK);
  page.write(170, 170, 20, [255, 170, 200]);
  page.photograph([200, 260, 300, 200]);
  const colour = paletteRaster(page.render());
  expect(lostInks(colour, toBlackAndWhite(page.render()))).toEqual([colour.data[highlight]]);
});

it('names every ink when the page prints blank', () => {
  const page = new DrawnPage();
  page.write(30, 40, 30, BLACK);
  page.write(30, 100, 30, BLUE);
  expect(lostInks(paletteRaster(page.render()), toBlackAndWhite(new DrawnPage().render()))).toEqual([1, 2]);
});

it('refuses renderings of different sizes', () => {
  expect(() => lostInks(paletteRaster(solid(2, 2, WHITE)), toBlackAndWhite(solid(3, 2, WHITE)))).toThrow(
    /differ in size/,
  );
});
