import { quote, XMLError, type XMLErrorDetails } from '../errors/errors.js';
import { isElementNamed, type PathNode } from './node-tests.js';
import type { CompiledPath } from './path.js';
import { PathMatcher } from './path-matcher.js';

/** A node that knows the way to the root of its tree. */
type LinkedNode<Node> = PathNode & { readonly parent: Node | undefined };

/** Is told of each match, in document order, and says how to go on. */
type Visitor<Node> = (node: Node) => 'continue' | 'skip-content' | 'stop';

/** The first `most` matches of a path that is used on `element`: a relative one starts there. */
export function searchElement<Node extends LinkedNode<Node>>(
  element: Node,
  path: CompiledPath,
  most = Infinity,
): Node[] {
  if (path.isAbsolute) {
    let root = element;
    while (root.parent) root = root.parent;
    return searchDocument(root, path, most);
  }
  const matcher = new PathMatcher([path], 'element');
  return collect(matcher, element.children, matcher.matchCount > 0 ? [element] : [], most);
}

/**
 * The first `most` matches of a path that is used on the document of `root`: a relative one matches at any depth.
 * Where `root` was taken from a stream, `ancestors` are the elements around it, outermost first.
 */
export function searchDocument<Node extends PathNode>(
  root: Node,
  path: CompiledPath,
  most = Infinity,
  ancestors: readonly Node[] = [],
): Node[] {
  const matcher = new PathMatcher([path], 'document');
  return collect(matcher, [root], ancestors.filter((ancestor) => matcher.enter(ancestor)).slice(0, most), most);
}

/** Leads `matcher` through `nodes`, which are children of its current element, and all that can match in them. */
export function visitMatches<Node extends PathNode>(
  matcher: PathMatcher,
  nodes: PathNode['children'],
  visit: Visitor<Node>,
): void {
  const open = [nodes[Symbol.iterator]()];
  while (open.length > 0) {
    const node: Node | string | undefined = open[open.length - 1].next().value;
    if (node === undefined) {
      open.pop();
      if (open.length > 0) matcher.leave();
      continue;
    }
    if (typeof node === 'string') continue;
    const way = matcher.enter(node) ? visit(node) : 'continue';
    if (way === 'stop') return;
    if (way === 'continue' && matcher.canMatchInside) open.push(node.children[Symbol.iterator]());
    else matcher.leave();
  }
}

/** The error of `get` for a path without a match. `context` is the element that it was used on, or the root. */
export function notFound(path: CompiledPath, context: PathNode, place?: XMLErrorDetails): XMLError {
  const values = path.values.length > 0 ? ` with ${path.values.map(quote).join(', ')}` : '';
  const problem = `Nothing matches the path ${quote(path.text)}${values} in ${quote(context.name)}`;
  return new XMLError('not-found', problem, adviceOnMissing(path, context), place);
}

/** Names the two usual mistakes, where the tree shows one: a namespace, or a depth. */
function adviceOnMissing(path: CompiledPath, context: PathNode): string {
  const last = path.steps.at(-1);
  if (last?.test.localName !== undefined) {
    const step = { axis: 'descendant', test: { ...last.test, prefix: undefined }, predicates: [] } as const;
    const namesakes = searchDocument(context, { ...path, isAbsolute: true, steps: [step] });
    const [first] = namesakes;
    if (first && !namesakes.some((node) => isElementNamed(node, last.test, path.namespaces))) {
      const namespace = first.namespaceURI === '' ? 'no namespace' : `the namespace ${quote(first.namespaceURI)}`;
      return `There is ${quote(first.name)}, in ${namespace}: check the prefix and the option namespaces.`;
    }
    if (first && first !== context && path.steps.length === 1 && last.axis === 'child' && !last.predicates.length) {
      return `There is one further down, which ${quote(`.//${path.text.replace(/^\.?\//, '')}`)} finds.`;
    }
  }
  return 'Use find where the element may be missing.';
}

function collect<Node extends PathNode>(
  matcher: PathMatcher,
  nodes: PathNode['children'],
  found: Node[],
  most: number,
): Node[] {
  if (found.length < most)
    visitMatches<Node>(matcher, nodes, (node) => (found.push(node) < most ? 'continue' : 'stop'));
  return found;
}
