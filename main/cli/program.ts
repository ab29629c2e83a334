import { Command, CommanderError } from 'commander';
import { HuefaxError } from '../../codec/errors.ts';
import { asHuefaxError } from '../engine/failure.ts';
import { addCheck } from './check.ts';
import { addContacts } from './contacts.ts';
import { addConvert } from './convert.ts';
import { addDevices } from './devices.ts';
import { addFaxCommands } from './fax/commands.ts';
import { addInspect } from './inspect.ts';
import { printError, printJson } from './output.ts';
import { addScan } from './scan.ts';

const FAILED = 1;
const WRONG_USAGE = 2;

function addStudio(program: Command): void {
  program
    .command('studio')
    .description('open the studio')
    .argument('[files...]', 'files to open')
    .option('--browser', 'serve the studio at a loopback URL instead of opening a window')
    .action(async (files: string[], { browser = false }: { browser?: boolean }) => {
      const { launchStudio } = await import('../studio/launch.ts');
      await launchStudio({ browser, files });
    });
}

function usageFailure({ code, message }: CommanderError): HuefaxError {
  const cause = code === 'commander.help' ? 'name a command' : message.replace(/^error: /, '').replace(/\.$/, '');
  return new HuefaxError('usage', `${cause.replaceAll('\n', ' ')}; see huefax --help`);
}

/** Returns the exit status. A command that finishes but finds fault sets `process.exitCode` itself. */
export async function runProgram(args: readonly string[], version: string): Promise<number> {
  const program = new Command('huefax')
    .description('Turn pages into the smallest faithful fax, in colour or black and white.')
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: () => undefined });
  addConvert(program);
  addInspect(program);
  addCheck(program);
  addDevices(program);
  addScan(program);
  addFaxCommands(program);
  addContacts(program);
  addStudio(program);
  try {
    await program.parseAsync(args, { from: 'user' });
    return Number(process.exitCode ?? 0);
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return 0;
    const { code, message } = error instanceof CommanderError ? usageFailure(error) : asHuefaxError(error);
    printError(code === 'password' ? `${message}; give it with --password or HUEFAX_PASSWORD` : message);
    if (args.includes('--json')) printJson({ error: { code, message } });
    return code === 'usage' ? WRONG_USAGE : FAILED;
  }
}
