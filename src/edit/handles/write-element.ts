import type { XMLStreamWriter } from '../../contracts/xml-stream-writer.js';
import type { ElementTarget } from '../../elements/xml-element.js';
import { declarationName } from '../../namespaces/bindings.js';
import { inheritBindings, inheritXMLAttributes, isCanonical } from '../../namespaces/inheritance.js';
import { createStringWriter } from '../../writer/string-writer.js';
import { isEditorsWriter } from '../changes/new-markup.js';
import type { EditedDocument } from '../edited-document.js';
import { type ElementId, Trait } from '../outline/outline.js';
import { isCharacterData, textOf } from '../outline/text.js';
import { Kind } from '../tokens/tokens.js';

/**
 * Writes an element as a tree does. For an edit it is written whole: with its comments, instructions and CDATA, and
 * with its declarations in their places.
 */
export function writeElement(document: EditedDocument, element: ElementId, writer: ElementTarget): void {
  if (isEditorsWriter(writer)) {
    const context = writer.getNamespaceContext();
    const isLacking = ([prefix, uri]: [string, string]): boolean =>
      uri !== '' && context.getNamespaceURI(prefix) !== uri && !isDeclaredOn(document, element, prefix);
    const lacking = [...document.outline.scope(element).bindingsInForce()].filter(isLacking);
    writeStartTag(document, element, writer, 'whole');
    for (const [prefix, uri] of lacking) writer.writeAttribute(declarationName(prefix), document.known(element, uri));
    writeContent(document, element, writer, 'whole');
  } else {
    writeOutermostTag(document, element, writer);
    writeContent(document, element, writer, isCanonical(writer) ? 'canonical' : 'tree');
  }
  writeEndTag(document, element, writer);
}

/** The content of an element as the file has it. That of one from an entity is not in the file, and is written. */
export function innerXML(document: EditedDocument, element: ElementId): string {
  const { outline, tokens, original, version } = document;
  if (outline.has(element, Trait.fromEntity)) {
    const writer = createStringWriter({ fragment: true, omitXMLDeclaration: true, version });
    writeContent(document, element, writer.setNamespaceContext(outline.scope(element)), 'whole');
    return writer.toString();
  }
  const [first, end] = [tokens.next(outline.tagEnd(element)), outline.end(element)];
  return first === end ? '' : original.toText(tokens.pieces(first, tokens.previous(end)));
}

/** How much is written: all, what a tree has, or that with comments and instructions. */
type Detail = 'whole' | 'tree' | 'canonical';

function writeContent(document: EditedDocument, element: ElementId, target: ElementTarget, detail: Detail): void {
  const { outline, tokens } = document;
  // Only a whole writer is asked for more than a tree has.
  const writer = target as XMLStreamWriter;
  const end = outline.end(element);
  let text = '';
  for (let token = tokens.next(outline.tagEnd(element)); ; token = tokens.next(token)) {
    const kind = tokens.kind(token);
    if (isCharacterData(tokens, token) && (kind !== Kind.cdata || detail !== 'whole')) {
      text += textOf(tokens, token);
      continue;
    }
    if (kind !== Kind.start && kind !== Kind.end && detail === 'tree') continue;
    if (text !== '') writer.writeCharacters(document.known(element, text));
    text = '';
    if (token === end) return;
    if (kind === Kind.start) writeStartTag(document, tokens.owner(token), writer, detail);
    else if (kind === Kind.end) writeEndTag(document, tokens.owner(token), writer);
    else if (kind === Kind.cdata) writer.writeCData(tokens.value(token));
    else if (kind === Kind.comment) writer.writeComment(tokens.value(token));
    else if (kind === Kind.instruction)
      writer.writeProcessingInstruction(outline.nameAt(token).name, tokens.value(token));
  }
}

/** The start tag with what the element inherits. */
function writeOutermostTag(document: EditedDocument, element: ElementId, writer: ElementTarget): void {
  const { outline, attributeIndex } = document;
  const known = (text: string): string => document.known(element, text);
  writeName(document, element, writer);
  for (const [prefix, uri] of outline.scope(element).bindingsInForce()) {
    if (!isDeclaredOn(document, element, prefix)) inheritBindings(writer, [[prefix, known(uri)]]);
    else if (uri !== '') writer.writeAttribute(declarationName(prefix), known(uri));
  }
  const replaced = inheritXMLAttributes(writer, () => ({
    outer: attributeIndex.inheritedXMLAttributes(element).map(([name, value]) => [name, known(value)] as const),
    own: attributeIndex.xmlAttributes(element),
  }));
  for (const { name, value } of outline.attributes(element)) {
    if (name.declares === undefined && name.name !== replaced) writer.writeAttribute(name.name, known(value));
  }
}

function writeStartTag(document: EditedDocument, element: ElementId, writer: XMLStreamWriter, detail: Detail): void {
  const { outline } = document;
  const attributes = outline.attributes(element);
  // A tree has its declarations first.
  if (detail !== 'whole')
    attributes.sort((a, b) => +(a.name.declares === undefined) - +(b.name.declares === undefined));
  writeName(document, element, writer);
  for (const { name, value } of attributes) {
    const text = document.known(element, value);
    if (detail !== 'whole' || name.prefix === '' || name.declares !== undefined) writer.writeAttribute(name.name, text);
    else writer.writeAttribute(name.prefix, outline.attributeNamespace(element, name), name.localName, text);
  }
}

function writeName(document: EditedDocument, element: ElementId, writer: ElementTarget): void {
  const { prefix, localName } = document.outline.name(element);
  writer.writeStartElement(prefix, localName, document.known(element, document.outline.namespaceURI(element)));
}

function writeEndTag({ outline }: EditedDocument, element: ElementId, writer: ElementTarget): void {
  if (outline.isEmptyTag(element)) writer.writeEndElement();
  else writer.writeFullEndElement();
}

function isDeclaredOn({ attributeIndex }: EditedDocument, element: ElementId, prefix: string): boolean {
  return attributeIndex.named(element, declarationName(prefix)) !== undefined;
}
