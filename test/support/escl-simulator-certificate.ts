import { generateKeyPairSync, sign, X509Certificate } from 'node:crypto';
import * as asn1 from 'asn1js';

const sequence = (...value: asn1.AsnType[]) => new asn1.Sequence({ value });
const identifier = (value: string) => new asn1.ObjectIdentifier({ value });

/** A new self-signed certificate, as a scanner makes for itself (RFC 5280, 4.1). */
export function selfSigned() {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const ecdsaWithSha256 = sequence(identifier('1.2.840.10045.4.3.2'));
  const commonName = sequence(identifier('2.5.4.3'), new asn1.Utf8String({ value: 'scanner.invalid' }));
  const name = sequence(new asn1.Set({ value: [commonName] }));
  const validity = sequence(...['2020', '2049'].map((year) => new asn1.UTCTime({ valueDate: new Date(year) })));
  const key = asn1.fromBER(publicKey.export({ type: 'spki', format: 'der' })).result;
  const signed = sequence(new asn1.Integer({ value: 1 }), ecdsaWithSha256, name, validity, name, key);
  const signature = new asn1.BitString({ valueHex: sign('sha256', Buffer.from(signed.toBER()), privateKey) });
  const certificate = new X509Certificate(Buffer.from(sequence(signed, ecdsaWithSha256, signature).toBER()));
  return {
    cert: certificate.toString(),
    key: privateKey.export({ type: 'pkcs8', format: 'pem' }),
    fingerprint: certificate.fingerprint256,
  };
}
