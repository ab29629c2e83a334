import type { Picture } from '../../main/ipc/contract.ts';

/** A picture ready to draw. Release it when it is no longer shown. */
export interface Image {
  readonly url: string;
  readonly pixelsWide: number;
  /** On paper, in inches. */
  readonly width: number;
  readonly height: number;
}

/** Decoded before it is given, so that one picture replaces another without a blank between. */
export async function imageOf({ png, width, height, dpi }: Picture): Promise<Image> {
  const url = URL.createObjectURL(new Blob([png as Uint8Array<ArrayBuffer>], { type: 'image/png' }));
  await Object.assign(new window.Image(), { src: url })
    .decode()
    .catch(() => undefined);
  return { url, pixelsWide: width, width: width / dpi.x, height: height / dpi.y };
}

export function release(image: Image | undefined): void {
  if (image) URL.revokeObjectURL(image.url);
}
