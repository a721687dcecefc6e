// The axes (XPath 2.0 §3.2.1.1), each as a pipe that gives its nodes in the order of the axis.
import type { NavigatorNode } from '../../navigator/node.js';
import { isSameNode } from '../../navigator/order.js';
import { ANY_NODE, type Axis, type NodeTest } from '../syntax/expression.js';
import { isAttached, isParent } from '../values/nodes.js';
import { passesTest } from '../values/sequence-types.js';
import type { Pipe, Sink } from './plan.js';

type NodeSink<State> = Sink<State, NavigatorNode>;

/** Makes the sink that gives `next` the nodes on an axis that pass `test`. */
type AxisPipe = <State>(test: NodeTest, next: NodeSink<State>) => NodeSink<State>;

/** Rules ask a root for hundreds of names. Past this many children an index serves that: `invoice1000` gains 5%. */
const WIDEST_SEARCHED = 200;

function tested<State>(test: NodeTest, next: NodeSink<State>): NodeSink<State> {
  return test === ANY_NODE ? next : (node, context, state) => passesTest(node, test) && next(node, context, state);
}

/** The navigator tests the expanded name of an element, and this the prefix. */
function prefixed<State>({ prefix }: NodeTest, next: NodeSink<State>): NodeSink<State> {
  return prefix === undefined ? next : (node, context, state) => node.prefix === prefix && next(node, context, state);
}

/** No node is made for a child that fails a name test. The XPath row "a sum" gains 2×. */
const child: AxisPipe = (test, next) => {
  if (test.kind === 'element') {
    const { prefix, localName } = test;
    const amongNamesakes = tested(test, next);
    return (parent, context, state) => {
      const isWide = localName !== undefined && (parent.width ?? 0) > WIDEST_SEARCHED;
      const namesakes = isWide ? context.indexedChildren(parent, localName) : undefined;
      if (namesakes) return namesakes.some((node) => amongNamesakes(node, context, state));
      for (let node = parent.firstElement(test); node !== undefined; node = node.nextElement(test)) {
        if ((prefix === undefined || node.prefix === prefix) && next(node, context, state)) return true;
      }
      return false;
    };
  }
  const visit = tested(test, next);
  return (parent, context, state) => {
    for (let node = parent.firstChild(); node; node = node.nextSibling()) if (visit(node, context, state)) return true;
    return false;
  };
};

/** One name is looked up without a list of all attributes. The XPath row "a join" gains 1.6×. */
const attribute: AxisPipe = (test, next) => {
  const { namespaceURI, localName } = test;
  if (test.kind === 'attribute' && namespaceURI !== undefined && localName !== undefined) {
    return (element, context, state) => {
      const node = element.attribute(namespaceURI, localName);
      return node !== undefined && next(node, context, state);
    };
  }
  const visit = tested(test, next);
  return (element, context, state) => element.attributes().some((node) => visit(node, context, state));
};

const namespace: AxisPipe = (test, next) => {
  const visit = tested(test, next);
  return (element, context, state) => element.namespaceNodes().some((node) => visit(node, context, state));
};

const descendantElements: AxisPipe = (test, next) => {
  const { namespaceURI, localName } = test;
  const visit = prefixed(test, next);
  return (top, context, state) => {
    const elements = top.kind === 'document' ? context.indexedElements(top, localName) : undefined;
    if (elements === undefined) return top.someDescendant(test, (node) => visit(node, context, state));
    for (const node of elements) {
      if ((namespaceURI === undefined || node.namespaceURI === namespaceURI) && visit(node, context, state))
        return true;
    }
    return false;
  };
};

const descendant: AxisPipe = (test, next) => {
  if (test.kind === 'element') return descendantElements(test, next);
  const visit = tested(test, next);
  return (top, context, state) => {
    let levels = 0;
    for (let node = top.firstChild(); node; ) {
      if (visit(node, context, state)) return true;
      let after: NavigatorNode | undefined = node.firstChild();
      if (after) levels++;
      else
        for (after = node.nextSibling(); !after && levels > 0; after = node.nextSibling(), levels--)
          node = node.parent as NavigatorNode;
      node = after;
    }
    return false;
  };
};

function orSelf(axis: AxisPipe): AxisPipe {
  return (test, next) => {
    const self = tested(test, next);
    const others = axis(test, next);
    return (node, context, state) => self(node, context, state) || others(node, context, state);
  };
}

const descendantOrSelf = orSelf(descendant);

const parent: AxisPipe = (test, next) => {
  const visit = tested(test, next);
  return ({ parent: node }, context, state) => node !== undefined && visit(node, context, state);
};

const ancestor: AxisPipe = (test, next) => {
  const visit = tested(test, next);
  return (start, context, state) => {
    for (let node = start.parent; node; node = node.parent) if (visit(node, context, state)) return true;
    return false;
  };
};

/** As for children, elements are found by the navigator. The XPath row "a sibling" gains 3%. */
const followingSibling: AxisPipe = (test, next) => {
  const isForElements = test.kind === 'element';
  const visit = isForElements ? prefixed(test, next) : tested(test, next);
  return (start, context, state) => {
    for (let node: NavigatorNode | undefined = start; ; ) {
      node = isForElements ? node.nextElement(test) : node.nextSibling();
      if (node === undefined) return false;
      if (visit(node, context, state)) return true;
    }
  };
};

const precedingSibling: AxisPipe = (test, next) => {
  const visit = tested(test, next);
  return (start, context, state) => {
    for (let node = start.previousSibling(); node; node = node.previousSibling())
      if (visit(node, context, state)) return true;
    return false;
  };
};

const following: AxisPipe = (test, next) => {
  const inside = descendant(test, next);
  const after = orSelf(ancestor)(ANY_NODE, followingSibling(ANY_NODE, descendantOrSelf(test, next)));
  return (node, context, state) =>
    (isAttached(node) && inside(node.parent as NavigatorNode, context, state)) || after(node, context, state);
};

/** A node and all inside it, in reverse document order. */
const backwards: AxisPipe = (test, next) => {
  const visit = tested(test, next);
  return (top, context, state) => {
    let node = top;
    for (let levels = 0, goesDown = true; ; ) {
      const last = goesDown ? node.lastChild() : undefined;
      if (last) {
        node = last;
        levels++;
        continue;
      }
      if (visit(node, context, state)) return true;
      if (levels === 0) return false;
      const before = node.previousSibling();
      goesDown = before !== undefined;
      if (!goesDown) levels--;
      node = before ?? (node.parent as NavigatorNode);
    }
  };
};

/** The pipe of each axis. */
export const AXIS_PIPES: Readonly<Record<Axis, AxisPipe>> = {
  child,
  attribute,
  namespace,
  self: tested,
  descendant,
  'descendant-or-self': descendantOrSelf,
  parent,
  ancestor,
  'ancestor-or-self': orSelf(ancestor),
  'following-sibling': followingSibling,
  'preceding-sibling': precedingSibling,
  following,
  preceding: (test, next) => orSelf(ancestor)(ANY_NODE, precedingSibling(ANY_NODE, backwards(test, next))),
};

/** `descendant-or-self::node()` without the nodes that have neither children nor attributes. */
export function selfAndElements<State>(next: NodeSink<State>): NodeSink<State> {
  const elements = descendantElements({ ...ANY_NODE, kind: 'element' }, next);
  return (node, context, state) => next(node, context, state) || elements(node, context, state);
}

/** `selfAndElements` before the step `@localName`, which may leave out the elements without such an attribute. */
export function ownersOf(localName: string): Pipe<NavigatorNode> {
  return (next) => {
    const search = selfAndElements(next);
    return (item, context, state) => {
      const top = item as NavigatorNode;
      const owners = top.kind === 'document' ? context.indexedOwners(top, localName) : undefined;
      return owners ? owners.some((owner) => next(owner, context, state)) : search(top, context, state);
    };
  };
}

/**
 * Makes the sink that takes many nodes, in document order, and gives `next` what an axis has for any of them. Where
 * their axes overlap it goes each way once, so that its time stays linear.
 */
export function fromMany<State>(
  axis: Axis,
  test: NodeTest,
  next: NodeSink<State>,
): Sink<State, readonly NavigatorNode[]> {
  if (axis === 'ancestor' || axis === 'ancestor-or-self') {
    const visit = tested(test, next);
    return (nodes, context, state) => {
      const seen = new Set<unknown>();
      for (const start of nodes) {
        for (let node = axis === 'ancestor' ? start.parent : start; node; node = node.parent) {
          if (isParent(node) && seen.size === seen.add(node.identity).size) break;
          if (visit(node, context, state)) return true;
        }
      }
      return false;
    };
  }
  const visit = AXIS_PIPES[axis](test, next);
  return (nodes, context, state) => startsFor(axis, nodes).some((node) => visit(node, context, state));
}

/** Those of `nodes` whose axes hold all that the axes of the others do. */
function startsFor(axis: Axis, nodes: readonly NavigatorNode[]): readonly NavigatorNode[] {
  if (nodes.length < 2) return nodes;
  if (axis === 'preceding') return nodes.slice(-1);
  if (axis === 'following') {
    let first = 0;
    while (first + 1 < nodes.length && isInside(nodes[first + 1], nodes[first], nodes[first])) first++;
    return [nodes[first]];
  }
  if (axis.endsWith('sibling')) {
    const byParent = new Map<unknown, NavigatorNode>();
    for (const node of nodes) {
      const key = isAttached(node) ? undefined : node.parent?.identity;
      if (axis === 'preceding-sibling' || !byParent.has(key)) byParent.set(key, node);
    }
    return [...byParent.values()];
  }
  let outer = nodes[0];
  return nodes.filter((node, index) => {
    if (isAttached(node)) return true;
    if (index > 0 && isInside(node, outer, nodes[index - 1])) return false;
    outer = node;
    return true;
  });
}

/** Whether `node` is inside `outer`. `before` is a node before it, which shortens the way up if it is inside too. */
function isInside(node: NavigatorNode, outer: NavigatorNode, before: NavigatorNode): boolean {
  const { depth } = outer;
  for (let above = node.parent; above && above.depth >= depth; above = above.parent) {
    if (isSameNode(above, outer) || isSameNode(above, before)) return true;
  }
  return false;
}
