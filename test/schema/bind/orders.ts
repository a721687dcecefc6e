import { compileSchema } from 'xmlwright/schema';
import { choice, element, MANY, sequence, xsd } from './schemas.js';

const OPTIONAL = 'minOccurs="0"';
const restricted = (name, base, facets) =>
  `<xs:simpleType name="${name}"><xs:restriction base="xs:${base}">${facets}</xs:restriction></xs:simpleType>`;

/** Orders, whose elements have a prefix and most kinds of constraint. */
export const ORDERS = xsd(
  `<xs:element name="order" type="o:Order">
    <xs:unique name="sku"><xs:selector xpath="o:line"/><xs:field xpath="@sku"/></xs:unique>
  </xs:element>
  <xs:complexType name="Order">
    ${sequence(`
      ${element('placed', 'type="xs:date"')}
      ${element('note', `type="o:Note" nillable="true" ${OPTIONAL}`)}
      <xs:element name="contact" ${OPTIONAL}><xs:complexType>
        ${sequence(element('name', `type="xs:string" ${OPTIONAL}`) + element('phone', `type="xs:string" ${MANY}`))}
      </xs:complexType></xs:element>
      ${choice(element('card') + element('account'))}
      ${element('line', 'type="o:Line" maxOccurs="4"')}
      ${choice(element('sent') + element('held'), MANY)}`)}
    <xs:attribute name="id" type="xs:int" use="required"/>
    <xs:attribute name="first" type="xs:IDREF"/>
  </xs:complexType>
  <xs:complexType name="Line">
    ${sequence(element('price', 'type="o:Amount"') + element('gift', `type="xs:boolean" default="false" ${OPTIONAL}`))}
    <xs:attribute name="sku" type="o:SKU" use="required"/>
    <xs:attribute name="id" type="xs:ID"/>
    <xs:attribute name="count" type="xs:int" default="1"/>
  </xs:complexType>
  <xs:complexType name="Amount"><xs:simpleContent><xs:extension base="xs:decimal">
    <xs:attribute name="currency" type="o:Currency"/>
  </xs:extension></xs:simpleContent></xs:complexType>
  ${restricted('Note', 'string', '<xs:maxLength value="5"/>')}
  ${restricted('SKU', 'token', '<xs:pattern value="[A-Z]\\d+"/>')}
  ${restricted('Currency', 'token', '<xs:enumeration value="EUR"/><xs:enumeration value="USD"/>')}`,
  'targetNamespace="urn:o" xmlns:o="urn:o" elementFormDefault="qualified"',
);

export const schema = compileSchema(ORDERS);

/** A valid line, with some changes. */
export const line = (sku = 'A1', changes = {}) => ({ '@sku': sku, price: { '#text': '1.50' }, ...changes });

/** A valid document, with some changes. */
export const order = (changes = {}) => ({
  order: { '@id': 7, placed: '2026-01-31', card: 1, line: [line()], ...changes },
});

export async function collect(values) {
  const all = [];
  for await (const value of values) all.push(value);
  return all;
}
