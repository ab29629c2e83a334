import { InvalidArgumentError } from 'commander';

const UNIT_SECONDS: Readonly<Record<string, number>> = { s: 1, m: 60, h: 3600, d: 86_400 };
const DATED = /^(\d{4})-(\d\d)-(\d\d)[T ](\d\d):(\d\d)(:\d\d(\.\d+)?)? ?(Z|[+-]\d\d:?\d\d)?$/i;

function nextAt(hours: number, minutes: number, now: number): number {
  if (hours > 23 || minutes > 59) return NaN;
  const date = new Date(now);
  date.setHours(hours, minutes, 0, 0);
  // The present minute has not passed.
  if (date.getTime() + 60_000 <= now) date.setDate(date.getDate() + 1);
  return date.getTime();
}

function datedTime(text: string): number {
  const [, year, month, day] = DATED.exec(text)?.map(Number) ?? [];
  // `Date` would take 30 February for a day in March.
  const exists = new Date(Date.UTC(year, month - 1, day)).getUTCDate() === day;
  return exists ? Date.parse(text.toUpperCase().replace(' ', 'T').replace(' ', '')) : NaN;
}

/** Milliseconds since 1970. A time without a zone is local. */
export function parseTime(typed: string, now = Date.now()): number {
  const text = typed.trim();
  const wait = /^\+(\d{1,6}) ?([smhd])$/i.exec(text);
  const clock = /^(\d\d?):(\d\d)$/.exec(text);
  let time = clock ? nextAt(Number(clock[1]), Number(clock[2]), now) : datedTime(text);
  if (wait) time = now + Number(wait[1]) * UNIT_SECONDS[wait[2].toLowerCase()] * 1000;
  if (time >= 0) return time;
  throw new InvalidArgumentError('Give a time such as 18:30, 2031-03-05T18:30 or +20m.');
}
