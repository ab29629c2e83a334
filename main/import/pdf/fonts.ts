import { readPackageFile } from '../packages.ts';
import type { Memory } from './memory.ts';

// Stand-ins for fonts that a PDF names but does not embed. None is the system's, so a page is the same everywhere.

const CHINESE_AND_JAPANESE = '@embedpdf/fonts-sc/fonts/NotoSansHans-Regular.otf';
const KOREAN = '@expo-google-fonts/nanum-gothic/400Regular/NanumGothic_400Regular.ttf';

/** Windows' character set numbers, which PDFium uses. */
const CHARSET = { symbol: 2, shiftJis: 128, hangul: 129, gb2312: 134, big5: 136 } as const;
const PITCH = { fixed: 1, serif: 16 } as const;
const BOLD_WEIGHT = 600;

/** These have the widths of Arial, Times and Courier, and Greek, Cyrillic and Hebrew, which PDFium's own lack. */
function alphabeticFont(name: string, pitch: number, isBold: boolean, isItalic: boolean): string {
  let family = 'Arimo';
  if (/courier/i.test(name) || pitch & PITCH.fixed) family = 'Cousine';
  else if (/times/i.test(name) || (pitch & PITCH.serif && !/arial|helvetica/i.test(name))) family = 'Tinos';
  const style = (isBold ? '700Bold' : '400Regular') + (isItalic ? '_Italic' : '');
  return `@expo-google-fonts/${family.toLowerCase()}/${style}/${family}_${style}.ttf`;
}

function chooseFont(name: string, weight: number, italic: number, charset: number, pitch: number): string | undefined {
  if (charset === CHARSET.hangul) return KOREAN;
  if (charset === CHARSET.shiftJis || charset === CHARSET.gb2312 || charset === CHARSET.big5) {
    return CHINESE_AND_JAPANESE;
  }
  // PDFium has Symbol and Dingbats built in.
  if (charset === CHARSET.symbol || /symbol|dingbats|dings/i.test(name)) return undefined;
  const isBold = weight >= BOLD_WEIGHT || /bold/i.test(name);
  return alphabeticFont(name, pitch, isBold, italic !== 0 || /italic|oblique/i.test(name));
}

/** An `FPDF_SYSFONTINFO` that serves the fonts above. It lasts as long as PDFium does. */
export function createFontInfo(memory: Memory): number {
  // A font's handle is its place here, from 1.
  const fonts: { readonly path: string; readonly data: Uint8Array }[] = [];

  const mapFont = memory.addCallback(7, 'integer', (_self, weight, italic, charset, pitch, name) => {
    const path = chooseFont(memory.textAt(name), weight, italic, charset, pitch);
    if (path === undefined) return 0;
    try {
      return fonts.findIndex((font) => font.path === path) + 1 || fonts.push({ path, data: readPackageFile(path) });
    } catch {
      // An exception must not unwind through PDFium, which then uses a font of its own.
      return 0;
    }
  });
  const getFontData = memory.addCallback(5, 'integer', (_self, handle, table, buffer, capacity) => {
    // Table 0 is the whole file.
    if (table !== 0) return 0;
    const { data } = fonts[handle - 1];
    if (buffer !== 0 && capacity >= data.length) memory.bytes.set(data, buffer);
    return data.length;
  });
  // PDFium caches faces by this name, so each file is held once.
  const getFaceName = memory.addCallback(4, 'integer', (_self, handle, buffer, capacity) => {
    const name = Buffer.from(`${fonts[handle - 1].path}\0`);
    if (buffer !== 0 && capacity >= name.length) memory.bytes.set(name, buffer);
    return name.length;
  });
  const [version, absent] = [1, 0];
  // The absent ones are Release, EnumFonts, GetFont, GetFontCharset and DeleteFont.
  return memory.storeWords([version, absent, absent, mapFont, absent, getFontData, getFaceName, absent, absent]);
}
