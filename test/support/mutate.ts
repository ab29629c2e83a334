// The one mutator, for the fuzzer and for each parser's own tests. All of it depends only on `random`.
import { HuefaxError } from '../../codec/errors.ts';
import { seededRandom } from './pictures.ts';

export type Random = () => number;

export const below = (random: Random, limit: number) => Math.floor(random() * limit);
export const pick = <Item>(random: Random, items: readonly Item[]) => items[below(random, items.length)];

const EDGES = [
  0,
  1,
  2,
  7,
  8,
  0x7f,
  0x80,
  0xff,
  0x100,
  0x7fff,
  0x8000,
  0xffff,
  0x10000,
  2 ** 31 - 1,
  2 ** 31,
  2 ** 32 - 1,
];

const splice = (data: Uint8Array, at: number, removed: number, added: Uint8Array = new Uint8Array()) =>
  Buffer.concat([data.subarray(0, at), added, data.subarray(at + removed)]);

/** Headers and directories lie at the ends, so those are hit most. */
function placeIn(random: Random, length: number) {
  const share = pick(random, [random(), random(), random() ** 3, random() ** 3, 1 - random() ** 3]);
  return Math.max(0, Math.min(length - 1, Math.floor(share * length)));
}

function changeOnce(data: Buffer, random: Random): Buffer {
  const [at, from] = [placeIn(random, data.length), placeIn(random, data.length)];
  const span = 1 + Math.floor(random() ** 4 * 300);
  const piece = () => Buffer.from(data.subarray(from, from + span));
  const field = () => {
    const bytes = Buffer.alloc(4);
    bytes.writeUInt32BE(pick(random, [pick(random, EDGES), data.length, from]));
    const cut = bytes.subarray(pick(random, [0, 2]));
    return random() < 0.5 ? cut : cut.reverse();
  };
  const over = (bytes: Uint8Array) => splice(data, at, bytes.length, bytes);
  // Most changes keep the length, so that offsets still lead deep into the file.
  return pick(random, [
    () => over(Uint8Array.of(data[at] ^ (1 << below(random, 8)))),
    () => over(Uint8Array.of(data[at] ^ (1 << below(random, 8)))),
    () => over(Uint8Array.of(data[at] + pick(random, [-2, -1, 1, 2]))),
    () => over(Uint8Array.of(below(random, 256))),
    () => over(Uint8Array.of(below(random, 9))),
    () => over(Uint8Array.of(pick(random, [0, 0xff]))),
    () => over(field()),
    () => over(field()),
    () => over(random() < 0.5 ? piece() : Buffer.alloc(span, pick(random, [0, 0xff]))),
    () => pick(random, [splice(data, at, span), splice(data, at, 0, piece()), data.subarray(0, at)]),
  ])();
}

const changeCount = (random: Random) => 1 + Math.floor(random() ** 3 * 6);

/** A copy with a few changes. It is a Buffer at an odd offset, as Node hands them out. */
export function mutatedBytes(data: Uint8Array, random: Random): Buffer {
  let copy: Buffer = Buffer.from(data);
  for (let left = changeCount(random); left > 0; left--) copy = changeOnce(copy, random);
  return Buffer.concat([Buffer.alloc(3), copy]).subarray(3);
}

const NUMBERS = ['0', '-1', '1', '0.0001', '256', '65536', '99999', '4294967296', '1e999', '9'.repeat(400), 'NaN'];
const WORDS = ['', '__proto__', 'constructor', 'toString', '../x', '%', '%zz', '\0', '\xff', '\xed\xa0\x80', '\r\n'];
const MARKS = [...'<>&"\'\\/[](){}:;,=|@#+-. \t\n'];

function changeText(text: string, random: Random) {
  const swap = (pattern: RegExp, replace: (old: string, other: string) => string) => {
    const found = [...text.matchAll(pattern)];
    if (found.length === 0) return text;
    const { index, 0: old } = pick(random, found);
    return text.slice(0, index) + replace(old, pick(random, found)[0]) + text.slice(index + old.length);
  };
  return pick(random, [
    () => swap(/\d+/g, () => pick(random, NUMBERS)),
    () => swap(/\w+/g, (_, other) => (random() < 0.5 ? pick(random, WORDS) : other)),
    () => swap(/\W/g, (old) => pick(random, ['', old + old, ...MARKS])),
    () => swap(/^.*\r?\n|<[^<>]*>/gm, (old, other) => pick(random, ['', old + old, other])),
    // A long run finds patterns that take quadratic time, and recursion without a bound.
    () => swap(/\W|\w+|<[^<>]*>/g, (old) => old.repeat(Math.ceil((20 + random() ** 8 * 50_000) / old.length))),
    () => changeOnce(Buffer.from(text, 'latin1'), random).toString('latin1'),
  ])();
}

/** Changes whole numbers, words, marks and lines. */
export function mutatedText(data: Uint8Array, random: Random): Buffer {
  let text = Buffer.from(data).toString('latin1');
  for (let left = changeCount(random); left > 0; left--) text = changeText(text, random);
  return Buffer.from(text, 'latin1');
}

const VALUES = [null, true, '', [], {}, [[]], 0, -1, 0.5, 1e-9, 2, 1e4, 2 ** 31, 8.7e15, 1e300, ...WORDS];

/** Mostly stays JSON, so that it reaches the schema and what follows it. */
export function mutatedJson(data: Uint8Array, random: Random): Buffer {
  if (random() < 0.15) return mutatedText(data, random);
  const root = JSON.parse(Buffer.from(data).toString());
  const places: [holder: object, key: string][] = [];
  const visit = (holder: unknown) => {
    if (typeof holder !== 'object' || holder === null) return;
    for (const [key, value] of Object.entries(holder).slice(0, 12)) {
      places.push([holder, key]);
      visit(value);
    }
  };
  visit(root);
  for (let left = changeCount(random); left > 0; left--) {
    const [[holder, key], [other, otherKey]] = [pick(random, places), pick(random, places)];
    const scaled = typeof holder[key] === 'number' ? holder[key] * pick(random, [0, -1, 1e-6, 3, 1000]) : undefined;
    holder[key] = structuredClone(pick(random, [pick(random, VALUES), other[otherKey], scaled]));
  }
  return Buffer.from(JSON.stringify(root));
}

/** Gives each reader mutated copies, and throws on any error but a HuefaxError. Counts the outcomes. */
export function readMutations(data: Uint8Array, copies: number, ...readers: ((data: Uint8Array) => unknown)[]) {
  const random = seededRandom(data.length);
  const outcomes = { read: 0, refused: 0 };
  for (let i = 0; i < copies; i++) {
    const copy = mutatedBytes(data, random);
    for (const read of readers) {
      try {
        read(copy);
        outcomes.read++;
      } catch (error) {
        if (!(error instanceof HuefaxError) || error.code === 'internal') throw error;
        outcomes.refused++;
      }
    }
  }
  return outcomes;
}
