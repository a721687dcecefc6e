// biome-ignore-all lint/complexity/noArguments: the number of arguments picks the form, and a rest array costs time.

import type { Doctype } from '../contracts/emitter.js';
import type { InternalCursor, ValuePart } from '../contracts/internal-cursor.js';
import { type InternalWriter, IS_INTERNAL_WRITER } from '../contracts/internal-writer.js';
import type { Validator } from '../contracts/validator.js';
import type {
  AttributeRecord,
  NamespaceContext,
  StartDocumentOptions,
  Value,
  XMLStreamWriter,
} from '../contracts/xml-stream-writer.js';
import { quote, XMLError } from '../errors/errors.js';
import type { Pipeline } from '../methods/pipeline.js';
import { declarationName } from '../namespaces/bindings.js';
import { copyOption } from '../options/option-set.js';
import type { Settings } from '../options/writer-options.js';
import type { Name } from '../syntax/names.js';
import { type Checkpoint, DocumentState, misplaced } from './document-state.js';
import { Emission } from './emission.js';
import { type FastBlock, FastPath } from './fast-path/fast-path.js';
import { GeneralPath } from './general-path.js';
import { type GivenName, partsOf } from './given-names.js';
import { depthOf, EMPTY_TAG, NO_TAG } from './position.js';
import { bothValidators, declareEntities } from './validation.js';
import { attributeEntries, hasTag, partsPair, rangeOf, toPrimitive } from './values.js';

type Call<A, B, C> = (this: GeneralPath, first: A, second: B, third: C) => void;
const general = GeneralPath.prototype;
const nothing = (): void => {};
const isGenerator = (value: unknown): boolean => hasTag(value, 'Generator') || hasTag(value, 'AsyncGenerator');

/**
 * The public calls. Each first makes plain data of its arguments, under `guard` where that can run the user's code.
 * Then it tries the fast path, and else `run`s on the general one.
 */
export class Writer implements InternalWriter {
  /** No proxy and no object that inherits from a writer has this. */
  readonly #isWriter = true;
  private readonly state: DocumentState;
  private readonly emission: Emission;
  private readonly general: GeneralPath;
  private readonly fastPath: FastPath | undefined;
  /** The fast path, while it can take calls. */
  private fast: FastPath | undefined = undefined;
  private aborted: { readonly reason: unknown } | undefined = undefined;
  private closing: Promise<void> | undefined = undefined;
  /** The second half of a pair, which the last range of characters wrote from past its end. */
  private borrowedHalf = '';
  private namespaceView: NamespaceContext | undefined = undefined;

  constructor(
    protected readonly settings: Settings,
    protected readonly pipeline: Pipeline,
  ) {
    this.state = new DocumentState(settings, pipeline);
    this.emission = new Emission(this.state);
    this.general = new GeneralPath(this.state, this.emission);
    this.fastPath = pipeline.fast && new FastPath(this.state, pipeline.fast);
  }

  get [IS_INTERNAL_WRITER](): true {
    return true;
  }

  get depth(): number {
    return depthOf(this.state.at);
  }

  get canStartDocument(): boolean {
    return !this.state.at.hasStarted && !this.settings.fragment;
  }

  get keepsDoctype(): boolean {
    return this.state.at.prolog.keepsDoctype;
  }

  get validator(): Validator | undefined {
    return this.state.validator;
  }

  writeStartDocument(first?: string | StartDocumentOptions, version?: string): this {
    let declaration: unknown = { encoding: first, version };
    if (arguments.length < 2) declaration = typeof first === 'object' && first !== null ? first : { version: first };
    return this.run(general.startDocument, declaration as StartDocumentOptions);
  }

  writeDTD(doctype: string | Doctype): this {
    return this.run(general.doctype, doctype);
  }

  writeStartElement(first: Name, localName?: string, namespaceURI?: string): this {
    if (arguments.length > 1) return this.startInNamespace(arguments.length, first, localName, namespaceURI, false);
    return this.start(this.plainName(first), false);
  }

  writeEmptyElement(first: Name, localName?: string, namespaceURI?: string): this {
    if (arguments.length > 1) return this.startInNamespace(arguments.length, first, localName, namespaceURI, true);
    return this.start(this.plainName(first), true);
  }

  writeElement(givenName: Name, givenValue: Value, attributes?: AttributeRecord): this {
    const name = this.plainName(givenName);
    const value = this.plainValue(givenValue);
    const entries = attributes === undefined ? undefined : this.guard(attributeEntries, attributes);
    const { fast } = this;
    return fast?.element(fast.names.find(name, false), value, entries)
      ? this
      : this.run(general.element, name, value, entries);
  }

  writeOptionalElement(name: Name, value: Value | null | undefined, attributes?: AttributeRecord): this {
    return value === null || value === undefined ? this : this.writeElement(name, value, attributes);
  }

  writeEndElement(given?: Name): this {
    const name = given === undefined ? given : this.plainName(given);
    return this.fast?.endElement(false, name) ? this : this.run(general.endElement, false, name);
  }

  writeFullEndElement(): this {
    return this.fast?.endElement(true, undefined) ? this : this.run(general.endElement, true, undefined);
  }

  writeEndDocument(): this {
    return this.state.at.hasEnded && !this.pipeline.failure ? this : this.run(general.endDocument);
  }

  writeAttribute(first: Name, second: Value, third?: Value, fourth?: Value): this {
    if (arguments.length > 2) {
      return arguments.length === 3
        ? this.attributeInNamespace(undefined, first, second, third, true)
        : this.attributeInNamespace(first, second, third, fourth, false);
    }
    const name = typeof first === 'string' ? first : this.plainName(first);
    const value = typeof second === 'string' ? second : this.plainValue(second);
    const { fast } = this;
    if (fast !== undefined) {
      const known = fast.names.find(name, true);
      if (known === undefined ? fast.declaration(name, value) : fast.attribute(known, value)) return this;
    }
    return this.run(general.attribute, name, value);
  }

  writeAttributes(attributes: AttributeRecord): this {
    const entries = this.guard(attributeEntries, attributes);
    return this.fast?.attributes(entries) ? this : this.run(general.attributes, entries);
  }

  writeAttributeWithReferences(name: string, value: string, parts: readonly ValuePart[]): void {
    const { hasXMLProlog, serializer } = this.pipeline.traits;
    const keepsReferences = hasXMLProlog || serializer === 'own';
    this.run(general.attribute, name, value, keepsReferences ? parts : undefined);
  }

  writeNamespace(given: string, namespaceURI: string): this {
    // StAX takes null for the default namespace.
    const prefix = given === null ? '' : given;
    const isWritten = typeof prefix === 'string' && this.fast?.declaration(declarationName(prefix), namespaceURI);
    return isWritten ? this : this.run(general.namespace, prefix, namespaceURI);
  }

  writeDefaultNamespace(namespaceURI: string): this {
    return this.writeNamespace('', namespaceURI);
  }

  writeCharacters(given: Value, start?: number, length?: number): this {
    // A function such as `forEach` passes more arguments, of which the last is no number.
    if (typeof start === 'number' && typeof length === 'number') return this.range(given as string, start, length);
    const value = this.plainValue(given);
    return this.fast?.text(value) ? this : this.run(general.characters, value);
  }

  writeCData(text: string): this {
    return this.fast?.cdata(text) ? this : this.run(general.cdata, text);
  }

  writeComment(text: string): this {
    return this.fast?.comment(text) ? this : this.run(general.comment, text);
  }

  writeProcessingInstruction(target: string, data?: string): this {
    return this.run(general.processingInstruction, target, data);
  }

  writeEntityRef(name: string): this {
    return this.run(general.entityReference, name);
  }

  writeRaw(markup: string): this {
    return this.run(general.raw, markup);
  }

  preserveSpace(): this {
    return this.run(general.preserveSpace);
  }

  completeStartTag(): void {
    if (this.state.at.tag !== NO_TAG && !this.fast?.completeTag()) this.run(general.completeTag);
  }

  declaredURI(prefix: string): string | undefined {
    return this.state.namespaces.uriOf(prefix);
  }

  writeReadTag(reader: InternalCursor): boolean {
    return this.fast?.readTag(reader) ?? false;
  }

  writeReadIndentation(indentation: string): boolean {
    return this.fast?.readIndentation(indentation) ?? false;
  }

  /** Writes a block as ready bytes, or returns false and changes nothing. */
  writeBlock<Data>(block: FastBlock<Data>, data: Data): boolean {
    const { fast } = this;
    return fast?.takesBlock ? this.guard(() => fast.block(block, data)) : false;
  }

  atomically(calls: (writer: this) => unknown): this {
    const { state } = this;
    const { at } = state;
    // The buffer cannot be passed on from here until the calls are over.
    if (!this.fast?.hasRoom || !this.pipeline.isDirect) this.run(nothing);
    const checkpoint = state.begin();
    const { depth } = this;
    at.floor = depth;
    this.resume();
    try {
      if (typeof calls !== 'function')
        throw this.misuse(`atomically cannot run ${quote(calls)}`, 'Give a function.', 'invalid-value');
      const result = calls(this);
      // The caller gets the error below, so a rejection of the promise must not end the process too.
      if (hasTag(result, 'Promise')) (result as Promise<unknown>).catch(nothing);
      if (typeof (result as PromiseLike<unknown> | undefined)?.then === 'function' || isGenerator(result)) {
        throw this.misuse(
          'The function of atomically returned before it was done',
          'Do not make it async or a generator.',
        );
      }
      if (this.depth > depth)
        throw this.misuse('The function of atomically left an element open', 'End what it starts.');
      // A fault in this tag would otherwise be thrown by a later call, when it can no longer be taken back.
      if (at.tag === EMPTY_TAG && at.element !== checkpoint.position.element) this.completeStartTag();
    } catch (error) {
      state.rollback(checkpoint);
      this.resume();
      throw error;
    }
    at.floor = checkpoint.position.floor;
    if (this.pipeline.isDirect) state.commit();
    else this.guard(() => state.commit());
    this.resume();
    return this;
  }

  validated(validator: Validator, calls: () => void): void {
    const { state } = this;
    const own = state.validator;
    this.atomically(() => {
      this.run(general.completeTag);
      declareEntities(state, validator);
      state.validator = own ? bothValidators(own, validator) : validator;
      try {
        this.atomically(calls);
        this.guard(() => validator.endDocument());
      } finally {
        state.validator = own;
      }
    });
  }

  verbatim(calls: () => void): void {
    const { state } = this;
    const { isVerbatim } = state;
    this.atomically(() => {
      this.leaveFastPath();
      state.isVerbatim = true;
      try {
        calls();
      } finally {
        state.isVerbatim = isVerbatim;
      }
    });
  }

  takesShortcuts(given: XMLStreamWriter): boolean {
    return #isWriter in given && hasOwnCalls(given);
  }

  guard<Result, Argument = undefined>(code: (argument: Argument) => Result, argument?: Argument): Result {
    const { state, fast } = this;
    if (state.isBusy) throw reentry();
    state.isBusy = true;
    this.fast = undefined;
    try {
      return code(argument as Argument);
    } catch (error) {
      throw state.locate(error);
    } finally {
      state.isBusy = false;
      if (!this.aborted) this.fast = fast;
    }
  }

  setPrefix(prefix: string, namespaceURI: string): this {
    return this.run(general.setPrefix, prefix, namespaceURI);
  }

  setDefaultNamespace(namespaceURI: string): this {
    return this.run(general.setPrefix, '', namespaceURI);
  }

  getPrefix(namespaceURI: string): string | null {
    return this.getNamespaceContext().getPrefix(namespaceURI);
  }

  setNamespaceContext(context: NamespaceContext): this {
    return context === this.getNamespaceContext() ? this : this.run(general.setNamespaceContext, context);
  }

  getNamespaceContext(): NamespaceContext {
    const { at, namespaces } = this.state;
    this.namespaceView ??= namespaces.view(() => {
      // A draft may have bound a prefix that the finished tag will not have.
      if (at.draftStart >= 0 && namespaces.written.deepest === at.element.depth) this.leaveFastPath();
      return at.tag === NO_TAG ? undefined : at.element.name;
    });
    return this.namespaceView;
  }

  getProperty(name: 'encoding' | 'mediaType' | 'version'): string;
  getProperty(name: string): unknown;
  getProperty(name: string): unknown {
    const { settings, pipeline } = this;
    if (name === 'encoding' || name === 'byteOrderMark') return pipeline.output[name];
    if (name === 'version' || name === 'standalone') return this.state.at.prolog[name];
    if (name === 'mediaType') return settings.mediaType ?? pipeline.traits.mediaType;
    if (Object.hasOwn(settings, name)) return copyOption(name, settings[name as keyof Settings]);
    throw new XMLError('invalid-option', `There is no option ${quote(name)}`, 'Check its spelling.');
  }

  flush(): Promise<void> {
    const flushing = this.flushNow();
    // StAX code calls flush without waiting. The error is kept, and `close` rejects with it.
    flushing.catch(nothing);
    return flushing;
  }

  close(): Promise<void> {
    this.closing ??= this.closeNow();
    return this.closing;
  }

  abort(reason: unknown = new XMLError('incomplete-document', 'The writer was aborted')): Promise<void> {
    this.aborted ??= { reason };
    this.fast = undefined;
    // A call that is under way still writes to the buffer.
    if (this.isBetweenCalls) this.pipeline.output.buffer.release();
    return this.pipeline.output.receiver.abort(reason);
  }

  /** Puts all output so far in the buffer. Throws unless it is a whole document. */
  protected complete(): void {
    const { state, pipeline, aborted } = this;
    if (pipeline.failure) throw pipeline.failure.error;
    if (!this.isBetweenCalls)
      throw this.misuse('The output is not final in the middle of a call', 'Ask for it afterwards.');
    if (aborted)
      throw state.locate(new XMLError('incomplete-document', 'The writer was aborted', '', { cause: aborted.reason }));
    if (state.at.hasEnded) return;
    this.run(general.complete);
    this.emitHeld(true);
  }

  /** Makes the size of the buffer that of the output so far, as far as the time allows. */
  protected finalizeBuffer(): void {
    if (this.aborted || this.pipeline.failure || this.state.isBusy) return;
    this.leaveFastPath();
    if (this.isBetweenCalls) {
      if (this.state.at.heldText !== '') this.emitHeld(false);
      this.pipeline.indenter?.finalize();
    }
    // An open start tag would get its draft back, which must not count.
    if (this.state.at.tag === NO_TAG) this.resume();
  }

  private get isBetweenCalls(): boolean {
    return !this.state.isBusy && this.state.at.floor < 0;
  }

  private plainName(name: Name): GivenName {
    return typeof name === 'object' && name !== null ? this.guard(partsOf, name) : name;
  }

  private plainValue(value: unknown): unknown {
    return typeof value === 'object' ? this.guard(toPrimitive, value) : value;
  }

  /** A range that ends inside a surrogate pair takes all of it, and the range that goes on from there none. */
  private range(text: string, start: number, length: number): this {
    let piece = this.guard(rangeOf, [text, start, length] as const);
    if (piece === '') return this.fast?.text(piece) ? this : this.run(general.characters, piece);
    const borrowed = partsPair(text, start + length) ? text[start + length] : '';
    if (piece[0] === this.borrowedHalf && partsPair(text, start)) piece = piece.slice(1);
    if (!this.fast?.text(piece + borrowed)) this.run(general.characters, piece + borrowed);
    this.borrowedHalf = borrowed;
    return this;
  }

  private start(name: GivenName, isEmpty: boolean): this {
    const { fast } = this;
    return fast?.startElement(fast.names.find(name, false), isEmpty)
      ? this
      : this.run(general.startElement, name, isEmpty);
  }

  private startInNamespace(count: number, first: unknown, localName: unknown, third: unknown, isEmpty: boolean): this {
    const prefix = count > 2 ? first : undefined;
    const namespaceURI = count > 2 ? third : first;
    const { fast } = this;
    if (fast?.startElement(fast.names.inNamespace(prefix, namespaceURI, localName, false), isEmpty)) return this;
    return this.run(general.startElement, { prefix, namespaceURI, localName, isURIFirst: count === 2 }, isEmpty);
  }

  private attributeInNamespace(
    prefix: unknown,
    namespaceURI: unknown,
    localName: unknown,
    given: unknown,
    isURIFirst: boolean,
  ): this {
    const value = this.plainValue(given);
    const { fast } = this;
    if (fast?.attribute(fast.names.inNamespace(prefix, namespaceURI, localName, true), value)) return this;
    return this.run(general.attribute, { prefix, namespaceURI, localName, isURIFirst }, value);
  }

  /** Makes a call on the general path, whole or not at all. The callers pass no closure, which would slow their fast case. */
  private run<A, B, C>(call: Call<A, B, C>, first?: A, second?: B, third?: C): this {
    const { state, pipeline } = this;
    this.leaveFastPath();
    // This is `guard` without its closure, which would cost a tenth of the call.
    if (state.isBusy) throw reentry();
    state.isBusy = true;
    let checkpoint: Checkpoint | undefined;
    try {
      if (state.at.hasEnded || this.aborted || pipeline.failure) throw this.refusal();
      if (state.at.floor < 0) pipeline.output.makeRoom();
      this.emission.catchUp();
      checkpoint = state.begin();
      call.call(this.general, first as A, second as B, third as C);
      // Once the method has had an event, it cannot be taken back.
      checkpoint = undefined;
      state.commit();
    } catch (error) {
      const located = state.locate(error);
      if (checkpoint) state.rollback(checkpoint);
      throw located;
    } finally {
      state.isBusy = false;
    }
    this.resume();
    return this;
  }

  private leaveFastPath(): void {
    if (this.state.isBusy) return;
    this.fast = undefined;
    this.state.dropDraft();
  }

  private resume(): void {
    const { fastPath } = this;
    this.fast = !this.aborted && !this.pipeline.failure && fastPath?.resume() ? fastPath : undefined;
  }

  /** Emits the text that waits for its next piece. With `flushes`, the wrappers pass on what they hold too. */
  private emitHeld(flushes: boolean): void {
    this.leaveFastPath();
    this.guard(() => {
      this.emission.endSection();
      if (flushes) this.pipeline.emitter.flush();
      this.pipeline.release();
    });
  }

  private misuse(problem: string, advice: string, code: 'invalid-state' | 'invalid-value' = 'invalid-state'): unknown {
    return this.state.locate(new XMLError(code, problem, advice));
  }

  private refusal(): XMLError {
    const advice = 'Use a new writer.';
    const { failure } = this.pipeline;
    if (!failure && !this.aborted) return misplaced('The document has ended', advice);
    const problem = failure ? 'The writer has failed' : 'The writer was aborted';
    return new XMLError('invalid-state', problem, advice, { cause: failure ? failure.error : this.aborted?.reason });
  }

  private throwIfFailed(): void {
    if (this.pipeline.failure) throw this.pipeline.failure.error;
    this.pipeline.output.receiver.throwIfFailed();
    if (this.aborted) throw this.aborted.reason;
  }

  private async flushNow(): Promise<void> {
    if (!this.isBetweenCalls) await undefined;
    this.throwIfFailed();
    if (this.state.at.hasStarted && !this.state.at.hasEnded) this.emitHeld(true);
    await this.pipeline.output.flush();
  }

  private async closeNow(): Promise<void> {
    if (!this.isBetweenCalls) await undefined;
    try {
      this.throwIfFailed();
      if (this.depth > 0) this.complete();
      this.writeEndDocument();
      await this.pipeline.output.close();
    } catch (error) {
      await this.abort(error);
      throw error;
    }
  }
}

/** The calls that a shortcut stands for, as they are before anyone can patch them. */
const OWN_CALLS = Object.getOwnPropertyDescriptors(Writer.prototype);

function hasOwnCalls(writer: XMLStreamWriter): boolean {
  return (
    writer.writeStartElement === OWN_CALLS.writeStartElement.value &&
    writer.writeAttribute === OWN_CALLS.writeAttribute.value &&
    writer.writeCharacters === OWN_CALLS.writeCharacters.value &&
    writer.writeEndElement === OWN_CALLS.writeEndElement.value &&
    writer.writeFullEndElement === OWN_CALLS.writeFullEndElement.value
  );
}

function reentry(): XMLError {
  const advice = 'A callback, a getter, an emitter or an iterable must not write to the writer that runs it.';
  return misplaced('The writer was called in the middle of one of its own calls', advice);
}
