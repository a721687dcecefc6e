import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { SignedXml } from 'xml-crypto';
import { canonicalize } from 'xmlwright';
import { signXML, verifyXML } from 'xmlwright/signature';
import { ENVELOPED, EXCLUSIVE, expectRefusal, MORE, SHA256, SIGNATURE } from '../signature/support.js';
import { party } from '../support/certificates.js';

const [rsa, ec] = [party('rsa'), party('ec', 'P-384')];
const C14N = 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315';
const FORMS = {
  'exc-c14n': EXCLUSIVE,
  'exc-c14n-with-comments': `${EXCLUSIVE}WithComments`,
  c14n: C14N,
  'c14n-with-comments': `${C14N}#WithComments`,
  c14n11: 'http://www.w3.org/2006/12/xml-c14n11',
  'c14n11-with-comments': 'http://www.w3.org/2006/12/xml-c14n11#WithComments',
};
const DIGESTS = {
  sha224: `${MORE}sha224`,
  sha256: SHA256,
  sha384: `${MORE}sha384`,
  sha512: SHA256.replace('256', '512'),
};
const ALGORITHMS = Object.keys(DIGESTS).flatMap((digest) => [
  { algorithm: `rsa-${digest}`, uri: `${MORE}rsa-${digest}`, digest, by: rsa },
  { algorithm: `rsa-pss-${digest}`, uri: `http://www.w3.org/2007/05/xmldsig-more#${digest}-rsa-MGF1`, digest, by: rsa },
  { algorithm: `ecdsa-${digest}`, uri: `${MORE}ecdsa-${digest}`, digest, by: ec },
]);

const ORDER = `<order xmlns="urn:shop" xmlns:t="urn:t" xmlns:unused="urn:u" z='1' a="x&#9;y">\r
  <line Id="l" type="t:T">Nuts &amp; b&#246;lts&#13;<![CDATA[<é😀>]]><!--c--><gift xmlns=""/></line><note/>
</order>`;
/** With what xml-crypto's canonical forms leave out. */
const FULL_ORDER = `<?style a?>${ORDER.replace(' z=', ' xml:lang="nb" xml:base="a/b"$&').replace('<!--c-->', '$&<?p d?>')}`;
const PLACES = [{}, { path: '//line' }, { path: '//line', where: 'after', enveloped: true }];
const tampered = (text) => text.replace('Nuts', 'Nets');

async function expectVerified(text, { x509 }) {
  const { element } = await verifyXML(text, { keys: [x509], path: '//line' });
  expect(element.text).toBe('Nuts & bölts\r<é😀>');
  await expectRefusal(verifyXML(tampered(text), { keys: [x509], path: '//line' }), 'invalid-signature', /digest/);
}

describe('the JDK', () => {
  const ask = (requests) => {
    const lines = requests.map(([verb, key, document, ...more]) => {
      const der = key.export({ type: verb === 'sign' ? 'pkcs8' : 'spki', format: 'der' }).toString('base64');
      return `${[verb, key.asymmetricKeyType.toUpperCase(), der, Buffer.from(document).toString('base64'), ...more].join(' ')}\n`;
    });
    return execFileSync('java', ['test/judges/Signatures.java'], { input: lines.join(''), encoding: 'utf8' })
      .trim()
      .split('\n');
  };

  test('accepts what we sign, and not once it is changed', async () => {
    const profiles = [
      ...PLACES,
      { xades: { version: 1, role: 'R&D' }, prefix: '' },
      {
        paths: ['//line', '//note'],
        at: '/*',
        where: 'prepend',
        idAttribute: { namespaceURI: 'urn:w', localName: 'Id' },
      },
    ];
    const cases = [
      ...ALGORITHMS.map(({ algorithm, by }) => [by, { algorithm }]),
      ...Object.keys(FORMS).flatMap((canonicalization) =>
        profiles.map((profile) => [rsa, { canonicalization, ...profile }]),
      ),
    ];
    const requests = [];
    for (const [{ key, certificate, publicKey }, options] of cases) {
      const signed = await signXML(FULL_ORDER, { key, certificate, ...options });
      requests.push(['verify', publicKey, signed], ['verify', publicKey, tampered(signed)]);
    }
    const answers = ask(requests);
    expect(cases.map(([, options], at) => [options, answers[2 * at], answers[2 * at + 1]])).toEqual(
      cases.map(([, options]) => [options, 'true', 'false']),
    );
  });

  test('signs what we accept', async () => {
    const cases = [
      ...ALGORITHMS.map(({ uri, digest, by }) => [by, uri, DIGESTS[digest], EXCLUSIVE, '']),
      ...Object.values(FORMS).flatMap((form) =>
        ['', '#l', '#xpointer(/)', "#xpointer(id('l'))"].map((uri) => [rsa, `${MORE}rsa-sha256`, SHA256, form, uri]),
      ),
    ];
    const answers = ask(cases.map(([{ privateKey }, ...rest]) => ['sign', privateKey, FULL_ORDER, ...rest]));
    for (const [at, [by]] of cases.entries()) await expectVerified(Buffer.from(answers[at], 'base64').toString(), by);
  });
});

describe.each(['exc-c14n', 'c14n'])('xml-crypto, with %s', (canonicalization) => {
  const algorithms = ALGORITHMS.filter(({ algorithm }) => /^rsa-(sha256|sha512|pss-sha256)$/.test(algorithm));

  test.each(algorithms)('accepts our $algorithm', async ({ algorithm }) => {
    for (const place of PLACES) {
      const signed = await signXML(ORDER, {
        key: rsa.key,
        certificate: rsa.certificate,
        algorithm,
        canonicalization,
        ...place,
      });
      const accepts = (text) => {
        const verifier = new SignedXml({ publicCert: rsa.certificate });
        verifier.loadSignature(text.match(SIGNATURE)[0]);
        return verifier.checkSignature(text) && verifier.getSignedReferences();
      };
      const inclusivePrefixes = canonicalization === 'c14n' ? undefined : ['t'];
      const canonical = canonicalize(ORDER, { method: canonicalization, path: place.path, inclusivePrefixes });
      expect([accepts(signed), accepts(tampered(signed))]).toEqual([[canonical], false]);
    }
  });

  test.each(algorithms)('signs a $algorithm that we accept', async ({ uri, digest }) => {
    const form = FORMS[canonicalization];
    for (const target of [{ xpath: '/*', isEmptyUri: true }, { xpath: '//*[@Id]' }]) {
      const signer = new SignedXml({ privateKey: rsa.key, signatureAlgorithm: uri, canonicalizationAlgorithm: form });
      signer.addReference({ ...target, transforms: [ENVELOPED, form], digestAlgorithm: DIGESTS[digest] });
      signer.computeSignature(ORDER);
      await expectVerified(signer.getSignedXml(), rsa);
    }
  });
});
