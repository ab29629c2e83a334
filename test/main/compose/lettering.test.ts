import { expect, test } from 'vitest';
import { loadTypesetter } from '../../../main/compose/fonts.ts';
import { letteringPng, setLettering } from '../../../main/compose/lettering.ts';
import { sha256 } from '../../support/pictures.ts';
import { bench, BLACK, find, mark, pngOf, WHITE } from './support.ts';

const text = (words, font = 'sans', bold = false) => ({ kind: 'text', text: words, font, bold, colour: '#000000' });
const set = async (...art) => setLettering(await loadTypesetter(), text(...art));

const SCRIPTS =
  'Żółć Ελλάδα Привет Việt שלום مرحبا پاکستان नमस्ते สวัสดี বাংলা தமிழ் తెలుగు ગુજરાતી ਪੰਜਾਬੀ ಕನ್ನಡ മലയാളം සිංහල ខ្មែរ ລາວ Հայ ქართული አማርኛ 传真 傳真 ファクス 팩스 €₹✓☒';

test.each(['sans', 'serif', 'mono', 'hand'])('%s text has a glyph for each script, plain and bold', async (font) => {
  expect((await set(SCRIPTS, font)).missing).toEqual([]);
  expect((await set(SCRIPTS, font, true)).missing).toEqual([]);
});

test('letters are drawn from their own fonts, not as one box', async () => {
  const typesetter = await loadTypesetter();
  const letters = [...'אבابकखกข传真팩스□'];
  const pictures = letters.map((letter) => sha256(letteringPng(typesetter, setLettering(typesetter, text(letter)))));
  expect(new Set(pictures).size).toBe(letters.length);
});

test('Arabic letters join, and Devanagari forms conjuncts', async () => {
  expect((await set('سسس')).width).toBeLessThan((await set('س\u200cس\u200cس')).width * 0.95);
  expect((await set('क्ष')).width).toBeLessThan((await set('क्\u200cष')).width * 0.8);
});

test('a right-to-left line ends on the left', async () => {
  const { page, pixels } = bench();
  const marks = [mark(text('ו █'), 0, 0, 1, 1)];
  const picture = await pixels({ ...page(pngOf(200, 200, () => WHITE)), compose: { marks } }, { paper: 'keep' });
  const half = (start) => find({ ...picture, width: 100, data: picture.data.subarray(start * 3) }, BLACK).count;
  expect(half(0)).toBeGreaterThan(half(100) * 2);
});

test('a character with no glyph is named, and printed as a box', async () => {
  const { page, exported } = bench();
  const blank = page(pngOf(200, 100, () => WHITE));
  const written = (words) =>
    exported({ ...blank, compose: { marks: [mark(text(words), 0, 0, 1, 1)] } }, { container: 'ppm', paper: 'keep' });
  const [unknown, boxed] = [await written('a𓀀'), await written('a□')];
  expect(unknown.report.notes).toEqual([
    { kind: 'no-glyph', text: 'Huefax has no glyph for 𓀀 (U+13000), so a box is printed instead.' },
  ]);
  expect(boxed.report.notes).toEqual([]);
  expect(sha256(unknown.bytes)).toBe(sha256(boxed.bytes));
});
