import { apart, hash, INK, write, type Box, type Context } from './drawing.ts';

// What a hand adds to the printed letter. Ink multiplies, so the print shows through it.

type Point = readonly [x: number, y: number];

/** Each stroke is a starting point, then three points for each Bézier curve. It reads "Huefax". */
// prettier-ignore
const SIGNATURE: readonly (readonly Point[])[] = [
  [[2, -24], [8, -36], [22, -44], [19, -30], [17, -18], [12, -2], [7, 4], [2, 9], [-2, 0], [8, -9],
    [20, -19], [40, -26], [43, -38], [45, -47], [36, -42], [32, -26], [29, -14], [26, 2], [32, 0],
    [36, -2], [39, -9], [41, -14], [39, -8], [37, 1], [42, -1], [46, -3], [48, -9], [50, -14],
    [48, -8], [47, 1], [52, -1], [58, -3], [66, -10], [64, -14], [60, -17], [54, -2], [62, -1],
    [72, 0], [88, -28], [86, -37], [83, -45], [74, -12], [69, 14], [67, 25], [79, 14], [75, -3],
    [80, -1], [85, -5], [88, -9]],
  [[98, -13], [90, -18], [83, -1], [89, -1], [93, -1], [96, -8], [98, -14], [96, -7], [96, 1], [101, -2],
    [104, -4], [106, -13], [109, -14], [113, -14], [112, 0], [118, -1], [124, -2], [132, -8], [140, -15]],
  [[121, -16], [116, -11], [110, -4], [105, 2]],
  [[22, 15], [56, 6], [110, 5], [152, 6]],
];
const STEPS_A_CURVE = 24;

function pointOnCurve([a, b, c, d]: readonly Point[], t: number): Point {
  const s = 1 - t;
  const at = (axis: 0 | 1): number => s ** 3 * a[axis] + 3 * s * t * (s * b[axis] + t * c[axis]) + t ** 3 * d[axis];
  return [at(0), at(1)];
}

/** A nib presses harder on the way down. */
function drawStroke(context: Context, stroke: readonly Point[], width: number): void {
  context.lineCap = 'round';
  for (let start = 0; start + 3 < stroke.length; start += 3) {
    const curve = stroke.slice(start, start + 4);
    for (let step = 0; step < STEPS_A_CURVE; step++) {
      const from = pointOnCurve(curve, step / STEPS_A_CURVE);
      const to = pointOnCurve(curve, (step + 1) / STEPS_A_CURVE);
      context.lineWidth = width * (1 + 0.3 * Math.sin(Math.atan2(to[1] - from[1], to[0] - from[0])));
      context.beginPath();
      context.moveTo(...from);
      context.lineTo(...to);
      context.stroke();
    }
  }
}

export function sign(context: Context, x: number, baseline: number): void {
  apart(context, () => {
    context.translate(x, baseline);
    context.rotate(-0.07);
    context.strokeStyle = INK.blue;
    for (const stroke of SIGNATURE) drawStroke(context, stroke, 1.3);
  });
}

export function highlight(context: Context, { x, y, width, height }: Box): void {
  apart(context, () => {
    context.globalCompositeOperation = 'multiply';
    context.fillStyle = INK.yellow;
    context.beginPath();
    context.moveTo(x - 1, y + 0.5);
    context.quadraticCurveTo(x + width / 2, y - 0.9, x + width + 4, y);
    context.lineTo(x + width + 2, y + height);
    context.quadraticCurveTo(x + width / 2, y + height - 0.8, x - 3, y + height + 0.6);
    context.fill();
  });
}

/** Drawn about the origin of an empty layer, since its worn specks are rubbed out of whatever is there. */
export function drawStamp(layer: Context): void {
  const [width, height] = [150, 56];
  layer.rotate(-0.17);
  layer.strokeStyle = INK.red;
  for (const [inset, lineWidth] of [
    [0, 2.6],
    [4, 0.9],
  ]) {
    layer.lineWidth = lineWidth;
    layer.beginPath();
    layer.roundRect(inset - width / 2, inset - height / 2, width - 2 * inset, height - 2 * inset, 7 - inset);
    layer.stroke();
  }
  const style = { font: 'Huefax Sans Bold', colour: INK.red, align: 'center' } as const;
  write(layer, 'SAMPLE', 0, 5, { ...style, size: 29, spacing: 3 });
  write(layer, 'SEND IN COLOUR', 0, 17.5, { ...style, size: 9, spacing: 2.6 });
  layer.globalCompositeOperation = 'destination-out';
  for (let i = 0; i < 700; i++) {
    layer.beginPath();
    layer.arc((hash(i, 1) - 0.5) * (width + 4), (hash(i, 2) - 0.5) * (height + 4), 0.1 + 0.4 * hash(i, 3) ** 3, 0, 7);
    layer.fill();
  }
}

// prettier-ignore
const ARROW: readonly (readonly Point[])[] = [
  [[-8, -3], [-44, 0], [-70, -30], [-66, -82]],
  [[-72, -74], [-70, -77], [-68, -80], [-66, -83], [-64, -80], [-63, -77], [-61, -74]],
];

/** A note with an arrow that curls up from its left. */
export function pencilNote(context: Context, lines: readonly string[], x: number, baseline: number): void {
  apart(context, () => {
    context.translate(x, baseline);
    context.rotate(-0.05);
    lines.forEach((line, i) =>
      write(context, line, 5 * i, 18 * i, { font: 'Huefax Hand', size: 18, colour: INK.pencil }),
    );
    context.strokeStyle = INK.pencil;
    for (const stroke of ARROW) drawStroke(context, stroke, 0.9);
  });
}
