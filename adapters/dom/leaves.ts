import { type Doctype, XMLError, type XMLStreamWriter } from '../../src/index.js';
import {
  ATTRIBUTE,
  type AttributeNode,
  CDATA_SECTION,
  COMMENT,
  DOCUMENT,
  DOCUMENT_TYPE,
  type DOMNode,
  type DoctypeNode,
  declaredPrefix,
  ENTITY_REFERENCE,
  PROCESSING_INSTRUCTION,
} from './nodes.js';

/** Writes a node that is neither text nor has children to write. */
export function writeLeaf(node: DOMNode, writer: XMLStreamWriter): void {
  const { nodeType, nodeName } = node;
  const text = node.nodeValue ?? '';
  if (nodeType === CDATA_SECTION) writer.writeCData(text);
  else if (nodeType === COMMENT) writer.writeComment(text);
  else if (nodeType === PROCESSING_INSTRUCTION && nodeName === 'xml' && node.parentNode?.nodeType === DOCUMENT)
    writeDeclaration(text, writer);
  else if (nodeType === PROCESSING_INSTRUCTION) writer.writeProcessingInstruction(nodeName, text);
  else if (nodeType === DOCUMENT_TYPE) writer.writeDTD(doctypeOf(node as DoctypeNode));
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
  if (!namespaceURI || declaredPrefix(attribute) !== undefined) writer.writeAttribute(name, value);
  else if (prefix) writer.writeAttribute(prefix, namespaceURI, attribute.localName as string, value);
  else writer.writeAttribute({ namespaceURI, localName: name }, value);
}

/** xmldom keeps the XML declaration as an instruction. Its encoding is that of the source, so it is not taken over. */
function writeDeclaration(data: string, writer: XMLStreamWriter): void {
  const standalone = /standalone\s*=\s*["'](yes|no)/.exec(data)?.[1];
  try {
    writer.writeStartDocument({
      version: /version\s*=\s*["']1\.1["']/.test(data) ? '1.1' : undefined,
      standalone: standalone === undefined ? undefined : standalone === 'yes',
    });
  } catch (error) {
    // The writer already has output, of which this document becomes a part.
    if (!(error instanceof XMLError && error.code === 'invalid-state')) throw error;
  }
}

function doctypeOf({ nodeName, publicId, systemId, internalSubset }: DoctypeNode): Doctype {
  return {
    name: nodeName,
    publicId: publicId ? unquoted(publicId) : undefined,
    systemId: systemId ? unquoted(systemId) : undefined,
    internalSubset: internalSubset || undefined,
  };
}

/** xmldom keeps the quotes around an identifier. */
function unquoted(id: string): string {
  return /^(["']).*\1$/s.test(id) ? id.slice(1, -1) : id;
}
