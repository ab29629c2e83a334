import { open } from 'node:fs/promises';

/** A whole file, in memory that all the workers can read. */
export async function readShared(path: string): Promise<SharedArrayBuffer> {
  const file = await open(path);
  try {
    const bytes = new Uint8Array(new SharedArrayBuffer((await file.stat()).size));
    for (let done = 0, count = 1; done < bytes.length && count > 0; done += count) {
      count = (await file.read(bytes, done, Math.min(bytes.length - done, 2 ** 30), done)).bytesRead;
    }
    return bytes.buffer;
  } finally {
    await file.close();
  }
}
