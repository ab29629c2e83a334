import { describe, expect, it } from 'vitest';
import type { Rgb } from '../../../codec/colour/lab.ts';
import { measureFidelity, QUALITY_BOUNDS, referenceOf, whyOutOfBounds } from '../../../codec/mrc/fidelity.ts';
import { toGrey } from '../../../codec/raster/to-srgb.ts';
import { colouredText, difference, InkedPage } from '../../support/inked-pages.ts';
import { BLACK, BLUE, PENCIL, RED, solid, WHITE } from '../page/drawn-page.ts';

function signed(ink?: Rgb) {
  const page = new InkedPage();
  page.paragraph(30, 6);
  if (ink) page.curve([300, 350, 160, 30], 2, ink);
  return page.render();
}

describe('measureFidelity', () => {
  it('finds no fault in the same page', () => {
    const perfect = { meanError: 0, worstError: 0, shadeError: 0, structure: 1, sharpness: 1, lostInks: [] };
    expect(measureFidelity(signed(BLUE), signed(BLUE))).toEqual(perfect);
  });

  it('gives CIEDE2000, from a page or from its reference', () => {
    const [before, after] = [solid(41, 30, RED), solid(41, 30, [200, 60, 50])];
    const fidelity = measureFidelity(before, after);
    const expected = difference(RED, [200, 60, 50]);
    for (const error of [fidelity.meanError, fidelity.worstError, fidelity.shadeError])
      expect(error).toBeCloseTo(expected, 1);
    expect(measureFidelity(referenceOf(before), after)).toEqual(fidelity);
  });

  it.each([
    ['pencil that vanishes', PENCIL, undefined, 'vanishes'],
    ['blue that turns black', BLUE, BLACK, 'changes colour'],
    ['red that turns blue', RED, BLUE, 'changes colour'],
  ])('notices a signature in %s', (_, before, after, words) => {
    const fidelity = measureFidelity(signed(before), signed(after));
    expect(fidelity.meanError).toBeLessThan(0.2);
    expect(fidelity.lostInks).toHaveLength(1);
    expect(Math.hypot(fidelity.lostInks[0].left - 300, fidelity.lostInks[0].top - 350)).toBeLessThan(12);
    expect(whyOutOfBounds(fidelity, 'standard')).toContain(words);
  });

  it('lets an ink be a shade off', () => {
    expect(measureFidelity(signed(BLUE), signed([55, 70, 170])).lostInks).toEqual([]);
  });

  it('refuses grey for text of many colours', () => {
    const page = colouredText().page.render();
    expect(whyOutOfBounds(measureFidelity(page, toGrey(page)), 'draft')).toContain('changes colour');
  });

  it('refuses blurred print and flattened shading', () => {
    const page = new InkedPage();
    page.paragraph(30, 6);
    page.soften(1);
    expect(measureFidelity(signed(), page.render()).sharpness).toBeLessThan(QUALITY_BOUNDS.standard.sharpness);
    const shaded = new InkedPage().scan({ shade: 0.08, noise: 0 });
    expect(whyOutOfBounds(measureFidelity(shaded, solid(640, 480, WHITE)), 'standard')).toContain('shading');
  });

  it('refuses pages of different sizes', () => {
    expect(() => measureFidelity(solid(4, 4, WHITE), solid(4, 5, WHITE))).toThrow('differ in size');
  });
});
