import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findSaneScanners } from '../../../../native/scanner/sane/find.ts';
import { openSane } from '../../../../native/scanner/sane/open.ts';
import { asReceived } from '../../../../native/scanner/sane/pnm.ts';
import { mockScanimage } from '../../../support/sane.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { scanAll } from './support.ts';

const SHEET_FED = `
    --source ADF Front|ADF Back|ADF Duplex [ADF Front]
        Selects the scan source.
    --mode Lineart|Halftone|Gray|Color [Lineart]
    --resolution 50..600dpi (in steps of 1) [600]
    --page-width 0..221.121mm (in steps of 0.0211639) [215.872]
    --page-height 0..876.695mm (in steps of 0.0211639) [279.364]
    -x 0..215.872mm (in steps of 0.0211639) [215.872]
    -y 0..279.364mm (in steps of 0.0211639) [279.364]
`;
const OFFICE = `
    --mode Black & White|Gray[Error Diffusion]|True Gray|24bit Color[Fast] [24bit Color[Fast]]
    --resolution 100|200|300dpi [200]
    --source FlatBed|Automatic Document Feeder(left aligned) [Automatic Document Feeder(left aligned)]
    --adf-mode Simplex|Duplex [Simplex] [advanced]
`;
const FEEDER = { source: 'feeder' } as const;
const marksOf = ({ images }) => images.map(({ data }) => String.fromCharCode(data.at(-1))).join('');

describe.skipIf(process.platform === 'win32')('with a stand-in for scanimage', () => {
  test.each([
    [
      SHEET_FED,
      { source: 'duplex', mode: 'bw', area: undefined },
      '--source=ADF Duplex --mode=Lineart --resolution=100 --page-width=215.872 --page-height=297 -x 215.872 -y 297',
    ],
    [OFFICE, { source: 'duplex', mode: 'grey' }, '--adf-mode=Duplex --mode=True Gray --resolution=100'],
    [OFFICE, { source: 'feeder' }, '--adf-mode=Simplex --mode=24bit Color[Fast] --resolution=100'],
    [OFFICE, { mode: 'bw' }, '--batch-count=1 --source=FlatBed --mode=Black & White --resolution=100'],
  ] as const)('each driver is spoken to in its own words (%#)', async (listing, request, words) => {
    const mock = mockScanimage(listing, 'page 1');
    await scanAll(openSane('any', mock), request);
    expect(mock.calls().at(-1).split('--progress ')[1]).toBe(words);
  });

  test('a stack that scanimage gives up on without a cause is not taken for whole', async () => {
    const mock = mockScanimage(OFFICE, `page 1; echo 'scanimage: aborting' >&2; exit 0`);
    const result = await scanAll(openSane('any', mock), FEEDER);
    expect([marksOf(result), result.fault]).toEqual(['1', 'failed']);
  });

  test('a scanner without glass offers none', async () => {
    const { sources } = await openSane('any', mockScanimage(SHEET_FED)).capabilities();
    expect(Object.keys(sources)).toEqual(['feeder', 'duplex']);
    expect(sources.feeder.largest).toEqual({ width: 221.121, height: 876.695 });
  });

  test.each([
    ['ends', 'exit 6'],
    ['claims success', `echo 'Batch terminated' >&2; echo 'scanimage: aborting' >&2; exit 0`],
    ['hangs', 'exec sleep 600'],
  ])('a jam in mid-stack follows the earlier pages, where scanimage then %s', async (_, ending) => {
    const script = `page 1; echo chatter; page 2; echo 'scanimage: sane_read: Document feeder jammed' >&2; ${ending}`;
    const result = await scanAll(openSane('any', { ...mockScanimage(OFFICE, script), graceMs: 200 }), FEEDER);
    expect([marksOf(result), result.fault]).toEqual(['12', 'jammed']);
  });

  test('a driver that crashes keeps the earlier pages', async () => {
    const result = await scanAll(openSane('any', mockScanimage(OFFICE, 'page 1; kill -KILL $$')), FEEDER);
    expect([marksOf(result), result.fault]).toEqual(['1', 'failed']);
  });

  test('a driver that falls silent is given up', async () => {
    const scanner = openSane('any', { ...mockScanimage(OFFICE, 'exec sleep 600'), silenceMs: 1000, graceMs: 50 });
    expect(await scanAll(scanner)).toMatchObject({ fault: 'unplugged' });
  });

  test('each page is given while the next is read, and Cancel ends a driver that ignores it', async () => {
    const mock = mockScanimage(OFFICE, `trap '' INT; echo $$ > "$here/pid"; page 1; exec sleep 600`);
    const cancelling = new AbortController();
    const scanner = openSane('any', { ...mock, graceMs: 50 });
    const scan = scanner.scan({ ...FEEDER, mode: 'grey', dpi: 100 }, { signal: cancelling.signal });
    const pages = scan[Symbol.asyncIterator]();
    expect((await pages.next()).value.format).toBe('pnm');
    cancelling.abort();
    await expect(pages.next()).rejects.toMatchObject({ fault: 'cancelled' });
    expect(() => process.kill(Number(readFileSync(join(mock.folder, 'pid'), 'utf8')), 0)).toThrow('ESRCH');
  });

  test('a busy device is tried again, a bounded number of times', async () => {
    const script = `[ $(wc -l < "$here/calls") -gt 3 ] || { echo 'scanimage: sane_start: Device busy' >&2; exit 3; }; page 1`;
    const tried = (busyWaitsMs) => scanAll(openSane('any', { ...mockScanimage(OFFICE, script), busyWaitsMs }), FEEDER);
    expect(await tried([1])).toMatchObject({ images: [], fault: 'busy' });
    expect(marksOf(await tried([1, 1]))).toBe('1');
  });

  test('without discovery, SANE is given no back end that could use the network', async () => {
    const settings = scratchFolder();
    mkdirSync(join(settings, 'dll.d'));
    writeFileSync(join(settings, 'dll.conf'), 'net\r\ngenesys # USB\n#test\nescl\npixma\nepson2\nxerox_mfp\nvendor4\n');
    writeFileSync(join(settings, 'dll.d/more'), 'airscan\nhpaio\nfujitsu\n');
    for (const name of ['genesys', 'net', 'airscan']) writeFileSync(join(settings, `${name}.conf`), name);
    const mock = mockScanimage('', '(cd "$SANE_CONFIG_DIR" && ls && cat dll.conf) > "$here/seen"');
    await findSaneScanners({ ...mock, discovery: false, env: { ...process.env, SANE_CONFIG_DIR: settings } });
    expect(readFileSync(join(mock.folder, 'seen'), 'utf8')).toBe('dll.conf\ngenesys.conf\ngenesys\nfujitsu\n');
  });
});

test('where SANE is not installed, it says how to get it', async () => {
  const program = join(scratchFolder(), 'scanimage');
  const { scanners, problems } = await findSaneScanners({ discovery: false, program });
  expect([scanners, problems]).toEqual([[], [expect.stringMatching(/not installed; .*(sane-|Windows)/)]]);
  expect(await scanAll(openSane('any', { program }))).toMatchObject({ fault: 'not-installed' });
});

test.each([
  ['a whole picture', 'P5\n# SANE data follows\n2 2\n255\nabcd', 'P5\n# SANE data follows\n2 2\n255\nabcd'],
  ['a sheet that ended early', 'P5\n2 9\n255\nabcde', 'P5\n2 2\n255\nabcd'],
  ['padded rows', 'P5\n2 2\n255\nab.cd.', 'P5\n2 2\n255\nabcd'],
  ['black and white that begins like a number', 'P4\n8 9\n12\n', 'P4\n8 3\n12\n'],
  ['a header alone', 'P6\n2 2\n255\n', undefined],
  ['something else', 'GIF89a', undefined],
])('%s is given as it really came', (_, sent, expected) => {
  const received = asReceived(Buffer.from(sent));
  expect(received && Buffer.from(received).toString()).toBe(expected);
});
