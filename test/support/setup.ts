import fc from 'fast-check';

// Seeded, so that a failure repeats. HUEFAX_SEED tries other cases.
fc.configureGlobal({ seed: Number(process.env.HUEFAX_SEED ?? 1997), numRuns: 50 });
