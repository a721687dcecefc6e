import type { EmitterChecks, FullEmitter } from '../contracts/emitter.js';
import type { ValuePart } from '../contracts/internal-cursor.js';
import type { NamespaceContext, StartDocumentOptions } from '../contracts/xml-stream-writer.js';
import { quote, XMLError } from '../errors/errors.js';
import { mayHoldElement } from '../methods/method.js';
import { type KnownName, requireName, requireNCName } from '../name-cache/known-name.js';
import { declarationName } from '../namespaces/bindings.js';
import { unboundPrefix } from '../namespaces/prefix-choice.js';
import { isBlank } from '../syntax/characters.js';
import { isName, matchesName } from '../syntax/names.js';
import { ContentRules } from './content-rules.js';
import { type DocumentState, misplaced } from './document-state.js';
import type { Emission } from './emission.js';
import { attributeName, checkBinding, elementName, type GivenName, refusePrefixedName } from './given-names.js';
import { depthOf, EMPTY_TAG, NO_TAG, OpenElement, type Position, START_TAG } from './position.js';
import { declareEntities, previewAttribute, previewElement } from './validation.js';
import { type AttributeEntries, isBytes, requireString, valueText } from './values.js';

const ONE_ROOT = 'Put it inside the root element, or set the option fragment.';

/**
 * The path that can take every call: it decides what is legal, throws every error, and feeds the emitter.
 * It may throw at any point, since the writer undoes the whole call.
 */
export class GeneralPath {
  private readonly at: Position;
  private readonly emitter: FullEmitter;
  private readonly checks: EmitterChecks;
  private readonly rules: ContentRules;

  constructor(
    private readonly state: DocumentState,
    private readonly emission: Emission,
  ) {
    this.at = state.at;
    this.emitter = state.pipeline.emitter;
    this.checks = state.pipeline.checks;
    this.rules = new ContentRules(state);
  }

  startDocument(declaration: StartDocumentOptions): void {
    const { at } = this;
    if (at.hasStarted) throw misplaced('The XML declaration must come first', 'Call writeStartDocument once, first.');
    at.prolog = at.prolog.withDeclaration(declaration);
    this.emission.beginNode();
  }

  doctype(given: unknown): void {
    const { at, state } = this;
    if (at.hasContent || at.prolog.type) {
      throw misplaced('A DOCTYPE can only stand once, before the root element', 'Call writeDTD before the root.');
    }
    const { doctype, markup, type } = at.prolog.checkDoctype(given);
    this.emission.beginNode();
    if (!state.settings.omitDocumentType) this.emission.emitDoctype(doctype, markup);
    at.prolog = at.prolog.withType(type);
    if (!at.prolog.awaitsRoot) declareEntities(state, state.validator);
  }

  startElement(given: GivenName, isEmpty: boolean): void {
    const { at, state, checks } = this;
    refusePrefixedName(given, state);
    const name = elementName(given, this.rules);
    if (this.isOutsideRoot && at.hasContent) {
      throw misplaced(`A document has one root element, so ${quote(name.name)} cannot follow it`, ONE_ROOT);
    }
    this.emission.beginNode();
    if (checks.element) this.emission.setContext(checks.element(at.content.context, name.name));
    if (state.validator) previewElement(state, state.validator, name);
    at.element = new OpenElement(at.element, name, at.element.depth + 1);
    at.tag = isEmpty ? EMPTY_TAG : START_TAG;
    at.hasContent = true;
    at.preservesSpace = state.isVerbatim;
  }

  attribute(given: GivenName, value: unknown, givenParts?: readonly ValuePart[]): void {
    const { state, rules } = this;
    this.requireOpenTag('An attribute');
    let name: KnownName | undefined;
    try {
      name = attributeName(given, rules);
      const parts = givenParts && this.at.prolog.partsToWrite(givenParts);
      if (name.declares !== undefined) {
        this.namespace(name.declares, value, parts);
        return;
      }
      // The expansion of an unknown entity is no text, so there the parts are checked in its place.
      const checked = parts?.map((part) => (typeof part === 'string' ? rules.text(part) : this.checkReference(part)));
      const text = parts ? (value as string) : rules.text(valueText(value));
      const parsedName = this.checks.attribute?.(this.at.content.context, name.name, text);
      state.openTag.add(name, parsedName ?? name.name, text, typeof value === 'boolean', checked);
      if (state.validator) previewAttribute(state, state.validator, name, text);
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
    this.emission.beginNode(isEmpty);
    const tag = at.element.tag ?? this.emission.tagOfFast(at.element);
    if (expected !== undefined && !(isName(expected) && matchesName(expected, tag))) {
      const wanted = isName(expected) && typeof expected !== 'string' ? expandedName(expected) : expected;
      const open = typeof expected === 'string' ? tag.name : expandedName(tag);
      throw misplaced(`The open element is ${quote(open)}, not ${quote(wanted)}`, 'End elements in reverse order.');
    }
    this.emission.leave(tag, isEmpty);
  }

  characters(value: unknown): void {
    if (isBytes(value)) {
      if (value.length === 0) return;
      this.requireInsideRoot('Text');
      this.emission.addBytes(value);
      return;
    }
    const text = this.rules.text(valueText(value));
    if (text === '') return;
    if (this.isOutsideRoot && isBlank(text)) {
      this.emission.beginNode();
      this.emitter.space(text);
    } else {
      this.requireInsideRoot('Text');
      this.emission.beginText();
      this.emission.endBase64();
      this.emission.addText(text);
    }
  }

  cdata(given: unknown): void {
    const text = this.rules.text(requireString(given, 'CDATA'));
    this.requireInsideRoot('CDATA');
    this.emission.beginText();
    this.emission.endText();
    this.emission.checkText(text);
    this.emitter.cdata(text);
  }

  comment(given: unknown): void {
    const text = this.rules.comment(given);
    this.emission.beginNode();
    if (this.state.settings.omitComments && !this.state.isVerbatim) return;
    if (this.checks.comment) this.emission.setContext(this.checks.comment(this.at.content.context, text));
    this.emission.protectValue();
    this.emitter.comment(text);
  }

  processingInstruction(target: string, given: unknown): void {
    const { checks } = this;
    const data = this.rules.instruction(target, given);
    this.emission.beginNode();
    if (checks.processingInstruction)
      this.emission.setContext(checks.processingInstruction(this.at.content.context, target, data));
    this.emission.protectValue();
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
    this.emission.beginText();
    this.emission.endText();
    for (const prefix of prefixes) if (!state.namespaces.uriOf(prefix)) throw unboundPrefix(prefix);
    if (checks.entityReference) this.emission.setContext(checks.entityReference(at.content.context, name, text));
    if (text === undefined)
      this.emission.refuseUnderSchema(`The entity ${quote(name)}, which is not known to be plain text,`);
    else if (text !== '') state.validator?.text(text);
    this.emitter.entityReference(name, text);
  }

  raw(given: unknown): void {
    const markup = requireString(given, 'raw markup');
    this.emission.beginNode();
    this.emission.addRaw(markup);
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

  completeTag(): void {
    this.emission.beginNode();
  }

  /** Ends every open element, and the document. */
  endDocument(): void {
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
    this.emission.beginNode();
    if (state.validator) state.tryOut(() => state.validator?.endDocument());
  }

  private checkReference(part: { readonly entity: string }): ValuePart {
    this.checks.attribute?.(this.at.content.context, requireNCName(part.entity, 'entity name'), '');
    return part;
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
