// What goes into the packaged app. electron-builder takes every dependency whole, less what is struck out here.

/** @param {string[]} patterns */
const without = (...patterns) => patterns.map((pattern) => `!**/node_modules/${pattern}`);

const UNUSED_FONTS = without(
  '@embedpdf/fonts-sc/{dist,fonts/!(*-Regular.otf|*-Bold.otf)}',
  '@expo-google-fonts/*/{500*,600*,800*,*.js,metadata.json}',
  '@expo-google-fonts/**/*.{png,js}',
  '@fontsource/*/!(files|LICENSE|package.json)',
  '@fontsource/*/files/!(*-normal.woff2)',
  '@fontsource/noto-*/files/*-{latin,cyrillic,greek,math,braille,mayan}-*',
  '@fontsource/!(noto-sans-symbols-2)/files/*-symbols-*',
  '@fontsource/noto-*/files/!(*-400-*|*-700-*)',
  '@fontsource/caveat/files/{*-cyrillic-ext-*,!(*-500-*|*-700-*)}',
  '@fontsource/source-sans-3/files/!(*-latin-400-*|*-latin-700-*)',
  '@fontsource/source-serif-4/files/!(*-latin-400-*|*-latin-600-*)',
);

const UNUSED_CODE = without(
  '**/*.{map,ts,cts,mts}',
  '@embedpdf/pdfium/dist/index.browser.js',
  '@pdf-lib/*/{dist,es}',
  '@serialport/bindings-cpp/{build,src}',
  '@serialport/bindings-cpp/prebuilds/!(${platform}-*${arch}*)',
  '@serialport/bindings-cpp/prebuilds/*/*.musl.node',
  '{@napi-rs,@node-usb}/*-musl',
  '{fast-png,iobuffer}/**',
  'ical.js/{lib,dist/*.min.*}',
  'csv-parse/dist/{esm,iife,umd}',
  'libheif-js/{libheif,libheif-wasm/*-bundle.*}',
  'node-addon-api/**',
  'pako/dist',
  'pdf-lib/{dist,es,src,ts3.4}',
  'wasm-vips/lib/{vips.js,vips-es6.js,vips-jxl.wasm,vips-resvg.wasm}',
);

export const FILES = [
  'out/{main,preload,renderer}/**',
  '!out/main/{cli,demo}.cjs',
  '!out/main/compiled/**',
  'build/icon.png',
  ...UNUSED_FONTS,
  ...UNUSED_CODE,
];

/** The system loads native code only from a real file, and the LGPL wants its libraries to be replaceable. */
export const UNPACKED = ['**/*.node', 'node_modules/{libheif-js,wasm-vips}/**'];
