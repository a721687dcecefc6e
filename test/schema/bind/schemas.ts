import { compileSchema } from 'xmlwright/schema';

export const XS = 'http://www.w3.org/2001/XMLSchema';
export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

/** A schema document with the prefix `xs`. */
export const xsd = (body, attributes = '') => `<xs:schema xmlns:xs="${XS}" ${attributes}>${body}</xs:schema>`;

/** An element of the type `int`, unless `rest` has another. */
export const element = (name, rest = '') =>
  `<xs:element name="${name}" ${rest.includes('type=') ? '' : 'type="xs:int"'} ${rest}/>`;
export const MANY = 'minOccurs="0" maxOccurs="unbounded"';
export const sequence = (body, rest = '') => `<xs:sequence ${rest}>${body}</xs:sequence>`;
export const choice = (body, rest = '') => `<xs:choice ${rest}>${body}</xs:choice>`;
export const any = (rest = MANY) => `<xs:any namespace="urn:x" processContents="skip" ${rest}/>`;

/** The declaration of `r`, with this content. */
export const root = (content, rest = '') =>
  `<xs:element name="r"><xs:complexType ${rest}>${content}</xs:complexType></xs:element>`;

/** A schema whose root `r` has this content. `more` are its other definitions. */
export const schemaWith = (content, more = '', options = undefined) =>
  compileSchema(xsd(root(content) + more), options);

/** A schema whose root `v` has a built-in type, or the one that `type` defines. */
export function schemaOfValue(type, rest = '', options = undefined) {
  const declaration = type.startsWith('<')
    ? `<xs:element name="v" ${rest}><xs:simpleType>${type}</xs:simpleType></xs:element>`
    : `<xs:element name="v" type="xs:${type}" ${rest}/>`;
  return compileSchema(xsd(declaration), options);
}
