import { constants } from 'node:crypto';
import { describe, expect, test, vi } from 'vitest';
import { canonicalize, parseXML } from 'xmlwright';
import { signXML, verifyXML } from 'xmlwright/signature';
import { party } from '../support/certificates.js';
import { changed, DS, digest, ENVELOPED, EXCLUSIVE, expectRefusal, MORE, partOf, resigned, SHA256 } from './support.js';

const [ada, bob, eve] = [party('ada'), party('bob', 'P-256'), party('eve', 'P-256')];
/** Ada's key in another certificate. */
const twin = party('twin', ada.privateKey);

const RESPONSE =
  '<Response ID="r"><Status>ok</Status><Assertion ID="a"><Name>ada@example.org.test</Name><Role>reader</Role></Assertion></Response>';
const path = '/Response/Assertion';
const signed = (options, { key, certificate } = ada, text = RESPONSE) =>
  signXML(text, { key, certificate, path, ...options });
const verify = (text, options) => verifyXML(text, { keys: [ada.certificate], path, ...options });
const fails = (text, message, options) => expectRefusal(verify(text, options), 'invalid-signature', message);
const byTrust = (trust) => ({ keys: undefined, trust });
const carrying = (text, ...parties) =>
  text.replace(
    partOf(text, 'ds:X509Certificate'),
    parties.map(({ x509 }) => `<ds:X509Certificate>${x509.raw.toString('base64')}</ds:X509Certificate>`).join(''),
  );

const response = await signed({ where: 'prepend' });
const [assertion, signature, reference] = ['Assertion', 'ds:Signature', 'ds:Reference'].map((name) =>
  partOf(response, name),
);
const altered = changed(response, 'reader', 'writer');

test('gives the element, the key and the certificate', async () => {
  const { element, key, certificate, signingTime } = await verify(response, { keys: [bob.x509, ada.x509.raw] });
  expect(element.toString()).toBe(partOf(RESPONSE, 'Assertion'));
  expect([key.equals(ada.publicKey), `${certificate}`, signingTime]).toEqual([true, ada.certificate, undefined]);
});

test('takes changes that mean nothing, and changes outside what is signed', async () => {
  const respelled = response
    .replace('ID="a"', "ID\r\n= 'a'")
    .replace('reader', '<![CDATA[rea]]>&#100;er')
    .replace('>ok<', '>no<');
  expect((await verify(Buffer.from(`\ufeff${respelled}`, 'utf16le'))).element.get('Role').text).toBe('reader');
});

test('the element has the namespaces of the call for its paths', async () => {
  const text = await signed({ path: undefined }, ada, '<a xmlns="urn:a"><b>x</b></a>');
  expect((await verify(text, { path: '/n:a', namespaces: { n: 'urn:a' } })).element.get('n:b').text).toBe('x');
});

describe('the element', () => {
  test('must match once', async () => {
    await fails(response, /Nothing matches/, { path: '/Assertion' });
    await fails(changed(response, '</Response>', '<Assertion/>$&'), /second match/);
  });

  test('must be in what a signature refers to', async () => {
    await fails(RESPONSE, /has no signature/);
    await fails(response, /No signature refers to "Status"/, { path: '//Status' });
    await fails(response, /No signature refers to "Response"/, { path: undefined });
  });

  test('is not vouched for by a signed one that was moved away', async () => {
    const forged = changed(assertion, 'reader', 'writer').replace('ID="a"', 'ID="b"');
    const original = assertion.replace(signature, '');
    await fails(changed(response, assertion, `<Extensions>${original}</Extensions>${forged}`), /No signature refers/);
    await fails(
      changed(response, assertion, forged.replace('</ds:Signature>', `<ds:Object>${original}</ds:Object>$&`)),
      /No signature refers/,
    );
  });

  test('must not be in the signature that is cut out', () =>
    fails(
      changed(response, '</ds:Signature>', '<ds:Object><Role>writer</Role></ds:Object>$&'),
      /part of the signature/,
      { path: '//ds:Object/Role' },
    ));

  test('comes from the digested bytes, with nothing unsigned in it or around it', async () => {
    const text = changed(response, 'example.org', '$&<!---->').replace('<Assertion', '$& xmlns:x="urn:x"');
    const { element } = await verify(text, { path: '//Name' });
    expect([
      element.toString({ method: 'c14n-with-comments' }),
      element.find('//Status'),
      element.find('//ds:Signature'),
    ]).toEqual(['<Name>ada@example.org.test</Name>', undefined, undefined]);
  });
});

describe('the value', () => {
  test('must be by one of the keys, whatever KeyInfo holds', async () => {
    await fails(await signed({}, bob), /SignatureValue is no ecdsa-sha256 signature/);
    await fails(response, /SignatureValue is no/, { keys: [party('other').publicKey] });
  });

  test('covers the digests', () => {
    const forged = digest(canonicalize(altered, { path, omit: 'ds:Signature' }));
    return fails(changed(altered, /(?<=<ds:DigestValue>)[^<]*/, forged), /SignatureValue is no/);
  });

  test('is checked before any reference', () => fails(altered, /SignatureValue is no/, { keys: [bob.x509] }));

  test('must be base64', () => fails(changed(response, '<ds:SignatureValue>', '$&!'), /not base64/));

  test('of a wrong length is refused like any other', async () =>
    fails(changed(await signed({}, bob), '<ds:SignatureValue>', '$&AAAA'), /SignatureValue is no/, {
      keys: [bob.x509],
    }));

  test('needs a key whose type fits the algorithm', async () => {
    await fails(resigned(response, bob), /SignatureValue is no/, { keys: [bob.x509] });
    await fails(resigned(changed(response, '#rsa-', '#ecdsa-'), ada), /SignatureValue is no/);
  });

  test('in PSS has a salt as long as the digest', async () => {
    const text = await signed({ algorithm: 'rsa-pss-sha256' });
    const salted = (saltLength) => resigned(text, ada, { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength });
    expect((await verify(salted(32))).element.name).toBe('Assertion');
    await fails(salted(0), /SignatureValue is no/);
  });

  test('is not read from an element of another namespace', () =>
    fails(changed(response, '<ds:SignatureValue', '$& xmlns:ds="urn:other"'), /one SignatureValue, and this has 0/));

  test.each(['CanonicalizationMethod', 'SignatureMethod', 'Transforms', 'DigestMethod', 'DigestValue'])(
    'does not make up for a second %s',
    (name) =>
      fails(
        resigned(changed(response, `</ds:${name}>`, `$&${partOf(response, `ds:${name}`)}`), ada),
        new RegExp(`one ${name}, and this has 2`),
      ),
  );

  test.each(['SignedInfo', 'SignatureValue'])('has one %s', (name) =>
    fails(
      changed(response, `</ds:${name}>`, `$&${partOf(response, `ds:${name}`)}`),
      new RegExp(`one ${name}, and this has 2`),
    ),
  );
});

describe('trust', () => {
  test('needs exactly one of keys and trust', async () => {
    for (const options of [
      { keys: undefined },
      { trust: () => true },
      { keys: [] },
      { keys: ada.certificate },
      { keys: ['MIIB'] },
    ]) {
      await expectRefusal(verify(response, options), 'invalid-option');
    }
  });

  test("gives the caller's certificate, never that of KeyInfo", async () => {
    const text = carrying(response, twin);
    const pem = ada.publicKey.export({ type: 'spki', format: 'pem' });
    const results = await Promise.all([ada.x509, ada.publicKey, pem].map((key) => verify(text, { keys: [key] })));
    expect(results.map(({ certificate }) => certificate)).toEqual([ada.x509, undefined, undefined]);
  });

  const spki = ({ publicKey }) => publicKey.export({ type: 'spki', format: 'pem' });
  test.each([
    ['the second of two public keys', spki(bob) + spki(ada)],
    ['a certificate after a public key', spki(bob) + ada.certificate],
    ['a key in PKCS #1', ada.publicKey.export({ type: 'pkcs1', format: 'pem' })],
    ['a key in DER', ada.publicKey.export({ type: 'spki', format: 'der' })],
    ['indented PEM', ada.certificate.replace(/^/gm, '    ')],
    ['PEM on one line', ada.certificate.replaceAll('\n', '')],
    ['PEM in UTF-16', Buffer.from(`\ufeff${ada.certificate}`, 'utf16le')],
  ])('an entry of keys may be %s', async (_, entry) => {
    expect((await verify(response, { keys: [entry] })).key.equals(ada.publicKey)).toBe(true);
  });

  test('is asked with the signer first', async () => {
    const trust = vi.fn(async () => true);
    const { certificate } = await verify(carrying(response, bob, ada, eve), byTrust(trust));
    expect([`${certificate}`, trust.mock.calls[0][0].map(String)]).toEqual([
      ada.certificate,
      [ada, bob, eve].map((each) => each.certificate),
    ]);
  });

  test('is not asked unless a certificate of KeyInfo made the value', async () => {
    const trust = vi.fn(() => true);
    await fails(carrying(response, bob), /SignatureValue is no/, byTrust(trust));
    await fails(carrying(response), /no certificate/, byTrust(trust));
    await fails(changed(response, '<ds:X509Certificate>', '$&AAAA'), /cannot be read/, byTrust(trust));
    expect(trust).not.toHaveBeenCalled();
  });

  test.each([false, undefined, 1, 'true', [ada.x509]])('must say true, and not %j', (answer) =>
    fails(
      response,
      /not trusted/,
      byTrust(async () => answer),
    ),
  );

  test('comes before the references', () =>
    fails(
      altered,
      /not trusted/,
      byTrust(() => false),
    ));

  test("passes on what it throws, which is the caller's fault", () =>
    expect(
      verify(
        response,
        byTrust(() => Promise.reject(new TypeError('mine'))),
      ),
    ).rejects.toThrow(TypeError));
});

describe('references', () => {
  test('the digest must hold', () => fails(altered, /digest of "#a"/));

  test('a digest that is cut short does not hold', () =>
    fails(resigned(changed(response, /(?<=<ds:DigestValue>.{8})[^<]*/, ''), ada), /digest of "#a"/));

  test('a comment in a DigestValue is no part of it', async () => {
    const comment = `<!--${digest(canonicalize(altered, { path, omit: 'ds:Signature' }))}-->`;
    await fails(changed(altered, '<ds:DigestValue>', `$&${comment}`), /digest of "#a"/);
    expect((await verify(changed(response, /<ds:DigestValue>..../, `$&${comment}`))).element.name).toBe('Assertion');
  });

  test('every one must hold, also those to other elements', async () => {
    const text = await signed({ path: undefined, paths: [path, '//Status'] });
    expect((await verify(text, { path: '//Status' })).element.text).toBe('ok');
    await fails(changed(text, '>ok<', '>no<'), /digest of "#id-/);
    await fails(changed(text, /<Status.*Status>/, ''), /finds 0/);
  });

  test.each(['ID', 'Id', 'id', 'xml:id'])('an ID must be unique, also beside %s', (name) =>
    fails(changed(response, '</Response>', `<Note ${name}="a"/>$&`), /finds 2/),
  );

  test('an ID that no reference names need not be', async () => {
    expect((await verify(changed(response, '<Status', '$& id="r"'))).element.name).toBe('Assertion');
  });

  test('one that its transform leaves empty is refused', () => {
    const object = '<ds:Object Id="o">x</ds:Object>';
    const empty = reference
      .replace('#a', '#o')
      .replace(/(?<=<ds:DigestValue>)[^<]*/, digest(`<ds:Object xmlns:ds="${DS}" Id="o">x</ds:Object>`));
    return fails(
      resigned(response.replace(reference, reference + empty).replace('</ds:Signature>', `${object}$&`), ada),
      /signs nothing/,
    );
  });

  test('only an XPointer keeps comments', async () => {
    const text = await signed({}, ada, changed(RESPONSE, 'reader', '$&<!--c-->'));
    const withComments = resigned(changed(text, `Transform Algorithm="${EXCLUSIVE}`, '$&WithComments'), ada);
    expect((await verify(changed(withComments, '<!--c-->', '<!--d-->'))).element.name).toBe('Assertion');
    const whole = digest(canonicalize(text, { path, omit: 'ds:Signature', method: 'exc-c14n-with-comments' }));
    const pointed = resigned(
      withComments.replace('#a"', `#xpointer(id('a'))"`).replace(/(?<=<ds:DigestValue>)[^<]*/, whole),
      ada,
    );
    expect((await verify(pointed)).element.name).toBe('Assertion');
    await fails(changed(pointed, '<!--c-->', ''), /digest/);
  });

  test('a word of a PrefixList that is no prefix matches nothing', async () => {
    const list = `<InclusiveNamespaces xmlns="${EXCLUSIVE}" PrefixList="a,b 1 #Default"/>`;
    const text = changed(response, `Transform Algorithm="${EXCLUSIVE}">`, `$&${list}`);
    expect((await verify(resigned(text, ada))).element.name).toBe('Assertion');
    await fails(changed(response, '</ds:CanonicalizationMethod>', `${list}$&`), /SignatureValue is no/);
  });

  const exclusive = `<ds:Transform Algorithm="${EXCLUSIVE}"></ds:Transform>`;
  const enveloped = `<ds:Transform Algorithm="${ENVELOPED}"/>`;
  test.each([
    ['#rsa-sha256', '#hmac-sha256', /hmac-sha256" is not supported/],
    [`${MORE}rsa-sha256`, `${DS}dsa-sha1`, /dsa-sha1" is not supported/],
    [SHA256, `${MORE}md5`, /md5" is not supported/],
    [
      exclusive,
      '<ds:Transform Algorithm="http://www.w3.org/TR/1999/REC-xpath-19991116"/>',
      /xpath-19991116" is not supported/,
    ],
    [exclusive, `${exclusive}<ds:Transform Algorithm="${DS}base64"/>`, /base64" is not supported/],
    [exclusive, exclusive + exclusive, /second canonical form/],
    [exclusive, enveloped + exclusive, /enveloped-signature" is not supported/],
    [exclusive, exclusive.replaceAll('ds:', ''), /cannot hold "Transform"/],
    [reference, reference + reference.replace('#a', 'other.xml'), /URI "other.xml" is not supported/],
    [reference, reference + reference.replace(' URI="#a"', ''), /without a URI/],
    ['#a"', '#xpointer(//Assertion)"', /xpointer\(\/\/Assertion\)" is not supported/],
  ])('what is not supported is refused by name: %#', (from, to, message) =>
    fails(resigned(changed(response, from, to), ada), message),
  );
});

test.each([{ algorithm: 'rsa-sha1', digest: 'sha256' }, { digest: 'sha1' }])(
  'SHA-1 needs allowSHA1: %j',
  async (options) => {
    const text = await signed(options);
    await fails(text, /allowSHA1/);
    expect((await verify(text, { allowSHA1: true })).element.name).toBe('Assertion');
  },
);

test('signatures are tried innermost first, until one passes', async () => {
  const both = await signed({ path: '/*', where: 'prepend' }, bob, response);
  const signer = async (parties, at) =>
    `${(await verify(both, { keys: parties.map(({ x509 }) => x509), path: at })).certificate}`;
  expect([await signer([bob, ada], '//Name'), await signer([bob], '//Name')]).toEqual([
    ada.certificate,
    bob.certificate,
  ]);
  await fails(both, /SignatureValue is no/, { path: '/*' });
});

describe('XAdES', async () => {
  const signingTime = new Date('2026-01-31T12:00:00Z');
  const text = await signed({ xades: { signingTime } });
  const [, toProperties, toKeyInfo] = text.match(/<ds:Reference .*?<\/ds:Reference>/g);

  test('the certificate must have the signed digest', async () => {
    await fails(text, /another certificate/, { keys: [twin.x509] });
    await fails(
      carrying(resigned(changed(text, toKeyInfo, ''), ada), twin),
      /another certificate/,
      byTrust(() => true),
    );
    expect((await verify(text, { keys: [twin.x509, ada.x509] })).certificate).toBe(ada.x509);
    expect((await verify(text, { keys: [ada.publicKey] })).signingTime).toEqual(signingTime);
  });

  test('only the certificate that trust was asked about can be the one with that digest', () =>
    fails(
      carrying(resigned(changed(text, toKeyInfo, ''), ada), twin, ada),
      /another certificate/,
      byTrust(([signer]) => signer.raw.equals(twin.x509.raw)),
    ));

  test('moving the properties out of the signature does not lift that', () => {
    const object = partOf(text, 'ds:Object');
    const moved = text.replace(object, '').replace('</Response>', `${object.replace('>', ` xmlns:ds="${DS}">`)}$&`);
    return fails(moved, /another certificate/, { keys: [twin.x509] });
  });

  /** With other properties, as its signer could have written them. */
  const withProperties = (change) => {
    const other = change(text);
    const value = digest(canonicalize(other, { path: '*:SignedProperties' }));
    return resigned(changed(other, toProperties, toProperties.replace(/(?<=<ds:DigestValue>)[^<]*/, value)), ada);
  };
  const certDigest = partOf(text, 'xades:CertDigest');

  test('version 1.1.1 has the digest of the certificate in its own namespace', async () => {
    const old = withProperties((each) =>
      changed(each, 'v1.3.2', 'v1.1.1').replace(certDigest, certDigest.replaceAll('ds:', 'xades:')),
    );
    expect((await verify(old)).signingTime).toEqual(signingTime);
    await fails(old, /another certificate/, { keys: [twin.x509] });
  });

  test('where both versions name a certificate, both must name this one', () => {
    const own = partOf(text, 'xades:SigningCertificateV2');
    const other = own.replaceAll('CertificateV2', 'Certificate').replace(digest(ada.x509.raw), digest(twin.x509.raw));
    return fails(
      withProperties((each) => changed(each, own, other + own)),
      /another certificate/,
    );
  });

  test('SHA-1 needs allowSHA1 in the digest of the certificate too', async () => {
    const weak = certDigest.replace(SHA256, `${DS}sha1`).replace(digest(ada.x509.raw), digest(ada.x509.raw, 'sha1'));
    const old = withProperties((each) => changed(each, certDigest, weak));
    await fails(old, /allowSHA1/);
    expect((await verify(old, { allowSHA1: true })).signingTime).toEqual(signingTime);
  });

  test("a countersignature has its own time, though it also refers to another's properties", async () => {
    const later = new Date('2026-02-01T00:00:00Z');
    const options = { path: undefined, paths: ['//xades:SignedProperties', '//Status'], at: '/*', where: 'prepend' };
    const both = await signed({ ...options, xades: { signingTime: later } }, bob, text);
    const toOther = partOf(both, 'ds:Reference');
    const reordered = resigned(both.replace(toOther, '').replace('</ds:SignedInfo>', `${toOther}$&`), bob);
    for (const each of [both, reordered]) {
      expect((await verify(each, { path: '//Status', keys: [bob.x509] })).signingTime).toEqual(later);
    }
  });

  test('the time comes only from signed properties', async () => {
    await fails(changed(text, 'T12', 'T13'), /digest/);
    expect((await verify(resigned(changed(text, toProperties, ''), ada))).signingTime).toBeUndefined();
    const unsigned = partOf(text, 'ds:Object')
      .replace('T12', 'T13')
      .replace(/ Id="[^"]*"/, '');
    expect((await verify(changed(text, '<ds:Object>', `${unsigned}$&`))).signingTime).toEqual(signingTime);
  });
});

describe('the input', () => {
  test('has no DOCTYPE', () => expectRefusal(verify(`<!DOCTYPE Response>${response}`), 'invalid-doctype', /DOCTYPE/));
  test('has only what XML 1.0 allows where it is signed', () =>
    expectRefusal(
      verify(`<?xml version="1.1"?>${changed(response, 'reader', '&#1;')}`),
      'invalid-content',
      /no canonical form.*U\+0001.*line 1/,
    ));
  test('is no tree', () => expectRefusal(verify(parseXML(response)), 'invalid-value'));
  test('is well-formed to its end', () => expectRefusal(verify(`${response}<more/>`), 'not-well-formed'));
});

describe('limits', () => {
  test("the reader's", () => expectRefusal(verify(response, { limits: { depth: 3 } }), 'limit-exceeded'));

  test('16 signatures over one element, and any number over others', async () => {
    await expectRefusal(
      verify(changed(response, '<Status>', `${signature.repeat(16)}$&`)),
      'limit-exceeded',
      /16 signatures/,
    );
    const others = signature.replace('#a', '#other').repeat(40);
    expect((await verify(changed(response, '<Status>', `${others}$&`))).element.name).toBe('Assertion');
  });

  test('16 certificates', () =>
    expectRefusal(
      verify(
        carrying(response, ...Array(17).fill(ada)),
        byTrust(() => true),
      ),
      'limit-exceeded',
      /16 certificates/,
    ));

  test('16 values of xml:base to join', async () => {
    const nested = (count, text) => `${'<w xml:base="a/">'.repeat(count)}${text}${'</w>'.repeat(count)}`;
    const options = { path: '//Assertion' };
    const text = await signed({ ...options, canonicalization: 'c14n11' }, ada, nested(16, RESPONSE));
    expect((await verify(text, options)).element.attributes['xml:base']).toBe('a/'.repeat(16));
    await expectRefusal(verify(nested(1, text), options), 'limit-exceeded', /16 values of xml:base/);
  });

  test('100 references', () =>
    expectRefusal(
      verify(resigned(changed(response, reference, reference.repeat(101)), ada)),
      'limit-exceeded',
      /100 references/,
    ));

  test.each([
    ['SignedInfo', '</ds:SignedInfo>', 20],
    ['Assertion', '</Assertion>', 400],
  ])('the size of the canonical form of %s', (name, place, count) => {
    const text = changed(response, '<Response', `$& xmlns:x="urn:${'x'.repeat(100_000)}"`).replace(
      place,
      `${'<x:a/>'.repeat(count)}$&`,
    );
    return expectRefusal(verify(text), 'limit-exceeded', new RegExp(`canonical form of (ds:)?${name}`));
  });
});
