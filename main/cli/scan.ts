import { InvalidArgumentError, Option, type Command } from 'commander';
import { SCAN_MODES, SCAN_SOURCES, type ScanArea, type ScanMode } from '../../native/scanner/scanner.ts';
import type { ScanSource } from '../../native/scanner/scanner.ts';
import { areaOfPaper } from '../scan/request.ts';
import { wholeNumber } from './arguments.ts';
import { addConvertOptions, type ConvertFlags } from './convert.ts';

export interface ScanFlags extends ConvertFlags {
  readonly device: string;
  readonly source?: ScanSource;
  readonly scanDpi?: number;
  readonly scanMode?: ScanMode;
  readonly scanSize?: ScanArea;
  readonly option?: Readonly<Record<string, string>>;
  readonly manualDuplex?: boolean;
  readonly turnBacks?: boolean;
  readonly trust?: string;
}

function parseOption(text: string, earlier: ScanFlags['option']): Record<string, string> {
  const found = /^-{0,2}(\w[\w-]*)=(.*)$/s.exec(text);
  if (!found) throw new InvalidArgumentError('Give a name and a value, as in brightness=10.');
  return { ...earlier, [found[1]]: found[2] };
}

function parseSize(text: string): ScanArea {
  const [width, height] = /^([\d.]+)[x×]([\d.]+)$/i.exec(text)?.slice(1).map(Number) ?? [0, 0];
  const area = width > 0 && height > 0 ? { width, height } : areaOfPaper(text.toLowerCase());
  if (!area) throw new InvalidArgumentError('Give a paper, such as a4, or millimetres, as in 210x297.');
  return area;
}

export function addScan(program: Command): void {
  const command = program
    .command('scan')
    .description('scan pages into a fax file, a PDF or pictures')
    .requiredOption('--device <ID>', 'demo, sane:NAME, escl:URL or usb:VID:PID, as huefax devices lists them')
    .addOption(new Option('--source <source>', '(default: flatbed, if there is one)').choices(SCAN_SOURCES))
    .option('--scan-dpi <n>', "the scanner's resolution (default: its nearest to 300)", wholeNumber(10, 9600))
    .addOption(new Option('--scan-mode <mode>', "the scanner's colour (default: colour)").choices(SCAN_MODES))
    .option('--scan-size <size>', "a paper, or WxH in millimetres (default: the scanner's own)", parseSize)
    .option('--option <NAME=VALUE>', 'for the driver; may be repeated', parseOption)
    .option('--manual-duplex', 'scan the fronts from the feeder, wait for Enter, then scan the turned stack')
    .option('--turn-backs', 'turn the backs of sheets upside down')
    .option('--trust <fingerprint>', "from now on trust a network scanner's certificate with this SHA-256 fingerprint");
  addConvertOptions(command).action(async (flags: ScanFlags) => (await import('./scan-run.ts')).scan(flags));
}
