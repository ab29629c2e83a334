import { ScanError, type ScannedImage } from '../scanner.ts';

const bytes = (hex: string): Buffer => Buffer.from(hex, 'hex');
const [START_OF_SCAN, END_OF_IMAGE, NUMBER_OF_LINES] = ['ffda', 'ffd9', 'ffdc0004'].map(bytes);
const DNL_LENGTH = 6;

/**
 * A feeder learns a sheet's length only at its end, and may then state it in a DNL segment (T.81, B.2.5).
 * Common decoders ignore that, so the length is moved into the frame header.
 */
function withTrueHeight(jpeg: Buffer): Buffer {
  const dnl = jpeg.lastIndexOf(END_OF_IMAGE) - DNL_LENGTH;
  if (dnl < 0 || !jpeg.subarray(dnl, dnl + 4).equals(NUMBER_OF_LINES)) return jpeg;
  for (let at = 2; at + 9 < dnl && jpeg[at] === 0xff; at += 2 + jpeg.readUInt16BE(at + 2)) {
    if (jpeg[at + 1] < 0xc0 || jpeg[at + 1] > 0xc2) continue;
    const mended = Buffer.concat([jpeg.subarray(0, dnl), END_OF_IMAGE]);
    mended.writeUInt16BE(jpeg.readUInt16BE(dnl + 4), at + 5);
    return mended;
  }
  return jpeg;
}

/** Goes by the bytes: devices mislabel pages, and end an answer tidily in the middle of a jammed sheet. */
export function imageFrom(data: Buffer): Pick<ScannedImage, 'format' | 'data'> {
  const startsWith = (hex: string): boolean => data.toString('hex', 0, hex.length / 2) === hex;
  const needs = (whole: boolean): void => {
    if (!whole) throw new ScanError('failed', 'it sent only part of a page; scan that sheet again');
  };
  if (startsWith('ffd8ff')) {
    needs(data.lastIndexOf(END_OF_IMAGE) > data.lastIndexOf(START_OF_SCAN));
    return { format: 'jpeg', data: withTrueHeight(data) };
  }
  if (startsWith('89504e47')) {
    needs(data.lastIndexOf('IEND') > 0);
    return { format: 'png', data };
  }
  if (data.subarray(0, 1024).includes('%PDF-')) {
    needs(data.lastIndexOf('%%EOF') > 0);
    return { format: 'pdf', data };
  }
  throw new ScanError('failed', 'it sent a page that is not JPEG, PNG or PDF; try it through SANE');
}
