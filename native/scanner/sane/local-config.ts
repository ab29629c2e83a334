import { mkdtemp, readdir, readFile, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

const SYSTEM_FOLDERS = ['/etc/sane.d', '/usr/local/etc/sane.d', '/opt/homebrew/etc/sane.d'];

/**
 * The back ends that look only at USB, SCSI and parallel ports. Left out are net, escl, airscan, dell1600n_net, epson2,
 * epsonds, kodakaio, magicolor, pixma and xerox_mfp, which can search the network, and all that vendors supply.
 */
const LOCAL_BACK_ENDS = new Set(
  `abaton agfafocus apple artec artec_eplus48u as6e avision bh canon canon630u canon_dr canon_lide70 canon_pp cardscan
  coolscan coolscan2 coolscan3 dmc epjitsu epson fujitsu genesys gt68xx hp hp3500 hp3900 hp4200 hp5400 hp5590 hpljm1005
  hpsj5s hs2p ibm kodak kvs1025 kvs20xx kvs40xx leo lexmark lexmark_x2600 ma1509 matsushita microtek microtek2 mustek
  mustek_pp mustek_usb mustek_usb2 nec niash p5 pie pieusb pint plustek plustek_pp pnm ricoh ricoh2 rts8891 s9036
  sceptre sharp sm3600 sm3840 snapscan sp15c st400 tamarack teco1 teco2 teco3 test u12 umax umax1220u umax_pp`.split(
    /\s+/,
  ),
);

/** As SANE reads the variable: a separator at its end adds the system's folders. */
function configFolders({ SANE_CONFIG_DIR: named = '' }: NodeJS.ProcessEnv): string[] {
  const own = named.split(delimiter).filter((folder) => folder !== '');
  return own.length === 0 || named.endsWith(delimiter) ? [...own, ...SYSTEM_FOLDERS] : own;
}

async function firstFound<Found>(folders: string[], read: (folder: string) => Promise<Found>): Promise<Found | null> {
  for (const folder of folders) {
    const found = await read(folder).catch(() => null);
    if (found !== null) return found;
  }
  return null;
}

/** A new folder for SANE_CONFIG_DIR: the settings in force, less every back end that might use the network. */
export async function writeLocalConfig(env: NodeJS.ProcessEnv): Promise<string> {
  const folders = configFolders(env);
  const read = (name: string): Promise<Buffer | null> => firstFound(folders, (folder) => readFile(join(folder, name)));
  const extras = (await firstFound(folders, (folder) => readdir(join(folder, 'dll.d')))) ?? [];
  const lists = await Promise.all(['dll.conf', ...extras.map((name) => join('dll.d', name))].map(read));
  const named = lists.flatMap((list) => list?.toString().replace(/#.*/g, '').split(/\s+/) ?? []);
  const kept = [...new Set(named)].filter((name) => LOCAL_BACK_ENDS.has(name));

  const folder = await mkdtemp(join(tmpdir(), 'huefax-sane-'));
  await writeFile(join(folder, 'dll.conf'), kept.map((name) => `${name}\n`).join(''));
  for (const name of ['dll.aliases', ...kept.map((backEnd) => `${backEnd}.conf`)]) {
    const settings = await read(name);
    if (settings) await writeFile(join(folder, name), settings);
  }
  return folder;
}
