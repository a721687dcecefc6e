// The attributes that every schema may refer to, written as schema documents.

import { XSD_NAMESPACE } from '../../../datatypes/simple-type.js';
import { XML_NAMESPACE } from '../../../namespaces/bindings.js';
import { readDocument } from './read-document.js';
import type { SchemaNode } from './schema-node.js';

/** The attributes of the `xml` namespace (XML 1.0 §2.10 and §2.12, XML Base, xml:id), and their usual group. */
const XML_ATTRIBUTES = `
<attribute name="lang"><simpleType><union memberTypes="language">
  <simpleType><restriction base="string"><enumeration value=""/></restriction></simpleType>
</union></simpleType></attribute>
<attribute name="space"><simpleType><restriction base="NCName">
  <enumeration value="default"/><enumeration value="preserve"/>
</restriction></simpleType></attribute>
<attribute name="base" type="anyURI"/>
<attribute name="id" type="ID"/>
<attributeGroup name="specialAttrs">
  <attribute ref="xml:base"/><attribute ref="xml:lang"/><attribute ref="xml:space"/><attribute ref="xml:id"/>
</attributeGroup>`;

/** XML Schema Part 1 §3.2.7. */
const XSI_ATTRIBUTES = `
<attribute name="type" type="QName"/>
<attribute name="nil" type="boolean"/>
<attribute name="schemaLocation"><simpleType><list itemType="anyURI"/></simpleType></attribute>
<attribute name="noNamespaceSchemaLocation" type="anyURI"/>`;

/** The `xs:schema` of the `xml` namespace or of the `xsi` namespace. */
export function readBuiltInDocument(namespace: string): SchemaNode {
  const body = namespace === XML_NAMESPACE ? XML_ATTRIBUTES : XSI_ATTRIBUTES;
  const content = `<schema xmlns="${XSD_NAMESPACE}" targetNamespace="${namespace}">${body}</schema>`;
  return readDocument({ location: undefined, content, isGiven: false, isInWSDL: false, references: new Map() }, '', {
    describes: false,
    expansion: 0,
  }) as SchemaNode;
}
