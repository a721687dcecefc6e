// A canonical form that lost a difference would let a changed document keep its signature. What `verifyXML` reads must
// then still be what was signed. The real forms lose none, so these tests put in one that does.
import { expect, test, vi } from 'vitest';
import { signXML, verifyXML } from 'xmlwright/signature';
import { party } from '../support/certificates.js';
import { changed, digest, expectRefusal } from './support.js';

const loss = vi.hoisted(() => ({ forged: '', signed: '' }));

vi.mock('../../src/signature/canonical-bytes.js', async (importOriginal) => {
  const real = await importOriginal<typeof import('../../src/signature/canonical-bytes.js')>();
  const lose = (bytes) => Buffer.from(Buffer.from(bytes).toString().replace(loss.forged, loss.signed));
  return {
    ...real,
    signedInfoBytes: async (document, selection) => lose(await real.signedInfoBytes(document, selection)),
    writeSelection: (document, selection, take) =>
      real.writeSelection(document, selection, (chunk) => take(lose(chunk))),
  };
});

const { key, x509 } = party('ada', 'P-256');
const signingTime = new Date('2026-01-31T12:00:00Z');
const text = await signXML('<role>reader</role>', { key, certificate: x509, xades: { signingTime } });

function verifyChanged(input, signed, forged) {
  Object.assign(loss, { signed, forged });
  return verifyXML(changed(input, signed, forged), { keys: [x509] });
}

test('the element is read from the digested bytes', async () => {
  expect((await verifyChanged(text, 'reader', 'writer')).element.text).toBe('reader');
});

test('the signing time is read from the digested bytes', async () => {
  expect((await verifyChanged(text, 'T12:00', 'T13:00')).signingTime).toEqual(signingTime);
});

test('the references are read from the bytes that the value is over', () =>
  expectRefusal(
    verifyChanged(changed(text, 'reader', 'writer'), digest('<role>reader</role>'), digest('<role>writer</role>')),
    'invalid-signature',
    /digest of the document/,
  ));
