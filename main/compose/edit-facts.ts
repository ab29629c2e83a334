/** What edits imply. It stands apart from their schemas, so that a plain conversion need not load zod. */
import type { Box, Mark } from './edits.ts';

/** Drawings keep their points as whole numbers from 0 to this, across and down their own box. */
export const GRID = 10_000;

/** More than rounding can explain. */
const OVERHANG = 1e-5;

export const overhangs = ({ x, y, width, height }: Box): boolean =>
  Math.min(x, y) < 0 || Math.max(x + width, y + height) > 1 + OVERHANG;

export const isRedaction = ({ art }: Mark): boolean => art.kind === 'redaction';
