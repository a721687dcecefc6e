// What the commands set, delete and insert do to one file.
import { quote, XMLError } from '../errors/errors.js';
import type { NavigatorNode } from '../navigator/node.js';
import { findMatches, noMatch } from '../path/find.js';
import { isAttributeNamed } from '../path/node-tests.js';
import type { CompiledPath } from '../path/path.js';
import type { XMLTemplate } from '../template/xml-template.js';
import { openDocument } from './edit-xml.js';
import type { EditableElement, EditableNode, EditOptions, EditPlace } from './editable.js';
import { DocumentHandles } from './handles/document-handle.js';
import { OutlineNode } from './handles/outline-node.js';
import { DOCUMENT, Trait } from './outline/outline.js';

/** An XPath of the command line. */
export interface NodeSource {
  readonly text: string;
  /** The nodes that it yields in a document. */
  nodesIn(document: NavigatorNode): NavigatorNode[];
}

/** What is to be done to each match. With `attribute`, that attribute of a match is set, and added if it is missing. */
export type Action =
  | { readonly command: 'set'; readonly value: string; readonly attribute?: string | undefined }
  | { readonly command: 'delete' }
  | { readonly command: 'insert'; readonly where: EditPlace; readonly content: XMLTemplate };

/** What a command is asked to do. */
export interface Request {
  /** It may end in an attribute. */
  readonly path: CompiledPath | NodeSource;
  readonly action: Action;
  /** Whether there may be more than one match. */
  readonly all: boolean;
}

/** `input` after the action has been done to each match. */
export function editMatches(input: Uint8Array, options: EditOptions, { path, action, all }: Request): Uint8Array {
  const document = openDocument(input, options);
  const top = OutlineNode.of(new DocumentHandles(document), DOCUMENT);
  const matches = ('nodesIn' in path ? xpathMatches(top, path) : pathMatches(top, path, action)) as OutlineNode[];
  if (matches.length > 1 && !all) {
    const problem = `The path ${quote(path.text)} has ${matches.length} matches, of which this is the second`;
    throw document.located(new XMLError('invalid-content', problem, 'Narrow it, or add --all.'), matches[1].element);
  }
  // A node of the navigator does not outlast an edit, and a handle does.
  const handles = matches.map((match) => ({
    element: match.element,
    kind: match.kind,
    item: match.toItem() as unknown,
  }));
  const replaced = new Set<number>();
  for (const { element, kind, item } of handles) {
    // A match inside an earlier one has gone with that one, or with its content.
    if (document.outline.has(element, Trait.removed) || (kind !== 'attribute' && replaced.has(element))) continue;
    if (action.command === 'delete') (item as EditableNode).remove();
    else if (action.command === 'set' && action.attribute === undefined) {
      (item as EditableNode).setText(action.value);
      if (kind === 'element') replaced.add(element);
    } else if (kind !== 'element') {
      const problem = `The path ${quote(path.text)} matches a node that is no element`;
      throw document.located(new XMLError('invalid-path', problem, 'End it at an element.'), element);
    } else if (action.command === 'insert') (item as EditableElement).insert(action.where, action.content);
    else (item as EditableElement).setAttribute(action.attribute as string, action.value);
  }
  return document.original.toBytes(document.pieces());
}

function pathMatches(top: NavigatorNode, path: CompiledPath, action: Action): NavigatorNode[] {
  const { attribute: test, namespaces } = path;
  const elements = findMatches(top, path);
  if (elements.length === 0) {
    const { problem, advice } = noMatch(top, path);
    // The other advice is for a program.
    throw new XMLError('not-found', problem, advice.startsWith('There is') ? advice : '');
  }
  if (test === undefined) return elements;
  if (action.command === 'set' && action.attribute !== undefined) {
    // In `//@a`, the document too stands before the last step.
    const owners = elements.filter(({ kind }) => kind === 'element');
    return owners.length > 0 ? owners : elements;
  }
  const attributes = elements.flatMap((element) =>
    element.attributes().filter((attribute) => isAttributeNamed(attribute, test, namespaces)),
  );
  if (attributes.length > 0) return attributes;
  throw new XMLError('not-found', noMatch(top, path).problem, adviceOnMissing(path, action));
}

function adviceOnMissing({ text }: CompiledPath, { command }: Action): string {
  if (/@xmlns(:[^/]*)?$/.test(text)) return 'A declaration is no attribute: --xpath reaches it on the axis namespace.';
  return `The attribute is missing${command === 'set' ? ', and set adds none without --create' : ''}.`;
}

function xpathMatches(top: NavigatorNode, xpath: NodeSource): NavigatorNode[] {
  const nodes = xpath.nodesIn(top);
  if (nodes.length === 0) throw new XMLError('not-found', `Nothing matches the XPath ${quote(xpath.text)}`, '');
  // Every element inherits a namespace node, and an edit of the declaration reaches them all.
  const isInherited = ({ kind, name, parent }: NavigatorNode): boolean =>
    kind === 'namespace' && !parent?.declaredBindings().some(({ prefix }) => prefix === name);
  return nodes.every(isInherited) ? nodes : nodes.filter((node) => !isInherited(node));
}
