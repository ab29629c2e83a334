import { join } from 'node:path';

// The build puts this module in out/main.
const out = join(__dirname, '..');

export const BUILT = {
  project: join(out, '..'),
  icon: join(out, '..', 'build', 'icon.png'),
  renderer: join(out, 'renderer'),
  preload: join(out, 'preload', 'preload.cjs'),
} as const;
