/** Finds the objects that `ObjectWriter` wrote by the file's own table, and reads each only when it is asked for. */
import { PDFContext, PDFDict, PDFName, PDFObjectParser, PDFRef, type PDFObject } from 'pdf-lib';
import type { FileBytes } from '../../bytes/file-bytes.ts';
import { HuefaxError } from '../../errors.ts';

const TAIL_BYTES = 128;
const TAIL = /trailer\n<<\n\/Size (\d+)\n\/Root (\d+) 0 R\n>>\n\nstartxref\n(\d+)\n%%EOF$/;
/** ISO 32000-1, 7.5.4. */
const ENTRY_BYTES = 20;
const LONGEST_LABEL = 24;

export const notAsWritten = (): HuefaxError => new HuefaxError('corrupt', 'the PDF is not as Huefax wrote it');

export const textOf = (bytes: Uint8Array): string => Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');

export class ObjectReader {
  readonly root: PDFRef;
  private readonly file: FileBytes;
  private readonly context = PDFContext.create();
  /** By object number. */
  private readonly extents = new Map<number, readonly [start: number, end: number]>();

  constructor(file: FileBytes) {
    const tail = TAIL.exec(textOf(file.subarray(Math.max(0, file.length - TAIL_BYTES), file.length)));
    if (!tail) throw notAsWritten();
    const [count, root, tableStart] = tail.slice(1).map(Number);
    const heading = `xref\n0 ${count}\n`;
    const table = textOf(file.subarray(tableStart, tableStart + heading.length + count * ENTRY_BYTES));
    if (!table.startsWith(heading) || table.length < count * ENTRY_BYTES) throw notAsWritten();
    const starts = Array.from({ length: count }, (_, number) => {
      const at = heading.length + number * ENTRY_BYTES;
      return { number, start: parseInt(table.slice(at, at + 10), 10) };
    });
    starts
      .sort((a, b) => a.start - b.start)
      .forEach(({ number, start }, i) => this.extents.set(number, [start, starts.at(i + 1)?.start ?? tableStart]));
    this.file = file;
    this.root = PDFRef.of(root);
  }

  /** The object itself, or the one that it refers to. */
  resolve(object: PDFObject | undefined): PDFObject | undefined {
    if (!(object instanceof PDFRef)) return object;
    const [start, end] = this.extents.get(object.objectNumber) ?? [0, 0];
    const bytes = this.file.subarray(start, end);
    const label = `${object.objectNumber} 0 obj\n`;
    if (!textOf(bytes.subarray(0, LONGEST_LABEL)).startsWith(label)) throw notAsWritten();
    return PDFObjectParser.forBytes(bytes.subarray(label.length), this.context).parseObject();
  }

  entryOf(dictionary: PDFObject | undefined, key: string): PDFObject | undefined {
    const resolved = this.resolve(dictionary);
    if (resolved instanceof PDFDict) return resolved.get(PDFName.of(key));
    throw notAsWritten();
  }
}
