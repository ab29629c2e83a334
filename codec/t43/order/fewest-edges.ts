import { SPARE, type Assignment } from './assignment.ts';
import { PATCH_SIZE, type Survey } from './survey.ts';

const MAX_ROUNDS = 12;
/** With no more codes than this, every one is tried for each colour. */
const TRY_ALL_CODES = 256;

/** For each colour, how often each other colour lies beside it. */
type Contacts = Map<number, number>[];

function countContacts({ mixed, plain }: Survey): Contacts {
  const contacts: Contacts = Array.from(plain, () => new Map<number, number>());
  const add = (colour: number, other: number): void => {
    if (colour === other) return;
    const count = (contacts[colour].get(other) ?? 0) + 1;
    contacts[colour].set(other, count);
    contacts[other].set(colour, count);
  };
  for (let patch = 0; patch < mixed.length; patch += PATCH_SIZE) {
    add(mixed[patch], mixed[patch + 1]);
    add(mixed[patch], mixed[patch + 2]);
  }
  return contacts;
}

/** Where two colours meet there is an edge in each plane in which their codes differ. Swaps codes to make fewer. */
export function reduceEdges(assignment: Assignment, survey: Survey): void {
  const { bits, codeCount, codeOf, colourAt } = assignment;
  const contacts = countContacts(survey);
  /** For each colour and plane: its contacts with a 1 there, less those with a 0. */
  const pull = new Int32Array(codeOf.length * bits);
  const exert = (colour: number, sign: number): void => {
    if (colour === SPARE) return;
    const code = codeOf[colour];
    contacts[colour].forEach((count, other) => {
      for (let bit = 0; bit < bits; bit++) pull[other * bits + bit] += sign * count * (((code >> bit) & 1) * 2 - 1);
    });
  };

  const gainOfSwap = (colour: number, code: number): number => {
    const other = colourAt[code];
    let gain = 0;
    let planes = 0;
    for (let differing = codeOf[colour] ^ code; differing !== 0; differing &= differing - 1, planes++) {
      const bit = 31 - Math.clz32(differing & -differing);
      const net = pull[colour * bits + bit] - (other === SPARE ? 0 : pull[other * bits + bit]);
      gain += (code >> bit) & 1 ? net : -net;
    }
    // The edges between the two themselves stay as they are.
    return gain <= 0 ? gain : gain - 2 * planes * (contacts[colour].get(other) ?? 0);
  };

  const allCodes = Array.from({ length: Math.min(codeCount, TRY_ALL_CODES) }, (_, code) => code);
  const codesToTry = (colour: number): number[] => {
    if (codeCount <= TRY_ALL_CODES) return allCodes;
    let ideal = 0;
    for (let bit = 0; bit < bits; bit++) if (pull[colour * bits + bit] > 0) ideal |= 1 << bit;
    const near = [ideal];
    for (let bit = 0; bit < bits; bit++) near.push(ideal ^ (1 << bit), codeOf[colour] ^ (1 << bit));
    return near.filter((code) => code < codeCount);
  };

  const improve = (colour: number): boolean => {
    let bestCode = SPARE;
    let bestGain = 0;
    for (const code of codesToTry(colour)) {
      const gain = gainOfSwap(colour, code);
      if (gain > bestGain) [bestCode, bestGain] = [code, gain];
    }
    if (bestCode === SPARE) return false;
    const pair = [colour, colourAt[bestCode]];
    for (const moved of pair) exert(moved, -1);
    assignment.swap(codeOf[colour], bestCode);
    for (const moved of pair) exert(moved, 1);
    return true;
  };

  const touching = [...contacts.keys()].filter((colour) => contacts[colour].size > 0);
  for (const colour of touching) exert(colour, 1);
  for (let round = 0; round < MAX_ROUNDS; round++) if (touching.filter(improve).length === 0) break;
}
