import type { z } from 'zod';
import type { Lab, Rgb } from '../../codec/colour/lab.ts';
import type { ColourMode } from '../../codec/formats/options.ts';
import type { Resolution, Size } from '../../codec/raster/raster.ts';
import type { colourDocumentSchema, colourPageSchema } from '../colour/edits.ts';
import type { composeDocumentSchema, composePageSchema } from '../compose/edits.ts';
import type { ExportSettings } from '../export/settings.ts';
import type { SourceFile, SourcePage } from '../import/source.ts';
import type { TaskInput, TaskName, TaskOutput } from './tasks.ts';

/** Where a page comes from, and what the person did to it. */
export interface PageRecipe {
  readonly source: SourceFile;
  readonly index: number;
  /** Quarter turns clockwise, 0 to 3. */
  readonly turns: number;
  readonly compose?: z.infer<typeof composePageSchema>;
  readonly colour?: z.infer<typeof colourPageSchema>;
  readonly documentCompose?: z.infer<typeof composeDocumentSchema>;
  readonly documentColour?: z.infer<typeof colourDocumentSchema>;
  /** Counted from 1. Only where the page shows it. */
  readonly place?: { readonly number: number; readonly count: number };
  /** The pictures that the edits name, by source id. */
  readonly assets?: Readonly<Partial<Record<string, SourceFile>>>;
}

export interface SourceSummary {
  readonly container: string;
  readonly pages: readonly SourcePage[];
}

/** A page to show. Its pixels need not be square: draw it in the proportion of `width / dpi.x` to `height / dpi.y`. */
export interface Picture extends Size {
  readonly dpi: Resolution;
  readonly png: Uint8Array;
}

/** Something that a person should know about a page, though the job went on. */
export interface Note {
  readonly kind: 'repaired' | 'turned' | 'shrunk' | 'nonstandard' | 'ink-lost' | 'no-glyph' | 'lossy';
  /** A whole sentence. */
  readonly text: string;
}

/** A coding that `auto` passed over. It has no size where it failed before it was coded. */
export interface Trial {
  readonly coding: string;
  readonly bytes?: number;
  readonly why: string;
}

/** Why `auto` chose as it did. */
export interface Choice {
  readonly reason: string;
  readonly rejected: readonly Trial[];
}

export interface PageReport extends Size {
  readonly dpi: Resolution;
  readonly coding: string;
  readonly colour: ColourMode;
  /** Of the coded page, without its container. */
  readonly bytes: number;
  /** On the line at 14,400 bit/s. */
  readonly seconds: number;
  readonly notes: readonly Note[];
  readonly choice?: Choice;
  /** Of a layered page. */
  readonly layers?: readonly { readonly name: string; readonly coding: string; readonly bytes: number }[];
}

export interface Swatch {
  readonly lab: Lab;
  readonly rgb: Rgb;
  /** "Paper", "Black", "Light blue". */
  readonly name: string;
  /** Of the page, 0 to 1. */
  readonly share: number;
}

export interface PagePreview extends PageReport {
  /** The coded page, decoded again. */
  readonly picture: Picture;
  /** With lossy symbols: the page in grey, with added pixels in red and removed ones in blue. */
  readonly changes?: Picture;
  /** Largest share first; empty where the page has no palette. */
  readonly palette: readonly Swatch[];
}

export interface ExportReport {
  readonly files: readonly { readonly path: string; readonly bytes: number }[];
  readonly pages: readonly PageReport[];
}

export interface Progress {
  readonly step: 'coding' | 'checking';
  readonly done: number;
  readonly total: number;
}

export interface CallOptions {
  /** Ends the work at once; the call then rejects with the code `cancelled`. */
  readonly signal?: AbortSignal;
  /** Waits until no other work is queued. */
  readonly background?: boolean;
}

export interface ExportCallOptions extends CallOptions {
  readonly onProgress?: (progress: Progress) => void;
}

/** The steps from file to fax, as the window and the command line both use them. Failures are `HuefaxError`s that name the file. */
export interface Engine {
  describe(source: SourceFile, options?: CallOptions): Promise<SourceSummary>;
  /** The page as it came, turned as the person asked, at most `longSide` pixels long. */
  thumbnail(page: PageRecipe, longSide: number, options?: CallOptions): Promise<Picture>;
  /** The page laid on its paper but not yet coded: the same shape as its preview. */
  original(page: PageRecipe, settings: ExportSettings, options?: CallOptions): Promise<Picture>;
  preview(page: PageRecipe, settings: ExportSettings, options?: CallOptions): Promise<PagePreview>;
  /** `%d` in the target's name gives a file for each page. Nothing is replaced until all has been decoded and compared. */
  export(
    pages: readonly PageRecipe[],
    settings: ExportSettings,
    target: string,
    options?: ExportCallOptions,
  ): Promise<ExportReport>;
  run<Name extends TaskName>(name: Name, input: TaskInput<Name>, options?: CallOptions): Promise<TaskOutput<Name>>;
  close(): Promise<void>;
}
