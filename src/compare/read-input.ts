import { UNKNOWN_ENTITY_MARK } from '../contracts/internal-cursor.js';
import { XSI_NAMESPACE } from '../namespaces/bindings.js';
import { nodeOf } from '../navigator/node.js';
import { readerSettings } from '../options/reader-options.js';
import { isAttributeNamed } from '../path/node-tests.js';
import { type CompiledPath, isAboutContent } from '../path/path.js';
import { PathMatcher } from '../path/path-matcher.js';
import type { MemoryReader } from '../reader/cursors/memory-reader.js';
import { openInput, openNode, type XMLInput } from '../reader/cursors/open-input.js';
import { trimSpace } from '../syntax/characters.js';
import { asksToPreserveSpace } from '../syntax/xml-space.js';
import { readDocument } from '../tree/read-document.js';
import { type ComparedAttribute, ComparedNode, compareNames } from './compared-node.js';

/** What to leave out of an input. */
export interface Omissions {
  readonly paths: readonly CompiledPath[];
  readonly comments: boolean;
}

const NO_NAME = { name: '', prefix: '', localName: '' };

/** Reads an input as a document of its own. */
export function readInput(input: XMLInput, { paths, comments }: Omissions): ComparedNode {
  const cursor = open(input, paths);
  const matcher = paths.length > 0 ? new PathMatcher(paths, 'document') : undefined;
  const document = new ComparedNode('document', NO_NAME, '', '');
  const parents = [document];
  // The children of all open elements, up to `count`. Those of each begin at its entry in `firstChildren`.
  const children: ComparedNode[] = [];
  const firstChildren = [0];
  // By depth. Indentation repeats, and one node serves for all of it.
  const lastTexts: ComparedNode[] = [];
  let count = 0;
  let text = '';
  for (let type = cursor.nextBuffered(); type !== undefined; type = cursor.nextBuffered()) {
    if (type === 'characters' || type === 'cdata') text += cursor.text;
    // An entity that only an unread DTD declares is compared by its name.
    else if (type === 'entityReference')
      text += cursor.hasEntityText ? cursor.text : `${UNKNOWN_ENTITY_MARK}${cursor.name};`;
    else {
      if (text !== '') {
        const depth = parents.length;
        if (lastTexts[depth]?.text !== text) lastTexts[depth] = new ComparedNode('text', NO_NAME, '', text);
        children[count++] = lastTexts[depth];
      }
      text = '';
      if (type === 'startElement') {
        const element = readTag(cursor, matcher);
        children[count++] = element;
        parents.push(element);
        firstChildren.push(count);
      } else if (type === 'endElement' || type === 'endDocument') {
        const first = firstChildren.pop() as number;
        const parent = parents.pop();
        if (count > first) parent?.finish(count === first + 1 ? [children[first]] : children.slice(first, count));
        count = first;
        if (type === 'endElement') matcher?.leave();
      } else if (type === 'comment' || type === 'processingInstruction') {
        const name = type === 'comment' ? NO_NAME : { name: cursor.name, prefix: '', localName: cursor.name };
        children[count] = new ComparedNode(type, name, '', cursor.text);
        children[count++].isIgnored = type === 'comment' && comments;
      }
    }
  }
  return document;
}

/** A predicate about content needs nodes, so a text becomes a tree for that. */
function open(input: XMLInput, paths: readonly CompiledPath[]): MemoryReader {
  const settings = { ...readerSettings(), advisesRecover: false };
  const needsNodes = paths.some(({ steps }) => steps.some(({ predicates }) => predicates.some(isAboutContent)));
  if (needsNodes && !nodeOf(input)) return openNode(readDocument(openInput(input, settings, 'compareXML')), settings);
  return openInput(input, { ...settings, allowsUnknownInValues: true }, 'compareXML');
}

function readTag(cursor: MemoryReader, matcher: PathMatcher | undefined): ComparedNode {
  const { tag } = cursor;
  const element = new ComparedNode('element', cursor.parsedName, cursor.namespaceURI, '');
  const matches = matcher?.enter(cursor.node ?? cursor) ? matcher.matches.slice(0, matcher.matchCount) : undefined;
  element.isIgnored = matches?.some((path) => !path.attribute) ?? false;
  if (tag.count === 0) return element;

  const attributes: ComparedAttribute[] = [];
  for (let at = 0; at < tag.count; at++) {
    const { name, prefix, localName, declares } = tag.names[at];
    if (declares !== undefined) continue;
    const text = tag.values[at];
    const namespaceURI = tag.uriAt(at);
    const meaning = localName === 'type' && namespaceURI === XSI_NAMESPACE ? expandName(text, cursor) : text;
    const own = { name, prefix, localName, namespaceURI, text, meaning };
    element.isTextual ||= asksToPreserveSpace(name, text);
    if (!matches?.some(({ attribute, namespaces }) => attribute && isAttributeNamed(own, attribute, namespaces))) {
      attributes.push(own);
    }
  }
  // An array that has grown keeps room for 16 more, and its copy does not.
  element.attributes = attributes.length === 1 ? [attributes[0]] : attributes.sort(compareNames).slice();
  return element;
}

function expandName(value: string, cursor: MemoryReader): string {
  const name = trimSpace(value);
  const colon = name.indexOf(':');
  const uri = cursor.getNamespaceURI(name.slice(0, Math.max(colon, 0)));
  return uri === null ? name : `{${uri}}${name.slice(colon + 1)}`;
}
