import { writeFaxFile } from '../../codec/formats/files.ts';
import { layersOf } from '../../codec/mrc/layers.ts';
import { separatePage } from '../../codec/mrc/separate.ts';
import { CLI } from '../support/cli.ts';
import { CORPUS_PAGES, corpusAtFaxSize } from '../support/corpus.ts';
import { colouredText } from '../support/inked-pages.ts';
import { run, shared } from '../support/outside.ts';
import { beside, bytes, type Section } from './report.ts';

const SCORE_PAGES = shared('tools', 'score-pages');
const huefax = (quality) => `"${process.execPath}" "${CLI}" convert {in} -o {out} --paper keep --quality ${quality}`;

/** The scorer wants a PDF. MuPDF wraps a JPEG in one without coding it again. */
const PLAIN_JPEG = `sh -c 'convert "$0" -quality 75 "$1.jpg" && mutool convert -o "$1" "$1.jpg"' {in} {out}`;

function score(command: string) {
  return JSON.parse(Buffer.from(run(SCORE_PAGES, [CORPUS_PAGES, '--json', '--run', command])).toString()).at(-1);
}

export const layers: Section = {
  title: 'Colour PDF: the mean over the corpus',
  needs: [SCORE_PAGES, 'mutool', 'tesseract', 'convert'],
  measure() {
    const peer = score(PLAIN_JPEG);
    const rows = { 'JPEG, quality 75': peer, standard: score(huefax('standard')), high: score(huefax('high')) };
    return Object.entries(rows).map(([name, row]) => ({
      name,
      value:
        `${bytes(row.bytes)}; ratio ${(row.bytes / peer.bytes).toFixed(3)}; dE ${row.dE.toFixed(2)}; dE99 ${row.dE99.toFixed(1)}; ` +
        `ssim ${row.ssim.toFixed(3)}; words ${row.words.toFixed(3)}; ${row.seconds.toFixed(1)} s a page`,
    }));
  },
};

export const tags: Section = {
  title: 'Colour tags over three-layer MRC, as PDF, on pages of coloured text',
  needs: ['convert', CORPUS_PAGES],
  async measure() {
    const real = [...corpusAtFaxSize()].filter(({ name }) => /red-blue|red-initials|coloured-headings/.test(name));
    const rows = [];
    for (const { name, page } of [{ name: 'drawn, in four inks', page: colouredText().page.render() }, ...real]) {
      const separation = separatePage(page);
      const size = async (foreground, coding) =>
        (await writeFaxFile('pdf', [layersOf(page, separation, { foreground })], { coding })).length;
      rows.push(beside(name, await size('tags', 'tags'), 'MRC', await size('picture', 'mrc')));
    }
    return rows;
  },
};
