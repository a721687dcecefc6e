// Whether a value has a type (XPath 2.0 §2.5.4), and the function conversion rules (§3.1.5).
import type { XMLError } from '../../errors/errors.js';
import { ANY_ELEMENT, type NavigatorNode, passes } from '../../navigator/node.js';
import { dynamicError } from '../errors.js';
import type { Version } from '../syntax/dialect.js';
import type { NodeTest, SequenceType } from '../syntax/expression.js';
import { operandOf } from './arithmetic.js';
import { cast } from './cast.js';
import {
  atomize,
  countOf,
  describe,
  EMPTY,
  familyOf,
  firstOf,
  type Item,
  isArray,
  isNode,
  isNumeric,
  typeOf,
  type Value,
} from './items.js';
import { numberOf, stringOf } from './text.js';
import { derivesFrom, type TypeName } from './types.js';

/** In the signature of a built-in function, the type of any number. */
export const NUMERIC = 'numeric';

/** Whether a node passes a test. */
export function passesTest(node: NavigatorNode, test: NodeTest): boolean {
  if ((test.kind !== undefined && node.kind !== test.kind) || !passes(node, test)) return false;
  if (test.prefix !== undefined) return node.prefix === test.prefix;
  if (test.root === undefined) return true;
  const root = node.firstElement(ANY_ELEMENT);
  return root !== undefined && passesTest(root, test.root);
}

/** `passesTest` for one test. */
export function nodeMatcher(test: NodeTest): (node: NavigatorNode) => boolean {
  return (node) => passesTest(node, test);
}

function isOfType(item: Item, type: SequenceType['item']): boolean {
  if (typeof type !== 'string') return isNode(item) && passesTest(item, type);
  if (type === NUMERIC) return isNumeric(item);
  return type === 'item' || (!isNode(item) && derivesFrom(typeOf(item), type));
}

/** `value instance of type`. */
export function matchesType(value: Value, { item: type, min, max }: SequenceType): boolean {
  const count = countOf(value);
  if (count < min || count > max) return false;
  if (type === 'item') return true;
  return isArray(value) ? value.every((item) => isOfType(item, type)) : isOfType(value, type);
}

/** `value` as a parameter of this type takes it. `role` starts the message if it does not. */
export function convert(value: Value, type: SequenceType, version: Version, role: string): Value {
  const { item: itemType } = type;
  let converted = value;
  if (version === '1.0' && type.max === 1) {
    const first = firstOf(value);
    if (itemType === 'string') return first === undefined ? '' : stringOf(first, version);
    if (itemType === 'double' || itemType === NUMERIC) return numberOf(first, version);
    converted = first ?? EMPTY;
  }
  if (countOf(converted) > type.max) throw wrongType(value, type, role);
  if (typeof itemType === 'string' && itemType !== 'item') {
    converted = isArray(converted)
      ? converted.map((item) => promote(item, itemType, version))
      : promote(converted, itemType, version);
  }
  if (!matchesType(converted, type)) throw wrongType(converted, type, role);
  return converted;
}

/** The error for a value that is not of the type that `role` calls for. */
export function wrongType(value: Value, type: SequenceType, role: string, xpathCode = 'XPTY0004'): XMLError {
  const count = countOf(value);
  const isCountWrong = count < type.min || count > type.max || !isArray(value);
  const found = isCountWrong ? value : (value.find((item) => !isOfType(item, type.item)) as Item);
  const advice = count > type.max && type.max === 1 ? 'Choose one of them, as with (…)[1].' : '';
  return dynamicError(xpathCode, `${role} must be ${type.text}, but is ${describe(found)}`, advice);
}

function promote(item: Item, type: TypeName, version: Version): Item {
  if (type === NUMERIC) return operandOf(item);
  const value = atomize(item);
  const family = familyOf(value);
  if (family === type || type === 'anyAtomicType') return value;
  const isPromoted =
    family === 'untypedAtomic' ||
    (type === 'string' && family === 'anyURI') ||
    (type === 'double' && isNumeric(value)) ||
    (type === 'float' && (family === 'integer' || family === 'decimal')) ||
    // Under 1.0 there is no other way to write an integer.
    (type === 'integer' && version === '1.0' && Number.isInteger(value));
  return isPromoted ? cast(value, type) : value;
}
