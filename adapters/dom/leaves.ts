import { traitsOf } from '../../src/contracts/methods.js';
import { type Doctype, XMLError, type XMLStreamWriter } from '../../src/index.js';
import { prefixDeclaredBy } from '../../src/namespaces/bindings.js';
import { writeDoctype, writeInstruction } from '../shared/prolog.js';
import {
  ATTRIBUTE,
  type AttributeNode,
  CDATA_SECTION,
  COMMENT,
  DOCUMENT,
  DOCUMENT_TYPE,
  type DOMNode,
  type DoctypeNode,
  dataOf,
  domIdentifier,
  type ElementNode,
  ENTITY_REFERENCE,
  PROCESSING_INSTRUCTION,
} from './nodes.js';

/** Writes a node that is neither text nor has children to write. */
export function writeLeaf(node: DOMNode, writer: XMLStreamWriter): void {
  const { nodeType, nodeName } = node;
  const text = dataOf(node);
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

/**
 * Writes the text of a `noscript` as HTML. With scripting on, a parser keeps the markup there as one text, and the
 * DOM's own serializer gives that back unescaped (HTML §13.3). In any other DOM, the text is only text.
 */
export function writeNoscriptText(node: DOMNode, writer: XMLStreamWriter): void {
  const text = dataOf(node);
  const isMarkup = !node.nextSibling && /[<&]/.test(text) && (node.parentNode as ElementNode).innerHTML === text;
  if (!isMarkup) writer.writeCharacters(text);
  else if (!/<\/noscript/i.test(text)) writer.writeRaw(text);
  else
    throw new XMLError('invalid-content', 'This text would end its "noscript" early', 'Remove "</noscript" from it.');
}

/** Adds an attribute or a declaration to the open start tag. */
export function writeAttribute(attribute: AttributeNode, writer: XMLStreamWriter): void {
  const { namespaceURI, prefix, name, value } = attribute;
  if (!namespaceURI || prefixDeclaredBy(attribute.name) !== undefined) writer.writeAttribute(name, value);
  else if (prefix) writer.writeAttribute(prefix, namespaceURI, attribute.localName as string, value);
  else writer.writeAttribute({ namespaceURI, localName: name }, value);
}

function doctypeOf(node: DoctypeNode, writer: XMLStreamWriter): Doctype {
  const name = node.name ?? node.nodeName;
  const publicId = domIdentifier(node.publicId);
  // A DOM cannot tell an empty system identifier from none, and only HTML allows none after a public one.
  const { isHTML, serializer } = traitsOf(writer.getProperty('method'));
  const needsSystemId = publicId !== undefined && !isHTML && !(serializer === 'auto' && name === 'html');
  return {
    name,
    publicId,
    systemId: domIdentifier(node.systemId) ?? (needsSystemId ? '' : undefined),
    internalSubset: node.internalSubset || undefined,
  };
}
