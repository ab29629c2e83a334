import { z } from 'zod';
import { boxSchema, coverSchema, letteringSchema } from '../compose/edits.ts';
import type { LetteringPicture } from '../compose/lettering.ts';
import type { Signature } from '../compose/lift.ts';
import type { Picture } from '../engine/engine.ts';
import { signatureSchema, type KeptSignatures } from '../store/signatures.ts';
import type { DocumentView } from './contract.ts';
import { handle, returning, type Command, type MenuItems } from './declare.ts';

export type { ComposeEdit } from '../compose/apply.ts';
export type { Art, Box, Cover, Drawing, Header, Lettering, Mark, Point, Quad } from '../compose/edits.ts';
export type { Signature } from '../compose/lift.ts';
export type { KeptSignature } from '../store/signatures.ts';

/** The document after something was put in it, and the id of that page or mark. */
export interface Inserted {
  readonly document: DocumentView;
  readonly id: string;
}

/** The document after clean-up. The numbers count pages. */
export interface CleanedUp {
  readonly document: DocumentView;
  readonly changed: number;
  /** A sentence for each page that was cropped. */
  readonly cropped: readonly string[];
  readonly blank: number;
  /** Edited or deleted while they were being examined. */
  readonly passedOver: number;
}

export const COMPOSE_CHANNELS = {
  /** The page without its marks: whole, or as it is before cropping, or before its corners are corrected too. */
  backdrop: returning<Picture>()({
    recipe: handle,
    stage: z.enum(['page', 'uncropped', 'photograph']),
    longSide: z.int().min(16).max(8192),
  }),
  lettering: returning<LetteringPicture>()({ lettering: letteringSchema }),
  placedPicture: returning<Picture>()({ source: handle }),
  placePicture: returning<Inserted>()({ page: handle, file: handle }),
  /** A blank page goes after the page `beside`, and a cover page first. Either has that page's paper. */
  insertPage: returning<Inserted>()({ beside: handle.optional(), cover: coverSchema.optional() }),
  makeRedactionsPermanent: returning<DocumentView>()({}),
  /** With `only`, it switches that one part on. */
  cleanUp: returning<CleanedUp>()({ pages: z.array(handle), only: z.enum(['crop', 'straighten']).optional() }),

  signatures: returning<KeptSignatures>()({}),
  keepSignature: returning<KeptSignatures>()({ signature: signatureSchema }),
  forgetSignature: returning<KeptSignatures>()({ id: handle }),
  liftSignature: returning<Signature>()({ recipe: handle, box: boxSchema }),
};

export const COMPOSE_COMMANDS = {
  duplicate: { label: 'Duplicate', keys: ['CmdOrCtrl+D'] },
  insertBlank: { label: 'Insert a blank page', keys: [] },
  interleave: { label: 'Interleave fronts and backs…', keys: [] },
  cleanUp: { label: 'Clean up', keys: ['CmdOrCtrl+K'] },
  removeBlank: { label: 'Remove blank pages…', keys: [] },
  coverPage: { label: 'Cover page…', keys: [] },
  headerLine: { label: 'Header line…', keys: [] },
  makePermanent: { label: 'Make redactions permanent…', keys: [] },
  toolSelect: { label: 'Select', keys: ['V'] },
  toolCrop: { label: 'Crop and straighten', keys: ['K'] },
  toolCorners: { label: 'Correct a photograph', keys: ['Shift+K'] },
  toolText: { label: 'Text', keys: ['T'] },
  toolSign: { label: 'Sign…', keys: ['S'] },
  toolHighlight: { label: 'Highlight', keys: ['H'] },
  toolPen: { label: 'Pen', keys: ['P'] },
  toolStamp: { label: 'Stamp…', keys: ['M'] },
  toolPicture: { label: 'Picture…', keys: ['I'] },
  toolRedact: { label: 'Redact', keys: ['R'] },
} as const satisfies Record<string, Command>;

export type ComposeCommandId = keyof typeof COMPOSE_COMMANDS;

export const COMPOSE_MENUS: MenuItems<ComposeCommandId> = {
  page: ['duplicate', 'insertBlank', 'interleave', '-', 'cleanUp', 'removeBlank', 'toolCrop', 'toolCorners'],
  insert: [
    ...(['toolText', 'toolSign', 'toolHighlight', 'toolPen', 'toolStamp', 'toolPicture', '-'] as const),
    ...(['toolRedact', 'makePermanent', '-', 'coverPage', 'headerLine'] as const),
  ],
};
