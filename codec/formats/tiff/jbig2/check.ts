/** The extension draft's rules on JBIG2 strips and the shared data that they list. */
import { regionKindOf, SEGMENT } from '../../../jbig2/model.ts';
import { readEmbeddedSegments } from '../../../jbig2/read/segments.ts';
import { checkEmbeddedJbig2 } from '../../../jbig2/t89/check.ts';
import { PROFILE_NUMBERS, PROFILES, type ProfileNumber } from '../../../jbig2/t89/profiles.ts';
import type { Finding } from '../../finding.ts';
import type { Piece, TiffImage } from '../image.ts';
import { demand } from '../rules.ts';
import { hasFlag, T88_OPTION, TAG, type Fields } from '../tags.ts';
import { t88OptionsOf } from './options.ts';
import { SharedData } from './shared-data.ts';
import { readJbig2Strip } from './strip.ts';

export interface StripContext {
  /** From 1. */
  readonly page: number;
  /** To hold the data to, besides the one that T88Options names. */
  readonly profile: ProfileNumber | undefined;
  /** Whether a foreground gives this strip colour tags. */
  readonly isTagged: boolean;
}

const SHAREABLE: readonly number[] = [
  SEGMENT.symbolDictionary,
  SEGMENT.patternDictionary,
  SEGMENT.extension,
  SEGMENT.profiles,
  SEGMENT.codeTable,
];

/** Where T88Options names none, it is T.89's first (E1.6.3). */
function declaredProfile(fields: Fields): ProfileNumber | undefined {
  const id = fields.values(TAG.T88Options).at(1) ?? PROFILES[1].id;
  return PROFILE_NUMBERS.find((number) => PROFILES[number].id === id);
}

function checkOptions(fields: Fields, actual: number): Finding[] {
  const options = fields.values(TAG.T88Options);
  if (options.length === 0) return [];
  const isKept = (bit: number): boolean => !hasFlag(fields, TAG.T88Options, bit) || (actual & bit) !== 0;
  const isAdmitted = (bit: number): boolean => hasFlag(fields, TAG.T88Options, bit) || (actual & bit) === 0;
  return [
    ...demand(options.length <= 2 && options[0] < 256, 'E1.6.3', 'T88Options sets reserved bits or values'),
    ...demand(isKept(T88_OPTION.noHuffman), 'E1.6.3', 'T88Options rules out Huffman and MMR, which the data uses'),
    ...demand(
      isAdmitted(T88_OPTION.arithmetic),
      'E1.6.3',
      'T88Options does not admit the arithmetic coding that the data uses',
    ),
    ...demand(isKept(T88_OPTION.singleStriped), 'E1.6.3', 'T88Options says one stripe, and a strip has more'),
  ];
}

/** Of a mask's strip. */
export function checkJbig2Strip(image: TiffImage, piece: Piece, context: StripContext): Finding[] {
  const { ids, block, tags } = readJbig2Strip(image, piece);
  const store = ids.length > 0 ? SharedData.of(image.fields.file) : undefined;
  const globals = store?.blocks(ids) ?? [];
  const shared = globals.flatMap((data) => readEmbeddedSegments(data).segments);
  const own = [...readEmbeddedSegments(block.data).segments].sort((a, b) => a.offset - b.offset);
  const [first] = own;
  const isStillNeeded = (id: number): boolean => (store?.entries[id].lastPage || Infinity) >= context.page;
  const isText = ({ type }: { type: number }): boolean =>
    type !== SEGMENT.patternDictionary && (regionKindOf(type) ?? 'text') === 'text';
  const profiles = new Set([context.profile, declaredProfile(image.fields)].filter((each) => each !== undefined));
  return [
    ...demand(ids.every(isStillNeeded), 'E1.5.4', 'shared data is used after the last page that its table gives'),
    ...demand(
      shared.every(({ type, page }) => SHAREABLE.includes(type) && page === 0),
      'E1.6.4.1',
      'shared data may hold only dictionaries, tables, profiles and extensions, of no page',
    ),
    ...demand(first.type === SEGMENT.pageInformation, 'E1.6.5', 'a strip does not begin with its page information'),
    ...demand(own.at(-1)?.type === SEGMENT.endOfPage, 'E1.6.5', 'a strip does not end with an end of page'),
    ...demand(
      own.every(({ page }) => page === first.page),
      'E1.6.5',
      "a segment of a strip does not belong to the strip's page",
    ),
    ...demand(tags === undefined, 'E1.7.7.2', "a mask's byte count takes in colour tags"),
    ...demand(!context.isTagged || own.every(isText), 'E1.7.3', 'a strip with colour tags has more than text regions'),
    ...checkOptions(image.fields, t88OptionsOf([...globals, block.data])),
    ...(profiles.size > 0 ? [...profiles] : [undefined]).flatMap((profile) =>
      checkEmbeddedJbig2(block.data, globals, profile),
    ),
  ];
}
