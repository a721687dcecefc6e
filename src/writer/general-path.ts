import type { Doctype, EmitterChecks, FullEmitter, StartTag } from '../contracts/emitter.js';
import type { ValuePart } from '../contracts/internal-cursor.js';
import type { NamespaceContext, StartDocumentOptions } from '../contracts/xml-stream-writer.js';
import { mayHoldElement } from '../methods/method.js';
import { declarationName } from '../namespaces/bindings.js';
import { declaredPrefix, tagOf, unboundPrefix } from '../namespaces/prefix-choice.js';
import { isBlank } from '../syntax/characters.js';
import { quote, XMLError } from '../syntax/errors.js';
import { type KnownName, requireName, requireNCName } from '../syntax/known-name.js';
import { isName, matchesName } from '../syntax/names.js';
import { ContentRules } from './content-rules.js';
import { type DocumentState, misplaced } from './document-state.js';
import { attributeName, checkBinding, elementName, type GivenName } from './given-names.js';
import { preservesSpace, textEventOf } from './listed-elements.js';
import { depthOf, EMPTY_TAG, NO_TAG, OpenElement, type Position, START_TAG } from './position.js';
import { withDefaults } from './prolog.js';
import { type AttributeEntries, base64, continueBase64, isBytes, requireString, valueText } from './values.js';

const ONE_ROOT = 'Put it inside the root element, or set the option fragment.';
/** Bytes become base64 in pieces, since all of it might not fit in a string. */
const BASE64_PIECE = 3 << 20;
/** Text for `cdataElements` is joined into one section up to this length. */
const LONGEST_HELD_TEXT = 1 << 20;

/**
 * The path that can take every call: it decides what is legal, throws every error, and feeds the emitter.
 * It may throw at any point, since the writer undoes the whole call.
 */
export class GeneralPath {
  private readonly at: Position;
  private readonly emitter: FullEmitter;
  private readonly checks: EmitterChecks;
  private readonly rules: ContentRules;

  constructor(private readonly state: DocumentState) {
    this.at = state.at;
    this.emitter = state.pipeline.emitter;
    this.checks = state.pipeline.checks;
    this.rules = new ContentRules(state);
  }

  startDocument(declaration: StartDocumentOptions): void {
    const { at } = this;
    if (at.hasStarted) throw misplaced('The XML declaration must come first', 'Call writeStartDocument once, first.');
    at.prolog = at.prolog.withDeclaration(declaration);
    this.beginNode();
  }

  doctype(given: unknown): void {
    const { at, state } = this;
    if (at.hasContent || at.prolog.type) {
      throw misplaced('A DOCTYPE can only stand once, before the root element', 'Call writeDTD before the root.');
    }
    const { doctype, markup, type } = at.prolog.checkDoctype(given);
    this.beginNode();
    if (!state.settings.omitDocumentType) this.emitDoctype(doctype, markup);
    at.prolog = at.prolog.withType(type);
    for (const { name, notationName } of type.entities.values())
      if (notationName) state.validator?.unparsedEntity(name);
  }

  startElement(given: GivenName, isEmpty: boolean): void {
    const { at, state, checks } = this;
    const name = elementName(given, this.rules);
    if (this.isOutsideRoot && at.hasContent) {
      throw misplaced(`A document has one root element, so ${quote(name.name)} cannot follow it`, ONE_ROOT);
    }
    this.beginNode();
    if (checks.element) this.setContext(checks.element(at.content.context, name.name));
    state.validator?.previewElement(name);
    at.element = new OpenElement(at.element, name, at.element.depth + 1);
    at.tag = isEmpty ? EMPTY_TAG : START_TAG;
    at.hasContent = true;
  }

  attribute(given: GivenName, value: unknown, parts?: readonly ValuePart[]): void {
    const { state, rules } = this;
    this.requireOpenTag('An attribute');
    let name: KnownName | undefined;
    try {
      name = attributeName(given, rules);
      if (name.declares !== undefined) {
        this.namespace(name.declares, value, parts);
        return;
      }
      // The expansion of an unknown entity is no text, so there the parts are checked in its place.
      const checked = parts?.map((part) => (typeof part === 'string' ? rules.text(part) : this.checkReference(part)));
      const text = parts ? (value as string) : rules.text(valueText(value));
      const parsedName = this.checks.attribute?.(this.at.content.context, name.name, text);
      state.openTag.add(name, parsedName ?? name.name, text, typeof value === 'boolean', checked);
      state.validator?.previewAttribute(state.openTag.openName(name), text);
    } catch (error) {
      throw state.locate(error, name ? `/@${name.name}` : '');
    }
  }

  attributes(entries: AttributeEntries): void {
    this.requireOpenTag('An attribute');
    if (entries.length > 0 && entries[0] === undefined) {
      const advice = 'Give an object of names and values. writeElement takes a namespace only in a Name object.';
      throw new XMLError('invalid-value', `Attributes cannot be ${quote(entries[1])}`, advice);
    }
    for (let index = 0; index < entries.length; index += 2)
      this.attribute(entries[index] as string, entries[index + 1]);
  }

  namespace(prefix: string, uri: unknown, parts?: readonly ValuePart[]): void {
    this.requireOpenTag('A namespace declaration');
    try {
      checkBinding(prefix, uri, this.rules);
      const name = requireName(declarationName(prefix));
      this.checks.attribute?.(this.at.content.context, name.name, uri as string);
      this.state.openTag.declare(name, uri as string, parts);
    } catch (error) {
      throw this.state.locate(error, '');
    }
  }

  element(name: GivenName, value: unknown, attributes: AttributeEntries | undefined): void {
    this.startElement(name, false);
    if (attributes) this.attributes(attributes);
    this.characters(value);
    this.endElement(false, undefined);
  }

  endElement(isFull: boolean, expected: unknown): void {
    const { at } = this;
    if (depthOf(at) === 0) {
      throw misplaced('There is no open element to end', 'writeEmptyElement and writeElement need no end call.');
    }
    if (depthOf(at) === at.floor) {
      throw misplaced('atomically cannot end an element that it did not start', 'End it after atomically.');
    }
    const isEmpty = at.tag === START_TAG && !isFull;
    this.beginNode(isEmpty);
    const tag = at.element.tag ?? this.tagOfFast(at.element);
    if (expected !== undefined && !(isName(expected) && matchesName(expected, tag))) {
      const wanted = isName(expected) && typeof expected !== 'string' ? expandedName(expected) : expected;
      const open = typeof expected === 'string' ? tag.name : expandedName(tag);
      throw misplaced(`The open element is ${quote(open)}, not ${quote(wanted)}`, 'End elements in reverse order.');
    }
    this.leave(tag, isEmpty);
  }

  characters(value: unknown): void {
    if (isBytes(value)) {
      if (value.length > 0) this.bytes(value);
      return;
    }
    const text = this.rules.text(valueText(value));
    if (text === '') return;
    if (this.isOutsideRoot && isBlank(text)) {
      this.beginNode();
      this.emitter.space(text);
    } else {
      this.beginText('Text');
      this.endBase64();
      this.addText(text);
    }
  }

  cdata(given: unknown): void {
    const text = this.rules.text(requireString(given, 'CDATA'));
    this.beginText('CDATA');
    this.endText();
    this.checkText(text);
    this.emitter.cdata(text);
  }

  comment(given: unknown): void {
    const text = this.rules.comment(given);
    this.beginNode();
    if (this.state.settings.omitComments) return;
    if (this.checks.comment) this.setContext(this.checks.comment(this.at.content.context, text));
    this.protectValue();
    this.emitter.comment(text);
  }

  processingInstruction(target: string, given: unknown): void {
    const { checks } = this;
    const data = this.rules.instruction(target, given);
    this.beginNode();
    if (checks.processingInstruction)
      this.setContext(checks.processingInstruction(this.at.content.context, target, data));
    this.protectValue();
    this.emitter.processingInstruction(target, data);
  }

  entityReference(name: string): void {
    const { at, state, checks } = this;
    requireNCName(name, 'entity name');
    this.requireInsideRoot('An entity reference');
    const { text, prefixes, needsText } = at.prolog.entity(name);
    if (needsText) {
      this.characters(text);
      return;
    }
    this.beginText('An entity reference');
    this.endText();
    for (const prefix of prefixes) if (!state.namespaces.uriOf(prefix)) throw unboundPrefix(prefix);
    if (checks.entityReference) this.setContext(checks.entityReference(at.content.context, name, text));
    if (text === undefined) this.refuseUnderSchema(`The entity ${quote(name)}, which is not known to be plain text,`);
    else if (text !== '') state.validator?.text(text);
    this.emitter.entityReference(name, text);
  }

  raw(given: unknown): void {
    const markup = requireString(given, 'raw markup');
    this.beginNode();
    this.addRaw(markup);
    if (this.at.element.depth === 0 && mayHoldElement(markup)) this.at.mayHaveRawRoot = true;
  }

  preserveSpace(): void {
    const { at } = this;
    if (depthOf(at) === 0) throw misplaced('preserveSpace needs an open element', 'Call it after writeStartElement.');
    if (at.tag === START_TAG) at.preservesSpace = true;
    else this.emitter.preserveSpace();
  }

  setPrefix(prefix: string, uri: string): void {
    checkBinding(prefix, uri, this.rules);
    this.state.namespaces.prefer(prefix, uri, depthOf(this.at));
  }

  setNamespaceContext(context: NamespaceContext): void {
    if (this.at.hasContent) throw misplaced('The namespace context must be set before any content', 'Set it first.');
    if (![context?.getNamespaceURI, context?.getPrefix, context?.getPrefixes].every((it) => typeof it === 'function')) {
      const advice = 'Give an object with getNamespaceURI, getPrefix and getPrefixes.';
      throw new XMLError('invalid-value', `A namespace context cannot be ${quote(context)}`, advice);
    }
    this.state.namespaces.useContext(context);
  }

  /** Ends every open element, and the document. */
  endDocument(): void {
    if (this.at.floor >= 0) throw misplaced('atomically cannot end the document', 'End it after atomically.');
    while (depthOf(this.at) > 0) this.endElement(false, undefined);
    this.complete();
    this.at.hasEnded = true;
    this.emitter.endDocument();
  }

  /** Emits all that is begun. Throws unless that makes a whole document. */
  complete(): void {
    const { at, state } = this;
    const depth = depthOf(at);
    if (depth > 0) {
      const problem = depth === 1 ? 'An element is still open' : `${depth} elements are still open`;
      throw new XMLError('incomplete-document', problem, 'Call writeEndElement or writeEndDocument first.');
    }
    if (!at.hasContent && !state.settings.fragment && !at.mayHaveRawRoot) {
      throw new XMLError('incomplete-document', 'The document has no root element', 'Write one, or set fragment.');
    }
    this.beginNode();
    if (state.validator) state.tryOut(() => state.validator?.endDocument());
  }

  /** Emits all that is begun, so that a node can follow. With `isEmpty`, the open element is about to end. */
  beginNode(isEmpty = false): void {
    this.completeTag(isEmpty);
    this.endText();
  }

  /** Emits the text that waits for its next piece. */
  endSection(): void {
    if (this.at.heldText !== '') this.emitter.cdata(this.at.heldText);
    this.at.heldText = '';
  }

  /**
   * Runs the checks on the open elements that the fast path wrote, for a method whose later output depends on them.
   * It only catches up with what is written, so it stands outside the call and is never undone.
   */
  catchUp(): void {
    const { at, checks } = this;
    const rules = this.state.pipeline.fast?.rules;
    if (!rules) return;
    const unseen: OpenElement[] = [];
    for (let it = at.tag === NO_TAG ? at.element : at.element.parent; it.depth > 0 && !it.tag; it = it.parent)
      unseen.push(it);
    for (const element of unseen.reverse()) {
      element.tag = this.tagOfFast(element);
      element.outer = at.content;
      this.setContext(checks.enter?.(at.content.context, element.tag));
      rules.enter(element.tag);
    }
  }

  private completeTag(isEmpty: boolean): void {
    const { at, state } = this;
    if (!at.hasStarted) this.emitter.startDocument(at.prolog.declaration, at.prolog.isDeclared);
    at.hasStarted = true;
    if (at.tag === NO_TAG) return;
    const endsWithTag = at.tag === EMPTY_TAG;
    let tag: StartTag;
    try {
      tag = this.enter(isEmpty || endsWithTag);
    } catch (error) {
      throw state.locate(error, '');
    }
    if (endsWithTag) this.leave(tag, true);
    else if (at.preservesSpace || preservesSpace(tag, state.settings)) {
      if (!isEmpty) this.emitter.preserveSpace();
    } else if (state.settings.lineWidth !== undefined && !isEmpty) this.protectValue();
    at.preservesSpace = false;
  }

  /** Goes into the element of the open start tag, and returns that tag. */
  private enter(isEmpty: boolean): StartTag {
    const { at, checks } = this;
    const { namespaces, openTag, settings, validator } = this.state;
    const { element } = at;
    const tag = settings.omitRepeatedDeclarations ? openTag.withoutRepeats(openTag.resolve()) : openTag.resolve();
    if (at.needsPrologEnd) this.endProlog(tag);
    const context = checks.enter ? checks.enter(at.content.context, tag) : at.content.context;
    const defaults = at.prolog.namespaceDefaults?.get(tag.name);
    for (const [prefix, uri] of defaults?.declared ?? []) namespaces.written.bind(prefix, uri, element.depth);
    for (const attribute of tag.attributes) {
      const prefix = declaredPrefix(attribute);
      if (prefix !== undefined) namespaces.written.bind(prefix, attribute.value, element.depth);
    }
    validator?.startElement(defaults ? withDefaults(tag, defaults, namespaces) : tag, namespaces);
    this.emitter.startElement(tag, isEmpty);
    element.tag = tag;
    element.outer = at.content;
    at.content = { textEvent: textEventOf(tag, settings), generated: openTag.generated, context };
    at.tag = NO_TAG;
    at.attributes = undefined;
    namespaces.onTag.restore(undefined);
    return tag;
  }

  private leave(tag: StartTag, isEmpty: boolean): void {
    const { at, state } = this;
    const { parent, depth, outer } = at.element;
    state.validator?.endElement(state.namespaces);
    state.namespaces.leave(depth);
    at.element = parent;
    at.content = outer ?? at.content;
    this.emitter.endElement(tag, isEmpty);
  }

  /** The tag of an element that the fast path wrote, as far as it still matters: without its attributes. */
  private tagOfFast({ name }: OpenElement): StartTag {
    const { prefix } = name.encoded;
    return tagOf(name, prefix, name.namespaceURI ?? (this.state.namespaces.uriOf(prefix) as string), []);
  }

  /** Writes the DOCTYPE that the options ask for. `root` is absent where text comes first. */
  private endProlog(root: StartTag | undefined): void {
    const implied = this.at.prolog.end(root);
    if (implied) this.emitDoctype(implied.doctype, implied.markup);
    this.at.needsPrologEnd = false;
  }

  private emitDoctype(doctype: Doctype, markup: string): void {
    this.setContext(this.state.pipeline.checkDoctype(this.at.content.context, doctype));
    this.emitter.doctype(doctype, markup);
  }

  private bytes(bytes: Uint8Array): void {
    const { at } = this;
    this.beginText('Text');
    for (let start = 0; start < bytes.length; start += BASE64_PIECE) {
      const [text, carry] = continueBase64(at.carry, bytes.subarray(start, start + BASE64_PIECE));
      at.carry = carry;
      if (text !== '') this.addText(text);
    }
    // The last bytes are written by a later call. If they cannot stand here, this call is the one to throw.
    if (at.carry) this.state.tryOut(() => this.endBase64());
  }

  private beginText(what: string): void {
    this.requireInsideRoot(what);
    this.completeTag(false);
    if (this.at.needsPrologEnd) this.endProlog(undefined);
    this.at.hasContent = true;
  }

  /** Adds text in the way that the options ask for in the open element. */
  private addText(text: string): void {
    const { at } = this;
    if (at.content.textEvent === 'raw') {
      this.addRaw(text);
      return;
    }
    this.checkText(text);
    if (at.content.textEvent === 'text') this.emitter.text(text);
    else {
      if (at.heldText.length + text.length > LONGEST_HELD_TEXT) this.endSection();
      at.heldText += text;
    }
  }

  private addRaw(markup: string): void {
    this.refuseUnderSchema('Raw markup');
    if (this.checks.raw) this.setContext(this.checks.raw(this.at.content.context, markup));
    if (markup !== '') this.emitter.raw(markup);
  }

  private checkText(text: string): void {
    if (this.checks.text) this.setContext(this.checks.text(this.at.content.context, text));
    if (text !== '') this.state.validator?.text(text);
  }

  private checkReference(part: { readonly entity: string }): ValuePart {
    this.checks.attribute?.(this.at.content.context, requireNCName(part.entity, 'entity name'), '');
    return part;
  }

  private endText(): void {
    this.endBase64();
    this.endSection();
  }

  private endBase64(): void {
    const { carry } = this.at;
    this.at.carry = undefined;
    if (carry) this.addText(base64(carry));
  }

  /** Keeps the indenter out of an element whose value, by the schema, whitespace would change. */
  private protectValue(): void {
    if (this.at.element.depth > 0 && this.state.validator?.takesLayout === false) this.emitter.preserveSpace();
  }

  private refuseUnderSchema(what: string): void {
    if (!this.state.validator) return;
    throw new XMLError(
      'not-valid',
      `${what} cannot be checked against the schema`,
      'Write its content by other calls.',
    );
  }

  private setContext(context: unknown): void {
    const { textEvent, generated, context: before } = this.at.content;
    if (context !== before) this.at.content = { textEvent, generated, context };
  }

  private get isOutsideRoot(): boolean {
    return depthOf(this.at) === 0 && !this.state.settings.fragment;
  }

  private requireInsideRoot(what: string): void {
    if (this.isOutsideRoot) throw misplaced(`${what} cannot stand outside the root element`, ONE_ROOT);
  }

  private requireOpenTag(what: string): void {
    if (this.at.tag !== NO_TAG) return;
    throw misplaced(`${what} can only follow a start tag`, 'Write it before the content of its element.');
  }
}

function expandedName({ namespaceURI, localName }: { namespaceURI: string; localName: string }): string {
  return `${localName} in ${namespaceURI || 'no namespace'}`;
}
