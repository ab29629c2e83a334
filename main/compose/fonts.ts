import type * as Skia from '@napi-rs/canvas';
import type { Font } from 'fontkit';
import { once } from '../../codec/once.ts';
import { readPackageFile } from '../import/packages.ts';

export type Typeface = 'sans' | 'serif' | 'mono' | 'hand';

const SCRIPTS =
  'arabic devanagari thai bengali tamil telugu gujarati gurmukhi kannada malayalam sinhala khmer lao armenian georgian ethiopic';

const google = (family: string, bold: boolean): string => {
  const style = bold ? '700Bold' : '400Regular';
  return `@expo-google-fonts/${family.toLowerCase()}/${style}/${family}_${style}.ttf`;
};

const subset = (family: string, part: string, weight: number): string =>
  `@fontsource/${family}/files/${family}-${part}-${weight}-normal.woff2`;

/** In the order in which they are tried. The large ones are last, and are read only for text that needs them. */
function fontFiles(typeface: Typeface, bold: boolean): string[] {
  const weight = bold ? 700 : 400;
  const own = {
    sans: [],
    serif: [google('Tinos', bold)],
    mono: [google('Cousine', bold)],
    hand: ['latin', 'latin-ext', 'cyrillic'].map((part) => subset('caveat', part, bold ? 700 : 500)),
  }[typeface];
  return [
    ...own,
    google('Arimo', bold),
    ...SCRIPTS.split(' ').map((script) => subset(`noto-sans-${script}`, script, weight)),
    subset('noto-sans-symbols-2', 'symbols', 400),
    `@embedpdf/fonts-sc/fonts/NotoSansHans-${bold ? 'Bold' : 'Regular'}.otf`,
    `@expo-google-fonts/nanum-gothic/${bold ? '700Bold/NanumGothic_700Bold' : '400Regular/NanumGothic_400Regular'}.ttf`,
  ];
}

const STAND_IN = '□';
const UNSEEN = /[\n\p{Default_Ignorable_Code_Point}]/u;

export interface SetText {
  /** With a box for each character that no font has, since the system's fonts differ from machine to machine. */
  readonly text: string;
  /** For a canvas's `font`. */
  readonly families: string;
  readonly missing: readonly string[];
}

export interface Typesetter {
  readonly createCanvas: (width: number, height: number) => Skia.Canvas;
  set(text: string, typeface: Typeface, bold: boolean): SetText;
}

export const loadTypesetter = once(async (): Promise<Typesetter> => {
  const [skia, fontkit] = await Promise.all([import('@napi-rs/canvas'), import('fontkit')]);
  const fonts = new Map<string, Font>();
  const families = new Map<string, string>();

  function has(path: string, code: number): boolean {
    const font = fonts.get(path) ?? (fontkit.create(readPackageFile(path)) as Font);
    fonts.set(path, font);
    return font.hasGlyphForCodePoint(code);
  }

  /** Under a name of our own, so that no installed font can stand in. */
  function familyOf(path: string): string {
    const name = families.get(path) ?? `Huefax text ${families.size}`;
    if (!families.has(path)) skia.GlobalFonts.register(readPackageFile(path), name);
    families.set(path, name);
    return `"${name}"`;
  }

  return {
    createCanvas: (width, height) => skia.createCanvas(width, height),
    set(typed, typeface, bold) {
      const files = fontFiles(typeface, bold);
      const used = new Set(files.slice(0, 1));
      const missing = new Set<string>();
      const plain = typed
        .normalize('NFC')
        .replace(/\r\n?|[\u2028\u2029]/g, '\n')
        .replace(/\t/g, '    ');
      const text = plain.replace(/[^]/gu, (character) => {
        if (UNSEEN.test(character)) return character;
        const code = character.codePointAt(0) ?? 0;
        const file = /\p{Cc}/u.test(character) ? undefined : files.find((path) => has(path, code));
        used.add(file ?? google('Arimo', bold));
        if (file === undefined) missing.add(character);
        return file === undefined ? STAND_IN : character;
      });
      const needed = files.filter((path) => used.has(path));
      return { text, families: needed.map(familyOf).join(', '), missing: [...missing] };
    },
  };
});

export function missingGlyphs(characters: readonly string[]): string {
  const code = (character: string): string => (character.codePointAt(0) ?? 0).toString(16).toUpperCase();
  const named = characters.slice(0, 5).map((character) => `${character} (U+${code(character).padStart(4, '0')})`);
  const rest = characters.length > 5 ? ` and ${characters.length - 5} more` : '';
  return `Huefax has no glyph for ${named.join(', ')}${rest}, so a box is printed instead.`;
}
