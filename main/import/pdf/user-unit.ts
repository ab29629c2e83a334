/**
 * The size of each page's unit in points (ISO 32000-1 Table 30). PDFium does not report it,
 * so pdf-lib reads the few files that name it.
 */
export async function readUserUnits(data: Buffer): Promise<readonly number[]> {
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
