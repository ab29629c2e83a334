/** Wording that the window and the command line share. It imports nothing, so the renderer may import it. */

/** Not by `toLocaleString`, whose first use slows a command's start. */
export const countOf = (count: number, noun: string): string =>
  `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;

/** Messages often begin with a file's name, whose case must stay. */
export const withFullStop = (text: string): string => (/[.?!]$/.test(text.trim()) ? text.trim() : `${text.trim()}.`);

/** A clause may begin with a path or an address, whose case must stay. */
export const sentence = (clause: string): string =>
  withFullStop(clause).replace(/^[a-z](?=[a-z-]*[ ,;])/, (first) => first.toUpperCase());

export function formatSeconds(seconds: number): string {
  const whole = Math.max(1, Math.round(seconds));
  if (whole < 120) return `${whole} s`;
  if (whole < 600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  const minutes = Math.round(whole / 60);
  return minutes < 120 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
