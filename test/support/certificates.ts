import { createPublicKey, generateKeyPairSync, sign, X509Certificate } from 'node:crypto';

/** A DER value of less than 64 KiB. */
function der(tag, ...parts) {
  const content = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const { length } = content;
  const size = length < 0x80 ? [length] : length < 0x100 ? [0x81, length] : [0x82, length >> 8, length & 0xff];
  return Buffer.concat([Buffer.from([tag, ...size]), content]);
}

const sequence = (...parts) => der(0x30, ...parts);
const identifier = (hexadecimal) => der(0x06, Buffer.from(hexadecimal, 'hex'));

/** The serial number of every certificate below. */
export const SERIAL_NUMBER = 2n ** 64n + 1n;

/**
 * A key with a self-signed certificate for `O=Shop, Inc., organizationIdentifier=VATNO-1, CN=name`, as PEM and parsed.
 * `kind` is `'rsa'`, a curve, or the private key of another party.
 */
export function party(name, kind: unknown = 'rsa') {
  const options = kind === 'rsa' ? { modulusLength: 2048 } : { namedCurve: kind };
  const privateKey =
    typeof kind === 'string' ? generateKeyPairSync(kind === 'rsa' ? 'rsa' : 'ec', options).privateKey : kind;
  const publicKey = createPublicKey(privateKey);
  const algorithm =
    privateKey.asymmetricKeyType === 'rsa'
      ? sequence(identifier('2a864886f70d01010b'), der(0x05))
      : sequence(identifier('2a8648ce3d040302'));
  const parts = [
    ['55040a', 'Shop, Inc.'],
    ['550461', 'VATNO-1'],
    ['550403', name],
  ];
  const subject = sequence(...parts.map(([type, text]) => der(0x31, sequence(identifier(type), der(0x0c, text)))));
  const validity = sequence(der(0x17, '200101000000Z'), der(0x17, '491231000000Z'));
  const serial = der(0x02, Buffer.from(`0${SERIAL_NUMBER.toString(16)}`, 'hex'));
  const body = sequence(
    serial,
    algorithm,
    subject,
    validity,
    subject,
    publicKey.export({ type: 'spki', format: 'der' }),
  );
  const x509 = new X509Certificate(sequence(body, algorithm, der(0x03, [0], sign('sha256', body, privateKey))));
  const key = privateKey.export({ type: 'pkcs8', format: 'pem' });
  return { key, certificate: x509.toString(), x509, privateKey, publicKey };
}
