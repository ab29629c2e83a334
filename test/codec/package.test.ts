import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, run } from '../support/outside.ts';

/** Released, so none may ever leave. */
const EXPORTS =
  `COLOUR_DPI DEFAULT_LAB_SPACE FINE_DPI HuefaxError LIMITS STANDARD_DPI assembleT503 bilevelRaster checkFile
  createBitmap decodeCapabilities decodeFaxJpeg decodeJbig decodeT4 decodeT43 decodeT503 deltaE2000 encodeCapabilities
  encodeFaxJpeg encodeJbig encodeJbig2 encodeT4 encodeT43 encodeT503 getPixel labToSrgb mapToPalette openEmbeddedJbig2
  openJbig2 openJbig2Globals orderPalette packBitmap paletteRaster readFaxFile readT45 setPixel shortfallsFor srgbToLab
  toBlackAndWhite toGrey toLab toPrimaries toRgb unpackBitmap writeFaxFile writeT45`.split(/\s+/);

const printedBy = (script) =>
  Buffer.from(run(process.execPath, ['--input-type=module', '-e', script]))
    .toString()
    .trim();

test('the built package exports what was promised', () => {
  expect(printedBy(`console.log(Object.keys(await import('huefax/codec')).join(' '))`).split(' ')).toEqual(EXPORTS);
});

test('the example in the manual prints what it says', () => {
  const [, script] = /```js\n([^]*?)```/.exec(readFileSync(join(ROOT, 'docs/library.md'), 'utf8'));
  const promised = [...script.matchAll(/console\.log.*\/\/ (.*)/g)].map(([, line]) => line);
  expect(promised).not.toEqual([]);
  expect(printedBy(script).split('\n')).toEqual(promised);
});
