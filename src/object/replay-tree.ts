import type { ParsedName } from '../contracts/internal-cursor.js';
import type { TreeElement } from '../elements/tree-element.js';
import { declarationName, XMLNS_NAMESPACE } from '../namespaces/bindings.js';
import { attributesOf } from '../path/node-tests.js';
import type { TagSource } from './shape.js';

// Objects come straight from the cursor. Only where a path asks about content is there a tree in between.

/** An element's start tag, text, or `undefined` for an end tag. */
export type TreeEvent = TreeElement | string | undefined;

/** The events of a tree, in document order. Those inside an element that `isOpaque` are left out, with its end. */
export function* eventsOf(tree: TreeElement, isOpaque?: (element: TreeElement) => boolean): Generator<TreeEvent> {
  const waiting: TreeEvent[] = [tree];
  while (waiting.length > 0) {
    const event = waiting.pop();
    yield event;
    if (typeof event !== 'object' || isOpaque?.(event)) continue;
    waiting.push(undefined);
    for (let at = event.children.length - 1; at >= 0; at--) waiting.push(event.children[at] as TreeEvent);
  }
}

/** The start tag of an element, as a cursor had it. */
export function tagOf(element: TreeElement): TagSource {
  const { name, prefix, localName, namespaceURI } = element;
  const declarations = element.namespaces.map(({ prefix: declares, uri }) => ({
    name: declarationName(declares),
    prefix: declares === '' ? '' : 'xmlns',
    localName: declares || 'xmlns',
    namespaceURI: XMLNS_NAMESPACE,
    value: uri,
    declares,
  }));
  const all = [...declarations, ...attributesOf(element).map((attribute) => ({ ...attribute, declares: undefined }))];
  const names: ParsedName[] = all;
  const values = all.map(({ value }) => value);
  const { length: count } = all;
  return {
    parsedName: { name, prefix, localName, declares: undefined },
    namespaceURI,
    tag: { count, specifiedCount: count, usesNamespaces: true, names, values, uriAt: (at) => all[at].namespaceURI },
    lines: { locate: () => element.location },
    position: 0,
  };
}
