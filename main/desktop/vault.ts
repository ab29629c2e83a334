import type { Vault } from '../fax/routes/saved.ts';

/** The part of Electron's `safeStorage` that every version has: the asynchronous calls came long after Electron 25. */
interface KeyStore {
  isEncryptionAvailable(): boolean;
  encryptString(text: string): Buffer;
  decryptString(sealed: Buffer): string;
  /** The oldest lack this, and say that there is no encryption where it would be `basic_text`. */
  getSelectedStorageBackend?(): string;
}

/** With these, Linux's Chromium encrypts by a key that everybody knows. */
const NO_KEY_STORE = ['basic_text', 'unknown'];

export function vaultOn(store: KeyStore, platform: string = process.platform): Vault {
  function ifSafe(work: () => string): string | undefined {
    try {
      const isWeak = platform === 'linux' && NO_KEY_STORE.includes(store.getSelectedStorageBackend?.() ?? '');
      return !isWeak && store.isEncryptionAvailable() ? work() : undefined;
    } catch {
      // The key store is locked, or the password was sealed on another computer.
      return undefined;
    }
  }
  return {
    seal: (password) => ifSafe(() => store.encryptString(password).toString('base64')),
    unseal: (sealed) => ifSafe(() => store.decryptString(Buffer.from(sealed, 'base64'))),
  };
}
