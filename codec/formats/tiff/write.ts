import { asciiBytes } from '../../bytes/bytes.ts';
import { HuefaxError } from '../../errors.ts';
import { checkPageCount } from '../../limits.ts';
import type { CodedPage, ContainerWriter } from '../container.ts';
import {
  asFields,
  assembleTiff,
  byteField,
  longField,
  rationalField,
  shortField,
  type DirectoryPlan,
  type Field,
} from './assemble.ts';
import { pageWriterFor } from './page-writers.ts';
import { checkProfileFields, methodBitOf, NO_PROFILE, PROFILES, type ProfileName } from './profiles.ts';
import { SUBFILE, TAG, UNIT } from './tags.ts';

const GROUP_3_FAX = 1;

interface PlannedPage {
  readonly plan: DirectoryPlan;
  /** The profiles that it meets, the narrowest first. */
  readonly profiles: readonly ProfileName[];
}

/** TIFF-FX (RFC 3949): any number of pages, in any mix of codings. A file claims a profile only if it meets it. */
export const tiffWriter = {
  code(raster, options): CodedPage {
    const { width, height, dpi } = raster;
    const { coding } = options;
    const writer = pageWriterFor(coding);
    const page = { width, height, dpi, coding, data: writer.encode(raster, options) };
    const widest = writer.profiles[writer.profiles.length - 1];
    const broken = checkProfileFields(asFields(planPage(page, 0, 1).plan.fields), widest).at(0);
    return broken ? { ...page, caveat: `The page is outside TIFF-FX profile ${widest}: ${broken.message}.` } : page;
  },
  wrap(pages): Uint8Array {
    if (pages.length === 0) throw new HuefaxError('usage', 'a TIFF file needs at least one page');
    checkPageCount(pages.length);
    const planned = pages.map((page, index) => planPage(page, index, pages.length));
    const plans = planned.map(({ plan }) => plan);
    const shared = planned[0].profiles.find((name) => planned.every(({ profiles }) => profiles.includes(name)));
    // Profile S is to go without the global fields (2.2.4).
    if (shared === 'S') return assembleTiff(plans);
    const global = { tag: TAG.GlobalParametersIFD, directories: [{ fields: globalFields(planned, shared) }] };
    return assembleTiff([{ ...plans[0], children: [...(plans[0].children ?? []), global] }, ...plans.slice(1)]);
  },
} satisfies ContainerWriter;

function planPage(page: CodedPage, index: number, pageCount: number): PlannedPage {
  const writer = pageWriterFor(page.coding);
  const own = writer.plan(page);
  const common = [
    longField(TAG.NewSubfileType, SUBFILE.page),
    longField(TAG.ImageWidth, page.width),
    longField(TAG.ImageLength, page.height),
    longField(TAG.RowsPerStrip, page.height),
    rationalField(TAG.XResolution, page.dpi.x),
    rationalField(TAG.YResolution, page.dpi.y),
    shortField(TAG.ResolutionUnit, UNIT.inch),
    shortField(TAG.PageNumber, index, pageCount),
  ];
  const fields = [...common.filter(({ tag }) => own.fields.every((field) => field.tag !== tag)), ...own.fields];
  const profiles = writer.profiles.filter((name) => checkProfileFields(asFields(fields), name).length === 0);
  return { plan: { ...own, fields }, profiles };
}

/** RFC 3949 2.2.4. FaxProfile has no value for sound pages of different profiles, so such a file leaves it out. */
function globalFields(pages: readonly PlannedPage[], shared: ProfileName | undefined): Field[] {
  const allConform = pages.every(({ profiles }) => profiles.length > 0);
  const methods = pages.reduce((bits, { plan }) => bits | (1 << methodBitOf(asFields(plan.fields))), 0);
  const fields = [longField(TAG.ProfileType, allConform ? GROUP_3_FAX : 0), longField(TAG.CodingMethods, methods)];
  if (!allConform) fields.push(byteField(TAG.FaxProfile, NO_PROFILE));
  if (shared) fields.push(byteField(TAG.FaxProfile, PROFILES[shared].number));
  const year = shared && PROFILES[shared].year;
  if (year) fields.push(byteField(TAG.VersionYear, ...asciiBytes(year)));
  return fields;
}
