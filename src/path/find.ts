import { quote, XMLError, type XMLErrorDetails } from '../errors/errors.js';
import { ANY_ELEMENT, type NavigatorNode } from '../navigator/node.js';
import { isSelector, type NodeSelector, SELECT } from '../navigator/selector.js';
import { isElementNamed } from './node-tests.js';
import { type CompiledPath, compilePath, type XMLPath } from './path.js';
import { PathMatcher } from './path-matcher.js';

/** Is told of each match, in document order, and says how to go on. */
type Visitor = (element: NavigatorNode) => 'continue' | 'skip-content' | 'stop';

/** What `find`, `get` and `findAll` do: the first `most` matches of a user's path or XPath, from a document or element. */
export function findElements(context: NavigatorNode, path: XMLPath | NodeSelector, most: number): NavigatorNode[] {
  if (isSelector(path)) return path[SELECT](context, most);
  return findMatches(context, compilePath(path, context.pathNamespaces), most);
}

/** The first `most` matches of a path. A relative one starts at an element, and in a document matches at any depth. */
export function findMatches(context: NavigatorNode, path: CompiledPath, most = Infinity): NavigatorNode[] {
  let start = context;
  if (path.isAbsolute) while (start.parent) start = start.parent;
  const matcher = new PathMatcher([path], start.kind === 'document' ? 'document' : 'element');
  const found = matcher.matchCount > 0 ? [start] : [];
  const visit: Visitor = (element) => (found.push(element) < most ? 'continue' : 'stop');
  let child = found.length < most && matcher.canMatchInside ? start.firstElement(ANY_ELEMENT) : undefined;
  while (child && walk(matcher, child, visit)) child = child.nextElement(ANY_ELEMENT);
  return found;
}

/** Leads the `matcher` of a stream through `element`, a child of its current element, which was read as a tree. */
export function visitMatchesIn(matcher: PathMatcher, element: NavigatorNode, visit: Visitor): void {
  walk(matcher, element, visit);
  matcher.forgetTexts();
}

/** Goes through `element` and all that can match in it. Returns false if `visit` stopped that. */
function walk(matcher: PathMatcher, element: NavigatorNode, visit: Visitor): boolean {
  let node = element;
  for (;;) {
    const way = matcher.enter(node) ? visit(node) : 'continue';
    if (way === 'stop') return false;
    let next = way === 'continue' && matcher.canMatchInside ? node.firstElement(ANY_ELEMENT) : undefined;
    while (next === undefined) {
      matcher.leave();
      if (node === element) return true;
      next = node.nextElement(ANY_ELEMENT);
      if (next === undefined) node = node.parent as NavigatorNode;
    }
    node = next;
  }
}

/** The error of `get` for a user's path or XPath without a match. */
export function nothingFound(context: NavigatorNode, path: XMLPath | NodeSelector, place?: XMLErrorDetails): XMLError {
  if (!isSelector(path)) return noMatch(context, compilePath(path, context.pathNamespaces), place);
  const problem = `Nothing matches the XPath ${quote(`${path}`)} in ${quote(elementOf(context).name)}`;
  return new XMLError('not-found', problem, USE_FIND, place);
}

/** The error for a path without a match in a document or an element. */
export function noMatch(context: NavigatorNode, path: CompiledPath, place?: XMLErrorDetails): XMLError {
  const element = elementOf(context);
  const values = path.values.length > 0 ? ` with ${path.values.map(quote).join(', ')}` : '';
  const problem = `Nothing matches the path ${quote(path.text)}${values} in ${quote(element.name)}`;
  return new XMLError('not-found', problem, adviceOnMissing(path, element), place);
}

const USE_FIND = 'Use find where the element may be missing.';

function elementOf(context: NavigatorNode): NavigatorNode {
  return context.kind === 'document' ? (context.firstElement(ANY_ELEMENT) as NavigatorNode) : context;
}

/** Names the two usual mistakes, where the tree shows one: a namespace, or a depth. */
function adviceOnMissing(path: CompiledPath, element: NavigatorNode): string {
  const last = path.steps.at(-1);
  const localName = last?.test.localName;
  if (last === undefined || localName === undefined) return USE_FIND;
  let first: NavigatorNode | undefined;
  const isMeant = (namesake: NavigatorNode): boolean => {
    first ??= namesake;
    return isElementNamed(namesake, last.test, path.namespaces);
  };
  const hasName =
    (element.localName === localName && isMeant(element)) ||
    element.someDescendant({ localName, namespaceURI: undefined }, isMeant);
  if (first && !hasName) {
    const namespace = first.namespaceURI === '' ? 'no namespace' : `the namespace ${quote(first.namespaceURI)}`;
    return `There is ${quote(first.name)}, in ${namespace}: check the prefix and the option namespaces.`;
  }
  if (first && first !== element && path.steps.length === 1 && last.axis === 'child' && !last.predicates.length) {
    return `There is one further down, which ${quote(`.//${path.text.replace(/^\.?\//, '')}`)} finds.`;
  }
  return USE_FIND;
}
