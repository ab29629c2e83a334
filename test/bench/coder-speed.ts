import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeJbig } from '../../codec/jbig/decode.ts';
import { encodeJbig } from '../../codec/jbig/encode.ts';
import { openJbig2 } from '../../codec/jbig2/decode.ts';
import { encodeJbig2 } from '../../codec/jbig2/encode/index.ts';
import { encodeFaxJpeg } from '../../codec/jpeg/fax.ts';
import { createBitmap } from '../../codec/raster/bitmap.ts';
import { toLab } from '../../codec/raster/to-lab.ts';
import { decodeT4 } from '../../codec/t4/decode.ts';
import { encodeT4 } from '../../codec/t4/encode.ts';
import { CORPUS_PAGES, corpusAtFaxSize } from '../support/corpus.ts';
import { JBIGKIT_DATA, run } from '../support/outside.ts';
import { ccittPage, toPbm } from '../support/pictures.ts';
import { ccittTiff } from './long-files.ts';
import type { Row, Section } from './report.ts';
import { inTurns, timeCommands, timesBeside, timeWork } from './timing.ts';

const ROUNDS = 6;
/** MMR is so quick that the pages are repeated, for the clock's sake. */
const MMR_REPEATS = 20;

interface Race {
  name: string;
  target: number;
  pages: number;
  ours: () => unknown;
  peer: string[][];
  /** The peer's start and its reading and writing, with nothing to code. Its time is taken off. */
  idle: string[][];
}

/** User CPU time for a page: the best of several rounds, after one that warms our code. */
function race(folder: string, { name, target, pages, ours, peer, idle }: Race): Row {
  ours();
  const [own, theirs, idling] = inTurns(ROUNDS, [
    () => timeWork(ours),
    () => timeCommands(folder, peer).user,
    () => timeCommands(folder, idle).user,
  ]).map((times) => Math.min(...times) / pages);
  return timesBeside(name, own, peer[0][0], theirs - idling, target);
}

function saver(folder: string) {
  let count = 0;
  return (data: Uint8Array) => {
    const path = join(folder, `file-${count++}`);
    writeFileSync(path, data);
    return path;
  };
}

function mmrRaces(folder: string, pages): Race[] {
  const repeated = Array.from({ length: MMR_REPEATS }, () => pages).flat();
  const coded = repeated.map((page) => encodeT4(page, { coding: 'mmr' }));
  const [{ width, height }] = pages;
  const [g4, plain] = [ccittTiff(folder, repeated.length), join(folder, 'plain.tif')];
  const copy = (from, compression, to = 'out.tif') => ['tiffcp', '-c', compression, '-r', `${height}`, from, to];
  run('tiffcp', copy(g4, 'none', plain).slice(1));
  const both = { target: 1.25, pages: repeated.length, idle: [copy(plain, 'none')] };
  const encode = () => repeated.forEach((page) => encodeT4(page, { coding: 'mmr' }));
  const decode = () => coded.forEach((data) => decodeT4(data, { coding: 'mmr', width, height }));
  return [
    { ...both, name: 'MMR encoding', ours: encode, peer: [copy(plain, 'g4')] },
    { ...both, name: 'MMR decoding', ours: decode, peer: [copy(g4, 'none')] },
  ];
}

function arithmeticRaces(save, pages): Race[] {
  const speck = createBitmap(8, 8);
  /** Each side takes the pages one at a time. The peer idles on as many copies of `nothing`. */
  const raceOf = (name, target, inputs, work, toFile, command, nothing): Race => {
    const [paths, idlePath] = [inputs.map((input) => save(toFile(input))), save(toFile(nothing))];
    const [peer, idle] = [paths.map(command), paths.map(() => command(idlePath))];
    return { name, target, pages: inputs.length, ours: () => inputs.forEach((input) => work(input)), peer, idle };
  };
  const decoding = (name, encode, decode, command) =>
    raceOf(name, 1, pages.map(encode), decode, (file) => file, command, encode(speck));
  const jbig = (page) => encodeJbig([page]);
  const jbig2Decoding = (name, options) =>
    decoding(
      name,
      (page) => encodeJbig2([page], options),
      (file) => openJbig2(file).pages[0].decode(),
      (path) => ['jbig2dec', '-t', 'pbm', '-o', 'out', path],
    );
  // cjb2 is slow to read a PBM, so it is given the page as runs.
  const toRuns = (page) => run('pbmtodjvurle', [], toPbm(page));
  const cjb2 = (path) => ['cjb2', '-lossless', path, 'out'];
  return [
    raceOf('JBIG encoding', 1, pages, jbig, toPbm, (path) => ['pbmtojbg', '-q', path, 'out'], speck),
    decoding('JBIG decoding', jbig, decodeJbig, (path) => ['jbgtopbm', path, 'out']),
    jbig2Decoding('JBIG2 decoding, symbols', {}),
    jbig2Decoding('JBIG2 decoding, generic', { profile: 3 }),
    jbig2Decoding('JBIG2 decoding, lossy', { lossySymbols: true }),
    raceOf('JBIG2 encoding', 2, pages, (page) => encodeJbig2([page]), toRuns, cjb2, speck),
  ];
}

export const bilevelSpeed: Section = {
  title: 'Time for a CCITT page, on one thread, warm',
  needs: ['bash', 'tiffcp', 'pnmtotiff', 'pbmtodjvurle', 'pbmtojbg', 'jbgtopbm', 'jbig2dec', 'cjb2', JBIGKIT_DATA],
  measure(folder) {
    const pages = [1, 2, 3, 4, 5, 6, 7, 8].map(ccittPage);
    return [...mmrRaces(folder, pages), ...arithmeticRaces(saver(folder), pages)].map((each) => race(folder, each));
  },
};

export const jpegSpeed: Section = {
  title: 'Time for a corpus page, 1728 pixels wide, on one thread, warm',
  needs: ['bash', 'convert', 'cjpeg', CORPUS_PAGES],
  measure(folder) {
    const save = saver(folder);
    const pages = Array.from(corpusAtFaxSize(), ({ page }) => page);
    const cjpeg = ({ width, height, data }) => {
      const path = save(Buffer.concat([Buffer.from(`P6\n${width} ${height}\n255\n`), data]));
      return ['cjpeg', '-optimize', '-outfile', 'out', path];
    };
    const idle = pages.map(() => cjpeg({ width: 1, height: 1, data: new Uint8Array(3) }));
    const ours = () => pages.forEach((page) => encodeFaxJpeg(toLab(page, [8, 8, 8])));
    return [
      race(folder, { name: 'sRGB to CIELAB JPEG', target: 5, pages: pages.length, ours, peer: pages.map(cjpeg), idle }),
    ];
  },
};
