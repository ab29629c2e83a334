/** What a pixel is. */

/** Bare paper, or the bare fill that lies there. */
export const GROUND = 0;
/** Part of a photograph or a gradient. */
export const PICTURE = 1;
/** Ruling too faint to be worth printing black. */
export const FAINT_RULE = 2;
/** Ink darker than its ground. */
export const MARK = 3;
/** Coloured ink on a fill that is darker than it. White on a fill counts as bare paper. */
export const REVERSED = 4;
