import { createHash, sign } from 'node:crypto';
import { expect } from 'vitest';
import { canonicalize } from 'xmlwright';

export const DS = 'http://www.w3.org/2000/09/xmldsig#';
export const MORE = 'http://www.w3.org/2001/04/xmldsig-more#';
export const EXCLUSIVE = 'http://www.w3.org/2001/10/xml-exc-c14n#';
export const ENVELOPED = `${DS}enveloped-signature`;
export const SHA256 = 'http://www.w3.org/2001/04/xmlenc#sha256';
export const SIGNATURE = /<(\w+:|)Signature\s.*<\/\1Signature>/s;

export const digest = (data, algorithm = 'sha256') => createHash(algorithm).update(data).digest('base64');
export const partOf = (text, name) => text.match(new RegExp(`<${name}[\\s>].*?</${name}>`, 's'))[0];

/** `replace`, which must change something. */
export function changed(text, from, to) {
  const result = text.replace(from, to);
  expect(result).not.toBe(text);
  return result;
}

/** Gives the first signature a value that is right for its `SignedInfo`, as its signer could. */
export function resigned(text, { privateKey }, settings = {}) {
  const info = canonicalize(`<s xmlns:ds="${DS}">${partOf(text, 'ds:SignedInfo')}</s>`, { path: '/s/*' });
  const value = sign('sha256', Buffer.from(info), { key: privateKey, dsaEncoding: 'ieee-p1363', ...settings });
  return text.replace(/(?<=<ds:SignatureValue>)[^<]*/, value.toString('base64'));
}

/** Expects a promise to be rejected with an `XMLError`. */
export function expectRefusal(promise, code, message = /./) {
  return expect(promise).rejects.toMatchObject({ name: 'XMLError', code, message: expect.stringMatching(message) });
}
