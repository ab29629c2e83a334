import type { BitReader } from './bit-reader.ts';
import type { Changes } from './changes.ts';
import { EOL, EOLS_IN_RTC, LONGEST_RUN_CODE } from './codes.ts';
import { RowDecoder } from './decode-row.ts';
import type { T4Layout } from './options.ts';

/** Why a stream has no more rows. */
export type Ending =
  /** RTC or EOFB. */
  | 'marked'
  /** The data stops between two rows. */
  | 'unmarked'
  /** The data stops inside a row or its EOL. */
  | 'cut'
  /** Damage, with no EOL from which to recover. */
  | 'lost';

export type Line = 'good' | 'damaged' | Ending;

/** The rows of a stream, with their framing taken off. */
export interface LineSource {
  /** Reads the next row into `rows.row`. For a damaged row it holds what conceals it. */
  next(): Line;
  /** Moves past the RTC or EOFB after the last row, and says whether there was one. */
  takeEndOfBlock(): boolean;
  readonly rows: RowDecoder;
  /** How many rows may have vanished unseen, since damage can swallow an EOL. */
  readonly doubtfulRows: number;
  /** 1 where a blank row before the first EOL was left out. */
  readonly droppedRows: number;
}

const EOFB = ((EOL >> 4) << 12) | (EOL >> 4);
const EOFB_BITS = 24;

export interface LineOptions extends T4Layout {
  /** Begins the page at its first EOL, as libtiff and netpbm do, unless that would lose a row with ink in it. */
  readonly fromFirstEol?: boolean;
}

export function openLines(bits: BitReader, width: number, layout: LineOptions): LineSource {
  const { coding, rowAlignment } = layout;
  const eols = coding !== 'mmr' && (layout.eols ?? (rowAlignment === undefined && hasEols(bits, coding === 'mr')));
  return eols ? new EolLines(bits, width, layout) : new BareLines(bits, width, layout);
}

/** Whether there is an EOL at the start, or one that is not merely part of a closing RTC. */
function hasEols(bits: BitReader, tagged: boolean): boolean {
  if (bits.atRowEnd()) return true;
  bits.seekRowEnd(0);
  const eols = takeEols(bits, tagged);
  const found = eols > 0 && eols < EOLS_IN_RTC && !bits.isSpent();
  bits.position = 0;
  return found;
}

/** Moves past up to an RTC's worth of EOLs, with their tag bits, and counts them. */
function takeEols(bits: BitReader, tagged: boolean): number {
  let count = 0;
  for (; count < EOLS_IN_RTC && bits.takeEol(); count++) if (tagged) bits.position++;
  return count;
}

/** Whether a row failed for lack of data: all that is left could be the start of one code word. */
function ranOut(bits: BitReader): boolean {
  return bits.end - bits.position < LONGEST_RUN_CODE || bits.isSpent();
}

/** MMR, and MH or MR without EOLs. */
class BareLines implements LineSource {
  readonly rows: RowDecoder;
  readonly doubtfulRows = 0;
  readonly droppedRows = 0;
  private readonly bits: BitReader;
  private readonly layout: T4Layout;

  constructor(bits: BitReader, width: number, layout: T4Layout) {
    this.bits = bits;
    this.layout = layout;
    this.rows = new RowDecoder(bits, width, layout.coding === 'mmr');
  }

  next(): Line {
    const { bits, rows } = this;
    const { coding, rowAlignment } = this.layout;
    if (!rows.holdsPixels && bits.atRowEnd()) {
      if (this.takeEndOfBlock()) return 'marked';
      if (bits.isSpent()) return 'unmarked';
    }
    const twoDimensional = coding === 'mmr' || (coding === 'mr' && bits.bit() === 0);
    if (!(twoDimensional ? rows.read2D() : rows.read1D())) {
      // Half an EOFB is a cut too.
      bits.takeEol();
      return ranOut(bits) ? 'cut' : 'lost';
    }
    if (rowAlignment && !rows.holdsPixels) bits.align(rowAlignment);
    return 'good';
  }

  takeEndOfBlock(): boolean {
    const { bits } = this;
    const { coding } = this.layout;
    if (coding !== 'mmr') return takeRtc(bits, coding === 'mr');
    if (bits.peek(bits.position) >>> (32 - EOFB_BITS) !== EOFB) return false;
    bits.position += EOFB_BITS;
    return true;
  }
}

function takeRtc(bits: BitReader, tagged: boolean): boolean {
  const start = bits.position;
  if (takeEols(bits, tagged) === EOLS_IN_RTC) return true;
  bits.position = start;
  return false;
}

/** MH and MR with EOLs, at each of which decoding can start afresh. */
export class EolLines implements LineSource {
  readonly rows: RowDecoder;
  doubtfulRows = 0;
  droppedRows = 0;
  /** Whether something that is not a row came before the first EOL. */
  skippedNoise = false;
  private readonly bits: BitReader;
  private readonly tagged: boolean;
  private readonly dropsBlankLead: (row: Changes) => boolean;
  private started = false;
  /** After damage, 2-D rows have nothing to refer to until a 1-D row comes. */
  private referenceIsSound = true;

  constructor(bits: BitReader, width: number, { coding, fromFirstEol = false }: LineOptions) {
    this.bits = bits;
    this.tagged = coding === 'mr';
    this.dropsBlankLead = (row) => fromFirstEol && row[0] === width;
    this.rows = new RowDecoder(bits, width);
  }

  next(): Line {
    const { bits, tagged } = this;
    if (!this.started) {
      this.started = true;
      if (this.readUnannouncedRow()) {
        if (!this.dropsBlankLead(this.rows.row) || !bits.atEol()) return 'good';
        this.droppedRows = 1;
      }
    }
    if (!bits.takeEol()) return bits.end - bits.position < 8 ? 'unmarked' : 'cut';
    const twoDimensional = tagged && bits.bit() === 0;
    return bits.atRowEnd() ? this.readEmptyLine() : this.readRow(twoDimensional);
  }

  takeEndOfBlock(): boolean {
    return takeRtc(this.bits, this.tagged);
  }

  /** What comes before the first EOL is a row whose EOL the modem kept, or else noise. */
  private readUnannouncedRow(): boolean {
    const { bits, rows } = this;
    if (!bits.atRowEnd()) {
      for (const start of this.tagged ? [0, 1] : [0]) {
        bits.position = start;
        if (rows.read1D() && bits.atRowEnd()) return true;
      }
      bits.seekRowEnd(0);
      this.skippedNoise = true;
      this.doubtfulRows++;
    }
    // Some senders open the page with several EOLs.
    let lastEol = bits.position;
    for (let start = lastEol; bits.takeEol(); start = bits.position) {
      if (this.tagged) bits.position++;
      if (start !== lastEol) this.doubtfulRows++;
      lastEol = start;
    }
    bits.position = lastEol;
    return false;
  }

  /** An EOL with no row after it: the end of the page, or a row that was lost. */
  private readEmptyLine(): Line {
    const { bits } = this;
    const start = bits.position;
    const eols = 1 + takeEols(bits, this.tagged);
    if (eols >= EOLS_IN_RTC || (eols > 1 && bits.isSpent())) return 'marked';
    if (bits.isSpent()) {
      // Some writers count the EOL that closes the last row as the start of one more.
      this.doubtfulRows++;
      return 'unmarked';
    }
    bits.position = start;
    return this.noteDamage();
  }

  private readRow(twoDimensional: boolean): Line {
    const { bits, rows } = this;
    const start = bits.position;
    const readable = !twoDimensional || this.referenceIsSound;
    if (readable && (twoDimensional ? rows.read2D() : rows.read1D())) {
      this.referenceIsSound = true;
      if (!bits.atRowEnd()) rows.skipEmptyRun();
      if (bits.atRowEnd()) return 'good';
    } else if (readable && ranOut(bits)) {
      return 'cut';
    } else if (!twoDimensional && !this.referenceIsSound) {
      // The row above hides one bad row well. Repeated down a series it would smear, and hide what did arrive.
      rows.salvage();
    }
    // From the row's start, since a misread code word may have taken some of the EOL's zeros.
    bits.seekRowEnd(start);
    return this.noteDamage();
  }

  private noteDamage(): Line {
    this.referenceIsSound = false;
    this.doubtfulRows++;
    return 'damaged';
  }
}
