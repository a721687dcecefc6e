import type { ResolvedName } from '../contracts/emitter.js';
import { ANY_ELEMENT, type NavigatorNode } from '../navigator/node.js';
import type { NameTest, Predicate } from './parse-path.js';
import type { CompiledPath, PathNamespaces } from './path.js';
import type { TextComparison } from './text-comparison.js';

/** An attribute as paths see it. A namespace declaration is none. */
interface PathAttribute extends ResolvedName {
  readonly value: string;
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
  element: NavigatorNode | PathTag,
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
  return element.attributes.filter((attribute) => isAttributeNamed(attribute, test, namespaces));
}

/** The text that a predicate compares with, if it has one. */
export function operandOf({ equals }: Predicate, path: CompiledPath): string | undefined {
  return typeof equals === 'number' ? path.values[equals] : equals;
}

/** Whether a predicate other than a position holds for an element. One about content never holds for a tag. */
export function holds(
  predicate: Predicate,
  element: NavigatorNode | PathTag,
  path: CompiledPath,
  comparisonWith: (wanted: string) => TextComparison,
): boolean {
  const { namespaces } = path;
  const wanted = operandOf(predicate, path);
  if (predicate.kind === 'attribute') {
    return attributesNamed(element, predicate.test, namespaces).some(({ value }) => value === (wanted ?? value));
  }
  if (!isNode(element)) return false;
  const comparison = wanted === undefined ? undefined : comparisonWith(wanted);
  if (predicate.kind !== 'child') return comparison?.holdsFor(element) ?? true;
  for (let child = element.firstElement(ANY_ELEMENT); child; child = child.nextElement(ANY_ELEMENT)) {
    if (isElementNamed(child, predicate.test, namespaces) && (comparison?.holdsFor(child) ?? true)) return true;
  }
  return false;
}

function isNode(element: NavigatorNode | PathTag): element is NavigatorNode {
  return typeof element.attributes === 'function';
}
