/** Well under the number of arguments that a call can take. */
const CHARACTERS_AT_ONCE = 0x2000;

export function base64Of(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += CHARACTERS_AT_ONCE) {
    // Spreading them would be slower: it goes through their iterator.
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + CHARACTERS_AT_ONCE)) as string;
  }
  return btoa(text);
}
