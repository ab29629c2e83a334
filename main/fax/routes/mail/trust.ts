import { readFile } from 'node:fs/promises';
import { rootCertificates, type ConnectionOptions } from 'node:tls';

/** Node reads NODE_EXTRA_CA_CERTS as it starts, but Electron may not, so an office's own authority is added here. */
export async function tlsOptions(): Promise<ConnectionOptions> {
  // Stated, so that NODE_TLS_REJECT_UNAUTHORIZED cannot switch it off.
  const verified = { rejectUnauthorized: true };
  const path = process.env.NODE_EXTRA_CA_CERTS;
  // As in Node, a file that cannot be read adds nothing.
  const extra = path ? await readFile(path, 'utf8').catch(() => '') : '';
  return extra === '' ? verified : { ...verified, ca: [...rootCertificates, extra] };
}
