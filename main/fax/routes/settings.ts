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

export function routeLabel(route: RouteSettings): string {
  switch (route.kind) {
    case 'test':
      return `the test line (${route.machine === 'bw' ? 'black and white' : 'colour'})`;
    case 'modem':
      return `the modem at ${route.path}`;
    case 'mail':
      return `e-mail through ${route.host}`;
    case 'hylafax':
      return `HylaFAX at ${route.host}`;
  }
}

/** Jobs on the same line go one at a time. */
export function lineOf(route: RouteSettings): string {
  if (route.kind === 'test') return route.kind;
  return route.kind === 'modem' ? `modem ${route.path}` : `${route.kind} ${route.host}:${route.port}`;
}

/** Whom a password is for. It is never given to another. Nothing where the route takes none. */
export function accountOf(route: RouteSettings): string | undefined {
  return 'host' in route && route.user ? JSON.stringify([route.kind, route.host, route.port, route.user]) : undefined;
}

/** Whether Huefax makes the call itself, and so can agree on colour. */
export const dialsItself = ({ kind }: RouteSettings): boolean => kind === 'modem' || kind === 'test';
