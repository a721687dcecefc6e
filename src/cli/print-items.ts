import type { TreeElement } from '../elements/tree-element.js';
import { ANY_ELEMENT, type NavigatorNode } from '../navigator/node.js';
import { objectsOfMatches } from '../object/read-objects.js';
import { type ReaderOptions, readerSettings } from '../options/reader-options.js';
import { compilePath, type PathNamespaces } from '../path/path.js';
import { openReader } from '../reader/cursors/memory-reader.js';
import { openNode } from '../reader/cursors/open-input.js';
import { MatchReader } from '../tree/match-reader.js';
import { readDocument } from '../tree/read-document.js';
import type { PrintedValue } from '../xpath/xpath.js';
import { elementLines, Surroundings } from './element-lines.js';
import type { XPathOperand } from './path-operand.js';
import { type Found, LARGEST_BATCH, type MatchForm, valueLines } from './print-matches.js';
import { printText } from './standard-streams.js';

/** Prints a line for each item that an XPath gives for a document. A document node stands for its root. */
export async function printItems(
  bytes: Uint8Array,
  options: ReaderOptions,
  xpath: XPathOperand,
  form: MatchForm,
): Promise<Found> {
  const reader = openReader(bytes, readerSettings(options), 'select');
  const items = xpath.itemsIn(readDocument(reader, xpath.namespaces));
  const surroundings = new Surroundings();
  const lineOf = (item: NavigatorNode | PrintedValue): string => {
    if (!('kind' in item)) return valueLines([form === 'json' ? jsonOf(item) : item.text], form, options);
    const node = item.kind === 'document' ? (item.firstElement(ANY_ELEMENT) as NavigatorNode) : item;
    if (node.kind !== 'element' || form === 'text') return valueLines([node.text], form, options);
    if (form === 'json') return valueLines([objectOf(node, xpath.namespaces)], form, options);
    const element = node.toItem() as TreeElement;
    return elementLines(
      [{ element, isInText: surroundings.within(element.parent) !== 'layout' }],
      reader.version,
      surroundings,
    );
  };
  for (let at = 0; at < items.length; at += LARGEST_BATCH) {
    await printText(
      items
        .slice(at, at + LARGEST_BATCH)
        .map(lineOf)
        .join(''),
    );
  }
  return items.length > 0 ? 'matches' : 'nothing';
}

/** JSON has no NaN and no bigint, so those are strings. */
function jsonOf({ value, text }: PrintedValue): unknown {
  return typeof value === 'boolean' || Number.isFinite(value) ? value : text;
}

/** The value that a stream gives for this element: it lacks the declarations of those around it. */
function objectOf(element: NavigatorNode, namespaces: PathNamespaces): unknown {
  const cursor = openNode(element, readerSettings(undefined), (element.toItem() as TreeElement).namespaces);
  const builder = objectsOfMatches(cursor, { namespaces: Object.fromEntries(namespaces) });
  const objects = new MatchReader(cursor, compilePath('/*', namespaces), builder);
  objects.advance();
  return objects.result;
}
