import { spawnSync } from 'node:child_process';
import { createHash, createVerify, generateKeyPairSync, sign } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseXmlDocument } from 'slimdom';
import { afterAll, expect, test } from 'vitest';
import { canonicalize, parseXML } from 'xmlwright';
import { createDOMWriter, serializeDOM } from 'xmlwright/dom';
import { writeFastXML } from 'xmlwright/fast-xml-parser';

const DSIG = 'http://www.w3.org/2000/09/xmldsig#';
const ALGORITHMS = {
  'exc-c14n': 'http://www.w3.org/2001/10/xml-exc-c14n#',
  c14n: 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315',
};
const ENVELOPE = `<s:Envelope xmlns:s="urn:soap" xmlns="urn:order" xmlns:unused="urn:unused" xml:lang="en">
  <s:Body z="&#9;&quot;" Id="body" s:a="1"><!--c--><item n='1'>é &amp; <![CDATA[<]]>&#13;</item><e xmlns=""/><?p d?></s:Body>
</s:Envelope>`;

const folder = mkdtempSync(join(tmpdir(), 'xmlwright-'));
afterAll(() => rmSync(folder, { recursive: true }));
const { privateKey, publicKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
writeFileSync(join(folder, 'key.pem'), publicKey.export({ type: 'spki', format: 'pem' }));

function signed(method: keyof typeof ALGORITHMS): string {
  const document = parseXmlDocument(ENVELOPE);
  const [body] = document.getElementsByTagNameNS('urn:soap', 'Body');
  const algorithm = { '@_Algorithm': ALGORITHMS[method] };
  const SignedInfo = {
    CanonicalizationMethod: algorithm,
    SignatureMethod: { '@_Algorithm': 'http://www.w3.org/2001/04/xmldsig-more#rsa-sha256' },
    Reference: {
      '@_URI': '#body',
      Transforms: { Transform: algorithm },
      DigestMethod: { '@_Algorithm': 'http://www.w3.org/2001/04/xmlenc#sha256' },
      DigestValue: createHash('sha256').update(serializeDOM(body, { method })).digest(),
    },
  };
  const writer = createDOMWriter(body.parentNode ?? document).writeStartElement('', 'Signature', DSIG);
  writeFastXML({ SignedInfo }, writer);
  const [signedInfo] = document.getElementsByTagNameNS(DSIG, 'SignedInfo');
  writer.writeElement('SignatureValue', sign('sha256', Buffer.from(serializeDOM(signedInfo, { method })), privateKey));
  writer.writeEndDocument();
  return serializeDOM(document);
}

function verify(document: string): { status: number | null; stderr: string } {
  writeFileSync(join(folder, 'signed.xml'), document);
  return xmlsec('--verify', '--pubkey-pem', 'key.pem', 'signed.xml');
}

function xmlsec(command: string, ...rest: string[]) {
  // From 1.3 on, xmlsec1 has to be told to use a key that the signature does not name.
  const isStrict = !/ 1\.[012]\./.test(spawnSync('xmlsec1', ['--version'], { encoding: 'utf8' }).stdout);
  const flags = [...(isStrict ? ['--lax-key-search'] : []), '--id-attr:Id', 'urn:soap:Body'];
  return spawnSync('xmlsec1', [command, ...flags, ...rest], { cwd: folder, encoding: 'utf8' });
}

test.each(['exc-c14n', 'c14n'] as const)(
  'xmlsec1 verifies a signature over our %s, and not once the text changes',
  (method) => {
    const document = signed(method);
    const { status, stderr } = verify(document);
    expect(status, stderr).toBe(0);
    expect(verify(document.replace('é', 'e')).status).toBe(1);
  },
);

test.each(['exc-c14n', 'c14n'] as const)('canonicalize gives what xmlsec1 signs with %s, enveloped', (method) => {
  const algorithm = `Algorithm="${ALGORITHMS[method]}"`;
  const template = `<Signature xmlns="${DSIG}"><SignedInfo><CanonicalizationMethod ${algorithm}/>
    <SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"/>
    <Reference URI="#body"><Transforms><Transform Algorithm="${DSIG}enveloped-signature"/><Transform ${algorithm}/></Transforms>
    <DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/><DigestValue/></Reference>
    </SignedInfo><SignatureValue/></Signature>`;
  writeFileSync(join(folder, 'template.xml'), ENVELOPE.replace('<?p d?>', ` ${template} <?p d?>`));
  writeFileSync(join(folder, 'private.pem'), privateKey.export({ type: 'pkcs8', format: 'pem' }));
  const { stdout: document } = xmlsec('--sign', '--privkey-pem', 'private.pem', 'template.xml');

  const namespaces = { ds: DSIG };
  const textOf = (path: string): string => parseXML(document, { namespaces }).get(path).text;
  const body = canonicalize(document, { method, namespaces, path: "*[@Id='body']", omit: 'ds:Signature' });
  expect(createHash('sha256').update(body).digest('base64')).toBe(textOf('//ds:DigestValue'));
  const signedInfo = canonicalize(document, { method, namespaces, path: 'ds:SignedInfo' });
  const signature = Buffer.from(textOf('//ds:SignatureValue'), 'base64');
  expect(createVerify('sha256').update(signedInfo).verify(publicKey, signature)).toBe(true);
});
