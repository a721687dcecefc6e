import fc from 'fast-check';

/**
 * The schema of the random documents. A `list` holds only elements, a `p` is mixed, an `item` is a string, an `n` an
 * integer, and a `void` empty. Elements of other namespaces are not checked.
 */
export const XSD = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns="urn:a" targetNamespace="urn:a" elementFormDefault="qualified">
  <xs:attributeGroup name="common"><xs:attribute name="k"/><xs:attribute name="d"/><xs:anyAttribute namespace="##other" processContents="skip"/></xs:attributeGroup>
  <xs:group name="children"><xs:choice>
    <xs:element ref="list"/><xs:element ref="p"/><xs:element ref="item"/><xs:element ref="n"/><xs:element ref="void"/>
    <xs:any namespace="##local urn:b urn:c urn:around" processContents="skip"/>
  </xs:choice></xs:group>
  <xs:element name="list"><xs:complexType><xs:group ref="children" minOccurs="0" maxOccurs="unbounded"/><xs:attributeGroup ref="common"/></xs:complexType></xs:element>
  <xs:element name="p"><xs:complexType mixed="true"><xs:group ref="children" minOccurs="0" maxOccurs="unbounded"/><xs:attributeGroup ref="common"/></xs:complexType></xs:element>
  <xs:element name="item"><xs:complexType><xs:simpleContent><xs:extension base="xs:string"><xs:attributeGroup ref="common"/></xs:extension></xs:simpleContent></xs:complexType></xs:element>
  <xs:element name="n"><xs:complexType><xs:simpleContent><xs:extension base="xs:int"><xs:attributeGroup ref="common"/></xs:extension></xs:simpleContent></xs:complexType></xs:element>
  <xs:element name="void"><xs:complexType><xs:attributeGroup ref="common"/></xs:complexType></xs:element>
</xs:schema>`;

/** Whether an element that `readTree` gave is valid for `XSD`. */
export function isValid({ uri, local, children }) {
  const elements = children.filter(({ type }) => type === 'element');
  const text = children.map((child) => (child.type === 'text' ? child.text : '')).join('');
  if (uri !== 'urn:a' || !elements.every((child) => child.uri !== 'urn:a' || isValid(child))) return false;
  if (local === 'list' || local === 'p') return local === 'p' || /^[ \t\r\n]*$/.test(text);
  return elements.length === 0 && { item: true, n: /^\s*\d+\s*$/.test(text), void: text === '' }[local] === true;
}

const SUBSET = `<!ENTITY text "a&amp;b"><!ENTITY nothing ""><!ENTITY brackets "]]"><!ENTITY markup "<w xmlns='urn:b'>m</w>">
<!ATTLIST item d CDATA "default"><!ATTLIST q:w xml:space CDATA "preserve">`;
const BLANKS = ['\n', '\n  ', '\n\n\t', ' '];
const TEXTS = [
  ...'x y é € 😀 〜 ]] ] > &gt; &lt; &amp; &amp;amp; &#233; &#x85; &#xA0; &#9; &#10; &#13;'.split(' '),
  ' ',
];
const SECTIONS = ['', ' ', '\n', '<&amp;', ']]', '>', '€'].map((text) => `<![CDATA[${text}]]>`);
const ASIDES = ['<!--c-->', '<!-- <a> &amp;\n-->', '<!---->', '<?pi?>', '<?pi a="b"?>'];
const RARE_ASIDES = ['<!--€-->', '<?pi > c?>'];
const NAMES = { a: ['list', 'list', 'p', 'item', 'n', 'void'], other: ['w', 'w', 'wé', 'constructor'] };

const some = (arbitrary, maxLength) => fc.array(arbitrary, { maxLength });
const often = (common, rare) => fc.oneof({ weight: 12, arbitrary: common }, { weight: 1, arbitrary: rare });

/** Random documents as text, in all the spellings that XML has, and most of them valid for `XSD`. */
function sources(hasSubset) {
  const entities = hasSubset ? ['&text;', '&text;', '&nothing;', '&brackets;'] : [];
  const aside = often(fc.constantFrom(...ASIDES), fc.constantFrom(...RARE_ASIDES));
  const blank = fc.constantFrom(...BLANKS);
  const value = some(fc.constantFrom(...TEXTS, ...entities, '\n', '\t', '&quot;', '&apos;', 'p:name'), 3);
  const text = fc.oneof(
    { weight: 4, arbitrary: fc.constantFrom(...TEXTS, ...entities) },
    { weight: 1, arbitrary: fc.constantFrom(']]<!--c-->>', ']<?pi?>]>', ']]<![CDATA[]]>>') },
    { weight: 1, arbitrary: fc.constantFrom(...SECTIONS) },
    blank,
    aside,
  );
  const attribute = often(
    fc.tuple(fc.constantFrom('k', 'd', 'p:k', 'q:j', 'xml:lang'), value),
    fc.tuple(fc.constant('xml:space'), fc.constantFrom(['preserve'], ['preserve'], ['default'])),
  );
  const tag = (names, uris) =>
    fc.record({
      local: fc.constantFrom(...names),
      uri: fc.constantFrom(...uris),
      prefix: fc.constantFrom('', '', 'p', 'q'),
      attributes: fc.uniqueArray(attribute, { maxLength: 2, selector: ([name]) => name }),
      unused: often(fc.constant(undefined), fc.constantFrom(['p', 'urn:c'], ['u', 'urn:a'])),
      quote: fc.constantFrom('"', "'"),
      space: often(fc.constant(' '), fc.constant('\n ')),
      end: fc.constantFrom('/>', ' />', '>'),
    });
  const element = (depth, names = NAMES.a) => {
    const child = depth === 0 ? aside : element(depth - 1);
    const elementOnly = some(fc.oneof({ weight: 4, arbitrary: child }, { weight: 2, arbitrary: blank }, aside), 5);
    const markup = hasSubset ? fc.constant('&markup;') : blank;
    const mixed = some(often(fc.oneof(child, text), markup), 5);
    const content = {
      list: elementOnly,
      p: mixed,
      item: some(text, 4),
      n: often(fc.constantFrom(['1'], ['1', '<!--c-->', '2'], ['<![CDATA[3]]>']), fc.constant(['x'])),
      void: often(some(aside, 2), fc.constant([' '])),
    };
    const own = names.map((name) => fc.tuple(tag([name], ['urn:a']), content[name]));
    const other = fc.tuple(tag(NAMES.other, ['', 'urn:b']), fc.oneof(elementOnly, mixed));
    return fc.oneof(...own, other);
  };
  const outside = some(fc.oneof(blank, aside), 2).map((parts) => parts.join(''));
  return fc
    .tuple(outside, element(2, ['list', 'list', 'list', 'list', 'p', 'p', 'item']), outside)
    .map(([before, root, after]) => `${hasSubset ? `<!DOCTYPE list [${SUBSET}]>` : ''}${before}${spell(root)}${after}`);
}

/** An element as text, with the declarations that it needs where `outer` is in scope. */
function spell([{ local, uri, prefix: wanted, attributes, unused, quote, space, end }, content], outer = { '': '' }) {
  const prefix = uri === '' ? '' : wanted;
  const scope = { ...outer, ...Object.fromEntries(unused ? [unused] : []), [prefix]: uri };
  for (const [name] of attributes) {
    // The schema takes only attributes of other namespaces.
    if (/^[pq]:/.test(name) && name[0] !== prefix && (scope[name[0]] ?? 'urn:a') === 'urn:a') scope[name[0]] = 'urn:b';
  }
  const all = Object.entries(scope)
    .filter(([each, bound]) => outer[each] !== bound)
    .map(([each, bound]) => [each ? `xmlns:${each}` : 'xmlns', [bound]])
    .concat(attributes.filter(([name]) => scope[name.split(':')[0]] !== 'urn:a'));
  const name = prefix ? `${prefix}:${local}` : local;
  const start = `<${name}${all.map(([key, parts]) => `${space}${key}=${quote}${parts.join('')}${quote}`).join('')}`;
  if (content.length === 0 && end !== '>') return start + end;
  const inner = content.reduce((sum, part) => {
    if (typeof part !== 'string') return sum + spell(part, scope);
    return sum + (/^]?>/.test(part) && /]$/.test(sum) ? part.replace('>', '&gt;') : part);
  }, '');
  return `${start}>${inner}</${name}>`;
}

const SAVED_AS = {
  plain: (text) => Buffer.from(text),
  declared: (text) => Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>\n${text}`),
  windows: (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  utf16: (text) => Buffer.from(`\ufeff<?xml version="1.0" encoding="UTF-16"?>${text}`, 'utf16le'),
};

/** Random documents: the `text` of each, and how it is `saved`. Without `withSubsets`, none has a DOCTYPE. */
export function documents(withSubsets) {
  const text = withSubsets ? fc.oneof(sources(false), sources(true)) : sources(false);
  return fc.record({ text, saved: fc.constantFrom(...Object.keys(SAVED_AS)) });
}

/** The file of a random document. */
export function bytesOf({ text, saved }) {
  return SAVED_AS[saved](text);
}
