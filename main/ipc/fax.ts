import { z } from 'zod';
import type { Note, Picture } from '../engine/engine.ts';
import { COLOUR_WISHES, timeSchema, type ColourWish } from '../fax/outbox/job.ts';
import type { JobSummary } from '../fax/outbox/summary.ts';
import type { SavedRoute, Sender } from '../fax/routes/saved.ts';
import { routeSchema, type RouteSettings } from '../fax/routes/settings.ts';
import type { Added, Delivery } from './contract.ts';
import { handle, returning, type Command } from './declare.ts';
import type { Polled } from './scan.ts';

export type { ColourWish, RouteSettings, Sender };

export type FaxBox = 'outbox' | 'inbox';
export type Tone = 'info' | 'success' | 'warning' | 'error';

/** Something in the outbox or the inbox, in plain words. */
export interface Told {
  readonly id: string;
  /** Who it is to, or from. */
  readonly party: string;
  /** A few words: "Delivered", "Sending page 2 of 3". */
  readonly verdict: string;
  readonly tone: Tone;
  /** Whole sentences. */
  readonly lines: readonly string[];
  /** Nothing more will happen to it unasked. */
  readonly settled: boolean;
  readonly test: boolean;
  /** ISO 8601. */
  readonly created: string;
}

export interface JobView extends JobSummary, Told {
  /** Of the whole fax, 0 to 1, while it is on the line. */
  readonly share: number | undefined;
  readonly undecided: boolean;
  /** Sent again, it leaves out the pages that were confirmed. */
  readonly resumes: boolean;
}

export interface FaxView extends Told {
  /** Those that can be shown. */
  readonly pages: number;
  readonly seen: boolean;
  readonly line: string;
  readonly seconds: number | undefined;
}

export interface FaxNews extends Pick<Told, 'id' | 'tone' | 'lines'> {
  /** Rises with each piece of news. */
  readonly serial: number;
  readonly box: FaxBox;
  readonly title: string;
}

export interface Answering {
  readonly route: string;
  readonly inCall: boolean;
  /** A sentence on why no call can be taken just now. */
  readonly problem: string | undefined;
}

export interface FaxBoxes {
  /** The newest first. */
  readonly jobs: readonly JobView[];
  readonly faxes: readonly FaxView[];
  /** How many were left out. */
  readonly older: Readonly<Record<FaxBox, number>>;
  /** Of records that cannot be read. */
  readonly problems: Readonly<Record<FaxBox, readonly string[]>>;
  readonly answering: readonly Answering[];
  readonly news: readonly FaxNews[];
}

export interface RouteView extends SavedRoute {
  readonly lacksPassword: boolean;
}

export interface RoutesView {
  readonly sender: Sender;
  /** The person's own, then the test lines. */
  readonly routes: readonly RouteView[];
  /** The name of the route to offer. It is a test line only where there is no other. */
  readonly usual: string;
}

export interface FoundModems {
  readonly modems: readonly { readonly path: string; readonly name: string }[];
  readonly problems: readonly string[];
}

/** `target` is what is dialled, or the address that is written to. */
export type NumberCheck = { readonly target: string; readonly problem?: undefined } | { readonly problem: string };

export interface FormCost {
  readonly inColour: boolean;
  readonly bytes: number;
  readonly seconds: number;
  readonly notes: readonly Note[];
}

export interface FormPreview extends FormCost {
  readonly picture: Picture;
}

export interface ContactView {
  readonly id: string;
  readonly name: string;
  readonly company: string;
  readonly number: string;
}

export interface ContactImport {
  /** Whole sentences. */
  readonly lines: readonly string[];
  /** The option with which another try would find numbers. */
  readonly wants: 'column' | 'anyNumber' | undefined;
  /** A sentence for each entry that was left out. */
  readonly skipped: readonly string[];
}

const words = z.string().max(500);
const routeName = z.string().trim().min(1).max(100);
const password = z.string().max(1000).optional();
const record = { box: z.enum(['outbox', 'inbox']), id: handle };
const cover = z.strictObject({ from: words, subject: words, note: z.string().max(3000) });
const recipient = z.strictObject({ number: words, name: z.string().max(200) });
const form = {
  route: routeName,
  pages: z.array(handle).min(1),
  /** Where a cover is added it counts as page 0. */
  at: z.int().min(0),
  cover: cover.extend({ to: recipient, time: timeSchema.optional() }).optional(),
  inColour: z.boolean(),
};

/** A route is always named, never spelt out as an address: that could name a file. */
export const FAX_CHANNELS = {
  /** All that still needs the person or the dispatcher, and the `newest` of the rest. */
  watchFaxes: returning<Polled<FaxBoxes>>()({ after: z.int(), newest: z.int().min(1) }),
  checkFaxNumber: returning<NumberCheck>()({ route: routeName, number: words }),
  previewFax: returning<FormPreview>()(form),
  measureFax: returning<FormCost>()(form),
  /** Gives the ids of the jobs, which are then on the disk. */
  sendFax: returning<string[]>()({
    route: routeName,
    pages: z.array(handle).min(1),
    recipients: z.array(recipient).min(1).max(1000),
    colour: z.enum(COLOUR_WISHES),
    cover: cover.optional(),
    time: timeSchema.optional(),
  }),

  changeJob: returning<undefined>()({ id: handle, action: z.enum(['cancel', 'retry', 'leave']) }),
  removeFax: returning<undefined>()(record),
  faxTrace: returning<string>()(record),
  faxPicture: returning<{ picture: Picture }>()(record),
  markFaxSeen: returning<undefined>()({ id: handle }),
  /** Adds its pages to the document. */
  openFax: returning<Added>()({ id: handle }),
  /** These give nothing where the person chose no destination. */
  saveFax: returning<Delivery | undefined>()({ id: handle, type: z.enum(['pdf', 'tiff']) }),
  saveFaxReport: returning<Delivery | undefined>()({ id: handle }),

  faxRoutes: returning<RoutesView>()({}),
  findModems: returning<FoundModems>()({}),
  hasKeyStore: returning<boolean>()({}),
  /** Without a password, these use the one that was given before for that server and user. */
  testRoute: returning<string>()({ settings: routeSchema, password }),
  saveRoute: returning<RoutesView>()({
    name: routeName,
    settings: routeSchema,
    replaces: routeName.optional(),
    password,
  }),
  removeRoute: returning<RoutesView>()({ name: routeName }),
  setFaxSender: returning<RoutesView>()({ name: z.string().max(200), number: words }),

  contacts: returning<ContactView[]>()({}),
  /** Without an id it is a new one. */
  saveContact: returning<{ id: string; contacts: ContactView[] }>()({
    id: handle.optional(),
    name: z.string().max(200),
    company: z.string().max(200),
    number: words,
  }),
  removeContact: returning<ContactView[]>()({ id: handle }),
  /** `file` is an upload, and is used up. */
  importContacts: returning<{ report: ContactImport; contacts: ContactView[] }>()({
    file: handle,
    column: z.string().max(200).optional(),
    anyNumber: z.boolean().optional(),
  }),
};

export const FAX_COMMANDS = {
  send: { label: 'Send…', keys: ['CmdOrCtrl+Enter'] },
  outbox: { label: 'Outbox', keys: ['CmdOrCtrl+J'] },
  inbox: { label: 'Inbox', keys: ['CmdOrCtrl+I'] },
  addressBook: { label: 'Address book…', keys: [] },
  routes: { label: 'Routes and sender…', keys: [] },
} as const satisfies Record<string, Command>;

export type FaxCommandId = keyof typeof FAX_COMMANDS;

export const FAX_MENU: readonly (FaxCommandId | '-')[] = ['send', '-', 'outbox', 'inbox', '-', 'addressBook', 'routes'];
