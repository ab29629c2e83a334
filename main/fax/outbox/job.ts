import { z } from 'zod';
import type { JsonFormat } from '../../store/json-store.ts';
import { routeSchema } from '../routes/settings.ts';
import { LINE_CODINGS, LINE_COLOURS } from '../t30/call.ts';

// These shapes are stored in the outbox. A release that changes them raises the version.

export const JOB_STATES = [
  'queued',
  'sending',
  'handed-over',
  'delivered',
  'partial',
  'failed',
  'cancelled',
  'unknown',
] as const;
export type JobState = (typeof JOB_STATES)[number];

/** `auto` is colour where the far end has it; `only` stops rather than send black and white. */
export const COLOUR_WISHES = ['auto', 'bw', 'only'] as const;
export type ColourWish = (typeof COLOUR_WISHES)[number];

/** Milliseconds since 1970. */
export const timeSchema = z.int().min(0).max(8.64e15);
/** In the same folder. */
export const fileNameSchema = z.string().regex(/^\w[\w.-]*$/);
const count = z.int().min(0);

export const formatSchema = z.object({
  coding: z.enum(LINE_CODINGS),
  colour: z.enum(LINE_COLOURS),
  dpi: z.object({ x: z.number().positive(), y: z.number().positive() }),
  width: z.int().positive(),
});

const formSchema = formatSchema.extend({ height: z.int().positive(), file: fileNameSchema, bytes: count });

/** The coded pages alone: nothing of the originals, and so nothing that was redacted. */
const parcelSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('pages'), pages: z.array(z.array(formSchema).min(1)).min(1) }),
  z.object({ kind: z.literal('file'), file: fileNameSchema, bytes: count, type: z.enum(['tiff', 'pdf']) }),
]);

const sentPageSchema = z.object({ coding: z.string(), colour: z.enum(LINE_COLOURS) });

const attemptSchema = z.object({
  began: timeSchema,
  /** From here on the fax may be on its way. */
  committed: z.boolean(),
  ended: timeSchema.optional(),
  message: z.string().optional(),
  /** Its last page went out whole and was not answered. */
  unanswered: z.boolean().optional(),
  seconds: z.number().min(0).optional(),
  bitRate: z.number().optional(),
  stationId: z.string().optional(),
});

const jobSchema = z.object({
  id: fileNameSchema,
  created: timeSchema,
  number: z.string(),
  toName: z.string().optional(),
  fromName: z.string().optional(),
  subject: z.string().optional(),
  stationId: z.string(),
  colour: z.enum(COLOUR_WISHES),

  route: routeSchema,
  /** Of the saved route that `route` was copied from. */
  routeName: z.string().optional(),
  /** Only a process that has the password takes the job. */
  needsPassword: z.boolean(),

  parcel: parcelSchema,
  /** How each page was prepared, at its best. */
  prepared: z.array(sentPageSchema).min(1),
  /** How each page that the far end confirmed went. */
  confirmed: z.array(sentPageSchema),

  state: z.enum(JOB_STATES),
  /** A clause on why it is in that state. */
  message: z.string().optional(),
  notBefore: timeSchema,
  retries: count,
  retrySeconds: z.number().min(0),
  /** Passing faults since the person last sent it. */
  faults: count,
  attempts: z.array(attemptSchema),
  /** The process that is sending it, and when that last showed life. */
  owner: z.object({ name: z.string(), seen: timeSchema }).optional(),
  /** By which a server knows it, until that has a verdict. */
  ticket: z.string().optional(),
  cancelWanted: z.boolean().optional(),
  /** It is `unknown`, and the person has chosen not to send it again. */
  decided: z.literal(true).optional(),
});

export type Job = Readonly<z.infer<typeof jobSchema>>;
export type StoredForm = z.infer<typeof formSchema>;
export type SentPage = z.infer<typeof sentPageSchema>;
export type JobAttempt = z.infer<typeof attemptSchema>;

export const JOB_FORMAT: JsonFormat<Job> = { name: 'the job', version: 1, schema: jobSchema };

/** Whether something is still to happen without the person's asking. */
export const isUnderWay = ({ state, ticket }: Job): boolean =>
  state === 'queued' || state === 'sending' || (state === 'handed-over' && ticket !== undefined);

export const canRetry = ({ state }: Job): boolean => ['partial', 'failed', 'cancelled', 'unknown'].includes(state);
