import type { DemoSide } from '../sample/demo-sheets.ts';
import type { RawScan, SettledScan } from '../scan/settle.ts';
import type { TasksOf } from './task-tools.ts';

export interface ScanTaskTypes {
  settleScan: [input: RawScan, output: SettledScan[]];
  /** A JPEG in colour, and otherwise a PNM. */
  drawDemoSide: [input: DemoSide, output: Uint8Array];
}

export const scanTasks = (): TasksOf<ScanTaskTypes> => ({
  settleScan: async (raw) => (await import('../scan/settle.ts')).settleScan(raw),
  drawDemoSide: async (side) => (await import('../sample/demo-sheets.ts')).drawDemoSide(side),
});
