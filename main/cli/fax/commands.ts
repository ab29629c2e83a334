/** The flags of the fax commands. Their work loads only when one of them is run. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import { QUALITIES } from '../../../codec/formats/options.ts';
import { parsePageRanges, parseResolution, passwordOption, wholeNumber } from '../arguments.ts';
import { addCleanOptions } from '../clean-options.ts';
import type { OutboxFlags } from './outbox.ts';
import type { ReceiveFlags } from './receive.ts';
import type { SendFlags } from './send.ts';
import { parseTime } from './time.ts';

const ROUTE_HELP = `
ROUTE is a saved route's name, or one of:
  test                  the built-in line, which answers in colour; test:bw answers in black and white
  modem:PATH            a Class 1 modem; ?prefix=9,&international=00&rate=9600&ecm=no&pulse&blind
  hylafax://USER@HOST:PORT
  smtp://HOST:PORT?from=ADDRESS&gateway=DOMAIN    also &user=NAME&attachment=pdf; smtps:// starts with TLS
A password comes from HUEFAX_ROUTE_PASSWORD.`;

const json = (): Option => new Option('--json', 'print the result as JSON');
const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function stationIdOption(): Option {
  return new Option('--station-id <number>', 'your own fax number, as the far end shows it').argParser((typed) => {
    const id = typed.replace(/[-./()\s]+/g, ' ').trim();
    if (/^[0-9+ ]{0,20}$/.test(id)) return id;
    throw new InvalidArgumentError('Give up to 20 digits, spaces and plus signs.');
  });
}

function addSend(program: Command): void {
  const command = program
    .command('send')
    .description('queue a fax, and wait to hear what became of it')
    .argument('<IN...>', 'whatever convert reads')
    .requiredOption('--to <NUMBER>', 'or a name from the address book; repeat it for several recipients', collect)
    .requiredOption('--via <ROUTE>', 'see below')
    .addOption(
      new Option('--colour <wish>', 'auto: where the far end has it').choices(['auto', 'bw', 'only']).default('auto'),
    )
    .addOption(new Option('--color <wish>').choices(['auto', 'bw', 'only']).hideHelp())
    .option('--cover', 'put a cover page in front')
    .option('--to-name <text>', "the recipient's name, for the cover and the report")
    .option('--from <text>', 'your name, likewise')
    .option('--subject <text>', 'likewise')
    .option('--note <text>', 'for the cover; it implies --cover')
    .addOption(stationIdOption())
    .option('--at <TIME>', 'send later: 18:30, 2031-03-05T18:30 or +20m', (text) => parseTime(text))
    .option('--retries <n>', 'after a busy line or a line fault (default: 3)', wholeNumber(0, 100))
    .option('--retry-wait <seconds>', 'before the first retry; it then doubles (default: 30)', wholeNumber(0, 86_400))
    .option('--no-wait', 'only queue it, for the studio or "huefax outbox run" to send')
    .option('--pages <list>', 'such as 1,3-5, counted through all the inputs', parsePageRanges)
    .option('--paper <size>', 'as for convert')
    .addOption(new Option('--quality <level>', 'of colour (default: standard)').choices(QUALITIES))
    .option('--dpi <XxY>', 'of black and white: 204x98, 204x196 (default) or 204x391', parseResolution)
    .option('--input-dpi <N|XxY>', "the input's resolution, where it states none or a wrong one", parseResolution);
  addCleanOptions(command)
    .option('--trace', 'print the protocol trace on standard error')
    .addOption(passwordOption())
    .addOption(json())
    .addHelpText('after', ROUTE_HELP)
    .action(async (inputs: string[], flags: SendFlags) => (await import('./send.ts')).send(inputs, flags));
}

function addReceive(program: Command): void {
  program
    .command('receive')
    .description('answer calls; each fax also goes to the inbox')
    .requiredOption('--via <ROUTE>', 'a modem, or the test line')
    .requiredOption('-o, --output <OUT>', 'a .tif keeps the coding; later calls are numbered')
    .option('--once', 'end after one call')
    .addOption(stationIdOption())
    .option('--trace', 'print the protocol trace on standard error')
    .addOption(json())
    .addHelpText('after', ROUTE_HELP)
    .action(async (flags: ReceiveFlags) => (await import('./receive.ts')).receive(flags));
}

function addOutbox(program: Command): void {
  const outbox = program.command('outbox').description('the queue of faxes, which the studio shares');
  const actions = [
    ['list', '[ID...]', 'show the jobs, the newest first'],
    ['retry', '<ID...>', 'send jobs again, from the first page that was not confirmed, and wait for them'],
    ['cancel', '<ID...>', 'stop jobs'],
    ['run', '[ID...]', 'send what is due, and end when nothing more is'],
    ['remove', '<ID...>', 'delete jobs that have ended, with their pages'],
    ['trace', '<ID...>', 'print the protocol trace of a job'],
    ['report', '<ID...>', 'write the confirmation report of a job, as PDF'],
  ] as const;
  for (const [name, ids, description] of actions) {
    const command = outbox.command(name, { isDefault: name === 'list' }).description(description);
    if (name === 'retry') command.option('--no-wait', 'only put them back in the queue');
    if (name === 'run') command.option('--watch', 'go on until interrupted, sending each job as it falls due');
    if (name === 'report') command.requiredOption('-o, --output <OUT>', 'the PDF to write');
    command
      .argument(ids, 'the first few characters will do')
      .addOption(json())
      .action(async (given: string[], flags: OutboxFlags) => (await import('./outbox.ts')).outbox(name, given, flags));
  }
}

function addRoutes(program: Command): void {
  const routes = program.command('routes').description('the saved routes, which the studio shares');
  const actions = [
    ['list', [], 'show them'],
    ['add', ['<NAME>', '<ROUTE>'], 'save one under a name'],
    ['remove', ['<NAME>'], 'forget one'],
    ['test', ['<ROUTE>'], 'see whether a route works, without sending a fax'],
  ] as const;
  for (const [name, operands, description] of actions) {
    const command = routes
      .command(name, { isDefault: name === 'list' })
      .description(description)
      .addOption(json());
    for (const operand of operands) command.argument(operand);
    command.action(async () => (await import('./routes.ts')).routes(name, command.args, command.opts()));
  }
  routes.addHelpText('after', ROUTE_HELP);
}

export function addFaxCommands(program: Command): void {
  for (const add of [addSend, addReceive, addOutbox, addRoutes]) add(program);
}
