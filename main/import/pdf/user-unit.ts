/** What pdf-lib may spend, in bytes looked at: so many times the file, and this for each false start. */
const MOST_PASSES = 4;
const FALSE_START = 64;
const LEAST_ALLOWANCE = 1 << 20;
const SPENT = new Error('too much junk');

/**
 * The size of each page's unit in points (ISO 32000-1 Table 30). PDFium does not report it,
 * so pdf-lib reads the few files that name it.
 */
export async function readUserUnits(data: Buffer): Promise<readonly number[]> {
  const { PDFCatalog, PDFName, PDFNumber, PDFPageLeaf, PDFParser } = await import('pdf-lib');
  let allowance = LEAST_ALLOWANCE + MOST_PASSES * data.length;

  /** In junk, pdf-lib looks for an object afresh from every byte, so a long run costs the square of its length. */
  class MeteredParser extends PDFParser {
    protected override skipWhitespaceAndComments(): void {
      this.metered(() => super.skipWhitespaceAndComments());
    }

    protected override parseRawInt(): number {
      return this.metered(() => super.parseRawInt());
    }

    private metered<Result>(step: () => Result): Result {
      if (allowance < 0) throw SPENT;
      const start = this.bytes.offset();
      try {
        return step();
      } catch (error) {
        allowance -= FALSE_START;
        throw error;
      } finally {
        allowance -= this.bytes.offset() - start;
      }
    }
  }

  try {
    // Unless told to throw, pdf-lib prints a warning for each object that it cannot parse.
    const context = await new MeteredParser(data, Infinity, true).parseDocument();
    const catalogue = context.lookup(context.trailerInfo.Root);
    const units: number[] = [];
    if (!(catalogue instanceof PDFCatalog)) return units;
    catalogue.Pages().traverse((node) => {
      if (!(node instanceof PDFPageLeaf)) return;
      const unit = node.lookup(PDFName.of('UserUnit'));
      units.push(unit instanceof PDFNumber && unit.asNumber() > 0 ? unit.asNumber() : 1);
    });
    return units;
  } catch {
    // PDFium reads files that pdf-lib cannot. Their pages are still whole, and only their stated size is off.
    return [];
  }
}
