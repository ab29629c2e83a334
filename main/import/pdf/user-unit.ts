import { constants, inflateSync } from 'node:zlib';

const MAX_OBJECT_STREAM_BYTES = 16_000_000;

/** The file itself, then each of its compressed object streams. */
function* objectTexts(data: Buffer): Generator<Buffer> {
  yield data;
  for (let at = data.indexOf('/ObjStm'); at >= 0; at = data.indexOf('/ObjStm', at)) {
    const keyword = data.indexOf('stream', at);
    at = data.indexOf('endstream', keyword);
    if (keyword < 0 || at < 0) return;
    const start = data.indexOf('\n', keyword) + 1;
    try {
      const options = { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: MAX_OBJECT_STREAM_BYTES };
      yield inflateSync(data.subarray(start, at), options);
    } catch {
      // Encrypted or not compressed.
    }
  }
}

function mentionsUserUnit(data: Buffer): boolean {
  for (const objects of objectTexts(data)) if (objects.includes('/UserUnit')) return true;
  return false;
}

/**
 * The size of each page's unit in points (ISO 32000-1 Table 30), or nothing where all are 1. PDFium does not report
 * it, so pdf-lib reads the few files that name it.
 */
export async function readUserUnits(data: Buffer): Promise<readonly number[]> {
  if (!mentionsUserUnit(data)) return [];
  const { PDFDocument, PDFName, PDFNumber, ParseSpeeds } = await import('pdf-lib');
  try {
    // Unless told to throw, pdf-lib prints a warning for each object that it cannot parse.
    const options = { ignoreEncryption: true, throwOnInvalidObject: true, updateMetadata: false };
    const document = await PDFDocument.load(data, { ...options, parseSpeed: ParseSpeeds.Fastest });
    return document.getPages().map(({ node }) => {
      const unit = node.lookup(PDFName.of('UserUnit'));
      return unit instanceof PDFNumber && unit.asNumber() > 0 ? unit.asNumber() : 1;
    });
  } catch {
    // PDFium reads files that pdf-lib cannot. Their pages are still whole, and only their stated size is off.
    return [];
  }
}
