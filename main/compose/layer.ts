import type { SKRSContext2D } from '@napi-rs/canvas';
import { HuefaxError } from '../../codec/errors.ts';
import type { Resolution, Size } from '../../codec/raster/raster.ts';
import { naming } from '../engine/failure.ts';
import { openSource } from '../import/open.ts';
import type { SourceFile } from '../import/source.ts';
import { GRID } from './edit-facts.ts';
import type { Art, Quad } from './edits.ts';
import type { Typesetter } from './fonts.ts';
import { boundsOf, chain, distance, inverse, ontoParallelogram, ontoQuad, project } from './geometry.ts';
import { projectQuad, quadOf, scaling, WHOLE, type Matrix } from './geometry.ts';
import { BLEED, setLettering } from './lettering.ts';
import { placedPixels } from './placed-picture.ts';

/** One mark, drawn on nothing, over the part of the page that it touches. */
export interface Layer extends Size {
  readonly left: number;
  readonly top: number;
  readonly rgba: Uint8ClampedArray;
  readonly missing: readonly string[];
}

export interface Easel {
  readonly typesetter: Typesetter;
  readonly page: Size & { readonly dpi: Resolution };
  readonly assets: Readonly<Partial<Record<string, SourceFile>>>;
  /** The redactions, in the page's pixels. */
  readonly boxes: readonly Quad[];
}

interface Painter {
  /** In pixels beyond the corners. */
  readonly reach: number;
  readonly missing?: readonly string[];
  paint(context: SKRSContext2D): void;
}

const LONGEST_PICTURE_SIDE = 8000;

const transform = (context: SKRSContext2D, [a, b, c, d, e, f]: Matrix): void => context.transform(a, d, b, e, c, f);

function trace(context: SKRSContext2D, paths: readonly (readonly number[])[], map: Matrix): void {
  context.beginPath();
  for (const path of paths) {
    for (let at = 0; at + 1 < path.length; at += 2) {
      const [x, y] = project(map, [path[at] / GRID, path[at + 1] / GRID]);
      if (at === 0) context.moveTo(x, y);
      // A stroke of one point is a dot, and a line of no length would be left out.
      context.lineTo(at === 0 ? x + 0.01 : x, y);
    }
  }
}

const filling = (paths: readonly (readonly number[])[], colour: string, corners: Quad): Painter => ({
  reach: 1,
  paint(context) {
    trace(context, paths, ontoQuad(corners));
    context.fillStyle = colour;
    context.fill('evenodd');
  },
});

/** Drawn where pixels are square, so that the pen is round on paper. It is never too fine to print. */
function stroking({ paths, weight, colour }: Art & { kind: 'strokes' }, corners: Quad, dpi: Resolution): Painter {
  const tallness = dpi.x / dpi.y;
  const square = projectQuad(scaling(1, tallness), corners);
  const pen = Math.max(1, tallness, weight * distance(square[0], square[2]));
  return {
    reach: pen / Math.min(1, tallness) + 1,
    paint(context) {
      context.scale(1, 1 / tallness);
      trace(context, paths, ontoQuad(square));
      Object.assign(context, { strokeStyle: colour, lineWidth: pen, lineCap: 'round', lineJoin: 'round' });
      context.stroke();
    },
  };
}

/** Redactions that lie over the picture are overwritten in its own pixels too, before it is resampled. */
async function picturing(
  { source: id, transparent }: Art & { kind: 'picture' },
  corners: Quad,
  { typesetter, assets, boxes }: Easel,
): Promise<Painter> {
  const file = Object.hasOwn(assets, id) ? assets[id] : undefined;
  if (!file) throw new HuefaxError('corrupt', 'a picture placed on the page is missing from the document');
  const map = ontoParallelogram(corners);
  const side = (to: number): number =>
    Math.min(LONGEST_PICTURE_SIDE, Math.ceil(distance(corners[0], corners[to])) || 1);
  const size = { width: side(1), height: side(3) };
  const hidden = boxes.map((box) => projectQuad(inverse(map), box));
  const rgba = await naming(file.name, async () => {
    const source = await openSource(file);
    try {
      return await placedPixels(source, size, transparent ?? false, hidden);
    } finally {
      source.close();
    }
  });
  const canvas = typesetter.createCanvas(size.width, size.height);
  const image = canvas.getContext('2d').createImageData(size.width, size.height);
  image.data.set(rgba);
  canvas.getContext('2d').putImageData(image, 0, 0);
  return {
    reach: 1,
    paint(context) {
      transform(context, chain(scaling(1 / size.width, 1 / size.height), map));
      context.drawImage(canvas, 0, 0);
    },
  };
}

async function painterOf(art: Art, corners: Quad, easel: Easel): Promise<Painter> {
  switch (art.kind) {
    case 'text':
    case 'stamp': {
      const set = setLettering(easel.typesetter, art);
      const [across, down] = [distance(corners[0], corners[1]), distance(corners[0], corners[3])];
      return {
        reach: 1 + BLEED * Math.max(across / set.width, down / set.height),
        missing: set.missing,
        paint(context) {
          transform(context, ontoParallelogram(corners));
          set.draw(context);
        },
      };
    }
    case 'strokes':
      return stroking(art, corners, easel.page.dpi);
    case 'outline':
      return filling(art.paths, art.colour, corners);
    case 'picture':
      return picturing(art, corners, easel);
    case 'highlight':
    case 'redaction':
      return filling(
        [
          quadOf(WHOLE)
            .flat()
            .map((end) => end * GRID),
        ],
        'colour' in art ? art.colour : '#000',
        corners,
      );
  }
}

/** `corners` are in the page's pixels. Gives nothing for a mark that is off the page. */
export async function layerOf(art: Art, corners: Quad, easel: Easel): Promise<Layer | undefined> {
  const painter = await painterOf(art, corners, easel);
  const { reach, missing = [] } = painter;
  const bounds = boundsOf([...corners, ...projectQuad(ontoParallelogram(corners), quadOf(WHOLE))]);
  const [left, top] = [bounds.x, bounds.y].map((start) => Math.max(0, Math.floor(start - reach)));
  const width = Math.min(easel.page.width, Math.ceil(bounds.x + bounds.width + reach)) - left;
  const height = Math.min(easel.page.height, Math.ceil(bounds.y + bounds.height + reach)) - top;
  if (!(width > 0 && height > 0)) return undefined;
  const context = easel.typesetter.createCanvas(width, height).getContext('2d');
  context.translate(-left, -top);
  painter.paint(context);
  return { left, top, width, height, rgba: context.getImageData(0, 0, width, height).data, missing };
}
