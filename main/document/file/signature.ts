import { open, stat, type FileHandle } from 'node:fs/promises';

export const DOCUMENT_EXTENSION = '.huefax';
export const MEDIA_TYPE = 'application/x-huefax-document';

/** By its signature or, since that may be the damaged part, by its name. A pipe is never one, and is left unread. */
export async function isDocumentFile(path: string, name = path): Promise<boolean> {
  let file: FileHandle | undefined;
  try {
    if (!(await stat(path)).isFile()) return false;
    file = await open(path);
    const head = (await file.read(Buffer.alloc(160))).buffer.toString('latin1');
    return (head.startsWith('PK') && head.includes(MEDIA_TYPE)) || name.toLowerCase().endsWith(DOCUMENT_EXTENSION);
  } catch {
    // Whoever goes on to read it says why it cannot be read.
    return false;
  } finally {
    await file?.close();
  }
}
