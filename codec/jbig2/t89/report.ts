import type { Finding } from '../../formats/finding.ts';
import { segmentName } from '../read/names.ts';
import type { StoredSegment } from '../read/segments.ts';

/** Gathers findings. A rule that many segments of a page break in the same way is one finding. */
export class Report {
  private readonly entries = new Map<string, { finding: Finding; others: number }>();
  private readonly pageNumbers = new Map<StoredSegment, number>();

  constructor(pages: readonly (readonly StoredSegment[])[]) {
    pages.forEach((page, index) => page.forEach((segment) => this.pageNumbers.set(segment, index + 1)));
  }

  /** `message` is whole. `within` is any segment of the page that it is about. */
  add(clause: string, message: string, within?: StoredSegment): void {
    const page = within && this.pageNumbers.get(within);
    const finding = page === undefined ? { clause, message } : { clause, message, page };
    this.entries.set(JSON.stringify(finding), { finding, others: 0 });
  }

  /** `predicate` follows the segment's name. */
  about(segment: StoredSegment, clause: string, predicate: string): void {
    const page = this.pageNumbers.get(segment);
    const key = JSON.stringify([clause, page, predicate]);
    const known = this.entries.get(key);
    const finding = { clause, message: `${segmentName(segment)} ${predicate}`, ...(page && { page }) };
    if (known) known.others++;
    else this.entries.set(key, { finding, others: 0 });
  }

  findings(): Finding[] {
    return Array.from(this.entries.values(), ({ finding, others }) =>
      others === 0 ? finding : { ...finding, message: `${finding.message} (and ${others} more like it)` },
    );
  }
}
