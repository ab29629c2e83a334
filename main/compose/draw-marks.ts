import type { ColourMode } from '../../codec/formats/options.ts';
import type { Note, PageRecipe } from '../engine/engine.ts';
import { blended, blendedInBlack } from './blend.ts';
import { isRedaction } from './edit-facts.ts';
import type { Mark } from './edits.ts';
import { loadTypesetter, missingGlyphs } from './fonts.ts';
import { projectQuad, scaling } from './geometry.ts';
import { layerOf } from './layer.ts';
import { isTwoTone, type Plate } from './plate.ts';
import { redacted } from './redact.ts';

/** Marks that black and white would lose or change, however small they are. */
export const hasColouredMarks = (marks: readonly Mark[] = []): boolean =>
  marks.some(({ art }) => 'colour' in art && !/^#(0{6}|f{6})$/.test(art.colour));

/** The least that holds a page of this colour with these marks on it. */
export function colourWithMarks(colour: ColourMode, marks: readonly Mark[]): ColourMode {
  if (marks.some(({ art }) => art.kind === 'picture')) return 'full';
  if (!hasColouredMarks(marks)) return colour;
  return colour === 'bw' || colour === 'palette' ? 'palette' : 'full';
}

export interface Marked {
  readonly plate: Plate;
  readonly notes: readonly Note[];
}

/** Corners are in fractions of the plate. With `inBlack`, a black-and-white plate stays so. */
export async function drawMarks(
  page: Plate,
  marks: readonly Mark[],
  assets: PageRecipe['assets'] = {},
  inBlack = false,
): Promise<Marked> {
  const boxes = marks.filter(isRedaction).map(({ corners }) => corners);
  const others = marks.filter((mark) => !isRedaction(mark));
  if (others.length === 0) return { plate: page, notes: [] };

  const toPixels = scaling(page.width, page.height);
  const easel = {
    typesetter: await loadTypesetter(),
    page,
    assets,
    boxes: boxes.map((box) => projectQuad(toPixels, box)),
  };
  const staysBlack = inBlack && isTwoTone(page);
  const missing = new Set<string>();
  let plate = page;
  for (const { art, corners } of others) {
    const layer = await layerOf(art, projectQuad(toPixels, corners), easel);
    if (!layer) continue;
    plate = staysBlack && plate.kind === 'indexed' ? blendedInBlack(plate, layer, art) : blended(plate, layer, art);
    for (const character of layer.missing) missing.add(character);
  }

  const notes: Note[] = [];
  if (missing.size > 0) notes.push({ kind: 'no-glyph', text: missingGlyphs([...missing]) });
  if (staysBlack && others.some(({ art }) => art.kind === 'highlight'))
    notes.push({ kind: 'ink-lost', text: 'Highlights will not show in black and white.' });
  return { plate: redacted(plate, boxes), notes };
}
