import type { Command } from 'commander';

export interface DevicesFlags {
  readonly discovery: boolean;
  readonly add?: string;
  readonly trust?: string;
  readonly forget?: string;
  readonly json?: boolean;
}

export function addDevices(program: Command): void {
  program
    .command('devices')
    .description('list scanners and modems')
    .option('--no-discovery', 'send nothing to the network; also HUEFAX_NO_DISCOVERY=1')
    .option('--add <address>', 'first ask the network scanner at this address, and remember it')
    .option('--trust <fingerprint>', 'with --add: trust its certificate, if it has this SHA-256 fingerprint')
    .option('--forget <ID>', "first forget a scanner's address, certificate and profiles")
    .option('--json', 'print the result as JSON')
    .action(async (flags: DevicesFlags) => (await import('./devices-run.ts')).listDevices(flags));
}
