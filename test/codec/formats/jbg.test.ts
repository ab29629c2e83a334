import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { isJbig, jbgWriter, readJbg } from '../../../codec/formats/jbg.ts';
import { encodeJbig } from '../../../codec/jbig/encode.ts';
import { bilevelRaster, FINE_DPI, type BilevelRaster, type GreyRaster } from '../../../codec/raster/raster.ts';
import { JBIGKIT_DATA, needs, run, shared } from '../../support/outside.ts';
import { fingerprint, parseNetpbm, randomBitmap } from '../../support/pictures.ts';
import { errorOf, hex, joined } from '../jbig/support.ts';

const picture = randomBitmap(100, 40, 8);
const pixelsOf = (data: Uint8Array) => readJbg(data).pages[0].decode().raster as BilevelRaster | GreyRaster;

describe('the corpus', () => {
  it('opens the file that moves its adaptive pixel by up to 127', (context) => {
    const path = shared('corpus/fax/jbig-sequential-mx127.jbg');
    needs(context, path, 'jbgtopbm');
    expect(fingerprint(pixelsOf(readFileSync(path)))).toBe(fingerprint(parseNetpbm(run('jbgtopbm', [path]))));
  });

  it('refuses the progressive file by name', (context) => {
    const path = shared('corpus/fax/jbig-progressive-ccitt1.jbg');
    needs(context, path);
    expect(errorOf(() => readJbg(readFileSync(path))).message).toContain('progressive JBIG');
  });

  it('has no other file that is taken for JBIG', (context) => {
    needs(context, shared('corpus'));
    const paths = ['fax', 'ordinary', 'pages'].flatMap((folder) =>
      readdirSync(shared('corpus', folder), { withFileTypes: true })
        .filter((entry) => entry.isFile())
        .map(({ name }) => shared('corpus', folder, name)),
    );
    expect(paths.filter((path) => isJbig(readFileSync(path)))).toEqual(paths.filter((path) => path.endsWith('.jbg')));
  });
});

it('takes neither nothing, zeros nor an icon for JBIG', () => {
  const icon = hex('0000 0100 0100 1010 0000 0100 2000 6804 0000 0300 0000');
  expect([new Uint8Array(0), new Uint8Array(99), icon].map(isJbig)).toEqual([false, false, false]);
});

it('knows the true height without decoding, and shows the markers', () => {
  const comment = Buffer.from('hi\x1b');
  const data = encodeJbig([picture], { stripeHeight: 32, announcedHeight: 0xffffffff, lateNewLength: true, comment });
  expect(isJbig(data)).toBe(true);
  const file = readJbg(data);
  expect(file.pages).toMatchObject([{ width: 100, height: 40, dpi: undefined, colour: 'bw', bytes: data.length }]);
  expect(file.structure()[1].children?.map(({ name, value }) => `${name}: ${value}`)).toEqual([
    'COMMENT: hi\\x1b',
    'stripe: lines 1 to 32, SDNORM',
    'stripe: lines 33 to 40, SDNORM',
    'NEWLEN: 40 lines',
    'stripe: no lines, SDNORM',
  ]);
});

it("opens JBIG-KIT's coding of a grey picture", (context) => {
  const path = `${JBIGKIT_DATA}/sandra.pgm`;
  needs(context, path, 'pbmtojbg', 'pamdepth');
  const pgm = run('pamdepth', ['255', path]);
  expect(fingerprint(pixelsOf(run('pbmtojbg', ['-q'], pgm)))).toBe(fingerprint(parseNetpbm(pgm)));
});

it.for([
  { pgm: joined(Buffer.from('P5\n4 1\n3\n'), [0, 1, 2, 3]), greys: [0, 85, 170, 255] },
  { pgm: joined(Buffer.from('P5\n3 1\n65535\n'), hex('0000 8080 ffff')), greys: [0, 128, 255] },
])('scales other depths to $greys', ({ pgm, greys }, context) => {
  needs(context, 'pbmtojbg');
  expect([...pixelsOf(run('pbmtojbg', ['-q'], pgm)).data]).toEqual(greys);
});

it('writes one black-and-white page, and nothing else', async () => {
  const options = { coding: 'jbig' } as const;
  const page = jbgWriter.code(bilevelRaster(picture, FINE_DPI), options);
  expect(fingerprint(pixelsOf(await jbgWriter.wrap([page], options)))).toBe(fingerprint(picture));
  expect(errorOf(() => jbgWriter.wrap([page, page], options)).code).toBe('usage');
  const grey = { kind: 'grey', width: 1, height: 1, dpi: FINE_DPI, data: hex('00') } as const;
  expect(errorOf(() => jbgWriter.code(grey, options)).code).toBe('usage');
});
