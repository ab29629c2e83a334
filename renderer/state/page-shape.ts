import type { PageView } from '../../main/ipc/contract.ts';

export interface Shape {
  readonly width: number;
  readonly height: number;
}

/** The page as cropped and turned, in inches. */
export const shapeOf = ({ seen }: PageView): Shape => ({ width: seen.width, height: seen.height });
