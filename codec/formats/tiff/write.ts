import { asciiBytes } from '../../bytes/bytes.ts';
import { joinPieces } from '../../bytes/file-bytes.ts';
import { HuefaxError } from '../../errors.ts';
import { checkPageCount } from '../../limits.ts';
import type { Raster } from '../../raster/raster.ts';
import type { CodedPage, ContainerWriter, PageList } from '../container.ts';
import type { LayerBytes, LayerOptions } from '../layers/model.ts';
import {
  asFields,
  byteField,
  longField,
  offsetField,
  rationalField,
  shortField,
  tiffInPieces,
  type Block,
  type DirectoryPlan,
  type Field,
} from './assemble.ts';
import { SharedDataWriter } from './jbig2/shared-data.ts';
import { codeJbig2ForTiff, codeLayersForTiff } from './mrc/encode.ts';
import { isMrcPage, planMrcPage } from './mrc/page.ts';
import { extensionsFor } from './mrc/tree.ts';
import { pageWriterFor } from './page-writers.ts';
import { checkProfileFields, methodsOf, NO_PROFILE, PROFILES, SEVERAL_PROFILES, type ProfileName } from './profiles.ts';
import { EXTENSION, SUBFILE, TAG, UNIT } from './tags.ts';

const GROUP_3_FAX = 1;

/** E1.2.2.2: the bit of MultiProfiles for each extension. Those below are for the profiles, by their numbers. */
const EXTENSION_BITS = [
  [EXTENSION.moreLayers, 8],
  [EXTENSION.sharedData, 9],
  [EXTENSION.jbig2InProfileM, 10],
];

export type TiffCodedPage = CodedPage & { readonly layers?: readonly LayerBytes[] };

/** What the global fields sum up. */
interface PageSurvey {
  /** The profiles that it meets, the narrowest first. */
  readonly profiles: readonly ProfileName[];
  /** The bits of CodingMethods. */
  readonly methods: number;
  readonly extensions: number;
}

function profilesFor(page: CodedPage): readonly ProfileName[] {
  return isMrcPage(page) ? [page.coding === 'jbig2' ? 'T' : 'M'] : pageWriterFor(page.coding).profiles;
}

function codeAlone(raster: Raster, options: LayerOptions): TiffCodedPage {
  const { width, height, dpi } = raster;
  const { coding } = options;
  if (coding === 'mrc' || coding === 'tags') return codeLayersForTiff(raster, options);
  return { width, height, dpi, coding, data: pageWriterFor(coding).encode(raster, options) };
}

function codeTogether(rasters: readonly Raster[], options: LayerOptions): TiffCodedPage[] {
  const pages =
    options.coding === 'jbig2' ? codeJbig2ForTiff(rasters, options) : rasters.map((each) => codeAlone(each, options));
  return pages.map((page) => {
    const [widest] = profilesFor(page).slice(-1);
    const broken = checkProfileFields(asFields(planPage(page, 0, 1, new SharedDataWriter()).fields), widest).at(0);
    return broken ? { ...page, caveat: `The page is outside TIFF-FX profile ${widest}: ${broken.message}.` } : page;
  });
}

/** TIFF-FX (RFC 3949): any number of pages, in any mix of codings. A file claims a profile only if it meets it. */
export const tiffWriter = {
  code: (raster, options: LayerOptions): TiffCodedPage => codeTogether([raster], options)[0],
  codeTogether,
  wrap: (pages): Uint8Array => joinPieces(tiffInPieces(planPages(pages))),
  wrapInPieces: (pages) => tiffInPieces(planPages(pages)),
} satisfies ContainerWriter;

/** The first page holds what is true of them all, so they are gone through twice. */
function* planPages(pages: PageList<CodedPage>): Generator<DirectoryPlan> {
  if (pages.length === 0) throw new HuefaxError('usage', 'a TIFF file needs at least one page');
  checkPageCount(pages.length);
  const sharedData = new SharedDataWriter();
  const surveys = Array.from(pages, (page, index) => survey(page, planPage(page, index, pages.length, sharedData)));
  const common = surveys[0].profiles.find((name) => surveys.every(({ profiles }) => profiles.includes(name)));
  const blocks = sharedData.finish();
  const directories = [{ fields: globalFields(surveys, common, blocks.at(0)), blocks }];
  let index = 0;
  for (const page of pages) {
    const plan = planPage(page, index, pages.length, sharedData);
    // Profile S is to go without the global fields (2.2.4).
    if (index++ > 0 || common === 'S') yield plan;
    else yield { ...plan, children: [{ tag: TAG.GlobalParametersIFD, directories }, ...(plan.children ?? [])] };
  }
}

function planPage(page: CodedPage, index: number, pageCount: number, sharedData: SharedDataWriter): DirectoryPlan {
  const own = isMrcPage(page) ? planMrcPage(page, index + 1, sharedData) : pageWriterFor(page.coding).plan(page);
  const has = (wanted: number): boolean => own.fields.some(({ tag }) => tag === wanted);
  const common = [
    longField(TAG.NewSubfileType, SUBFILE.page),
    longField(TAG.ImageWidth, page.width),
    longField(TAG.ImageLength, page.height),
    ...(has(TAG.StripRowCounts) ? [] : [longField(TAG.RowsPerStrip, page.height)]),
    rationalField(TAG.XResolution, page.dpi.x),
    rationalField(TAG.YResolution, page.dpi.y),
    shortField(TAG.ResolutionUnit, UNIT.inch),
    shortField(TAG.PageNumber, index, pageCount),
  ];
  return { ...own, fields: [...common.filter(({ tag }) => !has(tag)), ...own.fields] };
}

function survey(page: CodedPage, plan: DirectoryPlan): PageSurvey {
  const layers = withDescendants(plan).map(({ fields }) => asFields(fields));
  const profiles = profilesFor(page).filter((name) => checkProfileFields(layers[0], name).length === 0);
  return { profiles, methods: methodsOf(layers), extensions: extensionsFor(layers, page.coding === 'jbig2') };
}

function withDescendants(plan: DirectoryPlan): DirectoryPlan[] {
  const below = [...(plan.children ?? []).flatMap(({ directories }) => directories), ...(plan.next ? [plan.next] : [])];
  return [plan, ...below.flatMap(withDescendants)];
}

/** RFC 3949's FaxProfile has no value for sound pages of different profiles, so such a file leaves it out. */
function profileFields(pages: readonly PageSurvey[], common: ProfileName | undefined, extensions: number): Field[] {
  if (pages.some(({ profiles }) => profiles.length === 0)) return [byteField(TAG.FaxProfile, NO_PROFILE)];
  // Shared data is part of profile T (E1.6.1).
  if (common && (extensions === 0 || common === 'T')) {
    const { number, year } = PROFILES[common];
    return [byteField(TAG.FaxProfile, number), ...(year ? [byteField(TAG.VersionYear, ...asciiBytes(year))] : [])];
  }
  if (extensions === 0) return [];
  const bits = [
    ...pages.map(({ profiles }) => PROFILES[profiles[0]].number - 1),
    ...EXTENSION_BITS.filter(([extension]) => extensions & extension).map(([, bit]) => bit),
  ];
  const several = bits.reduce((all, bit) => all | (1 << bit), 0);
  return [byteField(TAG.FaxProfile, SEVERAL_PROFILES), longField(TAG.MultiProfiles, several)];
}

/** RFC 3949 2.2.4, and E1.2. */
function globalFields(
  pages: readonly PageSurvey[],
  common: ProfileName | undefined,
  table: Block | undefined,
): Field[] {
  const extensions = pages.reduce((bits, page) => bits | page.extensions, table ? EXTENSION.sharedData : 0);
  return [
    longField(TAG.ProfileType, pages.every(({ profiles }) => profiles.length > 0) ? GROUP_3_FAX : 0),
    longField(
      TAG.CodingMethods,
      pages.reduce((bits, { methods }) => bits | methods, 0),
    ),
    ...profileFields(pages, common, extensions),
    ...(extensions === 0 ? [] : [longField(TAG.TiffFxExtensions, extensions)]),
    ...(table ? [offsetField(TAG.SharedData, table)] : []),
  ];
}
