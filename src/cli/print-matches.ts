import type { InternalCursor } from '../contracts/internal-cursor.js';
import { MatchedObjects, READ_OBJECT_OPTIONS } from '../object/read-objects.js';
import { ObjectShape } from '../object/shape.js';
import { INTERNAL_OPTIONS } from '../options/option-set.js';
import { type ReaderOptions, readerSettings } from '../options/reader-options.js';
import { attributesNamed, type PathNode, type PathTag } from '../path/node-tests.js';
import type { NameTest } from '../path/parse-path.js';
import type { CompiledPath } from '../path/path.js';
import { PathMatcher } from '../path/path-matcher.js';
import { visitMatches } from '../path/search.js';
import { StreamReader } from '../reader/cursors/stream-reader.js';
import { ILLEGAL } from '../syntax/characters.js';
import { TreeBuilder } from '../tree/elements/tree-builder.js';
import type { TreeElement } from '../tree/elements/tree-element.js';
import { MatchReader } from '../tree/match-reader.js';
import { MatchedTrees } from '../tree/read-elements.js';
import { print } from './standard-streams.js';
import { toJSON } from './to-json.js';

/** What `select` prints of a match. */
export type MatchForm = 'xml' | 'text' | 'json';

/** Gives the next line for the events that are buffered, or `undefined` when it needs more. */
type NextLine = () => string | undefined;

const CHUNK_LENGTH = 1 << 16;
const MINIFIED = { indent: 0, [INTERNAL_OPTIONS]: { minify: true } };

/** Prints a line for each match in a document, as fast as standard output takes them. Returns whether there was one. */
export async function printMatches(
  chunks: AsyncIterable<Uint8Array>,
  options: ReaderOptions,
  path: CompiledPath,
  form: MatchForm,
): Promise<boolean> {
  const reader = new StreamReader(chunks, readerSettings(options));
  const nextLine = linesOf(reader, path, form, options.recover ? withoutControls : undefined);
  let hasMatch = false;
  let lines = '';
  const flush = async (): Promise<void> => {
    if (lines === '') return;
    hasMatch = true;
    const chunk = lines;
    lines = '';
    await print(chunk);
  };
  try {
    while (await reader.fill()) {
      for (let line = nextLine(); line !== undefined; line = nextLine()) {
        lines += `${line}\n`;
        if (lines.length >= CHUNK_LENGTH) await flush();
      }
      // The next chunk may be long in coming, as from a log that is still being written.
      await flush();
    }
  } finally {
    await flush();
  }
  return hasMatch;
}

function linesOf(
  cursor: InternalCursor,
  path: CompiledPath,
  form: MatchForm,
  clean: ((text: string) => string) | undefined,
): NextLine {
  const textLine = (text: string): string => (form === 'json' ? toJSON(text, clean) : (clean?.(text) ?? text));
  if (path.attribute) {
    const values = attributeValues(cursor, path, path.attribute);
    return () => {
      const { value } = values.next();
      return value === undefined ? undefined : textLine(value);
    };
  }
  if (form === 'json') {
    const shape = new ObjectShape(
      READ_OBJECT_OPTIONS.resolve({ namespaces: Object.fromEntries(path.namespaces) }),
      true,
    );
    const objects = new MatchReader(cursor, path, new MatchedObjects(cursor, shape));
    return () => (objects.advance() ? toJSON(objects.result, clean) : undefined);
  }
  const trees = new MatchReader(cursor, path, new MatchedTrees(cursor, path.namespaces));
  return () => {
    if (!trees.advance()) return undefined;
    return form === 'text' ? textLine(trees.result.text) : xmlLine(trees.result, cursor);
  };
}

/** An element without layout, and with the line breaks of its text as references. */
function xmlLine(element: TreeElement, { version }: InternalCursor): string {
  let preserving = element.parent;
  while (preserving && preserving.attributes['xml:space'] !== 'preserve') preserving = preserving.parent;
  const layout = preserving ? undefined : MINIFIED;
  return element.toString({ version, invalidCharacters: 'replace', ...layout }).replaceAll('\n', '&#xA;');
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
  const owners: (PathNode | PathTag)[] = [];
  for (;;) {
    const type = cursor.nextBuffered();
    if (type === undefined) yield undefined;
    else if (type === 'startDocument') matcher.restart();
    else if (type === 'endElement') matcher.leave();
    if (type !== 'startElement') continue;
    if (matcher.needsContent(cursor)) {
      const tree = new TreeBuilder(cursor, undefined, { pathNamespaces: path.namespaces });
      while (!tree.readOn()) yield undefined;
      visitMatches(matcher, [tree.root], (owner) => {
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
