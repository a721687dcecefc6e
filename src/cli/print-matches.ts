import type { InternalCursor } from '../contracts/internal-cursor.js';
import { TreeBuilder } from '../elements/tree-builder.js';
import type { TreeElement } from '../elements/tree-element.js';
import { NAVIGATE, type NavigatorNode } from '../navigator/node.js';
import { objectsOfMatches } from '../object/read-objects.js';
import { INTERNAL_OPTIONS } from '../options/option-set.js';
import { type ReaderOptions, readerSettings } from '../options/reader-options.js';
import { visitMatchesIn } from '../path/find.js';
import { attributesNamed, type PathTag } from '../path/node-tests.js';
import type { NameTest } from '../path/parse-path.js';
import type { CompiledPath } from '../path/path.js';
import { PathMatcher } from '../path/path-matcher.js';
import { StreamReader } from '../reader/cursors/stream-reader.js';
import { ILLEGAL } from '../syntax/characters.js';
import { MatchReader } from '../tree/match-reader.js';
import { MatchedTrees } from '../tree/read-elements.js';
import { createStringWriter } from '../writer/string-writer.js';
import { print } from './standard-streams.js';
import { toJSON } from './to-json.js';

/** What `select` prints of a match. */
export type MatchForm = 'xml' | 'text' | 'json';

/** The matches of one document, and how to print them. */
interface Matches<Match> {
  /** The next match among the events that are buffered, or `undefined` when it needs more. */
  next(): Match | undefined;
  linesOf(batch: readonly Match[]): string;
}

const LARGEST_BATCH = 256;
const MINIFIED = {
  fragment: true,
  invalidCharacters: 'replace',
  indent: 0,
  [INTERNAL_OPTIONS]: { minify: true },
} as const;

/** Prints a line for each match in a document, as fast as standard output takes them. Returns whether there was one. */
export async function printMatches(
  chunks: AsyncIterable<Uint8Array>,
  options: ReaderOptions,
  path: CompiledPath,
  form: MatchForm,
): Promise<boolean> {
  const reader = new StreamReader(chunks, readerSettings(options));
  const matches = matchesOf(reader, path, form, options.recover ? withoutControls : undefined);
  const batch: unknown[] = [];
  let hasMatch = false;
  const flush = async (): Promise<void> => {
    if (batch.length === 0) return;
    hasMatch = true;
    await print(matches.linesOf(batch.splice(0)));
  };
  try {
    while (await reader.fill()) {
      for (let match = matches.next(); match !== undefined; match = matches.next()) {
        if (batch.push(match) === LARGEST_BATCH) await flush();
      }
      // The next chunk may be long in coming, as from a log that is still being written.
      await flush();
    }
  } finally {
    await flush();
  }
  return hasMatch;
}

function matchesOf(
  cursor: InternalCursor,
  path: CompiledPath,
  form: MatchForm,
  clean: ((text: string) => string) | undefined,
): Matches<unknown> {
  const linesOf = (values: readonly unknown[]): string => {
    let lines = '';
    for (const value of values) lines += `${form === 'json' ? toJSON(value, clean) : value}\n`;
    return form === 'json' || !clean ? lines : clean(lines);
  };
  if (path.attribute) {
    const values = attributeValues(cursor, path, path.attribute);
    return { next: () => values.next().value, linesOf };
  }
  if (form === 'json') {
    const options = { namespaces: Object.fromEntries(path.namespaces) };
    const objects = new MatchReader(cursor, path, objectsOfMatches(cursor, options));
    return { next: () => (objects.advance() ? objects.result : undefined), linesOf };
  }
  const trees = new MatchReader(cursor, path, new MatchedTrees(cursor, path.namespaces));
  const next = (): TreeElement | undefined => (trees.advance() ? trees.result : undefined);
  if (form === 'text') return { next: () => next()?.text, linesOf };
  return { next, linesOf: (elements: readonly TreeElement[]) => xmlLines(elements, cursor) };
}

/** Elements without layout, and with the line breaks of their text as references. */
function xmlLines(elements: readonly TreeElement[], { version }: InternalCursor): string {
  // A writer for each would take most of the time. A tree writes no comment, so one can mark where a line ends.
  const writer = createStringWriter({ ...MINIFIED, version, omitXMLDeclaration: true });
  for (const element of elements) {
    let outer = element.parent;
    while (outer && outer.attributes['xml:space'] === undefined) outer = outer.parent;
    if (outer?.attributes['xml:space'] === 'preserve') element.attributes['xml:space'] ??= 'preserve';
    element.writeTo(writer);
    writer.writeComment('');
  }
  return writer.toString().replaceAll('\n', '&#xA;').replaceAll('<!---->', '\n');
}

/**
 * The values of the attributes that match, and `undefined` each time the buffered events are used up. An attribute
 * holds no other, so those inside an element that has one are matches too.
 */
function* attributeValues(
  cursor: InternalCursor,
  path: CompiledPath,
  test: NameTest,
): Generator<string | undefined, never> {
  const matcher = new PathMatcher([path], 'document');
  const owners: (NavigatorNode | PathTag)[] = [];
  for (;;) {
    const type = cursor.nextBuffered();
    if (type === undefined) yield undefined;
    else if (type === 'startDocument') matcher.restart();
    else if (type === 'endElement') matcher.leave();
    if (type !== 'startElement') continue;
    if (matcher.needsContent(cursor)) {
      const tree = new TreeBuilder(cursor, undefined, { pathNamespaces: path.namespaces });
      while (!tree.readOn()) yield undefined;
      visitMatchesIn(matcher, tree.root[NAVIGATE](), (owner) => {
        owners.push(owner);
        return 'continue';
      });
    } else if (matcher.enter(cursor)) owners.push(cursor);
    for (const owner of owners) for (const { value } of attributesNamed(owner, test, path.namespaces)) yield value;
    owners.length = 0;
  }
}

function withoutControls(text: string): string {
  return ILLEGAL['1.0'].replaceIn(text, () => '\ufffd');
}
