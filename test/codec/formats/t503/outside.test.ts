import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { encodeT503 } from '../../../../codec/formats/t503/encode.ts';
import { readT503 } from '../../../../codec/formats/t503/read.ts';
import type { StructureNode } from '../../../../codec/formats/container.ts';
import { needs, run } from '../../../support/outside.ts';
import { fingerprint, parseNetpbm } from '../../../support/pictures.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { bilevel, documentOf, lab, NARROW_SPACE, pageOf } from './support.ts';

const [black, grey] = [bilevel(2048, 150), lab([8], 1728, 24, 200, NARROW_SPACE)];
const document = documentOf(
  pageOf(black, { coding: 'mmr' }),
  pageOf(black, { coding: 'jbig' }),
  pageOf(grey, { coding: 'jpeg' }),
  pageOf(grey, { coding: 't43' }),
);

function opensslElements(file: Uint8Array) {
  const listing = Buffer.from(run('openssl', ['asn1parse', '-inform', 'DER'], file)).toString('latin1');
  const lines = listing.matchAll(/^ *(\d+):d=(\d+) +hl=(\d+) +l= *(\w+) +(prim|cons): +(.{1,16})/gm);
  return [...lines].map(([, offset, depth, header, length, form, type]) => ({
    offset: Number(offset),
    depth: Number(depth),
    type: `${form} ${type.trim()}`,
    contents: file.subarray(Number(offset) + Number(header)).subarray(0, Number(length)),
  }));
}

function contentsByOpenssl(file: Uint8Array) {
  const portions: Uint8Array[][] = [];
  for (const { depth, type, contents } of opensslElements(file)) {
    if (depth === 0 && type === 'cons cont [ 3 ]') portions.push([]);
    if (type === 'prim OCTET STRING') portions.at(-1)?.push(contents);
  }
  return portions.map((pieces) => Buffer.concat(pieces));
}

describe.for([{ lengths: 'definite' }, { lengths: 'indefinite' }, { lengths: 'streamed', pieceLength: 5000 }] as const)(
  'with $lengths lengths',
  (form) => {
    const file = encodeT503(document, form);

    test('openssl finds the elements where our tree has them', (context) => {
      needs(context, 'openssl');
      const theirs = opensslElements(file).filter(({ type }) => type !== 'prim EOC');
      const places = (nodes: readonly StructureNode[], depth: number): unknown[] =>
        nodes.flatMap(({ offset, children = [] }) =>
          offset === undefined ? [] : [[offset, depth], ...places(children, depth + 1)],
        );
      expect(theirs.map(({ offset, depth }) => [offset, depth])).toEqual(places(readT503(file).structure(), 0));
      expect(theirs.filter(({ depth }) => depth === 0).map(({ type }) => type.at(-3))).toEqual([...'4223232323']);
    });

    test('the content at its offsets decodes in fax2tiff, jbgtopbm and djpeg', (context) => {
      needs(context, 'openssl', 'fax2tiff', 'tifftopnm', 'jbgtopbm', 'djpeg');
      const [t6, t85, jpeg, t43] = contentsByOpenssl(file);
      const [raw, tiff] = ['page.g4', 'page.tif'].map((name) => join(scratchFolder(), name));
      writeFileSync(raw, t6);
      run('fax2tiff', ['-4', '-L', '-X', '2048', '-o', tiff, raw]);
      // fax2tiff takes the EOFB for one more line.
      const { data } = parseNetpbm(run('tifftopnm', [], readFileSync(tiff)));
      expect(fingerprint({ ...black, data: data.subarray(0, black.data.length) })).toBe(fingerprint(black));
      expect(fingerprint(parseNetpbm(run('jbgtopbm', [], t85)))).toBe(fingerprint(black));

      const lightness = parseNetpbm(run('djpeg', ['-pnm'], jpeg)).data;
      expect(grey.planes[0].every((value, i) => Math.abs(value - lightness[i]) <= 6)).toBe(true);
      const planes = t43.subarray(t43.indexOf('G4FAX\xff', 0, 'latin1') + 6, -2);
      expect(fingerprint(parseNetpbm(run('jbgtopbm', [], planes)))).toBe(
        fingerprint({ ...grey, data: grey.planes[0] }),
      );
    });
  },
);
