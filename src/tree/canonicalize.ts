import { CANONICAL_METHOD_NAMES, type CanonicalMethodName, traitsOf } from '../contracts/methods.js';
import type { XMLStreamWriter } from '../contracts/xml-stream-writer.js';
import { copyElement, copyEvent } from '../copy/copy.js';
import { TreeBuilder } from '../elements/tree-builder.js';
import { treeContext } from '../elements/tree-context.js';
import type { TreeElement } from '../elements/tree-element.js';
import { quote, XMLError } from '../errors/errors.js';
import { NAVIGATE, type NavigatorNode } from '../navigator/node.js';
import type { OptionRule } from '../options/option-set.js';
import { toReaderSettings } from '../options/reader-options.js';
import { findMatches, noMatch } from '../path/find.js';
import { type CompiledPath, compilePath, toPathNamespaces, type XMLPath } from '../path/path.js';
import { openInput, type XMLInput } from '../reader/cursors/open-input.js';
import { createStringWriter } from '../writer/string-writer.js';
import { readRoot, TREE_OPTIONS, type TreeOptions } from './parse-xml.js';

/** The options of `canonicalize`: those of `parseXML`, and which form of which part to give. */
export interface CanonicalizeOptions extends TreeOptions {
  /** Default `'exc-c14n'`. */
  method?: CanonicalMethodName | undefined;
  /** For the exclusive methods: prefixes to treat as the others do. `'#default'` is the default namespace. */
  inclusivePrefixes?: readonly string[] | undefined;
  /** The one element to give, at any depth. By default, the whole document. */
  path?: XMLPath | undefined;
  /** One element to leave out, such as an enveloped signature. It starts at the element of `path`, or at the root. */
  omit?: XMLPath | undefined;
}

/** For an option that the writer or the path's compiler checks. */
const CHECKED_LATER: OptionRule = [undefined, () => true, ''];

const OPTIONS = TREE_OPTIONS.with<Omit<CanonicalizeOptions, keyof TreeOptions>>({
  method: [
    'exc-c14n',
    (value) => traitsOf(value).canonical !== undefined,
    `one of ${CANONICAL_METHOD_NAMES.map(quote).join(', ')}`,
  ],
  inclusivePrefixes: CHECKED_LATER,
  path: CHECKED_LATER,
  omit: CHECKED_LATER,
});

/**
 * The canonical form of a document or of one element, whose UTF-8 a signature is made over. A path without a match is
 * `not-found`. One with several is `invalid-content`, since an attacker would have the other one used.
 */
export function canonicalize(input: XMLInput, options?: CanonicalizeOptions): string {
  const resolved = OPTIONS.resolve(options);
  const namespaces = toPathNamespaces(resolved.namespaces);
  const [path, omit] = [resolved.path, resolved.omit].map((given) =>
    given === undefined ? undefined : compilePath(given, namespaces),
  );
  const { method, inclusivePrefixes, fragment } = resolved;
  const writer = createStringWriter({ method, inclusivePrefixes, fragment: fragment && !omit });
  const reader = openInput(input, toReaderSettings(resolved), 'canonicalize');
  if (path) {
    const root = readRoot(reader, namespaces);
    writeElement(onlyMatch(root[NAVIGATE]().parent as NavigatorNode, path), omit, writer);
    return writer.toString();
  }
  for (let type = reader.nextBuffered(); type !== undefined; type = reader.nextBuffered()) {
    if (type === 'startElement' && omit) {
      const builder = new TreeBuilder(reader, undefined, treeContext(namespaces, 'whole'));
      builder.readOn();
      writeElement(builder.root, omit, writer);
    } else if (type === 'startElement') copyElement(reader, writer);
    else if (type !== 'startDocument' && type !== 'doctype' && type !== 'endDocument') copyEvent(reader, writer);
  }
  return writer.toString();
}

function writeElement(element: TreeElement, omit: CompiledPath | undefined, writer: XMLStreamWriter): void {
  const omitted = omit && onlyMatch(element[NAVIGATE](), omit);
  let ancestor = omitted?.parent;
  while (ancestor && ancestor !== element) ancestor = ancestor.parent;
  if (omitted && !ancestor) {
    const problem = `The element to omit, ${quote(omitted.name)}, is not inside ${quote(element.name)}`;
    throw new XMLError('invalid-content', problem, 'Give a path that starts there.', omitted.location);
  }
  element.writeWithout(writer, omitted);
}

function onlyMatch(context: NavigatorNode, path: CompiledPath): TreeElement {
  const [first, second] = findMatches(context, path, 2);
  if (!first) throw noMatch(context, path, context.location);
  if (!second) return first.toItem() as TreeElement;
  const advice = 'Reject the document, or narrow the path if it may have several.';
  throw new XMLError('invalid-content', `The path ${quote(path.text)} has a second match`, advice, second.location);
}
