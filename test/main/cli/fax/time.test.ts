import { expect, test } from 'vitest';
import { parseTime } from '../../../../main/cli/fax/time.ts';

const local = (day: number, hours: number, minutes: number) => new Date(2031, 2, day, hours, minutes).getTime();
const now = local(5, 12, 0) + 20_000;

test.each([
  ['18:30', local(5, 18, 30)],
  ['9:05', local(6, 9, 5)],
  ['12:00', local(5, 12, 0)],
  ['+20m', now + 1_200_000],
  ['2031-03-07 08:15', local(7, 8, 15)],
  ['2031-03-07T08:15:30.250Z', Date.UTC(2031, 2, 7, 8, 15, 30, 250)],
  ['2031-03-07 08:15 +02:00', Date.UTC(2031, 2, 7, 6, 15)],
])('--at %s', (text, time) => expect(parseTime(text, now)).toBe(time));

test.each(['', 'soon', '25:00', '03/07/2031', '2031-02-30T10:00', '2031-03-07', '1830'])(
  '--at "%s" is refused',
  (text) => expect(() => parseTime(text, now)).toThrow(/Give a time/),
);
