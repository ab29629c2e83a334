import { decodeJbig } from '../../../../codec/jbig/decode.ts';
import { encodeJbig } from '../../../../codec/jbig/encode.ts';
import { createBitmap, setPixel, type Bitmap } from '../../../../codec/raster/bitmap.ts';
import { FINE_DPI, type Resolution } from '../../../../codec/raster/raster.ts';
import { decodeT4 } from '../../../../codec/t4/decode.ts';
import { encodeT4 } from '../../../../codec/t4/encode.ts';
import { createLinePair, type LinePairOptions } from '../../../../main/fax/lines/memory.ts';
import type { AgreedFormat, CallOptions, IncomingPage, OutgoingPage, PageForm } from '../../../../main/fax/t30/call.ts';
import type { PageTaker, SendOptions, TraceLine } from '../../../../main/fax/t30/call.ts';
import { readFrame, type FrameName } from '../../../../main/fax/t30/frames.ts';
import type { Clock, Frame } from '../../../../main/fax/t30/line.ts';
import { receiveFax } from '../../../../main/fax/t30/receive.ts';
import { sendFax } from '../../../../main/fax/t30/send.ts';
import { fingerprint, seededRandom } from '../../../support/pictures.ts';

/** Blots in rows, which code to some 20 to 40 bytes a row. */
export function inkedPage(seed: number, height = 60, width = 1728) {
  const random = seededRandom(seed);
  const bitmap = createBitmap(width, height);
  for (let blot = 0; blot < height * 5; blot++) {
    const [left, top, side] = [random() * (width - 12), random() * (height - 3), 1 + random() * 10].map(Math.floor);
    for (let y = top; y < top + 3; y++) for (let x = left; x < left + side; x++) setPixel(bitmap, x, y);
  }
  return bitmap;
}

export const twinForm = (
  { width, height }: { width: number; height: number },
  dpi: Resolution = FINE_DPI,
): PageForm => ({
  coding: 'mmr',
  colour: 'bw',
  dpi,
  width,
  height,
});

export function codeBilevel(
  bitmap: Bitmap,
  { coding, minimumLineBits }: Pick<AgreedFormat, 'coding' | 'minimumLineBits'>,
) {
  if (coding === 'jbig') return encodeJbig([bitmap], { maxAtX: 0 });
  if (coding !== 'mh' && coding !== 'mr' && coding !== 'mmr') throw new Error(`asked for ${coding}`);
  return encodeT4(bitmap, { coding, minimumLineBits });
}

/** `asked` lists the formats that it was coded in. */
export function bilevelPage(bitmap: Bitmap, dpi?: Resolution) {
  const asked: AgreedFormat[] = [];
  async function code(format: AgreedFormat) {
    asked.push(format);
    return codeBilevel(bitmap, format);
  }
  return { forms: [twinForm(bitmap, dpi)], code, asked };
}

export function pixelsOf({ coding, data, width }: IncomingPage) {
  if (coding === 'jbig') return fingerprint(decodeJbig(data).planes[0]);
  if (coding !== 'mh' && coding !== 'mr' && coding !== 'mmr') throw new Error(`received ${coding}`);
  return fingerprint(decodeT4(data, { coding, width }).bitmap);
}

export const nameOfLast = (frames: readonly Frame[]) => readFrame(frames[frames.length - 1]).name;

/** For `alterFrames`: loses these occurrences of a message, counting from 1. */
export function losing(name: FrameName, occurrences: number[], how: 'silence' | 'garbled' = 'silence') {
  let seen = 0;
  return (frames: readonly Frame[]) => (nameOfLast(frames) === name && occurrences.includes(++seen) ? how : frames);
}

/** The frames of a trace by name, those received in lower case. */
export const dialogueOf = (trace: readonly TraceLine[]) =>
  trace
    .filter(({ way, text }) => way !== 'note' && !/^(CSI|TSI)/.test(text))
    .map(({ way, text }) => {
      const name = /^[\w-]+/.exec(text)?.[0] ?? '';
      return way === 'sent' ? name.toUpperCase() : name.toLowerCase();
    })
    .join(' ');

export interface CallSetup {
  line?: LinePairOptions;
  sender?: Partial<SendOptions>;
  receiver?: Partial<CallOptions>;
  take?: (page: IncomingPage, clock: Clock) => ReturnType<PageTaker>;
}

/** One call from our engine to our engine. `stored` has the pages that the taker found good. */
export async function call(pages: OutgoingPage[] | ((clock: Clock) => OutgoingPage[]), setup: CallSetup = {}) {
  const { caller, answerer, clock } = createLinePair(setup.line);
  const [trace, receiverTrace]: TraceLine[][] = [[], []];
  const [taken, stored]: IncomingPage[][] = [[], []];
  async function takePage(page: IncomingPage) {
    taken.push(page);
    const verdict = (await setup.take?.(page, clock)) ?? 'good';
    if (verdict === 'good' && page.whole) stored.push(page);
    return verdict;
  }
  const outgoing = Array.isArray(pages) ? pages : pages(clock);
  const [sent, received] = await Promise.all([
    sendFax(caller, '5550100', outgoing, {
      stationId: '+44 20 7946 0001',
      onTrace: (line) => trace.push(line),
      ...setup.sender,
    }),
    receiveFax(answerer, takePage, {
      stationId: '555 0100',
      onTrace: (line) => receiverTrace.push(line),
      ...setup.receiver,
    }),
  ]);
  return { sent, received, taken, stored, trace, receiverTrace, dialogue: dialogueOf(trace) };
}

export const traceText = (trace: readonly TraceLine[]) =>
  trace.map(({ seconds, way, text }) => `${seconds.toFixed(2).padStart(7)} ${way.padEnd(8)} ${text}`).join('\n');
