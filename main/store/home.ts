import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** The folder of all stored state. It may not exist yet. */
export function huefaxHome(env: NodeJS.ProcessEnv = process.env, platform: string = process.platform): string {
  if (env.HUEFAX_HOME) return resolve(env.HUEFAX_HOME);
  if (platform === 'win32') return join(env.LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'Huefax');
  if (platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Huefax');
  return join(env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'huefax');
}
