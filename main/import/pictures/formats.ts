import { hasBytes } from '../../../codec/bytes/bytes.ts';
import { isBmp, readBmp } from './bmp.ts';
import { readGif } from './gif.ts';
import { isAvif, isHeic, readAvif, readHeic } from './heif.ts';
import { readJpeg } from './jpeg.ts';
import type { Picture } from './picture.ts';
import { readPng } from './png.ts';
import { readWebp } from './webp.ts';

interface PictureFormat {
  readonly container: string;
  recognises(data: Buffer): boolean;
  read(data: Buffer): Picture | Promise<Picture>;
}

const FORMATS: readonly PictureFormat[] = [
  { container: 'jpeg', recognises: (data) => hasBytes(data, '\xff\xd8\xff'), read: readJpeg },
  { container: 'png', recognises: (data) => hasBytes(data, '\x89PNG'), read: readPng },
  { container: 'gif', recognises: (data) => hasBytes(data, 'GIF87a') || hasBytes(data, 'GIF89a'), read: readGif },
  { container: 'webp', recognises: (data) => hasBytes(data, 'RIFF') && hasBytes(data, 'WEBP', 8), read: readWebp },
  { container: 'bmp', recognises: isBmp, read: readBmp },
  { container: 'avif', recognises: isAvif, read: readAvif },
  { container: 'heic', recognises: isHeic, read: readHeic },
];

export function findPictureFormat(data: Buffer): PictureFormat | undefined {
  return FORMATS.find((format) => format.recognises(data));
}
