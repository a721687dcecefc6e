// Schema bodies for the namespace urn:t, on each side of the rules of XML Schema Part 1. test/judges has Xerces judge
// the same ones.

const type = (content: string, attributes = '') => `<complexType name="T" ${attributes}>${content}</complexType>`;
const sequence = (content: string, occurs = '') => `<sequence ${occurs}>${content}</sequence>`;
const choice = (content: string, occurs = '') => `<choice ${occurs}>${content}</choice>`;
const all = (content: string, occurs = '') => `<all ${occurs}>${content}</all>`;
const a = (attributes = '') => `<element name="a" ${attributes}/>`;
const b = (attributes = '') => `<element name="b" ${attributes}/>`;
const x = (attributes = '') => `<attribute name="x" ${attributes}/>`;
const derived =
  (how: string, wrapper: string) =>
  (base: string, own: string, baseHas = '', ownHas = '') =>
    `${type(base, baseHas)}<complexType name="D" ${ownHas}><${wrapper}><${how} base="t:T">${own}</${how}></${wrapper}></complexType>`;
const extend = derived('extension', 'complexContent');
const restrict = derived('restriction', 'complexContent');
const restrictText = derived('restriction', 'simpleContent');
const INT_TEXT = '<simpleContent><extension base="int"/></simpleContent>';
const OPTIONAL = 'minOccurs="0"';
const MANY = 'minOccurs="0" maxOccurs="unbounded"';
const TWICE = 'minOccurs="2" maxOccurs="2"';
const key = (selector: string, field = '@x', more = '') =>
  `<element name="e"><key name="k"><selector xpath="${selector}"/><field xpath="${field}"/></key>${more}</element>`;
const keyref = (refer: string, fields = '<field xpath="."/>') =>
  key('a', '@x', `<keyref name="r" refer="${refer}"><selector xpath="b"/>${fields}</keyref>`);
const HEADS =
  '<element name="h"/><element name="m" substitutionGroup="t:h"/><element name="n" substitutionGroup="t:h"/>';

/** Wrong schemas, each with what its message must say. */
export const WRONG: [body: string, message: RegExp][] = [
  // The schema for schemas.
  ['<elment name="a"/>', /elment cannot come here in xs:schema.*Expected xs:include/],
  ['<element xmlns="" name="a"/>', /not in the namespace of XML Schema/],
  [`${a()}<import namespace="urn:o"/>`, /import cannot come here/],
  [type(x() + sequence(a())), /sequence cannot come here.*Expected xs:attribute, xs:attributeGroup or xs:anyAttribute/],
  [type(INT_TEXT + x()), /xs:attribute cannot follow xs:simpleContent/],
  ['<element name="a"><annotation/><annotation/></element>', /annotation cannot come here/],
  ['<element name="a">text</element>', /cannot hold text/],
  ['<simpleType name="S"/>', /incomplete.*Add xs:restriction, xs:list or xs:union/],
  ['<element/>', /has no attribute name/],
  [a(OPTIONAL), /cannot have the attribute "minOccurs"/],
  ['<element name="t:a"/>', /name cannot be "t:a"/],
  [a('nillable="yes"'), /nillable cannot be "yes"/],
  [a('final="substitution"'), /final cannot be "substitution"/],
  [type(sequence(a('maxOccurs="-1"'))), /maxOccurs cannot be "-1"/],
  [type(sequence('<any namespace="##any ##local"/>')), /namespace cannot be/],
  [a('id="i"') + b('id="i"'), /id "i" is used twice/],
  ['<annotation><documentation xml:lang="not a language"/></annotation>', /xml:lang cannot be/],
  ['<notation name="n"/>', /has no identifier/],
  ['<element name="a">', /element/],
  // References.
  [a('type="t:Missing"'), /type "t:Missing", in the namespace "urn:t", is not defined/],
  [a('type="t:string"'), /There is one in the namespace "http:\/\/www.w3.org\/2001\/XMLSchema"/],
  [a('type="o:T"'), /prefix of "o:T" is not declared/],
  [a('xmlns:o="urn:o" type="o:T"'), /does not import/],
  ['<import namespace="urn:t"/>', /cannot import the same/],
  [a() + a(), /name "a" is taken by the xs:element at line 2/],
  [`${type('')}<simpleType name="T"><list itemType="int"/></simpleType>`, /name "T" is taken/],
  // Circles.
  ['<simpleType name="S"><union memberTypes="t:S"/></simpleType>', /defined in terms of itself/],
  [type('<complexContent><extension base="t:T"/></complexContent>'), /defined in terms of itself/],
  [`<group name="G">${sequence('<group ref="t:G"/>')}</group>`, /defined in terms of itself/],
  ['<attributeGroup name="G"><attributeGroup ref="t:G"/></attributeGroup>', /defined in terms of itself/],
  [a('substitutionGroup="t:b"') + b('substitutionGroup="t:a"'), /defined in terms of itself/],
  // Simple types.
  ['<simpleType name="S"><list/></simpleType>', /names no type/],
  ['<simpleType name="S"><union/></simpleType>', /names no type/],
  [`${type('')}<simpleType name="S"><restriction base="t:T"/></simpleType>`, /is a complex type/],
  ['<simpleType name="S"><restriction base="int"><length value="1"/></restriction></simpleType>', /length/],
  ['<simpleType name="S"><list itemType="IDREFS"/></simpleType>', /list/],
  [
    '<simpleType name="S"><restriction base="NOTATION"><enumeration value="t:n"/></restriction></simpleType>',
    /notation "t:n".* is not defined/,
  ],
  ['<attribute name="x" type="NOTATION"/>', /cannot be used as it is/],
  // Elements.
  ['<element name="a" type="int"><complexType/></element>', /both the attribute type and an xs:complexType/],
  [a('default="1" fixed="1"'), /both the attribute default and the attribute fixed/],
  [a('type="int" default="one"'), /default value "one"/],
  [a('type="ID" fixed="i"'), /ID cannot have a fixed value/],
  [type(sequence(b())) + a('type="t:T" default="1"'), /cannot hold text alone/],
  [a() + type(sequence('<element ref="t:a" type="int"/>')), /both the attribute type and the attribute ref/],
  [type(sequence('<element/>')), /has no name/],
  [a('type="int"') + b('type="string" substitutionGroup="t:a"'), /not derived from the head's/],
  [a('type="int" final="restriction"') + b('type="byte" substitutionGroup="t:a"'), /final of the head forbids/],
  // Attributes.
  [type(x() + x()), /"x" is declared twice/],
  [type(`${x('type="ID"')}<attribute name="y" type="ID"/>`), /both IDs/],
  [type(x('use="required" default="1"')), /both the attribute default and use="required"/],
  ['<attribute name="xmlns"/>', /xmlns/],
  [x('fixed="1"') + type('<attribute ref="t:x" fixed="2"/>'), /is fixed to "1"/],
  [x('type="anyType"'), /is a complex type/],
  // Model groups.
  [type(sequence(a('minOccurs="2"'))), /minOccurs is 2, which is more than the maxOccurs of 1/],
  [type(all(a(), 'maxOccurs="2"')), /xs:all cannot have a maxOccurs of 2/],
  [`<group name="G">${all(a())}</group>${type(sequence('<group ref="t:G"/>'))}`, /cannot stand in xs:sequence/],
  [type(sequence(a('type="int"') + b() + a('type="string"'))), /"a" has another type at line 2/],
  [type(sequence(a(OPTIONAL) + a())), /"a" could match both/],
  [type(choice(sequence(a() + b()) + a())), /"a" could match both/],
  [type(sequence(a('maxOccurs="2"') + a())), /"a" could match both/],
  [type(sequence(a() + a(OPTIONAL), 'maxOccurs="unbounded"')), /"a" could match both/],
  [type(all(a() + a())), /"a" could match both/],
  [type(sequence(`${a(OPTIONAL)}<any/>`)), /could match both this xs:any and the xs:element/],
  [type(choice('<any namespace="##other"/><any namespace="urn:o"/>')), /An element could match both/],
  [HEADS + type(choice('<element ref="t:h"/><element ref="t:m"/>')), /"m" could match both/],
  [
    type(`<complexContent><extension base="anyType">${sequence(a())}</extension></complexContent>`, 'mixed="true"'),
    /"a" could match both/,
  ],
  // Extension.
  [extend('', '', 'final="extension"'), /is final/],
  [extend(sequence(a()), sequence(b()), 'mixed="true"'), /is mixed, and its extension must be the same/],
  [extend(sequence(a()), sequence(b()), '', 'mixed="true"'), /is not mixed/],
  [extend(all(a()), sequence(b())), /cannot join an xs:all/],
  [extend(INT_TEXT, sequence(b())), /cannot add children/],
  [extend(x(), x()), /"x" is declared twice/],
  [type('<complexContent><extension base="int"/></complexContent>'), /Use xs:simpleContent/],
  [type('<simpleContent><extension base="anyType"/></simpleContent>'), /Use xs:complexContent/],
  // Restriction.
  [restrict('', '', 'final="#all"'), /is final/],
  [type('<simpleContent><restriction base="int"/></simpleContent>'), /cannot restrict the simple type/],
  [
    restrictText(INT_TEXT, '<simpleType><restriction base="string"/></simpleType>'),
    /not derived from the type of the text/,
  ],
  [restrict(INT_TEXT, ''), /the base holds text/],
  [restrict('', x()), /"x" is not in the base/],
  [restrict(x('use="required"'), x()), /is optional, but required in the base/],
  [restrict(x('use="required"'), x('use="prohibited"')), /takes away the attribute "x"/],
  [restrict(x('type="int"'), x('type="long"')), /has a type that is not derived/],
  [restrict(x('fixed="1"'), x()), /is not fixed to "1"/],
  [restrict('', '<anyAttribute/>'), /the base has no xs:anyAttribute/],
  [restrict('<anyAttribute namespace="##other"/>', '<anyAttribute/>'), /allows namespaces/],
  [restrict('<anyAttribute/>', '<anyAttribute processContents="lax"/>'), /processContents="lax"/],
  [restrict(sequence(a()), sequence(a()), '', 'mixed="true"'), /it is mixed, and the base is not/],
  [restrict(sequence(a()), ''), /the base needs children/],
  [restrict(sequence(a()), choice(sequence(''))), /the base needs children/],
  [restrict('', sequence(a())), /the base has no children/],
  [restrict(sequence(a() + b()), sequence(a())), /leaves out the element "b"/],
  [restrict(sequence(a(OPTIONAL) + b(OPTIONAL)), sequence(b() + a())), /nothing at that place for the element "a"/],
  [restrict(sequence(a() + b()), sequence(a(MANY) + b())), /can occur 0 or more times, where the base allows once/],
  [restrict(sequence(a('type="int"')), sequence(a('type="long"'))), /type of the element "a" is no restriction/],
  [restrict(sequence(a()), sequence(a('nillable="true"'))), /is nillable/],
  [restrict(sequence(a('fixed="1"')), sequence(a('fixed="2"'))), /is not fixed to "1"/],
  [restrict(sequence(a('block="extension"')), sequence(a())), /blocks less/],
  [restrict(sequence(a()), sequence('<any/>')), /a wildcard stands where/],
  [restrict(sequence('<any namespace="##other"/>'), sequence(a())), /does not allow the namespace of "a"/],
  [restrict(sequence('<any/>'), sequence(a() + b())), /can occur 2 times/],
  [restrict(choice(a() + b()), sequence(a() + b())), /can occur 2 times/],
  [restrict(sequence(a(OPTIONAL) + b(OPTIONAL)), choice(a() + b())), /xs:choice cannot restrict an xs:sequence/],
  // Names that were probably meant.
  [a('type="datetime"'), /The nearest is "dateTime"/],
  [`${a('type="t:Adress"')}<complexType name="Address"/>`, /The nearest is "Address"/],
  [a('type="t:b"') + b(), /That is an element/],
  [type(sequence('<element ref="t:T"/>')), /That is a type/],
  [type('') + a('xmlns:o="urn:o" type="o:T"'), /There is one in the namespace "urn:t"/],
  // Identity constraints.
  [key('a/@x'), /no path for an xs:selector/],
  [key('a//b'), /no path/],
  [key('../a'), /no path/],
  [key('a', '@x/b'), /no path for an xs:field/],
  [key('o:a'), /prefix of "o:a" is not declared/],
  [key('a', '.', '<unique name="k"><selector xpath="a"/><field xpath="."/></unique>'), /name "k" is taken/],
  [keyref('t:other'), /no xs:key or xs:unique "t:other"/],
  [keyref('t:r'), /no xs:key or xs:unique "t:r"/],
  [keyref('t:k', '<field xpath="@x"/><field xpath="@y"/>'), /number of their fields/],
  // XML Schema 1.1.
  ...[
    type('<assert test="true()"/>'),
    type(`<openContent><any/></openContent>${sequence(a())}`),
    '<element name="a"><alternative type="int"/></element>',
    '<override schemaLocation="other.xsd"/>',
    '<simpleType name="S"><restriction base="int"><assertion test="true()"/></restriction></simpleType>',
    a('type="dateTimeStamp"'),
    a('substitutionGroup="t:b t:c"'),
    x('inheritable="true"'),
    type(sequence('<any notNamespace="urn:o"/>')),
    type(all('<any/>')),
    type(all(a('maxOccurs="2"'))),
    extend(all(a()), all(b())),
    extend('<anyAttribute namespace="##other"/>', '<anyAttribute namespace="##local"/>'),
  ].map((body): [string, RegExp] => [body, /needs XML Schema 1\.1/]),
];

/** Right schemas that come close to a rule. */
export const RIGHT: string[] = [
  '',
  '<annotation><appinfo><any thing="at all">here</any></appinfo></annotation><element name=" a " xmlns:o="urn:o" o:note="1"/>',
  '<import namespace="urn:o"/>',
  type(sequence(a('type="t:T" minOccurs="0"'))),
  `<group name="G">${sequence('<element name="a"><complexType><group ref="t:G" minOccurs="0"/></complexType></element>')}</group>`,
  `${a('type="t:a"')}<complexType name="a"/><attribute name="a"/><group name="a"><sequence/></group>`,
  '<notation name="n" public="p"/><simpleType name="S"><restriction base="NOTATION"><enumeration value="t:n"/></restriction></simpleType>',
  a('default="anything"'),
  x('type="int" fixed="1"') + type('<attribute ref="t:x" fixed="+01"/>'),
  `<attributeGroup name="G">${x()}</attributeGroup>${extend('<attributeGroup ref="t:G"/>', '<attributeGroup ref="t:G"/>')}`,
  type(sequence(a() + a(OPTIONAL))),
  type(sequence(a(TWICE) + a())),
  type(sequence(a('minOccurs="0" maxOccurs="0"') + a())),
  type(sequence(a('maxOccurs="2"'), 'maxOccurs="2"')),
  type(sequence(`${a(OPTIONAL)}<any namespace="##other"/>`)),
  HEADS.replace('name="h"', 'name="h" block="substitution"') + type(choice('<element ref="t:h"/><element ref="t:m"/>')),
  extend(all(a()), x()),
  extend('', all(a())),
  extend(INT_TEXT, x()),
  restrictText(INT_TEXT, '<maxInclusive value="9"/>'),
  restrictText(sequence(a(OPTIONAL)), '<simpleType><restriction base="int"/></simpleType>', 'mixed="true"'),
  restrict('<anyAttribute/>', x()),
  restrict(x(), x('use="prohibited"')),
  restrict(sequence(a(OPTIONAL)), '', 'mixed="true"'),
  restrict(sequence(a(MANY) + b(OPTIONAL)), sequence(sequence(a('type="int" maxOccurs="3"')))),
  restrict(choice(a() + b()), sequence(b())),
  restrict(choice(a() + b(), MANY), sequence(b() + a())),
  restrict(all(a() + b()), sequence(b() + a())),
  restrict(sequence(`<any ${MANY}/>`), sequence(a() + choice(`${b()}<any namespace="urn:o"/>`))),
  HEADS + restrict(sequence('<element ref="t:h"/>'), sequence('<element ref="t:m"/>')),
  HEADS + restrict(sequence('<element ref="t:h"/>'), choice('<element ref="t:m"/><element ref="t:n"/>')),
  key('.//t:* | ./a/ * /child::b', 'a/attribute::t:x | .'),
  keyref('t:k'),
  restrict(sequence('<element name="e"/>'), sequence(key('a'))),
];
