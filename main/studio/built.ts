import { join } from 'node:path';

// The build puts this module in out/main.
const out = join(__dirname, '..');

export const BUILT = {
  project: join(out, '..'),
  renderer: join(out, 'renderer'),
  preload: join(out, 'preload', 'preload.cjs'),
} as const;
