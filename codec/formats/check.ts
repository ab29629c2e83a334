import { hasBytes } from '../bytes/bytes.ts';
import { HuefaxError } from '../errors.ts';
import type { Finding } from './finding.ts';
import type { CheckProfile } from './options.ts';
import { findReader } from './readers.ts';

export interface CheckResult {
  readonly container: string;
  readonly findings: Finding[];
}

type Checker = (data: Uint8Array, profile: CheckProfile | undefined) => Promise<Finding[]>;

const CHECKERS: Readonly<Partial<Record<string, Checker>>> = {
  tiff: async (data, profile) => (await import('./tiff/check.ts')).checkTiffFx(data, profile),
  t43: async (data) => (await import('../t43/check.ts')).checkT43(data),
  jbig: async (data) => (await import('../jbig/check.ts')).checkT85(data),
  jbig2: async (data, profile) =>
    (await import('../jbig2/t89/check.ts')).checkJbig2(data, typeof profile === 'number' ? profile : undefined),
  t44: async (data) => (await import('./t44/check.ts')).checkT44(data),
  jpeg: async (data) => (await import('../jpeg/check.ts')).checkFaxJpeg(data),
  t503: async (data) => (await import('./t503/check.ts')).checkT503(data),
};

/** Each rule of its standard that a fax file breaks. An ordinary JPEG is judged as if it were meant for fax. */
export async function checkFile(data: Uint8Array, profile?: CheckProfile): Promise<CheckResult> {
  const container = findReader(data)?.container ?? (hasBytes(data, [0xff, 0xd8, 0xff]) ? 'jpeg' : '');
  const checker = CHECKERS[container];
  if (!checker) {
    throw new HuefaxError(
      'unsupported',
      'only TIFF-FX, T.43, T.44, T.85, T.503, CIELAB JPEG and JBIG2 files can be checked',
    );
  }
  const isForJbig2 = typeof profile === 'number';
  if (profile !== undefined && container !== 'tiff' && !(isForJbig2 && container === 'jbig2')) {
    throw new HuefaxError(
      'unsupported',
      `profile ${profile} is for ${isForJbig2 ? 'JBIG2' : 'TIFF'} files, and this is ${container}`,
    );
  }
  return { container, findings: await checker(data, profile) };
}
