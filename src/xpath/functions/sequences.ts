// The functions on sequences, and those that raise errors (Functions §3, §4 and §15.1 to §15.3).
import { type NavigatorNode, passes } from '../../navigator/node.js';
import { checkLength, dynamicError } from '../errors.js';
import { AtomicMap, isSameValue, orderOf } from '../values/compare.js';
import {
  type Atom,
  type Atomic,
  atomize,
  contentOf,
  describe,
  type Item,
  isNode,
  type QName,
} from '../values/items.js';
import { isParent } from '../values/nodes.js';
import { spellName } from '../values/text.js';
import type { Definition, Library } from './signatures.js';
import { sliceBounds } from './strings.js';

type Items = readonly Item[];

const ERRORS_NAMESPACE = 'http://www.w3.org/2005/xqt-errors';

function distinctValues(values: readonly Atomic[]): Atomic[] {
  const seen = new AtomicMap<true>();
  return values.filter((value) => {
    if (seen.get(value)) return false;
    seen.set(value, true);
    return true;
  });
}

function indexOf(values: readonly Atomic[], sought: Atomic): number[] {
  const positions: number[] = [];
  for (const [index, value] of values.entries()) if (orderOf(value, sought, true) === 0) positions.push(index + 1);
  return positions;
}

function insertBefore(items: Items, position: number, inserted: Items): Items {
  checkLength(items.length + inserted.length);
  const index = Math.max(position - 1, 0);
  return items.slice(0, index).concat(inserted, items.slice(index));
}

function counted(least: number, most: number, words: string, xpathCode: string): Definition {
  const check = (items: Items): Items => {
    if (items.length >= least && items.length <= most) return items;
    throw dynamicError(
      xpathCode,
      `There must be ${words}, but there is ${items.length === 0 ? 'none' : `a sequence of ${describe(items)}`}`,
    );
  };
  return ['item* -> item*', check];
}

/** The children that `deep-equal` compares. */
function comparedChildren(parent: NavigatorNode): NavigatorNode[] {
  const children: NavigatorNode[] = [];
  for (let node = parent.firstChild(); node; node = node.nextSibling()) {
    if (node.kind === 'element' || node.kind === 'text') children.push(node);
  }
  return children;
}

/** Whether two nodes are equal but for their children. */
function areAlike(a: NavigatorNode, b: NavigatorNode): boolean {
  if (a.kind !== b.kind || !passes(a, b)) return false;
  if (!isParent(a)) return a.text === b.text;
  const keyOf = ({ namespaceURI, localName }: NavigatorNode): string => `${localName} ${namespaceURI}`;
  const values = new Map(a.attributes().map((attribute) => [keyOf(attribute), attribute.text]));
  const others = b.attributes();
  return others.length === values.size && others.every((attribute) => values.get(keyOf(attribute)) === attribute.text);
}

function areDeeplyEqual(first: Items, second: Items): boolean {
  const waiting: [Items, Items][] = [[first, second]];
  for (let pair = waiting.pop(); pair; pair = waiting.pop()) {
    const [these, those] = pair;
    if (these.length !== those.length) return false;
    for (const [index, a] of these.entries()) {
      const b = those[index];
      if (!isNode(a) || !isNode(b)) {
        if (isNode(a) || isNode(b) || !isSameValue(a, b)) return false;
      } else if (!areAlike(a, b)) return false;
      else if (isParent(a)) waiting.push([comparedChildren(a), comparedChildren(b)]);
    }
  }
  return true;
}

function raise(names: readonly Atom[] | undefined, description: string | undefined): never {
  if (names && (names.length > 1 || (names.length === 0 && description === undefined))) {
    throw dynamicError('XPTY0004', `Argument 1 of error() must be xs:QName, but is ${describe(names)}`);
  }
  const name = names?.length ? contentOf<QName>(names[0]) : undefined;
  const code = !name ? 'FOER0000' : name.namespaceURI === ERRORS_NAMESPACE ? name.localName : spellName(name);
  throw dynamicError(code, description?.replace(/\.$/, '') ?? `The XPath raised the error ${code}`);
}

/** The functions of this file. */
export const SEQUENCE_FUNCTIONS: Library = {
  data: ['item* -> item*', (items: Items) => items.map(atomize)],
  'index-of': ['anyAtomicType* anyAtomicType [collation] -> integer*', indexOf],
  'distinct-values': ['anyAtomicType* [collation] -> item*', distinctValues],
  'insert-before': ['item* integer item* -> item*', insertBefore],
  remove: [
    'item* integer -> item*',
    (items: Items, position: number) => items.filter((_, index) => index + 1 !== position),
  ],
  reverse: ['item* -> item*', (items: Items) => [...items].reverse()],
  subsequence: [
    'item* double [double] -> item*',
    (items: Items, start: number, length?: number) => items.slice(...sliceBounds(start, length)),
  ],
  'zero-or-one': counted(0, 1, 'at most one item', 'FORG0003'),
  'one-or-more': counted(1, Infinity, 'at least one item', 'FORG0004'),
  'exactly-one': counted(1, 1, 'exactly one item', 'FORG0005'),
  'deep-equal': ['item* item* [collation] -> boolean', areDeeplyEqual],
  error: ['[QName*] [string] [item*] -> item*', raise],
  // The standard leaves open where a trace goes, and a library prints nothing.
  trace: ['item* string -> item*', (items: Items) => items],
};
