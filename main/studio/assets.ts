import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self' blob: data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
];

export const SECURITY_HEADERS = {
  'Content-Security-Policy': POLICY.join('; '),
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'no-referrer',
  'Cache-Control': 'no-store',
} as const;

const TYPES: Readonly<Partial<Record<string, string>>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
};

export interface Asset {
  readonly data: Uint8Array<ArrayBuffer>;
  readonly headers: Readonly<Record<string, string>>;
}

/** A file of the built renderer. `path` comes from a URL, so only the shapes that the build makes are let through. */
export async function readAsset(folder: string, path: string): Promise<Asset | undefined> {
  const name = path === '' ? 'index.html' : path;
  const type = TYPES[extname(name)];
  if (type === undefined || !/^(assets\/)?\w[\w.-]*$/.test(name)) return undefined;
  const data = await readFile(join(folder, name)).catch(() => undefined);
  return data && { data, headers: { ...SECURITY_HEADERS, 'Content-Type': type } };
}
