// `parse` and `readObjects`: a validating reader, and a builder that follows the validator's frames.
import type { InternalCursor } from '../../contracts/internal-cursor.js';
import { CREATE_VALIDATOR } from '../../contracts/validator.js';
import { TreeBuilder } from '../../elements/tree-builder.js';
import { treeContext } from '../../elements/tree-context.js';
import type { TreeContext, TreeElement } from '../../elements/tree-element.js';
import { setOwn } from '../../engine/records.js';
import { quote, XMLError } from '../../errors/errors.js';
import { eventsOf } from '../../object/replay-tree.js';
import { type ReaderSettings, toReaderSettings } from '../../options/reader-options.js';
import type { NameTest } from '../../path/parse-path.js';
import { type CompiledPath, isAboutContent, toPathNamespaces, type XMLPath } from '../../path/path.js';
import { openReader } from '../../reader/cursors/memory-reader.js';
import { StreamReader } from '../../reader/cursors/stream-reader.js';
import type { XMLSource } from '../../reader/input/chunks.js';
import type { Name } from '../../syntax/names.js';
import { compileStreamPath, type MatchBuilder, MatchReader, readMatches } from '../../tree/match-reader.js';
import { TREE_OPTIONS, type TreeOptions } from '../../tree/parse-xml.js';
import type { SchemaModel } from '../model/components.js';
import { NO_SCHEMA_OPTION } from '../validate/all-faults.js';
import type { Frame } from '../validate/frame.js';
import { SchemaValidator } from '../validate/validator.js';
import { declaredIn } from './declarations.js';
import { fullKey, rootsOf } from './mapping.js';
import { type BuilderHost, ValueBuilder } from './value-builder.js';
import type { IntegerForm } from './value-forms.js';

/** The options of `parse` and `readObjects`: the reader's, and `namespaces` for paths. */
export type SchemaReadOptions = Omit<TreeOptions, 'schema'>;

const PARSE_OPTIONS = TREE_OPTIONS.with(NO_SCHEMA_OPTION);

/** One call's reading: its settings, and the validator of the current document. */
class TypedReading implements BuilderHost {
  readonly treeContext: TreeContext;
  readonly readerSettings: ReaderSettings;
  /** If set, it gets the frame of each element that starts. */
  started: Frame[] | undefined = undefined;
  private validator!: SchemaValidator;

  constructor(
    readonly model: SchemaModel,
    readonly integers: IntegerForm,
    options: SchemaReadOptions | undefined,
  ) {
    const resolved = PARSE_OPTIONS.resolve(options);
    this.treeContext = treeContext(toPathNamespaces(resolved.namespaces));
    this.readerSettings = { ...toReaderSettings(resolved), schema: this };
  }

  get frame(): Frame | undefined {
    return this.validator.frame;
  }

  [CREATE_VALIDATOR](): SchemaValidator {
    const { started } = this;
    this.validator = new SchemaValidator(this.model, { onStart: started && ((frame) => started.push(frame)) });
    return this.validator;
  }
}

/** A document in memory as an object, whose one key is that of its root. */
export function parseDocument(
  model: SchemaModel,
  integers: IntegerForm,
  input: string | Uint8Array,
  options: SchemaReadOptions | undefined,
): object {
  const reading = new TypedReading(model, integers, options);
  const cursor = openReader(input, reading.readerSettings, 'parse');
  const builder = new ValueBuilder(cursor, reading);
  const document = {};
  let root: Frame | undefined;
  for (let type = cursor.nextBuffered(); type !== undefined; type = cursor.nextBuffered()) {
    if (type !== 'startElement') continue;
    if (root) {
      const problem = `parse gives one root, and ${quote(cursor.name)} is a second`;
      throw cursor.located(new XMLError('invalid-content', problem, 'Read them with readObjects.'));
    }
    root = reading.frame as Frame;
    builder.start();
    builder.readOn();
    const member = rootsOf(model).children.get(root.namespaceURI, root.localName);
    setOwn(document, member?.key ?? fullKey(root), builder.result);
  }
  return document;
}

/** The value of each element of a stream that matches `path`. */
export function readValues(
  model: SchemaModel,
  integers: IntegerForm,
  source: XMLSource,
  path: XMLPath | Name,
  options: SchemaReadOptions | undefined,
): AsyncGenerator<unknown, void, undefined> {
  const reading = new TypedReading(model, integers, options);
  const compiled = withLocalNames(compileStreamPath(path, reading.treeContext.pathNamespaces, 'readObjects'), model);
  if (compiled.steps.some(({ predicates }) => predicates.some(isAboutContent))) reading.started = [];
  const reader = new StreamReader(source, reading.readerSettings);
  return readMatches(reader, new MatchReader(reader, compiled, new MatchedValues(reader, reading)));
}

/** Lets a name without a prefix mean what it means as a key: the schema's element, whatever prefix that has. */
function withLocalNames(path: CompiledPath, model: SchemaModel): CompiledPath {
  if (path.namespaces.has('')) return path;
  const widen = (test: NameTest): NameTest => {
    const declared = test.prefix === '' ? declaredIn(model).elements.get(test.localName ?? '') : undefined;
    if (declared === undefined) return test;
    const [{ namespaceURI }] = declared;
    const isOne = declared.every((element) => element.namespaceURI === namespaceURI);
    return { ...test, prefix: undefined, namespaceURI: isOne ? namespaceURI : undefined };
  };
  const steps = path.steps.map((step) => ({
    ...step,
    test: widen(step.test),
    predicates: step.predicates.map((each) => (each.kind === 'child' ? { ...each, test: widen(each.test) } : each)),
  }));
  return { ...path, steps };
}

class MatchedValues implements MatchBuilder<unknown> {
  private readonly builder: ValueBuilder;
  /** Where a predicate asks about content, the frames of the match or the tree that is being read. */
  private readonly frames: Frame[] | undefined;

  constructor(
    private readonly cursor: InternalCursor,
    private readonly reading: TypedReading,
  ) {
    this.builder = new ValueBuilder(cursor, reading);
    this.frames = reading.started;
  }

  enter(): void {
    this.frames?.splice(0);
  }

  leave(): void {
    // The validator keeps track of the elements around the matches.
  }

  start(): void {
    this.builder.start();
  }

  readOn(): boolean {
    return this.builder.readOn();
  }

  finish(): unknown {
    this.frames?.splice(0);
    return this.builder.result;
  }

  startTree(): TreeBuilder {
    return new TreeBuilder(this.cursor, undefined, this.reading.treeContext);
  }

  *fromTree(tree: TreeElement, matches: readonly TreeElement[]): Generator<unknown> {
    const frames = this.frames?.splice(0) ?? [];
    if (matches.length === 0) return;
    const elements = [...eventsOf(tree)].filter((event) => typeof event === 'object');
    const framesByElement = new Map(elements.map((element, index) => [element, frames[index]]));
    for (const match of matches) yield this.builder.replay(match, framesByElement);
  }
}
