import { describeIlluminant } from '../../colour/fax-entries.ts';
import { DEFAULT_LAB_SPACE } from '../../colour/t42.ts';
import { HuefaxError } from '../../errors.ts';
import type { Resolution } from '../../raster/raster.ts';
import type { CodedPage, ContainerWriter } from '../container.ts';
import type { Coding } from '../options.ts';
import { assembleT503 } from './assemble.ts';
import type { CodingAttributes } from './content.ts';
import { encodeT503 } from './encode.ts';
import { CODING_TYPE, FORMATTED_RASTER_GRAPHICS, type T503Page } from './model.ts';
import { CONTENT_CODECS } from './page.ts';
import { dimensionsFor } from './paper.ts';
import { densitiesFor, type Density, type Group4Coding } from './values.ts';

export interface Group4CodedPage extends CodedPage {
  /** Present where T.6 uses uncompressed mode. */
  readonly compression?: number;
}

function group4Coding(coding: Coding): Group4Coding {
  if (coding === 'mmr' || coding === 'jbig' || coding === 'jpeg' || coding === 't43') return coding;
  throw new HuefaxError('usage', `a Group 4 document holds mmr, jbig, jpeg or t43, not ${coding}`);
}

function densityFor({ x, y }: Resolution, coding: Group4Coding): Density {
  const allowed = densitiesFor(coding);
  const density = allowed.find(({ dpi }) => dpi === Math.round(x) && dpi === Math.round(y));
  if (density) return density;
  const figures = allowed.map(({ dpi }) => dpi);
  const list = `${figures.slice(0, -1).join(', ')} or ${figures[figures.length - 1]}`;
  throw new HuefaxError('usage', `a Group 4 page in ${coding} is ${list} dpi both ways, not ${x} x ${y}`);
}

function attributesOf({ data, width, compression }: Group4CodedPage, coding: Group4Coding): CodingAttributes {
  if (coding === 'mmr') return { codingType: CODING_TYPE.t6, ...(compression !== undefined && { compression }) };
  return CONTENT_CODECS[coding].open(data, width).attributes;
}

/** Describes a coded page, ready for `assembleT503`. Its width is always stated, since we lack T.563's defaults. */
export function describeCodedPage(page: Group4CodedPage): T503Page {
  const coding = group4Coding(page.coding);
  const { code, dpi } = densityFor(page.dpi, coding);
  return {
    dimensions: dimensionsFor(page, dpi),
    contentType: FORMATTED_RASTER_GRAPHICS,
    density: code,
    content: { ...attributesOf(page, coding), pelsPerLine: page.width, discardedPels: 0, data: page.data },
  };
}

export const t503Writer: ContainerWriter<Group4CodedPage> = {
  code(raster, options) {
    const coding = group4Coding(options.coding);
    const { dpi } = densityFor(raster.dpi, coding);
    if (raster.kind === 'lab' && raster.space.illuminant !== DEFAULT_LAB_SPACE.illuminant) {
      // No profile can declare another (B.4.2).
      const illuminant = describeIlluminant(raster.space.illuminant);
      throw new HuefaxError('usage', `a Group 4 document holds colour under D50, not ${illuminant}`);
    }
    const { width, height } = raster;
    return { width, height, dpi: { x: dpi, y: dpi }, coding, ...CONTENT_CODECS[coding].code(raster, options) };
  },
  wrap: (pages) => encodeT503(assembleT503(pages.map(describeCodedPage))),
};
