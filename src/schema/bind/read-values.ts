// `parse` and `readObjects`: a validating reader, and a builder that follows the validator's frames.
import type { InternalCursor } from '../../contracts/internal-cursor.js';
import { TreeBuilder } from '../../elements/tree-builder.js';
import type { TreeElement } from '../../elements/tree-element.js';
import { setOwn } from '../../engine/records.js';
import { quote, XMLError } from '../../errors/errors.js';
import { ANY_ELEMENT, NAVIGATE } from '../../navigator/node.js';
import { readerSettings } from '../../options/reader-options.js';
import { type CompiledPath, isAboutContent } from '../../path/path.js';
import { openInput, openNode, type XMLInput } from '../../reader/cursors/open-input.js';
import { StreamReader } from '../../reader/cursors/stream-reader.js';
import type { XMLSource } from '../../reader/input/chunks.js';
import { type MatchBuilder, MatchReader, readMatches } from '../../tree/match-reader.js';
import type { SchemaModel } from '../model/components.js';
import type { Frame } from '../validate/frame.js';
import { findRuleErrors } from '../validate/rules-option.js';
import { fullKey, rootsOf } from './mapping.js';
import { recordPaths } from './record-paths.js';
import { PARSE_OPTIONS, STREAM_OPTIONS, TypedReading } from './typed-reading.js';
import { LEFT_OUT, ValueBuilder } from './value-builder.js';
import type { IntegerForm } from './value-forms.js';

/** A document in memory as an object, whose one key is that of its root. */
export function parseDocument(model: SchemaModel, integers: IntegerForm, input: XMLInput, options: unknown): object {
  const resolved = PARSE_OPTIONS.resolve(options);
  const reading = new TypedReading(model, integers, resolved);
  const cursor = reading.open((settings) => openInput(input, settings, 'parse'));
  const builder = new ValueBuilder(cursor, reading, reading);
  const document = {};
  let root: Frame | undefined;
  for (let type = cursor.nextBuffered(); type !== undefined; type = cursor.nextBuffered()) {
    if (type !== 'startElement') continue;
    if (root) {
      const problem = `parse gives one root, and ${quote(cursor.name)} is a second`;
      throw cursor.located(new XMLError('invalid-content', problem, 'Read them with readObjects.'));
    }
    root = reading.startedFrame();
    builder.start();
    builder.readOn();
    const member = rootsOf(model).children.get(root.namespaceURI, root.localName);
    if (builder.result !== LEFT_OUT) setOwn(document, member?.key ?? fullKey(root), builder.result);
  }
  const { rules, onFault } = resolved;
  if (rules === undefined || reading.faults?.hasAny) return document;
  for (const error of findRuleErrors(rules, input, reading.readerSettings, onFault ? Infinity : 1)) {
    if (onFault === undefined) throw error;
    onFault(error);
  }
  return document;
}

/** The value of each element of a stream that matches a path, or one of several kinds of record. */
export function readValues(
  model: SchemaModel,
  integers: IntegerForm,
  source: XMLSource,
  wanted: unknown,
  options: unknown,
): AsyncGenerator<unknown, void, undefined> {
  const reading = new TypedReading(model, integers, STREAM_OPTIONS.resolve(options));
  const kinds = recordPaths(model, wanted, reading.treeContext.pathNamespaces);
  const paths = [...kinds.keys()];
  const steps = paths.flatMap((path) => path.steps);
  if (steps.some(({ predicates }) => predicates.some(isAboutContent))) reading.started = [];
  const reader = reading.open((settings) => new StreamReader(source, settings));
  const matches = new MatchReader(reader, paths, new MatchedValues(reader, reading, kinds));
  return readMatches(reader, reading.leavesOut ? withoutLeftOut(matches) : matches);
}

function withoutLeftOut(matches: MatchReader<unknown>): Pick<MatchReader<unknown>, 'advance' | 'result'> {
  return {
    get result() {
      return matches.result;
    },
    advance() {
      while (matches.advance()) if (matches.result !== LEFT_OUT) return true;
      return false;
    },
  };
}

class MatchedValues implements MatchBuilder<unknown> {
  private readonly builder: ValueBuilder;
  /** Where a predicate asks about content, the frames of the match or the tree that is being read. */
  private readonly frames: Frame[] | undefined;
  private kind: string | undefined = undefined;

  constructor(
    private readonly cursor: InternalCursor,
    private readonly reading: TypedReading,
    private readonly kinds: ReadonlyMap<CompiledPath, string | undefined>,
  ) {
    this.builder = new ValueBuilder(cursor, reading, reading);
    this.frames = reading.started;
  }

  enter(): void {
    this.frames?.splice(0);
  }

  leave(): void {
    // The validator keeps track of the elements around the matches.
  }

  notePath(path: CompiledPath): void {
    this.kind = this.kinds.get(path);
  }

  start(): void {
    this.builder.start();
  }

  readOn(): boolean {
    return this.builder.readOn();
  }

  finish(): unknown {
    this.frames?.splice(0);
    return recordOf(this.kind, this.builder.result);
  }

  startTree(): TreeBuilder {
    return new TreeBuilder(this.cursor, undefined, this.reading.treeContext);
  }

  *fromTree(tree: TreeElement, matches: readonly TreeElement[], paths: readonly CompiledPath[]): Generator<unknown> {
    const frames = this.frames?.splice(0) ?? [];
    if (matches.length === 0) return;
    const indexes = new Map<unknown, number>([[tree, 0]]);
    tree[NAVIGATE]().someDescendant(ANY_ELEMENT, ({ identity }) => {
      indexes.set(identity, indexes.size);
      return false;
    });
    for (const [at, match] of matches.entries()) {
      const cursor = openNode(match[NAVIGATE](), readerSettings(), match.namespaces);
      const startedFrame = (): Frame => frames[indexes.get(cursor.node?.identity) as number];
      const builder = new ValueBuilder(cursor, this.reading, { startedFrame });
      cursor.nextTag();
      builder.start();
      builder.readOn();
      yield recordOf(this.kinds.get(paths[at]), builder.result);
    }
  }
}

function recordOf(kind: string | undefined, value: unknown): unknown {
  return kind === undefined || value === LEFT_OUT ? value : { [kind]: value };
}
