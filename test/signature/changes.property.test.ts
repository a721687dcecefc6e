import fc from 'fast-check';
import { expect, test } from 'vitest';
import { canonicalize, XMLError } from 'xmlwright';
import { signXML, verifyXML } from 'xmlwright/signature';
import { party } from '../support/certificates.js';
import { propertyRuns } from '../support/property.js';

const { privateKey: key, x509: certificate } = party('ada', 'P-256');
const RESPONSE = `<?p d?><Response xmlns="urn:r" xmlns:t="urn:t" xml:lang="en" ID="r"><Status Id="s">ok</Status>
<Assertion ID="a" t:k="v" xml:lang="nb"><Name>ada@example.org</Name><!--c--><?p d?><Role type="t:T">reader &amp; more</Role></Assertion></Response>`;

const PROFILES = [
  {},
  { path: '//Assertion', where: 'prepend' },
  { path: '//Assertion', where: 'after', canonicalization: 'c14n' },
  { paths: ['//Status', '//Assertion'], at: '/*', canonicalization: 'c14n11-with-comments', xades: true },
];
const signed = await Promise.all(PROFILES.map((options) => signXML(RESPONSE, { key, certificate, ...options })));

const INSERTS = [
  '<!--x-->',
  '<?x y?>',
  ' ',
  'x',
  '<![CDATA[]]>',
  '<Role>writer</Role>',
  '<Assertion ID="a"/>',
  '<Assertion><Role/></Assertion>',
];
const ATTRIBUTES = [
  ' ID="a"',
  ' Id="x"',
  ' xmlns:t="urn:x"',
  ' xmlns:u="urn:u"',
  ' xmlns="urn:x"',
  ' xml:lang="x"',
  ' xmlns:ds="urn:x"',
];

const placesOf = (text, pattern) => [...text.matchAll(pattern)].map(({ index }) => index);
const pick = (items, number) => items[number % items.length];
const splice = (text, at, inserted, removed = 0) => text.slice(0, at) + inserted + text.slice(at + removed);
const insertAnywhere = (text, number, inserted) => splice(text, pick(placesOf(text, /<|(?<=>\w)/g), number), inserted);

/** The start and the markup of an element, if the text still has its end tag. */
function elementIn(text, number) {
  const { index, 0: tag, 1: name } = pick([...text.matchAll(/<([\w:]+)[^>]*>/g)], number);
  const end = tag.endsWith('/>') ? index + tag.length : text.indexOf(`</${name}>`, index) + name.length + 3;
  return [index, text.slice(index, end)];
}

/** Each takes the text and two random numbers. */
const CHANGES = [
  (text, one, two) => splice(text, one % text.length, pick('aA0 <>"/&', two), 1),
  (text, one, two) => splice(text, one % text.length, '', two % 9),
  (text, one, two) => insertAnywhere(text, one, pick(INSERTS, two)),
  (text, one, two) => splice(text, pick(placesOf(text, /(?<=<[\w:]+)[ >]/g), one), pick(ATTRIBUTES, two)),
  (text, one, two) => insertAnywhere(text, two, elementIn(text, one)[1]),
  (text, one, two) => {
    const [at, markup] = elementIn(text, one);
    return pick(
      [splice(text, at, '', markup.length), splice(text, at, `<Wrapper>${markup}</Wrapper>`, markup.length)],
      two,
    );
  },
  (text, one, two) => {
    const [at, markup] = elementIn(text, one);
    return insertAnywhere(splice(text, at, '', markup.length).padEnd(1, '<'), two, markup);
  },
  // The signed element goes elsewhere, and a forged one takes its place.
  (text, one, two) => {
    const [original = ''] = text.match(/<Assertion .*<\/Assertion>/s) ?? [];
    const forged = original.replace('reader', 'writer').replace(' ID="a"', pick([' ID="a"', ' ID="b"', ''], two));
    return insertAnywhere(
      text.replace(original, forged),
      one,
      `<Wrapper>${original.replace(/<ds:Signature.*Signature>/s, '')}</Wrapper>`,
    );
  },
];

test('after any change, verifyXML throws an XMLError or gives the element that was signed', async () => {
  const changes = fc.array(fc.tuple(fc.constantFrom(...CHANGES), fc.noBias(fc.nat()), fc.noBias(fc.nat())), {
    minLength: 1,
    maxLength: 2,
  });
  const paths = fc.constantFrom('/Response/Assertion', '//Assertion/Role');
  const outcomes = new Set();
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...signed), changes, paths, fc.boolean(), async (text, list, path, asksTrust) => {
      const input = list.reduce(
        (before, [change, one, two]) => (/<\w+[ >].*>/s.test(before) ? change(before, one, two) : before),
        text,
      );
      const trust = asksTrust ? { trust: ([signer]) => signer.raw.equals(certificate.raw) } : { keys: [certificate] };
      const result = await verifyXML(input, { path, ...trust }).catch((error) => error);
      outcomes.add(result.code);
      if (result instanceof Error) return void expect(result).toBeInstanceOf(XMLError);
      const form = { method: 'exc-c14n-with-comments', inclusivePrefixes: ['t'] };
      expect(result.element.toString(form)).toBe(canonicalize(RESPONSE, { ...form, path, method: 'exc-c14n' }));
    }),
    propertyRuns(800),
  );
  expect([...outcomes]).toEqual(expect.arrayContaining([undefined, 'invalid-signature', 'not-well-formed']));
});
