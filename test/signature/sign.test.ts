import { generateKeyPairSync, sign, subtle, verify } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { canonicalize, parseXML, xml } from 'xmlwright';
import { signXML, verifyXML } from 'xmlwright/signature';
import { party, SERIAL_NUMBER } from '../support/certificates.js';
import { changed, digest, ENVELOPED, EXCLUSIVE, expectRefusal, SIGNATURE } from './support.js';

const [ada, bob] = [party('ada'), party('bob', 'P-384')];
const ORDER = `<?style a?><!--c-->\r\n<order xmlns="urn:shop" z = '1'>\r\n  <line Id='l'>&#246;<![CDATA[<é😀>]]></line >\r\n  <note\r\n/></order>\n`;
const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

const signed = (text, options, { key, certificate } = ada) => signXML(text, { key, certificate, ...options });
const verified = (text, options) => verifyXML(text, { keys: [ada.x509, bob.x509], allowSHA1: true, ...options });
const values = (text, path, name) =>
  parseXML(text)
    .findAll(path)
    .map((each) => (name ? each.attributes[name] : each.text));
const outline = (text) => text.replace(SIGNATURE, '§').replace(/id-[\da-f-]{36}/g, '…');

test('the digest and the value are over the canonical forms', async () => {
  const text = await signed(ORDER);
  expect(values(text, '//ds:DigestValue')).toEqual([digest(canonicalize(ORDER))]);
  expect([values(text, '//ds:Reference', 'URI'), values(text, '//ds:Transform', 'Algorithm')]).toEqual([
    [''],
    [ENVELOPED, EXCLUSIVE],
  ]);
  const value = Buffer.from(values(text, '//ds:SignatureValue')[0], 'base64');
  expect(verify('sha256', Buffer.from(canonicalize(text, { path: 'ds:SignedInfo' })), ada.publicKey, value)).toBe(true);
});

test.each([
  [{}, '</order>', '§</order>'],
  [{ where: 'prepend' }, "'1'>", "'1'>§"],
  [{ path: '//line' }, '</line >', '§</line >'],
  [{ path: '//line', where: 'before' }, '<line', '§<line'],
  [{ path: '//line', where: 'after' }, '</line >', '</line >§'],
  [{ at: '//note', where: 'after' }, '/>', '/>§'],
  [{ path: '//note' }, '<note\r\n/>', '<note Id="…"\r\n>§</note>'],
  [{ path: ['*[@z=$1]', 1], idAttribute: 'ID', at: '//line', where: 'prepend' }, /<order(.*'l'>)/s, '<order ID="…"$1§'],
  [{ paths: ['//note', '//line'], where: 'before' }, '<note', '§<note Id="…"'],
])('with %j, nothing else changes', async (options, from, to) => {
  const text = await signed(ORDER, options);
  expect(outline(text)).toBe(changed(ORDER, from, to));
  for (const path of options.paths ?? [options.path])
    expect((await verified(text, { path })).key).toBe(ada.x509.publicKey);
});

test('the enveloped transform is there where it is needed, or asked for', async () => {
  const transforms = async (options) =>
    values(await signed(ORDER, { path: '//line', where: 'after', ...options }), '//ds:Transform', 'Algorithm');
  expect([await transforms(), await transforms({ enveloped: true })]).toEqual([[EXCLUSIVE], [ENVELOPED, EXCLUSIVE]]);
});

test.each([
  ['\ufeff<a>é😀<b/></a>', 'utf8'],
  ['\ufeff<a>é😀<b/></a>', 'utf16le'],
  ['<?xml version="1.0" encoding="ISO-8859-1"?><a>é<b/></a>', 'latin1'],
  ['<?xml version="1.0" encoding="Shift_JIS"?><a>\x93\xfa<b/></a>', 'latin1'],
  ['<?xml version="1.0" encoding="ISO-2022-JP"?><a>\x1b$BF|\x1b(B<b/></a>', 'latin1'],
  ['<?xml version="1.1"?><a>\u0085<b/></a>', 'utf8'],
])('the bytes of %j in %s stay', async (text, encoding) => {
  const role = 'Købmand €\u0085\r';
  const bytes = Buffer.from(
    await signed(Buffer.from(text, encoding), { path: '//b', where: 'before', xades: { role } }),
  );
  expect(outline(bytes.toString(encoding))).toBe(text.replace('<b', '§<b Id="…"'));
  expect((await verified(bytes, { path: '//xades:ClaimedRole' })).element.text).toBe(role);
});

test('a string keeps its mark, and what its declared encoding lacks is a reference', async () => {
  expect(outline(await signed('\ufeff<a/>'))).toBe('\ufeff<a>§</a>');
  expect(await signed('<?xml version="1.0" encoding="US-ASCII"?><a/>', { xades: { role: 'é' } })).toContain('>&#xE9;<');
});

test('an ID or a listed prefix that the encoding lacks is a reference, and such a prefix of its own is refused', async () => {
  const text = '<?xml version="1.0" encoding="ISO-8859-1"?><a Id="&#x436;"/>';
  const bytes = await signed(Buffer.from(text), { path: '/a', inclusivePrefixes: ['я'] });
  expect([values(bytes, '//ds:Reference', 'URI'), values(bytes, '//*:InclusiveNamespaces', 'PrefixList')]).toEqual([
    ['#ж'],
    ['я'],
  ]);
  expect((await verified(bytes)).element.attributes.Id).toBe('ж');
  await expectRefusal(signed(text, { prefix: 'я' }), 'unencodable', /prefix/);
});

test.each([
  [undefined, '#c'],
  ['ID', '#b'],
  ['w:Id', '#d'],
  [{ namespaceURI: 'urn:w', localName: 'Id' }, '#d'],
  ['w:ID', '#b'],
])('of several IDs, with the idAttribute %j, the reference is %s', async (idAttribute, uri) => {
  const text = await signed('<a xmlns:w="urn:w" xml:id="a" ID="b" Id="c" w:Id="d"/>', { path: '/a', idAttribute });
  expect(values(text, '//ds:Reference', 'URI')).toEqual([uri]);
});

test.each(['exc-c14n', 'c14n', 'c14n11'].flatMap((name) => [name, `${name}-with-comments`]))(
  '%s, in a scope of every kind',
  async (canonicalization) => {
    const text =
      '<a xmlns="urn:a" xmlns:ds="urn:other" xml:lang="nb" xml:base="x/"><b xmlns="" xml:base="y/" xml:id="b"><c>1<!--c--></c></b></a>';
    for (const prefix of ['ds', '', 'xades', 'ec']) {
      const result = await signed(text, { canonicalization, prefix, path: '//c', where: 'after', xades: true });
      expect((await verified(result, { path: '//c' })).element.text).toBe('1');
    }
  },
);

describe('an ID in a namespace', () => {
  test.each([
    ['<a xmlns:w="urn:w">', { namespaceURI: 'urn:w', localName: 'Id', prefix: 'u' }, ' w:Id="…"'],
    ['<a xmlns:w="urn:w">', 'w:Id', ' w:Id="…"'],
    ['<a>', 'u:Id', ' xmlns:u="urn:u" u:Id="…"'],
    ['<a xmlns:u="urn:other">', { namespaceURI: 'urn:u', localName: 'id' }, ' xmlns:u1="urn:u" u1:id="…"'],
    ['<a xmlns="urn:w">', { namespaceURI: 'urn:w', localName: 'ID' }, ' xmlns:ns="urn:w" ns:ID="…"'],
    ['<a>', 'xml:id', ' xml:id="…"'],
  ])('in %s, as %j', async (start, idAttribute, added) => {
    const options = { paths: ['//b', '//c'], idAttribute, namespaces: { u: 'urn:u' }, canonicalization: 'c14n' };
    const text = await signed(`${start}<b><c Id="c"/></b></a>`, options);
    expect(outline(text)).toBe(`${start}<b${added}><c Id="c"/>§</b></a>`);
    expect((await verified(text, { path: '//c' })).element.name).toBe('c');
  });
});

describe('the bindings that values use', () => {
  const text = `<r ${XSI} xmlns="urn:d" xmlns:t="urn:t" xmlns:q="urn:q" xmlns:p="urn:p" xmlns:no="urn:no"><p:a Id="a" xsi:type="T"><p:b xsi:type="t:T">q:x/q:y p:z no: urn:x</p:b></p:a></r>`;

  test('are signed', async () => {
    const result = await signed(text, { path: '//p:a' });
    expect(values(result, '//*:InclusiveNamespaces', 'PrefixList')).toEqual(['#default q t']);
    expect((await verified(result, { path: '//p:b' })).element.getNamespaceURI('t')).toBe('urn:t');
    await expectRefusal(
      verified(changed(result, 'urn:t', 'urn:other'), { path: '//p:a' }),
      'invalid-signature',
      /digest/,
    );
  });

  test('are found at any depth of declarations', async () => {
    const deep = `${'<a xmlns:p="urn:p">'.repeat(9000)}${'unbound:x '.repeat(90_000)}p:x${'</a>'.repeat(9000)}`;
    expect(values(await signed(deep), '//*:InclusiveNamespaces', 'PrefixList')).toEqual(['p']);
  });

  test('give way to inclusivePrefixes', async () => {
    const lists = async (inclusivePrefixes) =>
      values(await signed(text, { inclusivePrefixes }), '//*:InclusiveNamespaces', 'PrefixList');
    expect([await lists([]), await lists(['no'])]).toEqual([[], ['no']]);
  });
});

describe('keys', () => {
  test.each(['sha1', 'sha224', 'sha256', 'sha384', 'sha512'])('every algorithm with %s', async (name) => {
    for (const [scheme, by] of [
      ['rsa', ada],
      ['rsa-pss', ada],
      ['ecdsa', bob],
    ]) {
      const text = await signed('<a/>', { algorithm: `${scheme}-${name}` }, by);
      expect([(await verified(text)).certificate, values(text, '//ds:DigestValue')]).toEqual([
        by.x509,
        [digest('<a></a>', name)],
      ]);
    }
  });

  test('a key for PSS alone signs with that', async () => {
    const { privateKey, publicKey } = generateKeyPairSync('rsa-pss', { modulusLength: 2048 });
    const text = await signXML('<a/>', { key: privateKey });
    expect([
      values(text, '//ds:SignatureMethod', 'Algorithm')[0].split('#')[1],
      (await verifyXML(text, { keys: [publicKey] })).key,
    ]).toEqual(['sha256-rsa-MGF1', publicKey]);
  });

  test('PEM as people save it: a chain and the key in one file, with a mark and CRLF', async () => {
    const file = Buffer.from(
      `\ufeff${ada.key}subject=ada\n${ada.certificate}${bob.certificate}`.replaceAll('\n', '\r\n'),
    );
    const text = await signXML('<a/>', { key: file, certificate: file });
    expect(values(text, '//ds:X509Certificate')).toEqual([ada, bob].map(({ x509 }) => x509.raw.toString('base64')));
  });

  test('a device signs, and its result is checked', async () => {
    const held = await subtle.importKey(
      'jwk',
      bob.privateKey.export({ format: 'jwk' }),
      { name: 'ECDSA', namedCurve: 'P-384' },
      false,
      ['sign'],
    );
    const text = await signed(
      '<a/>',
      { key: (bytes) => subtle.sign({ name: 'ECDSA', hash: 'SHA-256' }, held, bytes) },
      bob,
    );
    expect((await verified(text)).certificate).toBe(bob.x509);
    for (const key of [async (bytes) => sign('sha256', bytes, bob.privateKey), async () => undefined]) {
      await expectRefusal(signed('<a/>', { key }, bob), 'invalid-signature', /r‖s/);
    }
  });

  test('keyInfo stands in place of the certificates, with the namespaces of its place', async () => {
    const text = await signed('<a xmlns:t="urn:t"/>', { keyInfo: xml`<t:Token>${'a&b'}</t:Token>` });
    expect(text).toContain('<ds:KeyInfo><t:Token>a&amp;b</t:Token></ds:KeyInfo>');
  });
});

test('XAdES-EPES has the properties that were given', async () => {
  const policy = { identifier: 'urn:policy', digest: digest('policy', 'sha512'), algorithm: 'sha512' };
  const text = await signed(ORDER, { xades: { version: 1, policy, role: 'R&D', signingTime: new Date(0) } });
  const { element } = await verified(text, { path: '//xades:SignedSignatureProperties' });
  expect(element.elements.map(({ localName, text }) => [localName, text])).toEqual([
    ['SigningTime', '1970-01-01T00:00:00Z'],
    ['SigningCertificate', `${digest(ada.x509.raw)}CN=ada,2.5.4.97=VATNO-1,O=Shop\\, Inc.${SERIAL_NUMBER}`],
    ['SignaturePolicyIdentifier', `urn:policy${policy.digest}`],
    ['SignerRole', 'R&D'],
  ]);
  expect((await verified(text, { path: '//ds:KeyInfo' })).signingTime).toEqual(new Date(0));
});

describe('a signature that is already there', () => {
  const text = '<r><a Id="a"><b/></a><c/></r>';
  const inNamespace = { path: '/r', idAttribute: { namespaceURI: 'urn:w', localName: 'Id' } };

  test.each([
    [{}, {}],
    [{ path: '//a' }, { path: '//a' }],
    [{ path: '//a' }, { path: '//b', at: '//c' }],
    [{ path: '//a' }, { path: '//c', at: '//ds:SignedInfo' }],
    [{ path: '//a', canonicalization: 'c14n' }, inNamespace],
    [{ path: '//a', inclusivePrefixes: ['ns'] }, inNamespace],
  ])('made with %j, would be broken by %j', async (first, second) =>
    expectRefusal(signed(await signed(text, first), second, bob), 'invalid-state', /break the signature/),
  );

  test.each([
    [{ path: '//a' }, {}],
    [{ path: '//a' }, inNamespace],
    [
      { path: '//a', where: 'after' },
      { path: '//a', where: 'after' },
    ],
    [{ path: '//a' }, { path: '//ds:SignatureValue', at: '//ds:Signature' }],
  ])('made with %j, holds beside %j', async (first, second) => {
    const both = await signed(await signed(text, first), second, bob);
    const path = second.at ? '//a/*/ds:SignatureValue' : second.path;
    const results = [
      await verified(both, { path: '//a', keys: [ada.x509] }),
      await verified(both, { path, keys: [bob.x509] }),
    ];
    expect(results.map(({ certificate }) => certificate)).toEqual([ada.x509, bob.x509]);
  });
});

test.each([
  ['no key', { key: undefined }, 'invalid-option', /needs the option key/],
  ['a public key', { key: ada.publicKey }, 'invalid-option', /public key/],
  [
    'a key with a passphrase',
    { key: ada.privateKey.export({ type: 'pkcs8', format: 'pem', cipher: 'aes-128-cbc', passphrase: 'x' }) },
    'invalid-option',
    /passphrase/,
  ],
  [
    'a short key',
    { key: generateKeyPairSync('rsa', { modulusLength: 1024 }).privateKey, certificate: undefined },
    'invalid-option',
    /2048/,
  ],
  [
    'an Ed25519 key',
    { key: generateKeyPairSync('ed25519').privateKey, certificate: undefined },
    'invalid-option',
    /ed25519/,
  ],
  ['the algorithm of another key', { algorithm: 'ecdsa-sha256' }, 'invalid-option', /type rsa/],
  ['the certificate of another key', { certificate: bob.x509 }, 'invalid-option', /another key/],
  [
    'a device without a certificate',
    { key: async () => {}, certificate: undefined },
    'invalid-option',
    /needs certificate/,
  ],
  ['XAdES without a certificate', { xades: true, certificate: undefined }, 'invalid-option', /needs certificate/],
  ['an unknown property', { xades: { roles: [] } }, 'invalid-option', /xades.roles/],
  [
    'a policy digest in hexadecimal',
    { xades: { policy: { identifier: 'urn:p', digest: 'ab'.repeat(32) } } },
    'invalid-option',
    /base64/,
  ],
  ['both path and paths', { path: '/*', paths: ['/*'] }, 'invalid-option', /exclude/],
  [
    'prefixes for an inclusive form',
    { canonicalization: 'c14n', inclusivePrefixes: ['a'] },
    'invalid-option',
    /inclusivePrefixes/,
  ],
  ['an ID that no verifier would find', { idAttribute: 'key' }, 'invalid-option', /Id, ID or id/],
  ['an ID with an unbound prefix', { path: '//note', idAttribute: 'w:Id' }, 'unbound-namespace', /namespaces/],
  ['a time that xs:dateTime spells otherwise', { xades: { signingTime: new Date(3e14) } }, 'invalid-option', /9999/],
  ['a SignedInfo too large to verify', { inclusivePrefixes: ['p'.repeat(2 ** 20)] }, 'limit-exceeded', /SignedInfo/],
  ['an ID in keyInfo that the document has', { keyInfo: xml`<k id="l"/>` }, 'invalid-option', /keyInfo/],
  ['a place beside the root', { where: 'after' }, 'invalid-option', /root/],
  ['no match', { path: '//none' }, 'not-found', /none/],
  ['two matches', { at: '/*/*' }, 'invalid-content', /second match/],
  ['a limit', { limits: { depth: 1 } }, 'limit-exceeded', /depth/],
])('%s is refused', (_, options, code, message) => expectRefusal(signed(ORDER, options), code, message));

test.each([
  ['<r><a Id="x"/><b id="x"/></r>', 'invalid-content', /Another element has the ID/],
  ['<r><a Id="x y"/></r>', 'invalid-content', /No reference can name/],
  ['<?xml version="1.1"?><a>&#1;</a>', 'invalid-content', /no canonical form/],
  ['<!DOCTYPE a><a/>', 'invalid-doctype', /DOCTYPE/],
  [parseXML('<a/>'), 'invalid-value', /string or bytes/],
])('%s cannot be signed', (input, code, message) => expectRefusal(signed(input, { path: '//a' }), code, message));

test('a deep document, and a huge value', async () => {
  const value = `${'x'.repeat(2e6)}:y`;
  const text = await signed(`${'<a>'.repeat(9000)}<b>${value}</b>${'</a>'.repeat(9000)}`, {
    at: '//b',
    where: 'after',
  });
  expect((await verified(text, { path: '//b' })).element.text === value).toBe(true);
});
