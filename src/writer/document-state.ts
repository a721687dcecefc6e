import type { Backend } from '../contracts/backend.js';
import type { EmitterChecks, FullEmitter, StartTag } from '../contracts/emitter.js';
import { EventQueue } from '../contracts/event-queue.js';
import { Namespaces } from '../namespaces/namespaces.js';
import { declaredPrefix } from '../namespaces/prefix-choice.js';
import type { Settings } from '../options/writer-options.js';
import { XMLError } from '../syntax/errors.js';
import { type OpenElement, pathOf, preservesSpace, type TextEvent, textEventOf } from './open-element.js';
import type { PendingTag } from './pending-tag.js';
import { type CheckedDoctype, Prolog } from './prolog.js';
import { base64 } from './values.js';

/**
 * Where a document stands: the open elements, and what is begun but not yet emitted (the start of the document, a
 * start tag, the last bytes of a base64 run).
 *
 * A call that adds a node takes two steps, so that a fault leaves no trace. `prepare` works out and checks what is
 * begun, and changes nothing. Once the call's own checks have passed too, `commit` emits it.
 */
export class DocumentState {
  readonly prolog: Prolog;
  readonly namespaces: Namespaces;
  readonly checks: EmitterChecks;
  /** The backend's, or a queue during `atomically`. */
  emitter: FullEmitter;
  /** The innermost element whose start tag is complete. */
  open: OpenElement;
  pending: PendingTag | undefined = undefined;
  /** The number of open elements. It counts a pending one, unless that is empty. */
  depth = 0;
  hasStarted = false;
  /** Whether `atomically` is running. */
  isAtomic = false;
  /** Whether a call is under way, so that another could only come from the user's code that it runs. */
  isBusy = false;
  /** Whether the top level has an element, or in a fragment any text. */
  hasContent = false;
  /** Bytes that wait for the next ones to fill a base64 group. */
  carry: Uint8Array | undefined = undefined;
  /** What `prepare` found, for the call and for `commit`. */
  textEvent: TextEvent = 'text';
  private settled: StartTag | undefined = undefined;
  private impliedDoctype: CheckedDoctype | undefined = undefined;
  private hasDoctypeChance = true;
  private queue: EventQueue | undefined = undefined;

  constructor(
    readonly settings: Settings,
    readonly backend: Backend,
  ) {
    this.prolog = new Prolog(settings, backend);
    this.namespaces = new Namespaces(settings.repairNamespaces);
    this.checks = backend.checks;
    this.emitter = backend.emitter;
    this.open = { parent: undefined, tag: undefined, textEvent: 'text', generated: 0, context: this.checks.top };
    const { prefixes } = settings;
    // The innermost binding wins, and that is to be the first one listed.
    for (const prefix of Object.keys(prefixes).reverse()) this.namespaces.preferred.bind(prefix, prefixes[prefix], 0);
  }

  /** Whether elements and text are allowed here, and nothing about the document asks for more than their spelling. */
  get isOrdinary(): boolean {
    const { open } = this;
    const isInside = open.tag !== undefined || (this.settings.fragment && !this.hasDoctypeChance);
    if (this.isBusy || this.emitter === this.queue) return false;
    return isInside && open.textEvent === 'text' && !this.carry && !this.prolog.namespaceDefaults;
  }

  /** Whether the pending tag is only a name: nothing else has to be written with it, or ended with its element. */
  get isPendingBare(): boolean {
    const { attributes, preservesSpace, isEmpty } = this.pending as PendingTag;
    return attributes.length === 0 && !preservesSpace && (isEmpty || this.namespaces.preferred.deepest < this.depth);
  }

  /** Forgets a bare pending tag, for the plain route to write. */
  withdrawPending(): void {
    if (this.pending?.isEmpty === false) this.depth--;
    this.pending = undefined;
  }

  /** Returns the context that the next node will be in. With `continuesRun`, a base64 run is not ended. */
  prepare(continuesRun = false): unknown {
    const { pending, open, carry } = this;
    this.textEvent = open.textEvent;
    if (pending) return this.preparePending(pending);
    return carry && !continuesRun ? this.checkText(open.context, base64(carry)) : open.context;
  }

  /** Emits what `prepare` checked. `context` is what the call's own checks made of the one that it returned. */
  commit(context: unknown, isEnding = false): void {
    const { pending, carry } = this;
    if (!this.hasStarted) {
      this.hasStarted = true;
      this.emitter.startDocument(this.prolog.declaration, this.prolog.isDeclared);
    }
    if (pending) this.commitPending(pending, isEnding);
    else if (carry) {
      this.carry = undefined;
      this.emitText(base64(carry));
    }
    this.open.context = context;
  }

  /** Runs the check that fits how the text of the open element is written. Comes after `prepare`. */
  checkText(context: unknown, text: string): unknown {
    const { checks } = this;
    if (this.textEvent === 'raw') return checks.raw ? checks.raw(context, text) : context;
    return checks.text ? checks.text(context, text) : context;
  }

  emitText(text: string): void {
    if (this.open.textEvent === 'text') this.emitter.text(text);
    else this.emitter[this.open.textEvent](text);
  }

  /** Ends the innermost element, after `commit`. */
  leave(isEmpty: boolean): void {
    const { tag, parent } = this.open;
    this.open = parent as OpenElement;
    this.namespaces.leave(this.depth--);
    this.emitter.endElement(tag as StartTag, isEmpty);
  }

  /** Runs calls that end every element that they start, so that all of them take effect or none does. */
  atomically(calls: () => void, checksComeFirst = false): void {
    if (this.isAtomic) {
      calls();
      return;
    }
    const { emitter, open, pending, depth, hasStarted, hasContent, hasDoctypeChance, carry } = this;
    const { context } = open;
    const bindings = this.namespaces.written.size;
    // Output that can be taken back is written at once. Other events wait until all calls have passed.
    const { plain, layout } = this.backend;
    const rewindable = plain?.isRewindable && !layout ? plain : undefined;
    const position = rewindable?.position ?? 0;
    if (!rewindable && !checksComeFirst) this.emitter = this.queue ??= new EventQueue();
    this.isAtomic = true;
    try {
      calls();
    } catch (error) {
      const located = this.locate(error);
      Object.assign(this, { emitter, open, pending, depth, hasStarted, hasContent, hasDoctypeChance, carry });
      open.context = context;
      this.namespaces.written.truncate(bindings);
      if (rewindable) rewindable.position = position;
      this.queue?.clear();
      throw located;
    } finally {
      this.isAtomic = false;
    }
    this.emitter = emitter;
    this.queue?.release(emitter);
  }

  /** Gives one of our errors its path. `inTag` is what follows the name of the pending tag, if the fault is there. */
  locate(error: unknown, inTag?: string): unknown {
    if (!(error instanceof XMLError) || error.path !== undefined || error === this.backend.failure?.error) return error;
    const { pending } = this;
    const last = pending && (inTag !== undefined || !pending.isEmpty) ? `/${pending.request.name}${inTag ?? ''}` : '';
    return error.at({ path: pathOf(this.open) + last || '/' });
  }

  /** Rules out a DOCTYPE from the options, since content has come first. */
  passProlog(): void {
    this.hasContent = true;
    this.hasDoctypeChance = false;
  }

  private preparePending(pending: PendingTag): unknown {
    const { checks, open } = this;
    try {
      const tag = this.settle(pending);
      this.settled = tag;
      this.impliedDoctype = this.hasDoctypeChance ? this.prolog.impliedDoctype(tag.name) : undefined;
      if (this.impliedDoctype) checks.doctype?.(open.context, this.impliedDoctype.doctype);
      const inner = checks.enter ? checks.enter(open.context, tag) : open.context;
      if (pending.isEmpty) return open.context;
      this.textEvent = textEventOf(tag, this.settings);
      return inner;
    } catch (error) {
      throw this.locate(error, '');
    }
  }

  private settle(pending: PendingTag): StartTag {
    const { namespaces } = this;
    const { generated } = this.open;
    const defaults = this.prolog.namespaceDefaults;
    if (!defaults) return pending.settle(namespaces, generated);
    if (pending.request.prefix !== undefined) {
      return pending.settle(namespaces, generated, defaults.get(pending.request.name));
    }
    // Which defaults apply depends on the prefix, so that is chosen first.
    const tag = pending.settle(namespaces, generated);
    return pending.settle(namespaces, generated, defaults.get(tag.name), tag);
  }

  private commitPending(pending: PendingTag, isEnding: boolean): void {
    const { emitter, impliedDoctype, settings } = this;
    const tag = this.settled as StartTag;
    this.pending = undefined;
    this.hasDoctypeChance = false;
    if (impliedDoctype) emitter.doctype(impliedDoctype.doctype, impliedDoctype.markup);
    emitter.startElement(tag, pending.isEmpty || isEnding);
    if (pending.isEmpty) {
      emitter.endElement(tag, true);
      return;
    }
    this.bindDeclarations(tag);
    this.open = { parent: this.open, tag, textEvent: this.textEvent, generated: pending.generated, context: undefined };
    if (isEnding) return;
    if (pending.preservesSpace || (settings.indent !== undefined && preservesSpace(tag, settings))) {
      emitter.preserveSpace();
    }
  }

  private bindDeclarations(tag: StartTag): void {
    const { written } = this.namespaces;
    const defaults = this.prolog.namespaceDefaults?.get(tag.name);
    if (defaults) for (const [prefix, uri] of defaults.declared) written.bind(prefix, uri, this.depth);
    for (const attribute of tag.attributes) {
      const prefix = declaredPrefix(attribute);
      if (prefix !== undefined) written.bind(prefix, attribute.value, this.depth);
    }
  }

  /** The namespace of `prefix` for the next node. Comes after `prepare`. */
  nextURI(prefix: string): string | undefined {
    const tag = this.pending && !this.pending.isEmpty ? this.settled : undefined;
    const declared = tag?.attributes.find((attribute) => declaredPrefix(attribute) === prefix)?.value;
    const defaulted = tag && this.prolog.namespaceDefaults?.get(tag.name)?.declared.get(prefix);
    return declared ?? defaulted ?? this.namespaces.writtenURI(prefix);
  }

  /** The tag of the element that the next end call ends. Comes after `prepare`. */
  get innermostTag(): StartTag | undefined {
    return this.pending && !this.pending.isEmpty ? this.settled : this.open.tag;
  }
}
