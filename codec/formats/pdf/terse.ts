import { copyStringIntoBuffer, PDFDict, type PDFContext } from 'pdf-lib';

export type Entries = Parameters<PDFContext['stream']>[1] & object;

/** A dictionary written without the spaces that pdf-lib puts around delimiters. It must hold no literal string. */
export class TerseDict extends PDFDict {
  constructor(context: PDFContext, entries: Entries) {
    super(context.obj(entries).asMap(), context);
  }

  override toString(): string {
    return super.toString().replace(/\s+(?=[/<>[\]])|(?<=[<>[\]])\s+/g, '');
  }

  override sizeInBytes(): number {
    return this.toString().length;
  }

  override copyBytesInto(buffer: Uint8Array, offset: number): number {
    return copyStringIntoBuffer(this.toString(), buffer, offset);
  }
}
