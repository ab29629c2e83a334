import type * as Skia from '@napi-rs/canvas';
import { asciiBytes, concatBytes } from '../../codec/bytes/bytes.ts';
import { invertInPlace, packBitmap } from '../../codec/raster/bitmap.ts';
import type { ScanArea, ScanMode } from '../../native/scanner/scanner.ts';
import { fillBox, hash, type Context } from './drawing.ts';
import { drawFormBack, drawOrderForm, drawReport, FORM_STAMP_CENTRE } from './forms.ts';
import { drawLetterSheet, drawOnA4, loadSkia, pressStamp } from './sample-page.ts';

export interface DemoSide {
  /** From 0 to 2. */
  readonly sheet: number;
  readonly back: boolean;
  readonly mode: ScanMode;
  readonly dpi: number;
  readonly area: ScanArea;
}

/** Clockwise, of each sheet's front. */
const SKEW_DEGREES = [1.3, -1.8, 0.9];
const LID = '#8e9094';
/** What white paper reads as, in red, green and blue. */
const PAPER = [0.965, 0.955, 0.92];
const SHADE = 0.06;
const NOISE = 7;
const SPECKS = 24;
const JPEG_QUALITY = 88;

function drawSheet(skia: typeof Skia, { sheet, back, dpi }: DemoSide): Skia.Canvas {
  if (back) return drawOnA4(skia, dpi, sheet === 1 ? drawFormBack : () => undefined);
  if (sheet === 0) return drawLetterSheet(skia, dpi);
  const canvas = drawOnA4(skia, dpi, sheet === 1 ? drawOrderForm : drawReport);
  if (sheet === 1) pressStamp(skia, canvas.getContext('2d'), dpi, FORM_STAMP_CENTRE);
  return canvas;
}

function addDust(glass: Context, width: number, height: number, dpi: number, seed: number): void {
  glass.fillStyle = '#55524d';
  for (let i = 0; i < SPECKS; i++) {
    glass.beginPath();
    glass.arc(hash(i, seed) * width, hash(i, seed + 8) * height, (dpi / 600) * (1 + hash(i, seed + 16)), 0, 7);
    glass.fill();
  }
}

/** Tints the paper, dims the lamp towards one side and adds the sensor's noise. */
function expose(rgba: Uint8ClampedArray, width: number, height: number, seed: number): void {
  const lamp = Float32Array.from({ length: width }, (_, x) => 1 - SHADE * (x / width) ** 2);
  const [red, green, blue] = PAPER;
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      const noise = (hash(x, y + seed * height) - 0.5) * NOISE;
      rgba[at] = rgba[at] * lamp[x] * red + noise;
      rgba[at + 1] = rgba[at + 1] * lamp[x] * green + noise;
      rgba[at + 2] = rgba[at + 2] * lamp[x] * blue + noise;
    }
  }
}

function toPnm(rgba: Uint8ClampedArray, width: number, height: number, mode: ScanMode): Uint8Array {
  const grey = new Uint8Array(width * height);
  for (let i = 0; i < grey.length; i++)
    grey[i] = (77 * rgba[4 * i] + 150 * rgba[4 * i + 1] + 29 * rgba[4 * i + 2]) >> 8;
  if (mode === 'grey') return concatBytes([asciiBytes(`P5\n${width} ${height}\n255\n`), grey]);
  const bitmap = packBitmap(
    grey.map((level) => (level < 160 ? 0 : 255)),
    width,
    height,
    0x80,
  );
  invertInPlace(bitmap);
  return concatBytes([asciiBytes(`P4\n${width} ${height}\n`), bitmap.data]);
}

/** One side of a sample sheet as a scanner would see it, in the middle of the area. Always the same bytes. */
export async function drawDemoSide(side: DemoSide): Promise<Uint8Array> {
  const { sheet, back, mode, dpi, area } = side;
  const skia = await loadSkia();
  const [width, height] = [area.width, area.height].map((mm) => Math.max(1, Math.round((mm / 25.4) * dpi)));
  const canvas = skia.createCanvas(width, height);
  const glass = canvas.getContext('2d');
  const paper = drawSheet(skia, side);
  const seed = 2 * sheet + Number(back);

  // In black and white a grey lid would come out solid black.
  fillBox(glass, { x: 0, y: 0, width, height }, mode === 'bw' ? 'white' : LID);
  glass.translate(width / 2, height / 2);
  glass.rotate(((back ? -1 : 1) * SKEW_DEGREES[sheet] * Math.PI) / 180);
  glass.drawImage(paper, -paper.width / 2, -paper.height / 2);
  glass.resetTransform();
  addDust(glass, width, height, dpi, seed);

  const image = glass.getImageData(0, 0, width, height);
  expose(image.data, width, height, seed);
  if (mode !== 'colour') return toPnm(image.data, width, height, mode);
  glass.putImageData(image, 0, 0);
  return new Uint8Array(await canvas.encode('jpeg', JPEG_QUALITY));
}
