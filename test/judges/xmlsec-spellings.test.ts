import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { verifyXML } from 'xmlwright/signature';
import { DS, ENVELOPED, EXCLUSIVE, expectRefusal, MORE, SHA256 } from '../signature/support.js';
import { party } from '../support/certificates.js';

const ada = party('ada');
const cwd = mkdtempSync(join(tmpdir(), 'xmlwright-'));
afterAll(() => rmSync(cwd, { recursive: true }));
writeFileSync(join(cwd, 'key.pem'), ada.key);
writeFileSync(join(cwd, 'certificate.pem'), ada.certificate);

function signedByXmlsec(template) {
  writeFileSync(join(cwd, 'template.xml'), template);
  // From 1.3 on, xmlsec1 has to be told to use a key that the signature does not name.
  const isStrict = !/ 1\.[012]\./.test(execFileSync('xmlsec1', ['--version'], { encoding: 'utf8' }));
  const flags = [...(isStrict ? ['--lax-key-search'] : []), '--id-attr:Id', 'urn:p:line'];
  const key = ['--privkey-pem', 'key.pem,certificate.pem'];
  return execFileSync('xmlsec1', ['--sign', ...flags, ...key, 'template.xml'], { cwd });
}

const listing = (prefixes) => `<InclusiveNamespaces xmlns="${EXCLUSIVE}" PrefixList="${prefixes}"/>`;
const FORMS = [
  [EXCLUSIVE, listing('#default')],
  [`${EXCLUSIVE}WithComments`, listing('unused none xml a,b')],
  ['http://www.w3.org/TR/2001/REC-xml-c14n-20010315', ''],
  ['http://www.w3.org/2006/12/xml-c14n11', ''],
];

const order = (inside, beside) =>
  `<order xmlns="urn:o" xmlns:p="urn:p" xmlns:unused="urn:u" xml:id="o" xml:lang="nb" xml:base="http://example.org/a/b">\r
<lines xml:base="../c/"><p:line Id="l" xml:base="d"><name xmlns="">Nüts</name>\r\n${inside}</p:line></lines>${beside}</order>`;

describe.each(FORMS)('what xmlsec1 signs with %s', (uri, parameter) => {
  const signature = (transform, object = '') => `<Signature xmlns="${DS}">\r\n<SignedInfo><!--c-->
    <CanonicalizationMethod Algorithm="${uri}">${parameter}</CanonicalizationMethod>
    <SignatureMethod Algorithm="${MORE}rsa-sha256"/>
    <Reference URI="#l"><Transforms>${transform}<Transform Algorithm="${uri}">${parameter}</Transform></Transforms>
    <DigestMethod Algorithm="${SHA256}"/><DigestValue/></Reference>
    </SignedInfo><SignatureValue/><KeyInfo><X509Data/></KeyInfo>${object}</Signature>`;

  test.each([
    ['enveloped, in UTF-8', 'UTF-8', 'utf8', order(signature(`<Transform Algorithm="${ENVELOPED}"/>`), '')],
    ['detached, in Latin-1', 'ISO-8859-1', 'latin1', order('', signature(''))],
    ['enveloping, in UTF-16', 'UTF-16', 'utf16le', signature('', `<Object>${order('', '')}</Object>`)],
  ] as const)('is accepted %s, and not once it is changed', async (_, name, encoding, template) => {
    const declaration = `${name === 'UTF-16' ? '\ufeff' : ''}<?xml version="1.0" encoding="${name}"?>`;
    const text = signedByXmlsec(Buffer.from(declaration + template, encoding)).toString(encoding);
    const verify = (each) =>
      verifyXML(Buffer.from(each, encoding), { path: '//name', trust: ([signer]) => signer.raw.equals(ada.x509.raw) });
    expect((await verify(text.replaceAll('\n', '\r\n'))).element.text).toBe('Nüts');
    await expectRefusal(verify(text.replace('Nüts', 'Nets')), 'invalid-signature', /digest/);
  });
});
