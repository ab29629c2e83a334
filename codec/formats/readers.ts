import { hasBytes } from '../bytes/bytes.ts';
import { FILE_SIGNATURE } from '../jbig2/model.ts';
import type { StoredDocument } from './container.ts';
import { isG3, readG3 } from './g3.ts';
import { isJbig, readJbg } from './jbg.ts';
import { isFaxJpeg, readJpg } from './jpg.ts';
import { isPnm, readPnm } from './pnm.ts';
import { isSff, readSff } from './sff.ts';
import { isT43, readT43 } from './t43.ts';
import { isT44 } from './t44/segments.ts';
import { isT503 } from './t503/recognise.ts';
import { isTiff, readTiff } from './tiff/read.ts';

export interface Reader {
  readonly container: string;
  read(data: Uint8Array): StoredDocument | Promise<StoredDocument>;
}

interface Recogniser extends Reader {
  recognises(data: Uint8Array): boolean;
}

const WITH_SIGNATURE: readonly Recogniser[] = [
  { container: 'tiff', recognises: isTiff, read: readTiff },
  { container: 't43', recognises: isT43, read: readT43 },
  {
    container: 'jbig2',
    recognises: (data) => hasBytes(data, FILE_SIGNATURE),
    read: async (data) => (await import('./jb2/read.ts')).readJb2(data),
  },
  { container: 't44', recognises: isT44, read: async (data) => (await import('./t44/read.ts')).readT44(data) },
  { container: 'jpeg', recognises: isFaxJpeg, read: readJpg },
  { container: 't503', recognises: isT503, read: async (data) => (await import('./t503/read.ts')).readT503(data) },
  { container: 'sff', recognises: isSff, read: readSff },
  { container: 'pnm', recognises: isPnm, read: readPnm },
];

/** These are known only by looking plausible, so they come last. */
const WITHOUT_SIGNATURE: readonly Recogniser[] = [
  { container: 'jbig', recognises: isJbig, read: readJbg },
  { container: 'g3', recognises: isG3, read: readG3 },
];

function isOrdinaryFile(data: Uint8Array): boolean {
  const signatures = ['\xff\xd8\xff', '\x89PNG', 'GIF8', 'RIFF', '%PDF', 'PK\x03\x04'];
  return signatures.some((signature) => hasBytes(data, signature)) || hasBytes(data, 'ftyp', 4);
}

/** The reader for a fax file, by its content. Ordinary pictures and PDFs have none here. */
export function findReader(data: Uint8Array): Reader | undefined {
  const candidates = isOrdinaryFile(data) ? WITH_SIGNATURE : [...WITH_SIGNATURE, ...WITHOUT_SIGNATURE];
  return candidates.find((candidate) => candidate.recognises(data));
}
