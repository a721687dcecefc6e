// biome-ignore-all lint/complexity/noArguments: the number of arguments picks the form, and a rest array costs time.

import type { Backend } from '../contracts/backend.js';
import type { Doctype } from '../contracts/emitter.js';
import type { AttributeRecord, StartDocumentOptions, Value, XMLStreamWriter } from '../contracts/xml-stream-writer.js';
import type { NamespaceContext } from '../namespaces/namespaces.js';
import { copyOption } from '../options/option-set.js';
import type { Settings } from '../options/writer-options.js';
import { quote, XMLError } from '../syntax/errors.js';
import type { Name } from '../syntax/names.js';
import { CheckedRoute, misplaced } from './checked-route.js';
import { DocumentState } from './document-state.js';
import { type PlainBlock, PlainRoute } from './fast-path/plain-route.js';
import { NameParts } from './name-requests.js';

type Call<A, B, C> = (this: CheckedRoute, first: A, second: B, third: C) => void;
const checked = CheckedRoute.prototype;

/** The public calls. Each sorts out its arguments, tries the plain route, and else takes the checked one. */
export class Writer implements XMLStreamWriter {
  private readonly state: DocumentState;
  private readonly checked: CheckedRoute;
  /** Absent if the method has none, and once the writer takes no more calls. */
  private plain: PlainRoute | undefined;
  private aborted: { readonly reason: unknown } | undefined = undefined;
  private closing: Promise<void> | undefined = undefined;
  private namespaceView: NamespaceContext | undefined = undefined;

  constructor(
    protected readonly settings: Settings,
    protected readonly backend: Backend,
  ) {
    this.state = new DocumentState(settings, backend);
    this.checked = new CheckedRoute(this.state);
    this.plain = backend.plain && new PlainRoute(this.state, this.checked, backend.plain);
  }

  get depth(): number {
    return this.state.depth + (this.plain?.depth ?? 0);
  }

  /** Whether a whole document can start here. For the helpers that copy one. */
  get isPristine(): boolean {
    return !this.state.hasStarted && !this.settings.fragment;
  }

  /** Whether a DOCTYPE was written that a parser of the output will apply. For the helpers that copy attributes. */
  get keepsDoctype(): boolean {
    return this.state.prolog.keepsDoctype;
  }

  writeStartDocument(first?: string | StartDocumentOptions, version?: string): this {
    let declaration: unknown = { encoding: first, version };
    if (arguments.length < 2) declaration = typeof first === 'object' && first !== null ? first : { version: first };
    return this.run(checked.startDocument, declaration as StartDocumentOptions);
  }

  writeDTD(doctype: string | Doctype): this {
    return this.run(checked.doctype, doctype);
  }

  writeStartElement(first: Name, localName?: string, namespaceURI?: string): this {
    if (arguments.length > 1) return this.startInNamespace(arguments.length, first, localName, namespaceURI, false);
    const { plain } = this;
    return plain?.startElement(plain.elementName(first), false) ? this : this.run(checked.startElement, first, false);
  }

  writeEmptyElement(first: Name, localName?: string, namespaceURI?: string): this {
    if (arguments.length > 1) return this.startInNamespace(arguments.length, first, localName, namespaceURI, true);
    const { plain } = this;
    return plain?.startElement(plain.elementName(first), true) ? this : this.run(checked.startElement, first, true);
  }

  writeElement(name: Name, value: Value, attributes?: AttributeRecord): this {
    const { plain } = this;
    if (plain?.element(plain.elementName(name), value, attributes)) return this;
    return this.run(checked.element, name, value, attributes);
  }

  writeEndElement(name?: Name): this {
    const { plain } = this;
    if (plain && (name === undefined || plain.isInnermost(name)) && plain.endElement(false)) return this;
    return this.run(checked.endElement, false, name);
  }

  writeFullEndElement(): this {
    return this.plain?.endElement(true) ? this : this.run(checked.endElement, true, undefined);
  }

  writeEndDocument(): this {
    if (this.checked.hasEnded && !this.backend.failure) return this;
    this.run(checked.endDocument);
    this.plain = undefined;
    return this;
  }

  writeAttribute(first: Name, second: Value, third?: Value, fourth?: Value): this {
    if (arguments.length === 3) return this.attributeInNamespace(undefined, first, second, third, true);
    if (arguments.length > 3) return this.attributeInNamespace(first, second, third, fourth, false);
    const { plain } = this;
    return plain?.attribute(plain.attributeName(first), second) ? this : this.run(checked.attribute, first, second);
  }

  writeAttributes(attributes: AttributeRecord): this {
    return this.plain?.attributes(attributes) ? this : this.run(checked.attributes, attributes);
  }

  writeNamespace(prefix: string, namespaceURI: string): this {
    // StAX takes null for the default namespace.
    return this.run(checked.namespace, prefix === null ? '' : prefix, namespaceURI);
  }

  writeDefaultNamespace(namespaceURI: string): this {
    return this.run(checked.namespace, '', namespaceURI);
  }

  writeCharacters(value: Value): this {
    return this.plain?.text(value) ? this : this.run(checked.characters, value);
  }

  writeCData(text: string): this {
    return this.run(checked.cdata, text);
  }

  writeComment(text: string): this {
    return this.run(checked.comment, text);
  }

  writeProcessingInstruction(target: string, data?: string): this {
    return this.run(checked.processingInstruction, target, data);
  }

  writeEntityRef(name: string): this {
    return this.run(checked.entityReference, name);
  }

  writeRaw(markup: string): this {
    return this.run(checked.raw, markup);
  }

  preserveSpace(): this {
    return this.run(checked.preserveSpace);
  }

  setPrefix(prefix: string, namespaceURI: string): this {
    return this.run(checked.setPrefix, prefix, namespaceURI);
  }

  setDefaultNamespace(namespaceURI: string): this {
    return this.run(checked.setPrefix, '', namespaceURI);
  }

  getPrefix(namespaceURI: string): string | null {
    return this.getNamespaceContext().getPrefix(namespaceURI);
  }

  setNamespaceContext(context: NamespaceContext): this {
    return context === this.getNamespaceContext() ? this : this.run(checked.setNamespaceContext, context);
  }

  getNamespaceContext(): NamespaceContext {
    // The plain route makes no bindings, so the checked one always has them all.
    this.namespaceView ??= this.state.namespaces.view(() => this.state.pending?.bindings());
    return this.namespaceView;
  }

  getProperty(name: 'encoding' | 'mediaType' | 'version'): string;
  getProperty(name: string): unknown;
  getProperty(name: string): unknown {
    const { settings, state, backend } = this;
    if (name === 'encoding' || name === 'byteOrderMark') return backend.destination[name];
    if (name === 'version' || name === 'standalone') return state.prolog[name];
    if (name === 'mediaType') return settings.mediaType ?? backend.traits.mediaType;
    if (Object.hasOwn(settings, name)) return copyOption(name, settings[name as keyof Settings]);
    throw new XMLError('invalid-option', `There is no option ${quote(name)}`, 'Check its spelling.');
  }

  flush(): Promise<void> {
    const flushing = this.flushNow();
    // StAX code calls flush without waiting. The error is kept, and `close` rejects with it.
    flushing.catch(() => {});
    return flushing;
  }

  close(): Promise<void> {
    this.closing ??= this.closeNow();
    return this.closing;
  }

  abort(reason: unknown = new XMLError('incomplete-document', 'The writer was aborted')): Promise<void> {
    this.leavePlainRoute();
    this.plain = undefined;
    this.aborted ??= { reason };
    return this.backend.destination.abort(reason);
  }

  /** Runs `calls` on this writer so that all of them take effect or none does. They must end what they start. */
  atomically(calls: () => void): void {
    const onBothRoutes = (): void => {
      this.state.isBusy = false;
      try {
        calls();
      } finally {
        this.state.isBusy = true;
        this.leavePlainRoute();
      }
    };
    this.run(() => this.state.atomically(onBothRoutes));
  }

  /** Runs the user's code in the middle of `atomically`, and refuses its calls on this writer. */
  exclusively(code: () => void): void {
    this.run(code);
  }

  /** Ends a start tag that the checked route has, as the content that is sure to follow would. */
  endStartTag(): void {
    if (this.state.pending) this.run(checked.endStartTag);
  }

  /** Writes a block on the plain route, or returns false and changes nothing. */
  writePlainBlock<Data>(block: PlainBlock<Data>, data: Data): boolean {
    return this.plain?.block(block, data) ?? false;
  }

  /** Puts all output so far in the destination's buffer. Throws unless it is a whole document. */
  protected complete(): void {
    if (this.aborted && this.state.depth === 0 && this.state.hasContent) {
      throw new XMLError('incomplete-document', 'The writer was aborted', '', { cause: this.aborted.reason });
    }
    if (this.backend.failure) throw this.backend.failure.error;
    if (this.checked.hasEnded) return;
    if (this.state.isBusy) throw reentry();
    this.leavePlainRoute();
    try {
      this.checked.complete();
    } catch (error) {
      throw this.state.locate(error);
    }
    this.backend.emitter.flush();
  }

  /** Afterwards the buffer holds nothing that may be taken back. */
  protected leavePlainRoute(): void {
    this.plain?.handOver();
  }

  private startInNamespace(count: number, first: unknown, local: unknown, third: unknown, isEmpty: boolean): this {
    const prefix = count > 2 ? first : undefined;
    const uri = count > 2 ? third : first;
    const { plain } = this;
    if (plain?.startElement(plain.nameInNamespace(prefix, uri, local, false), isEmpty)) return this;
    return this.run(checked.startElement, new NameParts(prefix, uri, local, count === 2), isEmpty);
  }

  private attributeInNamespace(prefix: unknown, uri: unknown, local: unknown, value: unknown, isFirst: boolean): this {
    const { plain } = this;
    if (plain?.attribute(plain.nameInNamespace(prefix, uri, local, true), value)) return this;
    return this.run(checked.attribute, new NameParts(prefix, uri, local, isFirst), value);
  }

  /** Makes a call on the checked route. It takes no closure, which would cost the callers an allocation. */
  private run<A, B, C>(call: Call<A, B, C>, first?: A, second?: B, third?: C): this {
    if (this.state.isBusy) throw reentry();
    this.state.isBusy = true;
    try {
      this.leavePlainRoute();
      if (this.checked.hasEnded || this.aborted || this.backend.failure) throw this.refusal();
      if (!this.state.isAtomic) this.backend.destination.makeRoom();
      call.call(this.checked, first as A, second as B, third as C);
    } catch (error) {
      throw this.state.locate(error);
    } finally {
      this.state.isBusy = false;
    }
    return this;
  }

  private refusal(): XMLError {
    const advice = 'Use a new writer.';
    const { failure } = this.backend;
    if (!failure && !this.aborted) return misplaced('The document has ended', advice);
    const problem = failure ? 'The writer has failed' : 'The writer was aborted';
    return new XMLError('invalid-state', problem, advice, { cause: failure ? failure.error : this.aborted?.reason });
  }

  private throwIfFailed(): void {
    if (this.backend.failure) throw this.backend.failure.error;
    this.backend.destination.throwIfFailed();
    if (this.aborted) throw this.aborted.reason;
  }

  private async flushNow(): Promise<void> {
    if (this.state.isBusy) await undefined;
    this.throwIfFailed();
    this.leavePlainRoute();
    if (this.state.hasStarted && !this.checked.hasEnded) this.backend.emitter.flush();
    await this.backend.destination.flush();
  }

  private async closeNow(): Promise<void> {
    if (this.state.isBusy) await undefined;
    try {
      this.throwIfFailed();
      if (this.depth > 0) this.complete();
      this.writeEndDocument();
      await this.backend.destination.close();
    } catch (error) {
      await this.abort(error);
      throw error;
    }
  }
}

function reentry(): XMLError {
  const advice = 'A callback, an emitter or an iterable in a template must not write to the writer that runs it.';
  return misplaced('The writer was called in the middle of one of its own calls', advice);
}
