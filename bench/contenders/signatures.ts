// Signs a whole catalog with RSA-2048, SHA-256 and the exclusive form, and verifies that. Keys are parsed beforehand.
import { createHash, generateKeyPairSync } from 'node:crypto';
import { DOMParser } from '@xmldom/xmldom';
import { SignedXml } from 'xml-crypto';
import { signXML, verifyXML } from 'xmlwright/signature';
import type { Contender } from '../contender.js';
import { inputsOf, textOf } from '../inputs.js';

const DS = 'http://www.w3.org/2000/09/xmldsig#';
const EXCLUSIVE = 'http://www.w3.org/2001/10/xml-exc-c14n#';
const { privateKey, publicKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });

/** Each process has its own key, so signers are compared by their digests. */
const digestIn = (signed: string): string => /DigestValue>([^<]+)/.exec(signed)?.[1] ?? '';
const digestOf = (canonical: string): string => createHash('sha256').update(canonical).digest('base64');

function signWithPeer(text: string): string {
  const signatureAlgorithm = 'http://www.w3.org/2001/04/xmldsig-more#rsa-sha256';
  const signer = new SignedXml({ privateKey, signatureAlgorithm, canonicalizationAlgorithm: EXCLUSIVE });
  const transforms = [`${DS}enveloped-signature`, EXCLUSIVE];
  const digestAlgorithm = 'http://www.w3.org/2001/04/xmlenc#sha256';
  signer.addReference({ xpath: '/*', isEmptyUri: true, transforms, digestAlgorithm });
  signer.computeSignature(text);
  return signer.getSignedXml();
}

/** Our signer. */
export const sign: Contender = (workload) => {
  const text = textOf(inputsOf(workload)[0]);
  return async () => {
    const signed = await signXML(text, { key: privateKey });
    return () => digestIn(signed);
  };
};

/** xml-crypto's signer. */
export const signPeer: Contender = (workload) => {
  const text = textOf(inputsOf(workload)[0]);
  return () => {
    const signed = signWithPeer(text);
    return () => digestIn(signed);
  };
};

/** Our verifier, which also reads the signed bytes as a tree. */
export const verify: Contender = (workload) => {
  const signed = signWithPeer(textOf(inputsOf(workload)[0]));
  return async () => {
    const { element } = await verifyXML(signed, { keys: [publicKey] });
    return () => digestOf(element.toString({ method: 'exc-c14n' }));
  };
};

/** xml-crypto's verifier. Finding the signature, for which its users parse the document, is left off the clock. */
export const verifyPeer: Contender = (workload) => {
  const signed = signWithPeer(textOf(inputsOf(workload)[0]));
  const signature = String(new DOMParser().parseFromString(signed, 'text/xml').documentElement?.lastChild);
  return () => {
    const verifier = new SignedXml({ publicCert: publicKey });
    verifier.loadSignature(signature);
    if (!verifier.checkSignature(signed)) throw new Error('xml-crypto refuses its own signature');
    return () => digestOf(verifier.getSignedReferences()[0]);
  };
};
