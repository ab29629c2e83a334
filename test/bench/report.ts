export interface Row {
  name: string;
  value: string;
}

export interface Section {
  title: string;
  /** Programs and absolute paths. */
  needs: string[];
  measure(folder: string): Row[] | Promise<Row[]>;
}

export const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
export const mean = (values: number[]) => sum(values) / values.length;
export const bytes = (count: number) => `${Math.round(count).toLocaleString('en')} bytes`;

export const beside = (name: string, ours: number, peer: string, theirs: number): Row => ({
  name,
  value: `${bytes(ours)}; ${peer} ${bytes(theirs)}; ratio ${(ours / theirs).toFixed(3)}`,
});
