import { join } from 'node:path';
import { z } from 'zod';
import { profileSchema, scannerIdSchema, type ScanProfile } from '../scan/profile.ts';
import { jsonStore } from './json-store.ts';

const VERSION = 1;

const schema = z.object({
  /** Scanners whose addresses a person typed. Only a person changes them. */
  added: z.array(z.object({ id: scannerIdSchema, name: z.string() })),
  /** The one certificate that each is trusted with. These ids end at the port. */
  trusted: z.array(z.object({ id: scannerIdSchema, fingerprint: z.string() })),
  /** The last used comes first. */
  profiles: z.array(profileSchema),
});

export type KeptScanners = z.infer<typeof schema>;

export const NOTHING_KEPT: KeptScanners = { added: [], trusted: [], profiles: [] };

export interface ScannerStore {
  read(): Promise<KeptScanners>;
  add(id: string, name: string): Promise<KeptScanners>;
  trust(id: string, fingerprint: string): Promise<KeptScanners>;
  /** Its address, its certificate and its profiles. */
  forget(id: string): Promise<KeptScanners>;
  /** It takes the place of the profile of its name or, if it has none, of its scanner's last settings. */
  use(profile: ScanProfile): Promise<KeptScanners>;
  removeProfile(name: string): Promise<KeptScanners>;
}

const without = <Entry extends { id: string }>(entries: readonly Entry[], id: string): Entry[] =>
  entries.filter((entry) => entry.id !== id);

/** A certificate belongs to a host and port, whatever path follows. */
const listenerOf = (id: string): string => /^escl:\w+:\/\/[^/]*/.exec(id)?.[0] ?? id;

export const fingerprintFor = ({ trusted }: KeptScanners, id: string): string | undefined =>
  trusted.find((entry) => entry.id === listenerOf(id))?.fingerprint;

const isSameProfile = (a: ScanProfile, b: ScanProfile): boolean =>
  a.name === b.name && (a.name !== undefined || a.scanner.id === b.scanner.id);

export function openScannerStore(home: string): ScannerStore {
  const format = { name: 'the list of scanners', version: VERSION, schema, empty: NOTHING_KEPT };
  const store = jsonStore(join(home, 'scanners.json'), format);
  const change = (parts: (kept: KeptScanners) => Partial<KeptScanners>): Promise<KeptScanners> =>
    store.update((kept) => ({ ...kept, ...parts(kept) }));
  return {
    read: () => store.read(),
    add: (id, name) => change(({ added }) => ({ added: [...without(added, id), { id, name }] })),
    trust: (id, fingerprint) =>
      change(({ trusted }) => ({
        trusted: [...without(trusted, listenerOf(id)), { id: listenerOf(id), fingerprint }],
      })),
    forget: (id) =>
      change(({ added, trusted, profiles }) => ({
        added: without(added, id),
        trusted: without(trusted, listenerOf(id)),
        profiles: profiles.filter(({ scanner }) => scanner.id !== id),
      })),
    use: (profile) =>
      change(({ profiles }) => ({ profiles: [profile, ...profiles.filter((old) => !isSameProfile(old, profile))] })),
    removeProfile: (name) => change(({ profiles }) => ({ profiles: profiles.filter((old) => old.name !== name) })),
  };
}
