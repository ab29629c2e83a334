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
  jpeg: async (data) => (await import('../jpeg/check.ts')).checkFaxJpeg(data),
  t503: async (data) => (await import('./t503/check.ts')).checkT503(data),
};

/** Each rule of its standard that a fax file breaks. An ordinary JPEG is judged as if it were meant for fax. */
export async function checkFile(data: Uint8Array, profile?: CheckProfile): Promise<CheckResult> {
  const container = hasBytes(data, [0xff, 0xd8, 0xff]) ? 'jpeg' : (findReader(data)?.container ?? '');
  const checker = CHECKERS[container];
  if (!checker) {
    throw new HuefaxError('unsupported', 'only TIFF-FX, T.43, T.85, CIELAB JPEG and T.503 files can be checked');
  }
  if (profile !== undefined && container !== 'tiff') {
    throw new HuefaxError('unsupported', `profile ${profile} is for TIFF files, and this is ${container}`);
  }
  return { container, findings: await checker(data, profile) };
}
