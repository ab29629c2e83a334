/**
 * Judges JBIG2 by T.88's own rules, by each profile that it declares, and by the profile asked for. Damage is a
 * finding; only one of Huefax's limits is thrown.
 */
import { HuefaxError } from '../../errors.ts';
import type { Finding } from '../../formats/finding.ts';
import { BrokenRule } from '../../formats/rule.ts';
import { groupByPage } from '../read/pages.ts';
import { readEmbeddedSegments, readFileSegments, type Jbig2Stream, type StoredSegment } from '../read/segments.ts';
import { SEGMENT } from '../model.ts';
import { checkPage } from './page-rules.ts';
import { checkProfile } from './profile-rules.ts';
import { MEMORY_LEVELS, PROFILE_NUMBERS, PROFILES, profileWithId, type ProfileNumber } from './profiles.ts';
import { Report } from './report.ts';
import { checkFile, checkProfilesSegments, checkReferences } from './stream-rules.ts';
import { examinePage, examineSegments, type Examined, type ExaminedPage } from './survey.ts';

export interface Jbig2CheckOptions {
  /** Of T.89 Table 1 row 18. The default is 1, which every decoder has. */
  readonly memoryLevel?: keyof typeof MEMORY_LEVELS;
}

interface Subject {
  /** Undefined for an embedded stream. */
  readonly file: Jbig2Stream | undefined;
  readonly segments: readonly StoredSegment[];
  readonly shared: readonly StoredSegment[];
  readonly pages: readonly (readonly StoredSegment[])[];
}

/** Profiles of other parties' making cannot be judged, and are passed over. */
function declaredIn(examined: readonly Examined[]): Set<number> {
  const ids = examined.flatMap(({ body }) => (body.kind === 'profiles' ? body.ids : []));
  return new Set(ids.filter((id) => profileWithId(id)));
}

function judge(subject: Subject, asked: readonly number[], { memoryLevel = 1 }: Jbig2CheckOptions): Finding[] {
  const { file, segments, shared, pages } = subject;
  const report = new Report(pages);
  if (file) checkFile(file, report);
  const examined = examineSegments(segments, shared, pages, report);
  checkReferences(segments, examined, report);
  checkProfilesSegments(segments[0], [...examined.values()], report);

  const examinedShared = shared.flatMap((segment) => examined.get(segment) ?? []);
  const general = [...asked, ...declaredIn(examinedShared)];
  const checkProfiles = (ones: readonly Examined[], page?: ExaminedPage): void => {
    for (const id of new Set([...general, ...declaredIn(ones)])) {
      const profile = profileWithId(id);
      const symbolMemory = Math.max(profile?.symbolMemory ?? 0, MEMORY_LEVELS[memoryLevel]);
      if (profile) checkProfile({ ...profile, symbolMemory }, ones, page, report);
    }
  };
  checkProfiles(examinedShared);
  for (const page of pages.map((own) => examinePage(own, examined))) {
    checkPage(page, file !== undefined, report);
    checkProfiles(page.examined, page);
  }
  return report.findings();
}

function check(read: () => Subject, profile: ProfileNumber | undefined, options: Jbig2CheckOptions): Finding[] {
  if (profile !== undefined && !PROFILE_NUMBERS.includes(profile)) {
    throw new HuefaxError('usage', `the JBIG2 profiles are ${PROFILE_NUMBERS.join(', ')}; there is no ${profile}`);
  }
  try {
    return judge(read(), profile === undefined ? [] : [PROFILES[profile].id], options);
  } catch (error) {
    if (!(error instanceof BrokenRule) || error.code === 'limit') throw error;
    return [{ clause: error.clause, message: error.message }];
  }
}

/** A file in the sequential or the random-access organisation. */
export function checkJbig2(data: Uint8Array, profile?: ProfileNumber, options: Jbig2CheckOptions = {}): Finding[] {
  const read = (): Subject => {
    const file = readFileSegments(data);
    return { file, segments: file.segments, ...groupByPage(file.segments) };
  };
  return check(read, profile, options);
}

/** One page's segments and the shared ones that it draws on, as in PDF or TIFF-FX. Its findings are all on page 1. */
export function checkEmbeddedJbig2(
  data: Uint8Array,
  globals: readonly Uint8Array[] = [],
  profile?: ProfileNumber,
  options: Jbig2CheckOptions = {},
): Finding[] {
  const read = (): Subject => {
    const segments = [...globals, data].flatMap((stream) => readEmbeddedSegments(stream).segments);
    if (!segments.some(({ type }) => type === SEGMENT.pageInformation)) {
      throw new BrokenRule('T.88 7.4.8', 'the embedded JBIG2 stream has no page information', 0);
    }
    return { file: undefined, segments, ...groupByPage(segments) };
  };
  return check(read, profile, options);
}
