// Runs cases for run.ts, which outlives a hang or a crash here and reads the case at fault from a file.
import { openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { inputOf, runCase } from './case.ts';
import { TARGETS } from './targets.ts';

/** One target's turn. */
export interface Turn {
  readonly name: string;
  readonly firstSeed: number;
  readonly seconds: number;
}

export interface TurnReport {
  read: number;
  refused: number;
  /** Of processor time, as in all that follows. */
  seconds: number;
  readonly findings: { seed: number; what: string }[];
  /** Peak memory never falls, so a new process must measure the next case. */
  isSpent: boolean;
}

const MOST_SECONDS_A_CASE = 2;
const MOST_MB_A_CASE = 300;
const MOST_MB_IN_ALL = 1000;

const [folder] = process.argv.slice(2);
const seedFile = openSync(join(folder, 'seed'), 'w');
const samplesOf = new Map<string, readonly Uint8Array[]>();

const cpuSeconds = () => (({ user, system }) => (user + system) / 1e6)(process.cpuUsage());
const peakMb = () => process.resourceUsage().maxRSS / 1024;

async function take({ name, firstSeed, seconds }: Turn) {
  const target = TARGETS[name];
  if (!samplesOf.has(name)) {
    samplesOf.set(name, await target.samples());
    // Loading a library is no case's cost.
    await runCase(target, { data: Buffer.from(samplesOf.get(name)[0]), random: () => 0.5 }, folder).catch(() => {});
  }
  const report: TurnReport = { read: 0, refused: 0, seconds: 0, findings: [], isSpent: false };
  for (let seed = firstSeed; report.seconds < seconds && !report.isSpent; seed++) {
    writeSync(seedFile, String(seed).padEnd(12), 0);
    const input = inputOf(target, samplesOf.get(name), seed);
    const [start, peak, held] = [cpuSeconds(), peakMb(), process.memoryUsage.rss() / 2 ** 20];
    try {
      report[await runCase(target, input, folder)]++;
    } catch (error) {
      report.findings.push({
        seed,
        what: String(error?.stack ?? error)
          .split('\n')
          .slice(0, 4)
          .join('\n')
          .slice(0, 900),
      });
    }
    const [spent, grown] = [cpuSeconds() - start, peakMb() > peak ? peakMb() - held : 0];
    if (spent > MOST_SECONDS_A_CASE) report.findings.push({ seed, what: `it took ${spent.toFixed(1)} s` });
    if (grown > MOST_MB_A_CASE) report.findings.push({ seed, what: `it took ${grown.toFixed(0)} MB` });
    report.seconds += spent;
    report.isSpent = peakMb() > MOST_MB_IN_ALL;
  }
  return report;
}

process.on('message', async (turn: Turn) => process.send(await take(turn)));
process.on('disconnect', () => process.exit());
