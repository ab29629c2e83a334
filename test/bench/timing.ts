import { spawnSync } from 'node:child_process';
import type { Row } from './report.ts';

export interface Times {
  /** In milliseconds, as are the others. */
  wall: number;
  /** Of all threads, outside the kernel: so without the reading and writing of files. */
  user: number;
  /** With the kernel's. */
  cpu: number;
}

/** These would slow every start of Node, and so flatter any ratio to `node -e 0`. */
const PLAIN_ENV = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined, LC_ALL: 'C' };

/** Runs the commands in turn, and drops their output. Node cannot read a child's CPU time, but the shell can. */
export function timeCommands(folder: string, commands: string[][]): Times {
  const lines = commands.map((words) => words.map((word) => `'${word.replaceAll("'", `'\\''`)}'`).join(' '));
  const script = `TIMEFORMAT='%3R %3U %3S'; time { ${lines.join(' && ')}; } >/dev/null`;
  const { status, stderr } = spawnSync('bash', ['-c', script], { cwd: folder, env: PLAIN_ENV, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${commands[0].join(' ')} failed: ${stderr}`);
  const [wall, user, system] = stderr
    .trim()
    .split(/\s+/)
    .slice(-3)
    .map((seconds) => Number(seconds) * 1000);
  return { wall, user, cpu: user + system };
}

/** User CPU time in milliseconds, the compiler's and the collector's threads included. */
export function timeWork(work: () => unknown) {
  const before = process.cpuUsage();
  work();
  return process.cpuUsage(before).user / 1000;
}

/** Takes turns among the measures, so that a busy spell falls on all alike. Gives each one's results. */
export function inTurns<Result>(rounds: number, measures: (() => Result)[]): Result[][] {
  const results = Array.from({ length: rounds }, () => measures.map((measure) => measure()));
  return measures.map((_, index) => results.map((round) => round[index]));
}

export const verdict = (ratio: number, target: number) =>
  `ratio ${ratio.toFixed(2)} (at most ${target})${ratio > target ? ' MISSED' : ''}`;

export const timesBeside = (name: string, ours: number, peer: string, theirs: number, target: number): Row => ({
  name,
  value: `${ours.toFixed(1)} ms; ${peer} ${theirs.toFixed(1)} ms; ${verdict(ours / theirs, target)}`,
});
