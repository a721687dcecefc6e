import { UNKNOWN_ENTITY_MARK } from '../../contracts/internal-cursor.js';
import { createWriter } from '../../writer/string-writer.js';
import type { EditedDocument } from '../edited-document.js';
import type { OutlineAttribute } from '../outline/attribute.js';
import type { ElementId } from '../outline/outline.js';
import { Kind } from '../tokens/tokens.js';

/**
 * Throws what the writer would, unless `element` with these attributes has its prefixes bound and no attribute twice.
 * With `isDeep` they are all of its attributes, and the same must hold for the elements inside it. Without, they may
 * be any part of them, and the element keeps its declarations.
 */
export function checkNames(
  document: EditedDocument,
  element: ElementId,
  attributes: readonly OutlineAttribute[],
  isDeep: boolean,
): void {
  const { outline, tokens, version } = document;
  const writer = createWriter({}, { fragment: true, repairNamespaces: false, version });
  writer.setNamespaceContext(outline.scope(isDeep ? outline.parent(element) : element));
  const startTag = (of: ElementId, all: readonly OutlineAttribute[]): void => {
    writer.writeStartElement(outline.name(of).name);
    for (const { name, value } of all) {
      if (name.declares !== undefined) writer.writeAttribute(name.name, value.replaceAll(UNKNOWN_ENTITY_MARK, '&'));
    }
    for (const { name } of all) if (name.declares === undefined) writer.writeAttribute(name.name, '');
  };
  startTag(element, attributes);
  const end = outline.end(element);
  for (let token = outline.tagEnd(element); isDeep && token !== end; token = tokens.next(token)) {
    if (tokens.kind(token) === Kind.start) startTag(tokens.owner(token), outline.attributes(tokens.owner(token)));
    else if (tokens.kind(token) === Kind.end) writer.writeEndElement();
  }
  writer.writeEndElement();
}

/** Throws what the writer would, unless a tag can have this declaration. */
export function checkDeclaration({ version }: EditedDocument, { name, value }: OutlineAttribute): void {
  createWriter({}, { fragment: true, version }).writeEmptyElement('e').writeAttribute(name.name, value);
}

/**
 * Whether `checkNames` can find a fault once `element` declares `prefix` as `declared`, or no longer declares it. This
 * looks only at the names with that prefix, so it is quick on a tag with many attributes.
 */
export function mayBreakNames(
  { outline, attributeIndex }: EditedDocument,
  element: ElementId,
  prefix: string,
  declared: string | undefined,
): boolean {
  if (prefix === '' || outline.scope(element).getNamespaceURI(prefix) === null) return false;
  const uri = declared ?? outline.scope(outline.parent(element)).getNamespaceURI(prefix);
  let mayBreak = false;
  const look = (inner: ElementId): void => {
    const localNames = attributeIndex.localNamesWith(inner, prefix);
    mayBreak ||= uri
      ? localNames.some((localName) => attributeIndex.inNamespace(inner, uri, localName))
      : localNames.length > 0 || outline.name(inner).prefix === prefix;
  };
  look(element);
  outline.forEachInside(element, look);
  return mayBreak;
}
