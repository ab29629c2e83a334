import { HuefaxError } from '../../codec/errors.ts';

/** Each list or object costs some 50 bytes of memory for its two characters. */
const JSON_LIMITS = { depth: 64, containers: 5_000_000 };

/** Notepad may have added a byte-order mark, or used UTF-16. */
function textOf(bytes: Uint8Array): string {
  return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
}

function parseText(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Gives nothing where the bytes are not JSON. */
export const parseJson = (bytes: Uint8Array): unknown => parseText(textOf(bytes));

/** Likewise, for JSON that came compressed, whose file's size therefore bounds nothing. */
export function parseJsonWithinLimits(bytes: Uint8Array): unknown {
  const text = textOf(bytes);
  let [depth, containers, isInString] = [0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') isInString = !isInString;
    else if (isInString) at += character === '\\' ? 1 : 0;
    else if (character === ']' || character === '}') depth--;
    else if (character === '[' || character === '{') {
      if (++depth > JSON_LIMITS.depth) {
        throw new HuefaxError('limit', `its JSON nests deeper than the limit of ${JSON_LIMITS.depth} levels`);
      }
      if (++containers > JSON_LIMITS.containers) {
        const limit = `${JSON_LIMITS.containers / 1e6} million`;
        throw new HuefaxError('limit', `its JSON has more lists and objects than the limit of ${limit}`);
      }
    }
  }
  return parseText(text);
}
