import type { Picture } from '../../main/ipc/contract.ts';
import { base64Of } from '../client/base64.ts';

/** A picture ready to draw. Release it when it is no longer shown. */
export interface Image {
  readonly url: string;
  readonly pixelsWide: number;
  /** On paper, in inches. */
  readonly width: number;
  readonly height: number;
}

/** Making a Blob blocks until the main process answers, so a small picture goes in its URL. */
const MOST_BYTES_IN_URL = 400_000;

function urlOf(png: Uint8Array<ArrayBuffer>): string {
  if (png.length > MOST_BYTES_IN_URL) return URL.createObjectURL(new Blob([png], { type: 'image/png' }));
  return `data:image/png;base64,${base64Of(png)}`;
}

/** Decoded before it is given, so that one picture replaces another without a blank between. */
export async function imageOf({ png, width, height, dpi }: Picture): Promise<Image> {
  const url = urlOf(png as Uint8Array<ArrayBuffer>);
  await Object.assign(new window.Image(), { src: url })
    .decode()
    .catch(() => undefined);
  return { url, pixelsWide: width, width: width / dpi.x, height: height / dpi.y };
}

export function release(image: Image | undefined): void {
  if (image?.url.startsWith('blob:')) URL.revokeObjectURL(image.url);
}
