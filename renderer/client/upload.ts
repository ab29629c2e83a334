import { CallError, type Client } from './client.ts';

const PIECE_BYTES = 2 * 2 ** 20;

async function readPiece(file: File, at: number): Promise<Uint8Array<ArrayBuffer>> {
  try {
    return new Uint8Array(await file.slice(at, at + PIECE_BYTES).arrayBuffer());
  } catch {
    throw new CallError({
      code: 'io',
      message: `${file.name}: it cannot be read; if it is a folder, add the files in it`,
    });
  }
}

/** Sends a dropped or picked file as bytes, and gives its handle. */
export async function upload(client: Client, file: File, signal: AbortSignal): Promise<string> {
  const handle = await client.call('beginUpload', { name: file.name || 'Untitled' });
  try {
    // At least one read, since that is how a dropped folder shows itself.
    for (let at = 0; at === 0 || at < file.size; at += PIECE_BYTES) {
      await client.call('continueUpload', { file: handle, data: await readPiece(file, at) }, { signal });
    }
    return handle;
  } catch (error) {
    await client.call('discardFiles', { files: [handle] });
    throw error;
  }
}
