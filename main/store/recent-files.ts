import type { PreferenceStore } from './preferences.ts';

const MOST_RECENT = 10;

/** The latest first. */
export const recentPaths = (preferences: PreferenceStore): string[] => preferences.get().recent ?? [];

export function noteRecent(preferences: PreferenceStore, path: string): void {
  const others = recentPaths(preferences).filter((other) => other !== path);
  preferences.update({ recent: [path, ...others].slice(0, MOST_RECENT) });
}
