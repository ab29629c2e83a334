import { join } from 'node:path';
import fc from 'fast-check';

// Seeded, so that a failure repeats. HUEFAX_SEED tries other cases.
fc.configureGlobal({ seed: Number(process.env.HUEFAX_SEED ?? 1997), numRuns: 50 });

// No test looks for scanners on the network or through the system's SANE. Commands and windows inherit both.
process.env.HUEFAX_NO_DISCOVERY = '1';
process.env.SANE_CONFIG_DIR = join(import.meta.dirname, 'no-sane');
