import { describe, expect, test } from 'vitest';
import { hostHeader } from '../../../../native/scanner/escl/address.ts';
import { capabilitiesOf, parseCapabilities } from '../../../../native/scanner/escl/capabilities.ts';
import { settingsFor } from '../../../../native/scanner/escl/settings.ts';
import { parseStatus } from '../../../../native/scanner/escl/status.ts';
import type { ScanMode, ScanSource } from '../../../../native/scanner/scanner.ts';
import { smallCapabilities } from '../../../support/escl-simulator.ts';
import { checkSettings, tag } from '../../../support/escl-simulator-xml.ts';
import { needs } from '../../../support/outside.ts';
import { connected, CORPUS, corpusFile, FEEDER, FLATBED, scanAll, sheets } from './support.ts';

const read = async (xml: string | Buffer) => capabilitiesOf(await parseCapabilities(Buffer.from(xml)));

describe('real devices', () => {
  test.for([
    ['brother-mfc-j497dw', 'Brother MFC-J497DW', 'flatbed feeder', 'colour grey bw', [100, 200, 300, 600], 296.93],
    ['canon-mf642c', 'Canon MF642C/643C/644C', 'flatbed feeder', 'colour grey', [300], 355.6],
    ['canon-ts5300', 'Canon TS5300 series', 'flatbed', 'colour grey', [75, 100, 150, 200, 300, 600, 1200], 297.01],
    [
      'hp-laserjet-m426fdn',
      'HP LaserJet MFP M426fdn',
      'flatbed feeder duplex',
      'colour grey',
      [75, 200, 300, 600, 1200],
      297.01,
    ],
    [
      'hp-smart-tank-570',
      'HP Smart Tank Plus 570 series',
      'flatbed feeder',
      'colour grey bw',
      [75, 100, 150, 200, 300, 400, 600, 1200],
      297.01,
    ],
    [
      'kyocera-m2040dn',
      'Kyocera ECOSYS M2040dn',
      'flatbed feeder duplex',
      'colour grey bw',
      [200, 300, 400, 600],
      297.01,
    ],
    ['xerox-b235', 'Xerox(R) B235 MFP', 'flatbed feeder', 'colour grey bw', [75, 150, 200, 300, 400, 600], 297.01],
  ] as const)(
    '%s scans in every way that it offers',
    async ([file, name, kinds, modes, resolutions, height], context) => {
      needs(context, CORPUS);
      const { simulator, scanner } = await connected({ capabilities: corpusFile(`${file}-capabilities`) });
      const { sources, name: shown } = await scanner.capabilities();
      expect([shown, Object.keys(sources).join(' ')]).toEqual([name, kinds]);
      expect(sources.flatbed).toMatchObject({ modes: modes.split(' '), resolutions, largest: { height } });
      const areas = [undefined, { width: 210, height: 297 }, { width: 1, height: 9999 }];
      for (const [source, offer] of Object.entries(sources)) {
        for (const mode of offer.modes) {
          for (const [index, dpi] of offer.resolutions.entries()) {
            simulator.feeder = sheets(2);
            const request = { source: source as ScanSource, mode, dpi, area: areas[index % 3] };
            const { pages, error } = await scanAll(scanner, request);
            expect([simulator.refusals, error, pages.length]).toEqual([[], undefined, source === 'flatbed' ? 1 : 2]);
          }
        }
      }
    },
  );

  test('a feeder that centres its sheets is read in the middle', async (context) => {
    needs(context, CORPUS);
    const capabilities = corpusFile('canon-mf642c-capabilities');
    const { simulator, scanner } = await connected({ capabilities, feeder: sheets(1) });
    for (const request of [FEEDER, FLATBED])
      await scanAll(scanner, { ...request, dpi: 300, area: { width: 148, height: 210 } });
    expect(simulator.jobs.map(({ settings }) => settings.x)).toEqual([401, 0]);
  });

  test.for([
    ['canon-mf642c', '/eSCL/ScanJobs/1', 'Idle', 'Empty', undefined],
    ['hp-feeder-loaded', '/eSCL/ScanJobs/1', 'Idle', 'Loaded', 'Completed'],
    ['hp-laserjet-m426fdn', '/eSCL/ScanJobs/5', 'Idle', 'Empty', undefined],
    [
      'kyocera-m2040dn',
      '/eSCL/ScanJobs/urn:uuid:00000000-0000-0000-0000-000000000000',
      'Processing',
      'Processing',
      'Processing',
    ],
    ['kyocera-m2040dn', '/eSCL/ScanJobs/00000000-0000-0000-0000-000000000003', 'Processing', 'Processing', 'Completed'],
  ] as const)('the status of %s, for %s', async ([file, path, ...expected], context) => {
    needs(context, CORPUS);
    const { state, feeder, job } = await parseStatus(Buffer.from(corpusFile(`${file}-status`)), path);
    expect([state, feeder, job?.state]).toEqual(expected);
  });
});

describe('ways to write capabilities', () => {
  const plain = smallCapabilities();
  const profile = /<scan:SettingProfile>.*?<\/scan:SettingProfile>/g;
  const named = plain.match(profile)?.[0].replace('>', ' name="p">') ?? '';

  test.for([
    ['other prefixes', plain.replace(/\bscan([:=])/g, 'e$1').replace(/\bpwg([:=])/g, 'ns2$1')],
    ['a default namespace', plain.replace(/\bscan:|:scan\b/g, '')],
    ['a byte order mark and CRLF', `\ufeff${plain.replaceAll('>', '>\r\n ')}`],
    ['UTF-16', Buffer.from(`\ufeff${plain}`, 'utf16le')],
    ['CDATA and references', plain.replace('Simulated Scanner', 'Simulated&#32;<![CDATA[Scanner]]>')],
    [
      'shared profiles',
      plain
        .replace(profile, '<scan:SettingProfile ref="p"/>')
        .replace('<scan:Platen>', `${tag('scan:SettingProfiles', named)}<scan:Platen>`),
    ],
  ])('%s', async ([, xml]) => {
    expect(await read(xml)).toEqual(await read(plain));
  });

  test('a range of resolutions', async () => {
    const range = (axis: string, most: number) =>
      tag(`scan:${axis}ResolutionRange`, tag('scan:Min', 100), tag('scan:Max', most), tag('scan:Step', 100));
    const xml = plain.replace(
      /<scan:DiscreteResolutions>.*?<\/scan:DiscreteResolutions>/,
      tag('scan:ResolutionRange', range('X', 600), range('Y', 1200)),
    );
    expect((await read(xml)).sources.flatbed?.resolutions).toEqual([100, 200, 300, 400, 600]);
  });

  test('a name cannot steer a terminal', async () => {
    expect((await read(smallCapabilities({ model: 'A\u001b[2J\n&amp; B' }))).name).toBe('A [2J & B');
  });

  test("an Epson's Host names even the default port", async () => {
    const { quirks } = await parseCapabilities(Buffer.from(smallCapabilities({ model: 'EPSON ET-2750 Series' })));
    const address = { secure: true, host: 'fe80::1%eth0', port: 443, path: '' };
    expect([hostHeader(address, !!quirks.portInHost), hostHeader(address, false)]).toEqual([
      '[fe80::1]:443',
      '[fe80::1]',
    ]);
  });
});

describe('settings', () => {
  const capabilities = smallCapabilities({ formats: ['application/pdf', 'image/jpeg'] });

  test.for([
    ['colour', {}, 'image/jpeg'],
    ['bw', {}, 'application/pdf'],
    ['grey', { format: 'PDF' }, 'application/pdf'],
  ] as const)('%s with %j is asked for as %s', async ([mode, options, format]) => {
    const { simulator, scanner } = await connected({ capabilities });
    await scanAll(scanner, { ...FLATBED, mode, options });
    expect(simulator.jobs[0].settings.format).toBe(format);
  });

  test.for([
    [{ dpi: 250 }, /at 250 dpi; it offers 75, 100, 200, 300, 600/],
    [{ mode: 'bw' as ScanMode }, /black and white; choose colour or grey/],
    [{ source: 'duplex' as ScanSource }, /no two-sided feeder; choose flatbed or feeder/],
    [{ options: { gamma: '2' } }, /no option "gamma"/],
    [{ options: { format: 'png' } }, /it offers jpeg/],
    [{ area: { width: NaN, height: 3 } }, /width and a height/],
  ] as const)('%j is refused before a job is made', async ([change, message]) => {
    const { simulator, scanner } = await connected({
      capabilities: smallCapabilities({ formats: ['image/jpeg'] }).replaceAll('AdfDuplexInputCaps', 'Other'),
    });
    const { error } = await scanAll(scanner, { ...FLATBED, ...change });
    expect([error?.fault, error?.message, simulator.count('POST')]).toEqual([
      'unsupported',
      expect.stringMatching(message),
      0,
    ]);
  });

  test.for([
    [/(<pwg:InputSource>.*)(<scan:ColorMode>.*ColorMode>)/, '$2$1', /out of order/],
    ['2011/05/03', '2011', /namespaces/],
    ['XResolution>75', 'XResolution>100', /not listed/],
    ['XOffset>0', 'XOffset>1', /out of range/],
    ['RGB24', 'RGB48', /not listed/],
  ] as const)('the simulator refuses them with %s changed', async ([from, to, reason]) => {
    const { xml } = settingsFor(await parseCapabilities(Buffer.from(capabilities)), FLATBED);
    expect(() => checkSettings(xml.replace(from, to), capabilities)).toThrow(reason);
  });
});
