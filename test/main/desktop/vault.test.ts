import { expect, test } from 'vitest';
import { vaultOn } from '../../../main/desktop/vault.ts';

const store = (more = {}) => ({
  isEncryptionAvailable: () => true,
  encryptString: (text: string) => Buffer.from(text).reverse(),
  decryptString: (data: Buffer) => data.reverse().toString(),
  ...more,
});

test('a real key store seals and unseals', () => {
  const vault = vaultOn(store({ getSelectedStorageBackend: () => 'gnome_libsecret' }), 'linux');
  expect(vault.unseal(vault.seal('sésame'))).toBe('sésame');
});

test("Linux's stand-in for a key store is refused, as is none at all or a locked one", () => {
  expect(vaultOn(store({ getSelectedStorageBackend: () => 'basic_text' }), 'linux').seal('sesame')).toBeUndefined();
  expect(vaultOn(store({ isEncryptionAvailable: () => false }), 'darwin').seal('sesame')).toBeUndefined();
  const decryptString = () => {
    throw new Error('locked');
  };
  expect(vaultOn(store({ decryptString }), 'win32').unseal('AAAA')).toBeUndefined();
});
