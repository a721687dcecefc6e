import type { XMLStreamWriter } from '../../contracts/xml-stream-writer.js';
import { declarationName } from '../../namespaces/bindings.js';
import { parseXML, type XMLTreeElement } from '../../tree/index.js';
import { createStringWriter } from '../../writer/string-writer.js';
import type { EditedDocument } from '../edited-document.js';
import { DOCUMENT, type ElementId, type Outline } from '../outline/outline.js';
import { Kind } from '../tokens/tokens.js';
import { requireKnown, textOf } from './element-view.js';

/** Writes an element with its comments, instructions and CDATA, and the bindings that the writer lacks. */
export function writeElement({ outline }: EditedDocument, element: ElementId, writer: XMLStreamWriter): void {
  const { tokens } = outline;
  const context = writer.getNamespaceContext();
  const inherited = outline.scope(outline.parent(element)).bindingsInForce();
  for (const { name } of outline.attributes(element)) if (name.declares !== undefined) inherited.delete(name.declares);
  const lacking = [...inherited].filter(([prefix, uri]) => uri !== '' && context.getNamespaceURI(prefix) !== uri);
  writeStartTag(outline, element, writer);
  for (const [prefix, uri] of lacking) writer.writeAttribute(declarationName(prefix), requireKnown(uri));

  const end = outline.end(element);
  for (let token = outline.start(element); token !== end; ) {
    token = tokens.next(token);
    const kind = tokens.kind(token);
    if (kind === Kind.start) writeStartTag(outline, tokens.owner(token), writer);
    else if (kind === Kind.cdata) writer.writeCData(tokens.value(token));
    else if (kind === Kind.comment) writer.writeComment(tokens.value(token));
    else if (kind === Kind.text || kind === Kind.reference)
      writer.writeCharacters(requireKnown(textOf(outline, token)));
    else if (kind === Kind.end && tokens.markup(token) === '') writer.writeEndElement();
    else if (kind === Kind.end) writer.writeFullEndElement();
    else if (kind === Kind.instruction) {
      writer.writeProcessingInstruction(outline.nameAt(token).name, tokens.value(token));
    }
  }
}

/** The element as it stands, as a tree inside its ancestors. That tree knows what every output method needs of it. */
export function toTree(document: EditedDocument, element: ElementId): XMLTreeElement {
  const { outline, version } = document;
  const ancestors: ElementId[] = [];
  for (let outer = outline.parent(element); outer !== DOCUMENT; outer = outline.parent(outer)) ancestors.push(outer);
  const writer = createStringWriter({ version });
  for (const ancestor of ancestors.reverse()) writeStartTag(outline, ancestor, writer);
  writeElement(document, element, writer);
  const limits = { depth: Infinity, attributes: Infinity, tokenLength: Infinity };
  const root = parseXML(writer.writeEndDocument().toString(), { limits });
  return ancestors.reduce((outer) => outer.elements[0], root);
}

function writeStartTag(outline: Outline, element: ElementId, writer: XMLStreamWriter): void {
  const { prefix, localName } = outline.name(element);
  writer.writeStartElement(prefix, localName, outline.namespaceURI(element));
  for (const { name, value } of outline.attributes(element)) {
    const text = requireKnown(value);
    if (name.prefix === '' || name.declares !== undefined) writer.writeAttribute(name.name, text);
    else writer.writeAttribute(name.prefix, outline.attributeNamespace(element, name), name.localName, text);
  }
}
