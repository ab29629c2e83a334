import type { ToneRaster } from '../raster/raster.ts';
import { sheetOnDesk } from './desk.ts';
import { sheetOnLid } from './lid.ts';
import { areaOf, mapCorners, type Point } from './measures.ts';
import { countSeen, sceneOf, type FoundSheet } from './scene.ts';

export type { FoundSheet } from './scene.ts';

const SMALLEST_SCENE = 32;
/** More than this share of the sheet is no tab, but the shading of a desk. */
const MOST_OVERHANG = 0.1;

/**
 * The sheet in a scan or a photograph with square pixels. Nothing, where the page fills the frame, or where what lies
 * round it might be part of it. A picture that `isDrawn` has no grain at all.
 */
export function findSheet(raster: ToneRaster, isDrawn = false): FoundSheet | undefined {
  const scene = sceneOf(raster);
  if (Math.min(scene.width, scene.height) < SMALLEST_SCENE) return undefined;
  const onLid = sheetOnLid(scene, isDrawn);
  const isSure =
    isDrawn || (onLid && countSeen(onLid) > 0 && onLid.overhang.length < MOST_OVERHANG * areaOf(onLid.corners));
  const sheet = isSure ? onLid : (sheetOnDesk(scene) ?? onLid);
  if (!sheet) return undefined;
  const enlarged = ([x, y]: Point): Point => [(x * raster.width) / scene.width, (y * raster.height) / scene.height];
  return { ...sheet, corners: mapCorners(sheet.corners, enlarged), overhang: sheet.overhang.map(enlarged) };
}
