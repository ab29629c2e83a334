import { constants, inflateSync } from 'node:zlib';
import { pieceOf, type Piecewise } from '../piecewise.ts';
import type { PackedStream } from './unpacked-size.ts';

/** What PDFium does not tell of a file. */
export interface Skimmed {
  /** PDFium makes what it can of half a file, and would show the missing pages blank. A whole one ends with a trailer. */
  readonly isWhole: boolean;
  /** A picture's dictionary is never compressed or encrypted, so its keys can be found in the bytes. */
  readonly hasMasks: boolean;
  /** Other than 1. */
  readonly hasUserUnits: boolean;
  readonly packedStreams: readonly PackedStream[];
}

const TEXT_BYTES = 4096;
/** Pieces of text share this much, so that a word or a stream's dictionary is whole in one of them. */
const OVERLAP = 512;
const SEARCH_BYTES = 2 ** 16;
const MAX_OBJECT_STREAM_BYTES = 16_000_000;

const END = 'endstream';
/** ISO 32000-1 7.3.8.1. A lone CR is not allowed there, but is met. */
const STREAM_START = />>\s*stream[ \t]*(\r\n|\n|\r(?=[^\n]))/;
const DIRECT_LENGTH = /\/Length\s+(\d+)\s*[/>]/;
const USER_UNIT = /\/UserUnit(?!\s+1(\.0*)?\s*[/>])/;

function statedEnd(bytes: Piecewise, dictionary: string, start: number): number | undefined {
  const end = start + Number(DIRECT_LENGTH.exec(dictionary)?.[1]);
  return end < bytes.length && pieceOf(bytes, end, END.length + 4).includes(END) ? end : undefined;
}

function searchedEnd(bytes: Piecewise, start: number, room: Buffer): number | undefined {
  for (let position = start; position < bytes.length; position += room.length - END.length) {
    const piece = room.subarray(0, bytes.length - position);
    bytes.copyTo(piece, position);
    const at = piece.indexOf(END);
    if (at >= 0) return position + at;
  }
  return undefined;
}

/** Pictures are unpacked row by row, and attachments never. */
function deflationsOf(dictionary: string): number {
  const isWhole = dictionary.startsWith(' obj');
  return isWhole && !/\/(Image|EmbeddedFile)\b/.test(dictionary) ? dictionary.split('/FlateDecode').length - 1 : 0;
}

function inflated(stream: Buffer): string {
  try {
    const options = { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: MAX_OBJECT_STREAM_BYTES };
    return inflateSync(stream, options).toString('latin1');
  } catch {
    // Encrypted or not compressed.
    return stream.toString('latin1');
  }
}

/** The text between the streams, in order, with the objects that object streams hold. Fills `packedStreams`. */
function* objectTexts(bytes: Piecewise, packedStreams: PackedStream[]): Generator<{ text: string; isPacked: boolean }> {
  const room = Buffer.allocUnsafe(SEARCH_BYTES);
  let streamsEnd = true;
  for (let position = 0; position < bytes.length;) {
    const piece = pieceOf(bytes, position, TEXT_BYTES).toString('latin1');
    const keyword: RegExpExecArray | null = streamsEnd ? STREAM_START.exec(piece) : null;
    const text: string = keyword ? piece.slice(0, keyword.index + keyword[0].length) : piece;
    yield { text, isPacked: false };
    if (!keyword) {
      position += piece.length < TEXT_BYTES ? piece.length : TEXT_BYTES - OVERLAP;
      continue;
    }
    const start: number = position + text.length;
    const dictionary: string = text.slice(Math.max(0, text.lastIndexOf(' obj')));
    const end: number | undefined = statedEnd(bytes, dictionary, start) ?? searchedEnd(bytes, start, room);
    streamsEnd = end !== undefined;
    position = end ?? start;
    const layers = deflationsOf(dictionary);
    if (layers > 0) packedStreams.push({ start, length: position - start, layers });
    if (dictionary.includes('/ObjStm')) {
      const length = Math.min(position - start, MAX_OBJECT_STREAM_BYTES);
      yield { text: inflated(pieceOf(bytes, start, length)), isPacked: true };
    }
  }
}

/** Steps over pictures and other streams, which are nearly all of a scanned file. */
export function skim(bytes: Piecewise): Skimmed {
  let [isWhole, hasMasks, hasUserUnits] = [false, false, false];
  const packedStreams: PackedStream[] = [];
  for (const { text, isPacked } of objectTexts(bytes, packedStreams)) {
    hasUserUnits ||= USER_UNIT.test(text);
    if (isPacked) continue;
    hasMasks ||= /\/S?Mask/.test(text);
    const trailer = Math.max(text.lastIndexOf('startxref'), text.lastIndexOf('trailer'));
    const object = text.lastIndexOf(' 0 obj');
    if (trailer !== object) isWhole = trailer > object;
  }
  return { isWhole, hasMasks, hasUserUnits, packedStreams };
}
