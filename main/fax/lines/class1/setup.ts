import { CallError } from '../../t30/call.ts';
import { printable } from '../../t30/describe.ts';
import type { Carrier } from '../../t30/line.ts';
import { RATES, rateName, type Rate } from '../../t30/rates.ts';
import { T0 } from '../../t30/timers.ts';
import { COMMAND_TIMEOUT, silentModem, type AtChannel } from './channel.ts';
import { END_OF_DATA } from './shielding.ts';

export interface ModemAbilities {
  readonly classes: readonly string[];
  /** What `+FCLASS` is set to. */
  readonly faxClass: string;
  readonly sendRates: readonly Rate[];
  readonly receiveRates: readonly Rate[];
  /** The command that chose flow control by the port itself. Without one, the modem uses XON and XOFF. */
  readonly hardwareFlow: string | undefined;
}

export interface ModemIdentity {
  readonly maker: string | undefined;
  readonly model: string | undefined;
  /** Such as "0", "1" and "2.0". */
  readonly classes: readonly string[];
  /** Those that it can send with, fastest first, such as "V.17 at 14400 bit/s". */
  readonly modulations: readonly string[];
  readonly highestBitRate: number;
}

/** T.31's command, V.250's, and Rockwell's. */
const HARDWARE_FLOW = ['AT+FLO=2', 'AT+IFC=2,2', 'AT&K3'];
const SOFTWARE_FLOW = 'AT+FLO=1';
/** Every Class 1 modem has these (T.31 Table 6). */
const MANDATORY_CODES = '24,48';

/** T.31 Table 6. */
export function modulationCode({ rate, training }: Carrier): number {
  const code = rate.bitRate / 100;
  return rate.modulation === 'V.17' ? code + (training === 'long' ? 1 : 2) : code;
}

/** From a list such as "24,48,72-74". V.17 counts only with both of its trainings. */
function ratesListed(list: string): Rate[] {
  const ranges = [...list.matchAll(/(\d+)(?:-(\d+))?/g)].map((match) => [
    Number(match[1]),
    Number(match.at(2) ?? match[1]),
  ]);
  const isListed = (code: number): boolean => ranges.some(([low, high]) => code >= low && code <= high);
  return RATES.filter((rate) =>
    (['long', 'short'] as const).every((training) => isListed(modulationCode({ rate, training }))),
  );
}

/** What the modem answered, or nothing if it refused. */
async function query(channel: AtChannel, command: string): Promise<string | undefined> {
  const { result, lines } = await channel.ask(command);
  if (result === undefined) throw silentModem();
  return result === 'OK' ? lines.filter((line) => line !== 'RING').join(' ') : undefined;
}

const accepts = async (channel: AtChannel, command: string): Promise<boolean> =>
  (await query(channel, command)) !== undefined;

/** Echo off and results in words. A program that crashed may have left the modem in the midst of data. */
async function wake(channel: AtChannel): Promise<void> {
  for (let tries = 0; tries < 3; tries++) {
    if ((await channel.ask('ATE0V1Q0', COMMAND_TIMEOUT / 2)).result === 'OK') return;
    await channel.write(END_OF_DATA);
    await channel.readAnswer(COMMAND_TIMEOUT / 10);
  }
  throw new CallError(
    'modem',
    'nothing on this port answers as a modem; check that it is the right port, and switched on',
  );
}

/** Before each call too: many modems drop back to class 0 on hanging up, and forget their flow control with it. */
export async function enterFaxClass(
  channel: AtChannel,
  { faxClass, hardwareFlow }: Pick<ModemAbilities, 'faxClass' | 'hardwareFlow'>,
): Promise<void> {
  if (!(await accepts(channel, `AT+FCLASS=${faxClass}`)))
    throw new CallError('modem', 'the modem refuses to act as a fax');
  await accepts(channel, hardwareFlow ?? SOFTWARE_FLOW);
}

export async function setUpModem(channel: AtChannel, blind: boolean): Promise<ModemAbilities> {
  await wake(channel);
  // On hook; never answer unasked; wait T0 for an answer; hang up if the port closes; report busy and no dial tone.
  for (const command of ['ATH0', 'ATS0=0', `ATS7=${T0 / 1000}`, 'AT&D2', blind ? 'ATX3' : 'ATX4'])
    await accepts(channel, command);

  const classes = [...((await query(channel, 'AT+FCLASS=?'))?.match(/\d+(\.\d+)?/g) ?? [])];
  const faxClass = classes.includes('1.0') && !classes.includes('1') ? '1.0' : '1';
  if (!(await accepts(channel, `AT+FCLASS=${faxClass}`))) {
    const has = classes.length > 0 ? `has only class ${classes.join(', ')}` : 'has no fax classes';
    throw new CallError('no-class-1', `this modem ${has}; Huefax needs a Class 1 fax modem`);
  }

  let hardwareFlow: string | undefined;
  for (const command of HARDWARE_FLOW) if (!hardwareFlow && (await accepts(channel, command))) hardwareFlow = command;
  const rates = async (command: string): Promise<Rate[]> => {
    const listed = ratesListed((await query(channel, command)) ?? '');
    return listed.length > 0 ? listed : ratesListed(MANDATORY_CODES);
  };
  return { classes, faxClass, hardwareFlow, sendRates: await rates('AT+FTM=?'), receiveRates: await rates('AT+FRM=?') };
}

async function firstAnswer(channel: AtChannel, commands: readonly string[]): Promise<string | undefined> {
  for (const command of commands) {
    const text = (await query(channel, command))?.replace(/^\+\w+:\s*/, '').replace(/^"(.*)"$/, '$1');
    if (text) return printable(text);
  }
  return undefined;
}

export async function identifyModem(
  channel: AtChannel,
  { classes, sendRates }: ModemAbilities,
): Promise<ModemIdentity> {
  return {
    maker: await firstAnswer(channel, ['AT+GMI', 'AT+FMI?']),
    model: await firstAnswer(channel, ['AT+GMM', 'AT+FMM?', 'ATI3']),
    classes,
    modulations: sendRates.map(rateName),
    highestBitRate: sendRates[0].bitRate,
  };
}
