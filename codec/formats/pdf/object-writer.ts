/** A PDF's file structure (ISO 32000-1, 7.5), written an object at a time. pdf-lib's own writer holds the whole file. */
import { PDFContext, PDFCrossRefSection, PDFHeader, PDFRawStream, PDFTrailer, PDFTrailerDict } from 'pdf-lib';
import type { PDFObject, PDFRef } from 'pdf-lib';
import { asciiBytes, concatBytes } from '../../bytes/bytes.ts';
import type { FilePiece } from '../../bytes/file-bytes.ts';
import { TerseDict, type Entries } from './terse.ts';

export class ObjectWriter {
  private readonly context = PDFContext.create();
  private readonly offsets = new Map<PDFRef, number>();
  private waiting: Uint8Array[] = [];
  private length = 0;

  constructor() {
    this.append(asciiBytes(`${PDFHeader.forVersion(1, 7).toString()}\n\n`));
  }

  /** For an object that others refer to before it is written. */
  reserve(): PDFRef {
    return this.context.nextRef();
  }

  addDictionary(entries: Entries, ref = this.reserve()): PDFRef {
    return this.add(new TerseDict(this.context, entries), ref);
  }

  addStream(data: Uint8Array, entries: Entries): PDFRef {
    return this.add(PDFRawStream.of(new TerseDict(this.context, entries), data), this.reserve());
  }

  /** All that was added since the last piece. */
  takePiece(): FilePiece {
    const bytes = concatBytes(this.waiting);
    this.waiting = [];
    return { at: this.length - bytes.length, bytes };
  }

  finish(root: PDFRef): FilePiece {
    const table = PDFCrossRefSection.create();
    const inOrder = [...this.offsets].sort(([a], [b]) => a.objectNumber - b.objectNumber);
    for (const [ref, offset] of inOrder) table.addEntry(ref, offset);
    const trailer = PDFTrailerDict.of(this.context.obj({ Size: inOrder.length + 1, Root: root }));
    const end = PDFTrailer.forLastCrossRefSectionOffset(this.length);
    this.append(asciiBytes(`${table.toString()}\n${trailer.toString()}\n\n${end.toString()}`));
    return this.takePiece();
  }

  private add(object: PDFObject, ref: PDFRef): PDFRef {
    this.offsets.set(ref, this.length);
    const body = new Uint8Array(object.sizeInBytes());
    object.copyBytesInto(body, 0);
    this.append(asciiBytes(`${ref.objectNumber} 0 obj\n`), body, asciiBytes('\nendobj\n\n'));
    return ref;
  }

  private append(...parts: Uint8Array[]): void {
    this.waiting.push(...parts);
    for (const { length } of parts) this.length += length;
  }
}
