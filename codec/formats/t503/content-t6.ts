import { HuefaxError } from '../../errors.ts';
import { collectFindings, underClause } from '../rule.ts';
import { bilevelRaster } from '../../raster/raster.ts';
import { countRows, decodeT4, type T4DecodeOptions } from '../../t4/decode.ts';
import { encodeT4 } from '../../t4/encode.ts';
import type { Finding } from '../finding.ts';
import type { ContentCodec } from './content.ts';
import { CODING_TYPE, COMPRESSION, type ContentPortion } from './model.ts';

const T6 = { coding: 'mmr', bitOrder: 'lsb' } as const;

const isPadding = (bytes: Uint8Array): boolean => bytes.every((byte) => byte === 0);

type Layout = T4DecodeOptions & { readonly height: number };

/** Nothing states the height, so the rows are counted. Data that decodes only high bit first is read that way. */
function findLayout(data: Uint8Array, width: number): Layout {
  const measure = (options: T4DecodeOptions): Layout => ({ ...options, height: countRows(data, options) });
  try {
    return measure({ ...T6, width });
  } catch (error) {
    if (!(error instanceof HuefaxError)) throw error;
    try {
      return measure({ ...T6, width, bitOrder: 'msb' });
    } catch (otherwise) {
      // The order that got further is the likelier, so its fault is the one to tell.
      throw otherwise instanceof HuefaxError && (otherwise.offset ?? 0) > (error.offset ?? 0) ? otherwise : error;
    }
  }
}

function* checkT6({ data, compression }: ContentPortion, width: number): Generator<Finding> {
  const layout = underClause('T.6 2.2', () => findLayout(data, width));
  const { usedUncompressed, bytesRead } = underClause('T.6 2.2', () => decodeT4(data, { ...layout, strict: true }));
  if (layout.bitOrder !== T6.bitOrder) {
    yield { clause: 'T.417 9.1', message: 'the T.6 data fills its bytes from the highest bit, not the lowest' };
  }
  if (usedUncompressed && compression !== COMPRESSION.uncompressed) {
    yield { clause: 'T.503 6.4.1', message: 'the T.6 data uses uncompressed mode, but is said to be compressed' };
  }
  if (!isPadding(data.subarray(bytesRead))) {
    yield { clause: 'T.6 2.4.1', message: `more than padding follows the EOFB (at byte ${bytesRead})` };
  }
}

export const t6Content: ContentCodec = {
  code(raster, { uncompressed }) {
    if (raster.kind !== 'bilevel') throw new HuefaxError('usage', 'T.6 holds only black and white');
    const data = encodeT4(raster, T6);
    const mixed = uncompressed ? encodeT4(raster, { ...T6, uncompressed }) : data;
    // Uncompressed mode must be negotiated, so a page that gains nothing by it does not ask for it.
    return mixed.length < data.length ? { data: mixed, compression: COMPRESSION.uncompressed } : { data };
  },
  open(data, width) {
    const layout = findLayout(data, width);
    return {
      width,
      height: layout.height,
      colour: 'bw',
      attributes: { codingType: CODING_TYPE.t6 },
      decode(dpi) {
        const { bitmap, repairedLines, bytesRead } = decodeT4(data, layout);
        // Damage can look like the EOFB. Then the only sign of the lost lines is the code that is left over.
        const lostLines = isPadding(data.subarray(bytesRead)) ? 0 : 1;
        return { raster: bilevelRaster(bitmap, dpi), repairedLines: repairedLines + lostLines };
      },
      structure: () => [
        { name: 'Size', value: `${width} x ${layout.height}` },
        { name: 'Bit order', value: layout.bitOrder === 'lsb' ? 'low bit first' : 'high bit first' },
      ],
    };
  },
  check: (portion, width) => collectFindings(checkT6(portion, width)),
};
