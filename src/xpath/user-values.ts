// Between a user's values and the engine's.
import { quote, XMLError } from '../errors/errors.js';
import { type NavigatorNode, nodeOf } from '../navigator/node.js';
import { readerSettings } from '../options/reader-options.js';
import type { PathNamespaces } from '../path/path.js';
import { openInput, type XMLInput } from '../reader/cursors/open-input.js';
import { readDocument } from '../tree/read-document.js';
import { base64, hasTag, isBytes, scalarText } from '../writer/values.js';
import type { Version } from './syntax/dialect.js';
import { castText } from './values/cast.js';
import { contentOf, familyOf, type Item, isNode, type Value } from './values/items.js';
import { checkedInteger } from './values/ranges.js';
import { doubleOf, stringOf } from './values/text.js';

/** The node of an input: its own, or for a string or bytes the document that is read from it. */
export function inputNode(input: unknown, namespaces: PathNamespaces | undefined): NavigatorNode {
  return nodeOf(input) ?? read(input, namespaces);
}

/** The document of an input. An element that is not a root is read as a document of its own. */
export function inputDocument(input: unknown, namespaces: PathNamespaces | undefined): NavigatorNode {
  const node = nodeOf(input);
  const above = node?.kind === 'element' ? node.parent : node;
  return above?.kind === 'document' ? above : read(input, namespaces);
}

function read(input: unknown, namespaces: PathNamespaces | undefined): NavigatorNode {
  return readDocument(openInput(input as XMLInput, readerSettings(), 'An XPath'), namespaces);
}

/** A user's item, or an array of them, as a sequence. `role` names it in the message if it is neither. */
export function fromUser(value: unknown, version: Version, role: string): Value {
  if (!Array.isArray(value)) return itemFromUser(value, version, role);
  return Array.from(value, (each) => itemFromUser(each, version, role));
}

function itemFromUser(value: unknown, version: Version, role: string): Item {
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'bigint') return checkedInteger(value);
  // A whole number is an integer, so that arithmetic with decimals stays exact.
  if (typeof value === 'number')
    return version === '2.0' && Number.isSafeInteger(value) && !Object.is(value, -0) ? BigInt(value) : value;
  const node = nodeOf(value);
  if (node) return node;
  const text = isBytes(value) ? base64(value) : scalarText(value);
  if (text === undefined) {
    const advice =
      'Give a string, a number, a bigint, a boolean, a Date, a node, or an array of those. For none, give [].';
    throw new XMLError('invalid-value', `${role} cannot be ${quote(value)}`, advice);
  }
  return version === '2.0' && hasTag(value, 'Date') ? castText(text, 'dateTime') : text;
}

/** What a user gets for an item. */
export function toUser(item: Item, version: Version): unknown {
  if (typeof item !== 'object' && typeof item !== 'bigint') return item;
  if (isNode(item)) return item.toItem();
  const family = familyOf(item);
  if (family === 'float' || (family === 'decimal' && version === '1.0')) return doubleOf(item);
  if (family !== 'integer') return stringOf(item, version);
  return Number.isSafeInteger(doubleOf(item)) ? doubleOf(item) : contentOf(item);
}
