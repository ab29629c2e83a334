import { z } from 'zod';
import type { ErrorCode } from '../../codec/errors.ts';
import type { SeenPage } from '../compose/seen.ts';
import type { Document, Page } from '../document/document.ts';
import { editSchema } from '../document/edits.ts';
import type { PagePreview, PageReport, Picture } from '../engine/engine.ts';
import type { Catalogue, Choices } from '../export/catalogue.ts';
import { settingsSchema } from '../export/settings.ts';
import type { SourcePage } from '../import/source.ts';
import { PANELS, VIEWS } from '../store/preferences.ts';
import { COLOUR_CHANNELS } from './colour.ts';
import { COMMAND_IDS, type CommandId, type Commands } from './commands.ts';
import { COMPOSE_CHANNELS } from './compose.ts';
import { DOCUMENT_CHANNELS } from './documents.ts';
import { handle, returning } from './declare.ts';
import { FAX_CHANNELS } from './fax.ts';
import { SCAN_CHANNELS } from './scan.ts';

export type { Edit } from '../document/edits.ts';
export type { Note, PagePreview, PageReport, Picture, Swatch } from '../engine/engine.ts';
export type { Catalogue, Choices, Field } from '../export/catalogue.ts';
export type { ExportSettings } from '../export/settings.ts';
export type * from './colour.ts';
export type { CommandId, Commands } from './commands.ts';
export type * from './compose.ts';
export type * from './documents.ts';
export type * from './fax.ts';
export type * from './scan.ts';

export type View = (typeof VIEWS)[number];
export type Panel = (typeof PANELS)[number];

export interface PageView extends Pick<Page, 'compose' | 'colour'> {
  readonly id: string;
  /** A handle to the page as it now looks. An edit gives it another, so pictures can be cached by it. */
  readonly recipe: string;
  /** Shared by the pages that differ only in their edits. */
  readonly original: string;
  readonly turns: number;
  readonly file: { readonly name: string; readonly container: string; readonly pageCount: number };
  readonly index: number;
  readonly facts: SourcePage;
  readonly seen: SeenPage;
}

export interface DocumentView extends Pick<Document, 'compose' | 'colour'> {
  /** Rises with each change, since replies may overtake one another. */
  readonly revision: number;
  readonly pages: readonly PageView[];
  readonly undo: string | undefined;
  readonly redo: string | undefined;
  /** Of the file that it was opened from or saved as. */
  readonly name: string | undefined;
  /** Whether closing would lose work. */
  readonly unsaved: boolean;
  readonly autosaveProblem: string | undefined;
}

export interface Failure {
  readonly code: ErrorCode;
  readonly message: string;
}

export interface RefusedFile extends Failure {
  /** Still good for another try where the code is `password`. */
  readonly file: string;
  readonly name: string;
  /** The page that its pages would have gone ahead of. */
  readonly before: string | undefined;
}

export interface Added {
  readonly document: DocumentView;
  readonly pages: readonly string[];
  readonly refused: readonly RefusedFile[];
}

export interface Delivery {
  readonly names: readonly string[];
  readonly bytes: number;
  /** In a browser, the relative URL to fetch the export from. */
  readonly download?: string;
}

export interface Start {
  readonly desktop: boolean;
  readonly document: DocumentView;
  readonly catalogue: Catalogue;
  readonly commands: Commands;
  readonly choices: Choices;
  readonly view: View;
  readonly panel: Panel;
  readonly compare: boolean;
  readonly warning: string | undefined;
}

export interface Progress {
  readonly step: 'opening' | 'coding' | 'checking';
  readonly done: number;
  readonly total: number;
}

const codedPage = { recipe: handle, settings: settingsSchema };

/** All that the renderer can ask. It is not trusted: it names files and pages by handles that it was given. */
export const CHANNELS = {
  ...DOCUMENT_CHANNELS,
  ...COMPOSE_CHANNELS,
  ...COLOUR_CHANNELS,
  ...SCAN_CHANNELS,
  ...FAX_CHANNELS,
  start: returning<Start>()({}),

  /** Handles of the files from the command line or the desktop, each given once. */
  takeWaitingFiles: returning<string[]>()({}),
  pickFiles: returning<string[]>()({}),
  drawSample: returning<string>()({}),
  beginUpload: returning<string>()({ name: z.string().min(1).max(1024) }),
  continueUpload: returning<undefined>()({ file: handle, data: z.instanceof(Uint8Array) }),
  discardFiles: returning<undefined>()({ files: z.array(handle) }),
  addFiles: returning<Added>()({ files: z.array(handle), password: z.string().optional(), before: handle.optional() }),
  edit: returning<DocumentView>()({ edit: editSchema }),

  thumbnail: returning<Picture>()({ recipe: handle, longSide: z.int().min(16).max(8192) }),
  original: returning<Picture>()(codedPage),
  preview: returning<PagePreview>()({ ...codedPage, blackAndWhite: z.boolean() }),
  measure: returning<PageReport>()(codedPage),

  /** The controls for these settings, less what no longer fits. They are remembered. */
  choose: returning<{ choices: Choices; document: DocumentView }>()({ settings: settingsSchema }),
  /** Gives nothing where the person chose no destination. */
  export: returning<{ delivery: Delivery; document: DocumentView } | undefined>()({
    pages: z.array(handle).min(1),
    settings: settingsSchema,
  }),
  revealExport: returning<undefined>()({}),

  /** What the menus should show, and what to remember of the window. */
  showState: returning<undefined>()({
    enabled: z.array(z.enum(COMMAND_IDS)),
    view: z.enum(VIEWS),
    panel: z.enum(PANELS),
    compare: z.boolean(),
  }),
};

export type ChannelName = keyof typeof CHANNELS;
export type RequestOf<Name extends ChannelName> = z.infer<(typeof CHANNELS)[Name]['request']>;
export type ResultOf<Name extends ChannelName> = ReturnType<NonNullable<(typeof CHANNELS)[Name]['result']>>;

export interface CallContext {
  readonly signal: AbortSignal;
  readonly onProgress: (progress: Progress) => void;
}

export type Handlers = {
  readonly [Name in ChannelName]: (
    request: RequestOf<Name>,
    context: CallContext,
  ) => ResultOf<Name> | Promise<ResultOf<Name>>;
};

/** A thrown error loses its code on the way between processes, so failure travels as data. */
export type Reply = { readonly ok: true; readonly result: unknown } | { readonly ok: false; readonly failure: Failure };

export type DesktopEvent =
  | { readonly kind: 'progress'; readonly call: number; readonly progress: Progress }
  | { readonly kind: 'command'; readonly command: CommandId }
  | { readonly kind: 'files-waiting' };

/** What the preload gives the page, as `window.huefax`. */
export interface DesktopBridge {
  /** A reply without bytes comes as JSON. */
  call(id: number, channel: ChannelName, request: unknown): Promise<Reply | string>;
  cancel(id: number): void;
  listen(listener: (event: DesktopEvent) => void): void;
}

/** One line of the loopback server's answer to a call. */
export type LoopbackLine = { readonly progress: Progress } | Reply;
