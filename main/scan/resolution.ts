import type { Resolution, Size } from '../../codec/raster/raster.ts';
import type { ScanArea } from '../../native/scanner/scanner.ts';

export interface ResolutionEvidence extends Size {
  /** What the file says of itself. */
  readonly stated: Resolution | undefined;
  /** What the device was last known to be set to. */
  readonly set: number;
  readonly area: ScanArea | undefined;
  /** A feeder may stop at the sheet's end, or crop to its sides, so its pages need not fill the area. */
  readonly fed: boolean;
}

const MM_AN_INCH = 25.4;
const DEVICE_DPI = [50, 75, 100, 120, 150, 200, 240, 300, 360, 400, 480, 600, 720, 800, 1200, 2400, 4800];
/** Devices round a line to whole blocks of pixels, and keep a margin. */
const NEAR = 0.02;
/** A4 is this much narrower than a Letter feeder. */
const NARROWER = 0.035;
/** Programs write these for want of anything to say. */
const FILLERS = [1, 72, 96];

const square = (dpi: number): Resolution => ({ x: dpi, y: dpi });
const isNear = (measured: number, dpi: number, below = NEAR): boolean =>
  measured >= dpi * (1 - below) && measured <= dpi * (1 + NEAR);

/** A scan's true resolution. Its pixels and the area asked for count for more than anything that the device says. */
export function judgeResolution({ width, height, stated, set, area, fed }: ResolutionEvidence): Resolution {
  const claimed = stated && !FILLERS.includes(stated.x) ? stated : undefined;
  if (!area) return claimed ?? square(set);
  const [across, down] = [(width * MM_AN_INCH) / area.width, (height * MM_AN_INCH) / area.height];
  const candidates = [set, ...(claimed ? [claimed.x, claimed.y] : []), ...DEVICE_DPI];
  const x = candidates.find((dpi) => isNear(across, dpi, fed ? NARROWER : NEAR));
  const y = candidates.find((dpi) => isNear(down, dpi));

  if (x !== undefined) {
    if (x === y) return square(x);
    // A short page is more likely than oblong pixels, unless the file states them or the page is too long for the glass.
    if (y !== undefined && ((claimed?.x === x && claimed.y === y) || (!fed && y > x))) return { x, y };
    const isSheet = height / width > 1.25 && height / width < 1.7 && down <= x * (1 + NEAR);
    if (x === set || x === claimed?.x || (fed && isSheet)) return square(x);
  }
  // The picture is not of the area: the device found the sheet by itself, or scanned all that it could.
  const fits = claimed && across <= claimed.x * (1 + NEAR) && down <= claimed.y * (1 + NEAR);
  return fits ? claimed : square(set);
}

/** A whole sentence, or nothing where the device kept to what was asked. */
export function mismatchOf(asked: number, { x, y }: Resolution): string | undefined {
  if (isNear(x, asked) && isNear(y, asked)) return undefined;
  const sent = x === y ? `${x}` : `${x} x ${y}`;
  return `The scanner was asked for ${asked} dpi and sent ${sent} dpi. The pages keep their true size.`;
}
