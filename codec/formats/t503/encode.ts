import { HuefaxError } from '../../errors.ts';
import { checkPageCount } from '../../limits.ts';
import { OCTET_STRING, writeBer, type Draft } from './ber.ts';
import { OBJECT_TYPE, type Characteristics, type ContentPortion, type T503Document } from './model.ts';
import { CONTENT_PORTION_TAG, contentPortion, LAYOUT_OBJECT_TAG, layoutObject } from './syntax-body.ts';
import type { LayoutObject } from './syntax-body.ts';
import { characteristics, CHARACTERISTICS_TAG } from './syntax-profile.ts';

export interface BerOptions {
  /**
   * The default is `definite`. `streamed` leaves open only a content portion and its string, as the examples of B.9.6
   * and C.7.3 do: the form of a machine that sends while it scans.
   */
  readonly lengths?: 'definite' | 'indefinite' | 'streamed';
  /** Writes content as a constructed string, in pieces of this many bytes. */
  readonly pieceLength?: number;
}

/** Writes the document just as given. `assembleT503` makes one whose identifiers and profile fit its pages. */
export function encodeT503({ profile, root, pages }: T503Document, options: BerOptions = {}): Uint8Array {
  const { lengths = 'definite', pieceLength } = options;
  if (pieceLength !== undefined && !(Number.isInteger(pieceLength) && pieceLength > 0)) {
    throw new HuefaxError('usage', `a string cannot be cut into pieces of ${pieceLength} bytes`);
  }
  checkPageCount(pages.length);
  const streamed = new Set<Draft>();
  const drafts = [characteristicsDraft(profile)];
  if (root) drafts.push(objectDraft({ ...root, type: OBJECT_TYPE.root }));
  for (const page of pages) {
    const portion = portionDraft(page.content, pieceLength);
    drafts.push(objectDraft({ ...page, type: OBJECT_TYPE.page }), portion);
    streamed.add(portion);
  }
  const isStreamed = (draft: Draft): boolean => streamed.has(draft) || draft.tag === OCTET_STRING;
  return writeBer(drafts, (draft) => lengths === 'indefinite' || (lengths === 'streamed' && isStreamed(draft)));
}

/** `ApplicationCapabilities`, as a terminal offers them (B.9.1, B.9.2, C.7.1). */
export function encodeCapabilities(capabilities: Characteristics, options: BerOptions = {}): Uint8Array {
  return writeBer([characteristicsDraft(capabilities)], () => options.lengths === 'indefinite');
}

function characteristicsDraft(value: Characteristics): Draft {
  return { tag: CHARACTERISTICS_TAG, contents: characteristics.write(value) };
}

function objectDraft(object: LayoutObject): Draft {
  return { tag: LAYOUT_OBJECT_TAG, contents: layoutObject.write(object) };
}

function portionDraft(content: ContentPortion, pieceLength: number | undefined): Draft {
  const whole = contentPortion.write(content);
  if (pieceLength === undefined || whole instanceof Uint8Array) return { tag: CONTENT_PORTION_TAG, contents: whole };
  const { data } = content;
  const pieces = Array.from({ length: Math.ceil(data.length / pieceLength) }, (_, i) => ({
    tag: OCTET_STRING,
    contents: data.subarray(i * pieceLength, (i + 1) * pieceLength),
  }));
  return { tag: CONTENT_PORTION_TAG, contents: [...whole.slice(0, -1), { tag: OCTET_STRING, contents: pieces }] };
}
