// `npm run fuzz [-- --minutes N] [TARGET...]`: mutations of sound inputs, for each parser in turn.
// `npm run fuzz -- --seed N TARGET` repeats one case and keeps its input.
import { fork, type ChildProcess } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { isPresent } from '../support/outside.ts';
import { inputOf, runCase } from './case.ts';
import type { Turn, TurnReport } from './child.ts';
import { TARGETS } from './targets.ts';

const SECONDS_A_TURN = 1;
/** By the clock, since a hung case may be idle. */
const HANG_MS = 120_000;

const options = { minutes: { type: 'string', default: '5' }, seed: { type: 'string' } } as const;
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const unknown = positionals.find((name) => !Object.hasOwn(TARGETS, name));
if (unknown) throw new Error(`there is no target "${unknown}"; use ${Object.keys(TARGETS).join(', ')}`);
if (!(Number(values.minutes) > 0)) throw new Error('--minutes takes a number above 0');
const folder = mkdtempSync(join(tmpdir(), 'huefax-fuzz-'));

async function repeat(name: string, seed: number) {
  const [target, path] = [TARGETS[name], join(folder, `${name}-${seed}`)];
  const input = inputOf(target, await target.samples(), seed);
  writeFileSync(path, input.data);
  console.log(`The input is ${path}`);
  console.log(`It is ${await runCase(target, input, folder)}.`);
}

let child: ChildProcess | undefined;

function take(turn: Turn) {
  const running = (child ??= fork(join(import.meta.dirname, 'child.ts'), [folder]));
  return new Promise<TurnReport>((resolve) => {
    const watch = setTimeout(() => running.kill('SIGKILL'), HANG_MS);
    function end(report: TurnReport) {
      clearTimeout(watch);
      running.removeAllListeners('exit').removeAllListeners('message');
      if (report.isSpent) {
        running.kill('SIGKILL');
        child = undefined;
      }
      resolve(report);
    }
    running.on('message', end).on('exit', (status, signal) => {
      const seed = Number(readFileSync(join(folder, 'seed'), 'utf8'));
      const what = running.killed ? 'it hung' : `the process ended with ${signal ?? status}`;
      end({ read: 0, refused: 0, seconds: 0, findings: [{ seed, what }], isSpent: true });
    });
    running.send(turn);
  });
}

async function fuzz(asked: string[], minutes: number) {
  const names = asked.filter((name) => (TARGETS[name].needs ?? []).every(isPresent));
  for (const name of asked) if (!names.includes(name)) console.log(`${name} is skipped: needs ${TARGETS[name].needs}`);
  const totals = Object.fromEntries(names.map((name) => [name, { read: 0, refused: 0, findings: 0, seconds: 0 }]));
  const [start, seen] = [Date.now(), new Set<string>()];
  let isStopped = false;
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => (isStopped = true));
  while (!isStopped && names.length > 0 && Date.now() - start < minutes * 60_000) {
    const name = names.reduce((a, b) => (totals[b].seconds < totals[a].seconds ? b : a));
    const report = await take({ name, firstSeed: randomInt(2 ** 31), seconds: SECONDS_A_TURN });
    // Ctrl+C ends the child too.
    if (isStopped && report.isSpent) break;
    for (const { seed, what } of report.findings) {
      const kind = `${name} ${what.replace(/[\d.]+/g, '')}`;
      if (!seen.has(kind)) console.log(`FINDING: npm run fuzz -- --seed ${seed} ${name}\n  ${what}`);
      seen.add(kind);
    }
    for (const key of ['read', 'refused', 'seconds']) totals[name][key] += report[key];
    totals[name].findings += report.findings.length;
    if (report.seconds === 0) totals[name].seconds += SECONDS_A_TURN;
  }
  child?.kill('SIGKILL');
  const sum = (key: string) => Object.values(totals).reduce((so, total) => so + total[key], 0);
  console.table(
    Object.fromEntries(names.map((name) => [name, { ...totals[name], seconds: Math.round(totals[name].seconds) }])),
  );
  const times = `${((Date.now() - start) / 60_000).toFixed(1)} minutes (${(sum('seconds') / 60).toFixed(1)} of processor time)`;
  console.log(`${sum('read') + sum('refused')} cases in ${times}; ${sum('findings')} findings.`);
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  return sum('findings');
}

if (values.seed === undefined) {
  const findings = await fuzz(positionals.length > 0 ? positionals : Object.keys(TARGETS), Number(values.minutes));
  process.exit(findings > 0 ? 1 : 0);
}
if (positionals.length !== 1) throw new Error('--seed needs one target');
await repeat(positionals[0], Number(values.seed));
process.exit(0);
