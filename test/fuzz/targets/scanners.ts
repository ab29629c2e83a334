// What scanners and their drivers send. Nothing here opens a socket or starts a program.
import { esclUrlsFor, jobPathFrom, parseAddress, redirected } from '../../../native/scanner/escl/address.ts';
import { capabilitiesOf, parseCapabilities } from '../../../native/scanner/escl/capabilities.ts';
import { imageFrom } from '../../../native/scanner/escl/image.ts';
import { settingsFor } from '../../../native/scanner/escl/settings.ts';
import { deviceFault, feederFault, parseStatus } from '../../../native/scanner/escl/status.ts';
import { faultOf } from '../../../native/scanner/sane/faults.ts';
import { argumentsOf, parseOptions } from '../../../native/scanner/sane/options.ts';
import { asReceived } from '../../../native/scanner/sane/pnm.ts';
import * as sane from '../../../native/scanner/sane/settings.ts';
import { document, smallCapabilities, tag } from '../../support/escl-simulator-xml.ts';
import { mutatedText } from '../../support/mutate.ts';
import { texts, type Target } from '../case.ts';
import { IMPORTS } from './imports.ts';

const REQUEST = { source: 'flatbed', mode: 'colour', dpi: 300 } as const;
const JOB = '/eSCL/ScanJobs/1';
const STATUS = document(
  'scan:ScannerStatus',
  tag('pwg:State', 'Idle'),
  tag('scan:AdfState', 'ScannerAdfJam'),
  tag('scan:Jobs', tag('scan:JobInfo', tag('pwg:JobUri', JOB), tag('pwg:JobState', 'Aborted'))),
);
const OPTIONS = `
    --source Flatbed|ADF Front|ADF Duplex [Flatbed]
        Selects the scan source.
    --mode Lineart|Gray[Error Diffusion]|24bit Color[Fast] [Lineart]
    --depth 1|8|16bit [8] [inactive]
    --duplex[=(yes|no)] [no] [advanced]
    --resolution 50..600dpi (in steps of 1) [600]
    --page-height 0..876.695mm (in steps of 0.0211639) [279.364]
    -l 0..215mm [0]
    -x 0..215.872mm (in steps of 0.0211639) [215.872]
    -y 0..279.364mm (in steps of 0.0211639) [279.364]
`;
const BASE = { secure: false, host: 'scanner.invalid', port: 80, path: '/eSCL' };

const text = (quick: number, samples: string[], read: Target['read']): Target => ({
  samples: () => texts(...samples),
  mutate: mutatedText,
  read,
  quick,
});

export const SCANNERS: Record<string, Target> = {
  'escl-capabilities': text(24, [smallCapabilities()], async (data) => {
    const description = await parseCapabilities(data);
    return [capabilitiesOf(description), settingsFor(description, REQUEST)];
  }),
  'escl-status': text(24, [STATUS], async (data) => {
    const status = await parseStatus(data, JOB);
    return [feederFault(status), deviceFault(status)];
  }),
  'escl-address': text(40, [`http://scanner.invalid:80${JOB}`, 'https://[fe80::1%25eth0]/eSCL', JOB], (data) => {
    const address = data.toString();
    return [esclUrlsFor(address), parseAddress(address), jobPathFrom(address, BASE.path), redirected(BASE, address)];
  }),
  'escl-image': {
    async samples() {
      const [jpeg] = await IMPORTS.jfif.samples();
      return [
        Buffer.concat([jpeg.subarray(0, -2), Buffer.from('ffdc00040014ffd9', 'hex')]),
        ...(await IMPORTS.png.samples()),
      ];
    },
    read: (data) => imageFrom(data),
    quick: 40,
  },
  'sane-options': text(40, [OPTIONS, OPTIONS.replace(/50\.\..*/, '75|150|300dpi [75]')], (data) => {
    const options = parseOptions(data.toString());
    const found = [sane.sourceSettings(options), sane.feederSides(options, true), sane.capabilitiesOf(options)];
    return [found, argumentsOf(sane.pageSettings(options, REQUEST).settings), faultOf(data.toString())];
  }),
  'sane-pnm': text(
    40,
    ['P4\n# SANE data follows\n9 4\nabcdefgh', 'P5\n2 2\n65535\nabcdefgh', 'P6\n1 3\n255\nabcdef'],
    (data) => asReceived(data),
  ),
};
