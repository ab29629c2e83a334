import { srgbToLab, type Lab } from '../colour/lab.ts';
import type { Resolution, RgbRaster, Size } from '../raster/raster.ts';
import { measureBlocks, type Blocks } from './blocks.ts';
import { close, erode } from './filters.ts';
import { reachOf } from './grid.ts';
import { evenLight } from './light.ts';
import type { Paper } from './paper.ts';
import { toLabPlanes, type LabPlanes } from './planes.ts';
import { tonePlane } from './tone.ts';

/** A page under even light, measured in the ways that the later steps share. */
export interface Sheet extends Size {
  readonly dpi: Resolution;
  readonly paper: Lab;
  /** The standard deviation of the tone of blank paper. */
  readonly noise: number;
  /** The least CIELAB difference between two areas that noise does not explain. */
  readonly tolerance: number;
  readonly planes: LabPlanes;
  /** 255 on paper, 0 under black ink. */
  readonly tone: Uint8Array;
  /** The tone with every stroke lifted off: what the strokes were drawn on. */
  readonly backdrop: Uint8Array;
  /** The darkest tone nearby: the core of the stroke to whose edge a pixel may belong. */
  readonly core: Uint8Array;
  readonly blocks: Blocks;
}

/** Anything up to twice this wide is a stroke. */
const STROKE_REACH = 6;
const EDGE_REACH = 2;

export function measureSheet(raster: RgbRaster, { tint, noise, light }: Paper): Sheet {
  const { width, height, dpi } = raster;
  const even = light ? evenLight(raster, light) : raster;
  const planes = toLabPlanes(even);
  const tone = tonePlane(even, tint);
  return {
    width,
    height,
    dpi,
    paper: srgbToLab(tint),
    noise,
    tolerance: (light ? 3 : 1.5) + noise * 0.4,
    planes,
    tone,
    backdrop: close(tone, raster, reachOf(dpi, STROKE_REACH)),
    core: erode(tone, raster, reachOf(dpi, EDGE_REACH)),
    blocks: measureBlocks(planes, tone, dpi),
  };
}
