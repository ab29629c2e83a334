import { z } from 'zod';
import { SCAN_MODES, SCAN_SOURCES } from '../../native/scanner/scanner.ts';

// This shape is stored in scanners.json. Add optional fields; never change a meaning.

export const scannerIdSchema = z.string().min(1).max(2048);

export const profileSchema = z.object({
  /** Without one, these are merely the settings last used with the scanner. */
  name: z.string().min(1).max(100).optional(),
  scanner: z.object({ id: scannerIdSchema, name: z.string().max(2048) }),
  /** `manual` is both sides through a feeder that reads one. */
  source: z.enum([...SCAN_SOURCES, 'manual']),
  mode: z.enum(SCAN_MODES),
  dpi: z.number().positive().max(100_000),
  /** A paper's id, or `auto`. */
  size: z.string().max(20),
  clean: z.boolean(),
  turnBacks: z.boolean(),
});

export type ScanProfile = z.infer<typeof profileSchema>;
