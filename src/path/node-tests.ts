import type { ResolvedName } from '../contracts/emitter.js';
import { ANY_ELEMENT, type NavigatorNode } from '../navigator/node.js';
import type { NameTest, Predicate } from './parse-path.js';
import type { CompiledPath, PathNamespaces } from './path.js';
import type { TextComparison } from './text-comparison.js';

/** An attribute as paths see it. A namespace declaration is none. */
interface PathAttribute extends ResolvedName {
  readonly value: string;
}

/** What a path needs to know of an element of a tree, of whatever kind. */
export interface PathNode extends ResolvedName {
  /** The values by qualified name, without namespace declarations. */
  readonly attributes: Readonly<Record<string, string>>;
  /** Text, and nodes of the same kind as this one. A search reads no further than it has to. */
  readonly children: Iterable<object | string>;
  readonly text: string;
  /** Absent from an element that a user has made and put among the children. */
  getNamespaceURI?(prefix: string): string | null;
}

/** A start tag whose content is not known: a cursor is one. */
export interface PathTag extends ResolvedName {
  readonly attributes: readonly PathAttribute[];
}

/** Whether an element has a name that `test` takes. */
export function isElementNamed(element: ResolvedName, test: NameTest, namespaces: PathNamespaces): boolean {
  const { prefix, localName } = test;
  if (localName !== undefined && localName !== element.localName) return false;
  const uri = prefix === undefined ? test.namespaceURI : namespaces.get(prefix);
  return uri === undefined ? prefix === undefined || prefix === element.prefix : uri === element.namespaceURI;
}

/** Whether an attribute has a name that `test` takes. The default namespace is not for attributes. */
export function isAttributeNamed(attribute: ResolvedName, test: NameTest, namespaces: PathNamespaces): boolean {
  return test.prefix === '' ? test.localName === attribute.name : isElementNamed(attribute, test, namespaces);
}

/** The attributes of an element that `test` takes, in their order. */
export function attributesNamed(
  element: NavigatorNode | PathNode | PathTag,
  test: NameTest,
  namespaces: PathNamespaces,
): PathAttribute[] {
  if (isNode(element)) {
    const named = element.attributes().filter((attribute) => isAttributeNamed(attribute, test, namespaces));
    return named.map((attribute) => {
      const { name, prefix, localName, namespaceURI } = attribute;
      return { name, prefix, localName, namespaceURI, value: attribute.markedText ?? attribute.text };
    });
  }
  const attributes = hasContent(element) ? attributesOf(element) : element.attributes;
  return attributes.filter((attribute) => isAttributeNamed(attribute, test, namespaces));
}

/** The attributes of a node, with their names resolved. */
export function attributesOf(node: Pick<PathNode, 'attributes' | 'getNamespaceURI'>): PathAttribute[] {
  return Object.entries(node.attributes).map(([name, value]) => {
    const colon = name.indexOf(':');
    const prefix = name.slice(0, Math.max(colon, 0));
    const namespaceURI = prefix === '' ? '' : (node.getNamespaceURI?.(prefix) ?? '');
    return { name, prefix, localName: name.slice(colon + 1), namespaceURI, value };
  });
}

/** The text that a predicate compares with, if it has one. */
export function operandOf({ equals }: Predicate, path: CompiledPath): string | undefined {
  return typeof equals === 'number' ? path.values[equals] : equals;
}

/** Whether a predicate other than a position holds for an element. One about content never holds for a tag. */
export function holds(
  predicate: Predicate,
  element: NavigatorNode | PathNode | PathTag,
  path: CompiledPath,
  comparisonWith: (wanted: string) => TextComparison,
): boolean {
  const { namespaces } = path;
  const wanted = operandOf(predicate, path);
  if (predicate.kind === 'attribute') {
    return attributesNamed(element, predicate.test, namespaces).some(({ value }) => value === (wanted ?? value));
  }
  if (isNode(element)) {
    const comparison = wanted === undefined ? undefined : comparisonWith(wanted);
    if (predicate.kind !== 'child') return comparison?.holdsFor(element) ?? true;
    for (let child = element.firstElement(ANY_ELEMENT); child; child = child.nextElement(ANY_ELEMENT)) {
      if (isElementNamed(child, predicate.test, namespaces) && (comparison?.holdsFor(child) ?? true)) return true;
    }
    return false;
  }
  if (!hasContent(element)) return false;
  if (predicate.kind !== 'child') return element.text === wanted;
  for (const child of element.children as Iterable<PathNode | string>) {
    if (typeof child === 'string' || !isElementNamed(child, predicate.test, namespaces)) continue;
    if (wanted === undefined || child.text === wanted) return true;
  }
  return false;
}

function isNode(element: NavigatorNode | PathNode | PathTag): element is NavigatorNode {
  return typeof element.attributes === 'function';
}

function hasContent(element: PathNode | PathTag): element is PathNode {
  return !Array.isArray(element.attributes);
}
