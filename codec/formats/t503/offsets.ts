import { HuefaxError } from '../../errors.ts';
import type { StructureNode } from '../container.ts';
import type { Element } from './ber.ts';
import { piecesOf } from './types.ts';

const AT_BYTE = / \(at byte (\d+)\)$/;

/** Turns offsets within a page's content, which may lie in pieces, into offsets in the file. */
export class ContentPlace {
  private readonly string: Element;
  private readonly pieces: { readonly from: number; readonly start: number }[] = [];

  constructor(string: Element) {
    this.string = string;
    let from = 0;
    for (const { start, end } of piecesOf(string)) {
      this.pieces.push({ from, start });
      from += end - start;
    }
  }

  offset(within: number): number {
    let [low, high] = [0, this.pieces.length - 1];
    if (high < 0) return this.string.start;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.pieces[middle].from <= within) low = middle;
      else high = middle - 1;
    }
    return this.pieces[low].start + within - this.pieces[low].from;
  }

  message(text: string): string {
    return text.replace(AT_BYTE, (_, within: string) => ` (at byte ${this.offset(Number(within))})`);
  }

  error({ code, message, offset = 0 }: HuefaxError, page: number): HuefaxError {
    return new HuefaxError(code, `page ${page}: ${message.replace(AT_BYTE, '')}`, this.offset(offset));
  }

  nodes(nodes: readonly StructureNode[]): StructureNode[] {
    return nodes.map((node) => ({
      ...node,
      ...(node.offset !== undefined && { offset: this.offset(node.offset) }),
      ...(node.children && { children: this.nodes(node.children) }),
    }));
  }
}
