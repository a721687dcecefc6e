import type { InternalCursor } from '../contracts/internal-cursor.js';
import { TreeBuilder } from '../elements/tree-builder.js';
import { NAVIGATE, type NavigatorNode } from '../navigator/node.js';
import { objectsOfMatches } from '../object/read-objects.js';
import { type ReaderOptions, readerSettings } from '../options/reader-options.js';
import { visitMatchesIn } from '../path/find.js';
import { attributesNamed, type PathTag } from '../path/node-tests.js';
import type { NameTest } from '../path/parse-path.js';
import type { CompiledPath } from '../path/path.js';
import { PathMatcher } from '../path/path-matcher.js';
import { ILLEGAL } from '../syntax/characters.js';
import { MatchReader } from '../tree/match-reader.js';
import { MatchedTrees } from '../tree/read-elements.js';
import { elementLines, type PlacedElement, PlacedTrees } from './element-lines.js';
import { InnerMatchReader } from './inner-matches.js';
import { printText } from './standard-streams.js';
import { toJSON } from './to-json.js';

/** What `select` prints of a match. */
export type MatchForm = 'xml' | 'text' | 'json';

/** The matches of one document, and how to print them. */
interface Matches<Match> {
  /** The next match among the events that are buffered, or `undefined` when it needs more. */
  next(): Match | undefined;
  linesOf(batch: readonly Match[]): string;
}

/** How many lines are printed at once. */
export const LARGEST_BATCH = 256;

/** What a document held: no match, some, or also one inside another. */
export type Found = 'nothing' | 'matches' | 'inner matches';

/** Prints a line for each match in a document, as fast as standard output takes them. */
export async function printMatches(
  chunks: AsyncIterable<Uint8Array>,
  options: ReaderOptions,
  path: CompiledPath,
  form: MatchForm,
): Promise<Found> {
  const reader = new InnerMatchReader(chunks, readerSettings(options), path);
  const matches = matchesOf(reader, path, form, options);
  const batch: unknown[] = [];
  let hasMatch = false;
  const flush = async (): Promise<void> => {
    if (batch.length === 0) return;
    hasMatch = true;
    await printText(matches.linesOf(batch.splice(0)));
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
  return reader.hasInnerMatch ? 'inner matches' : hasMatch ? 'matches' : 'nothing';
}

/** A line for each value. Under `recover` it may hold control characters, which are replaced. */
export function valueLines(values: readonly unknown[], form: MatchForm, { recover }: ReaderOptions): string {
  const clean = recover ? withoutControls : undefined;
  let lines = '';
  for (const value of values) lines += `${form === 'json' ? toJSON(value, clean) : value}\n`;
  return form === 'json' || !clean ? lines : clean(lines);
}

function matchesOf(
  cursor: InnerMatchReader,
  path: CompiledPath,
  form: MatchForm,
  options: ReaderOptions,
): Matches<unknown> {
  const linesOf = (values: readonly unknown[]): string => valueLines(values, form, options);
  if (path.attribute) {
    const values = attributeValues(cursor, path, path.attribute);
    return { next: () => values.next().value, linesOf };
  }
  if (form === 'json') {
    const namespaces = Object.fromEntries(path.namespaces);
    const objects = new MatchReader(cursor, path, cursor.watch(objectsOfMatches(cursor, { namespaces })));
    return { next: () => (objects.advance() ? objects.result : undefined), linesOf };
  }
  if (form === 'text') {
    const texts = new MatchReader(cursor, path, cursor.watch(new MatchedTrees(cursor, path.namespaces)));
    return { next: () => (texts.advance() ? texts.result.text : undefined), linesOf };
  }
  const builder = new PlacedTrees(cursor, path.namespaces);
  const trees = new MatchReader(cursor, path, cursor.watch(builder));
  return {
    next: () => (trees.advance() ? builder.place(trees.result) : undefined),
    linesOf(batch: readonly PlacedElement[]) {
      builder.forget();
      return elementLines(batch, cursor.version);
    },
  };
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
