/** The data of the segments that hold no picture. End of page and end of file have none. */
import { ByteWriter } from '../../bytes/writer.ts';
import type { Resolution } from '../../raster/raster.ts';
import {
  COLOUR_SPACES,
  EXTENSION,
  OPERATORS,
  UNKNOWN,
  type ColourPalette,
  type Comment,
  type PageInformation,
  type Point,
} from '../model.ts';
import { cannotWrite, checkRange, flag } from './fields.ts';

export function pixelsPerMetre({ x, y }: Resolution): Point {
  return { x: Math.round(x / 0.0254), y: Math.round(y / 0.0254) };
}

/** 7.4.8. Whatever is left out is 0, false or `or`. */
export function writePageInformation(
  page: Partial<PageInformation> & Pick<PageInformation, 'width' | 'height'>,
): Uint8Array {
  const { width, height, pixelsPerMetre = { x: 0, y: 0 }, defaultOperator = 'or', stripeSize } = page;
  if (height === undefined && stripeSize === undefined) throw cannotWrite('a page of unknown height must be striped');
  const flags =
    flag(page.lossless, 0) |
    flag(page.mayRefine, 1) |
    flag(page.defaultPixel === 1, 2) |
    (OPERATORS.indexOf(defaultOperator) << 3) |
    flag(page.needsAuxiliaryBuffers, 5) |
    flag(page.operatorOverridden, 6) |
    flag(page.mayBeColoured, 7);
  const striping = stripeSize === undefined ? 0 : 0x8000 | checkRange('the stripe size', stripeSize, 1, 0x7fff);
  return new ByteWriter(19)
    .u32(width)
    .u32(height ?? UNKNOWN)
    .u32(pixelsPerMetre.x)
    .u32(pixelsPerMetre.y)
    .u8(flags)
    .u16(striping)
    .finish();
}

/** 7.4.10. `lastRow` is the y of the stripe's own last row. */
export function writeEndOfStripe(lastRow: number): Uint8Array {
  return new ByteWriter(4).u32(lastRow).finish();
}

/** 7.4.12. The ids are such as 0x101. */
export function writeProfiles(ids: readonly number[]): Uint8Array {
  const writer = new ByteWriter().u32(ids.length);
  for (const id of ids) writer.u32(id);
  return writer.finish();
}

/** 7.4.16. Its first colour has id 32 in a region that refers to it first. */
export function writePalette({ space, components, componentBytes, values }: ColourPalette): Uint8Array {
  const writer = new ByteWriter()
    .u8(COLOUR_SPACES.indexOf(space) << 1)
    .u8(checkRange('the number of components', components, 1, 255))
    .u8(componentBytes)
    .u32(checkRange('the number of colours', values.length / components, 0, UNKNOWN));
  const width = componentBytes === 1 ? 'u8' : componentBytes === 2 ? 'u16' : 'u32';
  for (const value of Array.from(values)) writer[width](checkRange('a component', value, 0, 256 ** componentBytes - 1));
  return writer.finish();
}

/** 7.4.14. */
export function writeExtension(type: number, body: Uint8Array): Uint8Array {
  return new ByteWriter().u32(type).bytes(body).finish();
}

/** An extension segment (7.4.15), of two bytes a character only where Latin-1 will not do. */
export function writeComment(comment: Comment): Uint8Array {
  if (comment.some(([name, value]) => name === '' || (name + value).includes('\0'))) {
    throw cannotWrite('a comment needs a name, and may hold no null character');
  }
  const text = [...comment.flat(), '', ''].join('\0');
  const isWide = /[\u0100-\uffff]/.test(text);
  const body = new ByteWriter();
  for (let i = 0; i < text.length; i++) body[isWide ? 'u16' : 'u8'](text.charCodeAt(i));
  return writeExtension(isWide ? EXTENSION.wideComment : EXTENSION.comment, body.finish());
}
