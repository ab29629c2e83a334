import { z } from 'zod';

// These shapes are stored in routes.json and in each job. Add optional fields; never change a meaning.

const text = z.string().max(300);
const port = z.int().min(1).max(65535);

/** Dialled ahead of every number, such as "9," for an outside line. */
const prefix = z.string().max(40).optional();

export const testRouteSchema = z.object({ kind: z.literal('test'), machine: z.enum(['colour', 'bw']) });

export const modemRouteSchema = z.object({
  kind: z.literal('modem'),
  path: text.min(1),
  prefix,
  /** Dialled in place of a number's plus sign, such as "00" or "011". */
  internationalPrefix: z.string().max(10).optional(),
  pulse: z.boolean().optional(),
  /** Dials without waiting for a dial tone, which some exchanges do not give. */
  blind: z.boolean().optional(),
  /** Some internet telephone lines carry a fax only without ECM, or only slowly. */
  ecm: z.boolean().optional(),
  highestBitRate: z.literal([4800, 9600, 14400]).optional(),
  /** Whether the studio answers calls on it. */
  answer: z.boolean().optional(),
});

export const mailRouteSchema = z.object({
  kind: z.literal('mail'),
  host: text.min(1),
  port,
  /** `tls` starts encrypted; `starttls` upgrades where the server offers it, and must before a password goes. */
  security: z.enum(['starttls', 'tls']),
  user: text.optional(),
  from: text.min(1),
  /** The address to write to, with `{number}` in it: "{number}@fax.example.com". */
  template: text.min(1),
  attachment: z.enum(['tiff', 'pdf']),
});

export const hylafaxRouteSchema = z.object({
  kind: z.literal('hylafax'),
  host: text.min(1),
  port,
  user: text.min(1),
  prefix,
});

/** Never holds a password. */
export const routeSchema = z.discriminatedUnion('kind', [
  testRouteSchema,
  modemRouteSchema,
  mailRouteSchema,
  hylafaxRouteSchema,
]);

export type RouteSettings = z.infer<typeof routeSchema>;
export type TestRoute = z.infer<typeof testRouteSchema>;
export type ModemRoute = z.infer<typeof modemRouteSchema>;
export type MailRoute = z.infer<typeof mailRouteSchema>;
export type HylafaxRoute = z.infer<typeof hylafaxRouteSchema>;
