import { ScanError, type ScanRequest, type Scanner } from '../../native/scanner/scanner.ts';
import type { FoundScanner, SourceCapabilities } from '../../native/scanner/scanner.ts';
import type { Engine } from '../engine/engine.ts';

export const DEMO_SCANNER: FoundScanner = { id: 'demo', name: 'Demo scanner', backEnd: 'demo' };

const SHEETS = [0, 1, 2];
/** Enough larger than A4 to show all of a crooked sheet. */
const GLASS = { width: 222, height: 306 };
const SOURCE: SourceCapabilities = {
  modes: ['colour', 'grey', 'bw'],
  resolutions: [100, 150, 200, 300, 400, 600],
  largest: GLASS,
};

/** The sheet, from 1, at which `--option jam=N` asks it to jam. */
function jamOf({ options = {} }: ScanRequest): number | undefined {
  const { jam, ...others } = options as Partial<Record<string, string>>;
  if (Object.keys(others).length > 0 || (jam !== undefined && !/^[123]$/.test(jam))) {
    throw new ScanError('unsupported', 'its only option is jam=1, jam=2 or jam=3');
  }
  return jam === undefined ? undefined : Number(jam);
}

/** Its sheets are drawn in the engine's workers. As with paper, a stack that was stopped goes on where it was. */
export function createDemoScanner(engine: Engine): Scanner {
  let fed = 0;
  return {
    capabilities: () =>
      Promise.resolve({ name: DEMO_SCANNER.name, sources: { flatbed: SOURCE, feeder: SOURCE, duplex: SOURCE } }),
    async *scan(request, { signal, onProgress } = {}) {
      const { source, mode, dpi, area = GLASS, turnedOver = false, resumed = false } = request;
      const jam = jamOf(request);
      const stack = source === 'flatbed' ? [0] : turnedOver ? [...SHEETS].reverse() : SHEETS;
      for (fed = resumed ? fed : 0; fed < stack.length; fed++) {
        if (fed + 1 === jam) throw new ScanError('jammed', 'the paper has jammed, as it was asked to');
        for (const back of source === 'duplex' ? [false, true] : [turnedOver]) {
          onProgress?.({ step: 'reading' });
          const data = await engine.run('drawDemoSide', { sheet: stack[fed], back, mode, dpi, area }, { signal });
          yield { format: mode === 'colour' ? 'jpeg' : 'pnm', data, dpi, area };
        }
      }
      fed = 0;
    },
    close: () => Promise.resolve(),
  };
}
