import { type Doctype, XMLError, type XMLStreamWriter } from '../../src/index.js';
import { declaredPrefix } from '../shared/declared-prefix.js';
import { domIdentifier } from '../shared/dom-identifier.js';
import {
  ATTRIBUTE,
  CDATA_SECTION,
  COMMENT,
  DOCUMENT,
  DOCUMENT_TYPE,
  ENTITY_REFERENCE,
  PROCESSING_INSTRUCTION,
} from '../shared/node-types.js';
import { writeDoctype, writeInstruction } from '../shared/prolog.js';
import type { AttributeNode, DOMNode, DoctypeNode } from './nodes.js';

/** Writes a node that is neither text nor has children to write. */
export function writeLeaf(node: DOMNode, writer: XMLStreamWriter): void {
  const { nodeType, nodeName } = node;
  const text = node.nodeValue ?? '';
  if (nodeType === CDATA_SECTION) writer.writeCData(text);
  else if (nodeType === COMMENT) writer.writeComment(text);
  // xmldom keeps the XML declaration as an instruction.
  else if (nodeType === PROCESSING_INSTRUCTION && nodeName === 'xml' && node.parentNode?.nodeType === DOCUMENT)
    writeInstruction(nodeName, text, writer);
  else if (nodeType === PROCESSING_INSTRUCTION) writer.writeProcessingInstruction(nodeName, text);
  else if (nodeType === DOCUMENT_TYPE) writeDoctype(doctypeOf(node as DoctypeNode, writer), writer);
  else if (nodeType === ENTITY_REFERENCE) writer.writeEntityRef(nodeName);
  else if (nodeType === ATTRIBUTE) writeAttribute(node as AttributeNode, writer);
  else {
    const problem = `The node ${JSON.stringify(nodeName)} of type ${nodeType} has no place in a document`;
    throw new XMLError('invalid-value', problem, 'Write the DOCTYPE that declares it.');
  }
}

/** Adds an attribute or a declaration to the open start tag. */
export function writeAttribute(attribute: AttributeNode, writer: XMLStreamWriter): void {
  const { namespaceURI, prefix, name, value } = attribute;
  if (!namespaceURI || declaredPrefix(attribute.name) !== undefined) writer.writeAttribute(name, value);
  else if (prefix) writer.writeAttribute(prefix, namespaceURI, attribute.localName as string, value);
  else writer.writeAttribute({ namespaceURI, localName: name }, value);
}

function doctypeOf(node: DoctypeNode, writer: XMLStreamWriter): Doctype {
  const publicId = domIdentifier(node.publicId);
  // A DOM cannot tell an empty system identifier from none, and only HTML allows none after a public one.
  const method = writer.getProperty('method');
  const needsSystemId = publicId !== undefined && method !== 'html' && !(method === 'auto' && node.nodeName === 'html');
  return {
    name: node.nodeName,
    publicId,
    systemId: domIdentifier(node.systemId) ?? (needsSystemId ? '' : undefined),
    internalSubset: node.internalSubset || undefined,
  };
}
