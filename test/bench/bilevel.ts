import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readTiff } from '../../codec/formats/tiff/read.ts';
import { encodeJbig } from '../../codec/jbig/encode.ts';
import { encodeJbig2 } from '../../codec/jbig2/encode/index.ts';
import { encodeT4 } from '../../codec/t4/encode.ts';
import { clusteredDots, photographTones } from '../support/halftones.ts';
import { JBIGKIT_DATA, run } from '../support/outside.ts';
import { ccittPage, fingerprint, parseNetpbm, toPbm } from '../support/pictures.ts';
import { beside, sum, type Section } from './report.ts';

export const bilevel: Section = {
  title: 'The eight CCITT pages, one file each',
  needs: ['jbgtopbm', 'pbmtojbg85', 'pnmtotiff', 'cjb2', 'jbig2dec', JBIGKIT_DATA],
  measure(folder) {
    const pages = [1, 2, 3, 4, 5, 6, 7, 8].map(ccittPage);
    const total = (size) => sum(pages.map(size));
    const [input, output] = ['in', 'out'].map((name) => join(folder, name));
    const written =
      (program, ...args) =>
      (page) => {
        writeFileSync(input, toPbm(page));
        run(program, [...args, input, output]);
        return statSync(output).size;
      };
    const libtiff = total((page) => {
      writeFileSync(input, toPbm(page));
      return readTiff(run('pnmtotiff', ['-g4', '-rowsperstrip', `${page.height}`, input])).pages[0].bytes;
    });
    const jbig2 = (options) => (page) => {
      const file = encodeJbig2([page], options);
      writeFileSync(input, file);
      const decoded = parseNetpbm(run('jbig2dec', ['-t', 'pbm', '-o', '-', input]));
      if (!options.lossySymbols && fingerprint(decoded) !== fingerprint(page)) throw new Error('jbig2dec disagrees');
      return file.length;
    };
    const cjb2 = total(written('cjb2', '-lossless'));
    return [
      beside(
        'MMR',
        total((page) => encodeT4(page, { coding: 'mmr' }).length),
        'libtiff',
        libtiff,
      ),
      beside(
        'T.85',
        total((page) => encodeJbig([page]).length),
        'JBIG-KIT',
        total(written('pbmtojbg85')),
      ),
      beside('JBIG2', total(jbig2({})), 'cjb2', cjb2),
      beside('JBIG2, best effort', total(jbig2({ effort: 'best' })), 'cjb2', cjb2),
      beside('JBIG2, lossy symbols', total(jbig2({ lossySymbols: true })), 'cjb2', cjb2),
      ...[1, 2, 3, 4, 5].map((profile) =>
        beside(`JBIG2, T.89 profile ${profile}`, total(jbig2({ profile })), 'cjb2', cjb2),
      ),
    ];
  },
};

export const halftones: Section = {
  title: 'The extended template on a square inch of clustered dots',
  needs: [],
  measure: () =>
    [1200, 2400].flatMap((dpi) =>
      [45, 15].map((degrees) => {
        const picture = clusteredDots(dpi, dpi, photographTones(1), { dpi, degrees });
        const size = (extendedTemplate) => encodeJbig2([picture], { extendedTemplate, effort: 'best' }).length;
        return beside(`${dpi} dpi, screen at ${degrees}°`, size(true), 'with 4 adaptive pixels', size(false));
      }),
    ),
};
