import type { StartTag } from '../contracts/emitter.js';
import { mayHoldElement } from '../contracts/raw-markup.js';
import type { StartDocumentOptions } from '../contracts/xml-stream-writer.js';
import { declarationName } from '../namespaces/bindings.js';
import type { NamespaceContext } from '../namespaces/namespaces.js';
import { unboundPrefix } from '../namespaces/prefix-choice.js';
import { isBlank } from '../syntax/characters.js';
import { quote, XMLError } from '../syntax/errors.js';
import { type NameRequest, requireNCName } from '../syntax/known-name.js';
import { isName, matchesName } from '../syntax/names.js';
import { isRecord } from '../syntax/records.js';
import { ContentRules } from './content-rules.js';
import type { DocumentState } from './document-state.js';
import { attributeRequest, checkBinding, elementRequest } from './name-requests.js';
import { PendingTag } from './pending-tag.js';
import { base64, continueBase64, isBytes, requireString, valueText } from './values.js';

const ONE_ROOT = 'Put it inside the root element, or set the option fragment.';

/** The route that can take every call: it decides what is legal, throws every error, and feeds the emitter. */
export class CheckedRoute {
  /** Whether `writeEndDocument` or `close` has ended the document. */
  hasEnded = false;
  private rules: ContentRules;
  /** Raw markup is not read, so it may hold the root. */
  private mayHaveRawRoot = false;

  constructor(private readonly state: DocumentState) {
    this.rules = this.contentRules();
  }

  startDocument(declaration: StartDocumentOptions): void {
    const { state } = this;
    if (state.hasStarted)
      throw misplaced('The XML declaration must come first', 'Call writeStartDocument once, first.');
    state.prolog.declare(declaration);
    this.rules = this.contentRules();
    state.commit(state.prepare());
  }

  doctype(given: unknown): void {
    const { state } = this;
    if (state.hasContent || state.prolog.type) {
      throw misplaced('A DOCTYPE can only stand once, before the root element', 'Call writeDTD before the root.');
    }
    const { doctype, markup, type } = state.prolog.checkDoctype(given);
    const isWritten = !state.settings.omitDocumentType;
    const context = state.prepare();
    if (isWritten) state.checks.doctype?.(context, doctype);
    state.prolog.use(type);
    state.commit(context);
    if (isWritten) state.emitter.doctype(doctype, markup);
  }

  startElement(name: unknown, isEmpty: boolean): void {
    const { state } = this;
    const request = elementRequest(name, this.rules);
    if (state.depth === 0 && state.hasContent && !state.settings.fragment) {
      throw misplaced(`A document has one root element, so ${quote(request.name)} cannot follow it`, ONE_ROOT);
    }
    const context = state.prepare();
    state.commit(state.checks.element ? state.checks.element(context, request.name) : context);
    state.pending = new PendingTag(request, isEmpty);
    state.hasContent = true;
    if (!isEmpty) state.depth++;
  }

  attribute(name: unknown, value: unknown): void {
    const { state, rules } = this;
    const tag = this.openTag('An attribute');
    let request: NameRequest | undefined;
    try {
      request = attributeRequest(name, rules);
      if (request.prefix === 'xmlns') this.namespace(request.localName, value);
      else if (request.name === 'xmlns' && request.namespaceURI === undefined) this.namespace('', value);
      else {
        const text = rules.text(valueText(value));
        const spelling = state.checks.attribute?.(state.open.context, request.name, text);
        tag.addAttribute(request, spelling ?? request.name, text, typeof value === 'boolean');
      }
    } catch (error) {
      throw state.locate(error, request ? `/@${request.name}` : '');
    }
  }

  attributes(record: unknown): void {
    const tag = this.openTag('An attribute');
    if (!isRecord(record)) {
      const advice = 'Give an object of names and values. writeElement takes a namespace only in a Name object.';
      throw new XMLError('invalid-value', `Attributes cannot be ${quote(record)}`, advice);
    }
    const mark = tag.mark();
    try {
      for (const name of Object.keys(record)) {
        const value = record[name];
        if (value !== null && value !== undefined) this.attribute(name, value);
      }
    } catch (error) {
      tag.reset(mark);
      throw error;
    }
  }

  namespace(prefix: string, uri: unknown): void {
    const { state } = this;
    const tag = this.openTag('A namespace declaration');
    try {
      checkBinding(prefix, uri, this.rules);
      state.checks.attribute?.(state.open.context, declarationName(prefix), uri as string);
      tag.declare(prefix, uri as string);
    } catch (error) {
      throw state.locate(error, '');
    }
  }

  endStartTag(): void {
    this.state.commit(this.state.prepare());
  }

  element(name: unknown, value: unknown, attributes: unknown): void {
    const { state } = this;
    const calls = (): void => {
      this.startElement(name, false);
      if (attributes !== undefined) this.attributes(attributes);
      this.characters(value);
      this.endElement(false, undefined);
    };
    // With nothing begun, the first event comes after the last check.
    state.atomically(calls, state.hasStarted && !state.pending && !state.carry && typeof value === 'string');
  }

  endElement(isFull: boolean, expected: unknown): void {
    const { state } = this;
    if (state.depth === 0) {
      throw misplaced('There is no open element to end', 'writeEmptyElement and writeElement need no end call.');
    }
    const context = state.prepare();
    const tag = state.innermostTag as StartTag;
    if (expected !== undefined && !(isName(expected) && matchesName(expected, tag))) {
      const wanted = isName(expected) && typeof expected !== 'string' ? expandedName(expected) : expected;
      const open = typeof expected === 'string' ? tag.name : expandedName(tag);
      throw misplaced(`The open element is ${quote(open)}, not ${quote(wanted)}`, 'End elements in reverse order.');
    }
    const isEmpty = state.pending?.isEmpty === false && !isFull;
    state.commit(context, isEmpty);
    state.leave(isEmpty);
  }

  characters(value: unknown): void {
    const { state } = this;
    if (isBytes(value)) {
      if (value.length > 0) this.bytes(value);
      return;
    }
    const text = this.rules.text(valueText(value));
    if (text === '') return;
    if (state.depth === 0 && !state.settings.fragment && isBlank(text)) {
      state.commit(state.prepare());
      state.emitter.space(text);
      return;
    }
    this.requireInsideRoot('Text');
    this.commitContent(state.checkText(state.prepare(), text));
    state.emitText(text);
  }

  cdata(given: unknown): void {
    const { state } = this;
    const text = this.rules.text(requireString(given, 'CDATA'));
    this.requireInsideRoot('CDATA');
    const context = state.prepare();
    this.commitContent(state.checks.text ? state.checks.text(context, text) : context);
    state.emitter.cdata(text);
  }

  comment(given: unknown): void {
    const { state } = this;
    const text = this.rules.comment(given);
    const isWritten = !state.settings.omitComments;
    const context = state.prepare();
    state.commit(isWritten && state.checks.comment ? state.checks.comment(context, text) : context);
    if (isWritten) state.emitter.comment(text);
  }

  processingInstruction(target: string, given: unknown): void {
    const { state } = this;
    const data = this.rules.instruction(target, given);
    const context = state.prepare();
    state.commit(
      state.checks.processingInstruction ? state.checks.processingInstruction(context, target, data) : context,
    );
    state.emitter.processingInstruction(target, data);
  }

  entityReference(name: string): void {
    const { state } = this;
    requireNCName(name, 'entity name');
    this.requireInsideRoot('An entity reference');
    const { text, prefixes, needsText } = state.prolog.entity(name);
    if (needsText) {
      this.characters(text);
      return;
    }
    const context = state.prepare();
    for (const prefix of prefixes) if (!state.nextURI(prefix)) throw unboundPrefix(prefix);
    this.commitContent(state.checks.entityReference ? state.checks.entityReference(context, name, text) : context);
    state.emitter.entityReference(name, text);
  }

  raw(given: unknown): void {
    const { state } = this;
    const markup = requireString(given, 'raw markup');
    const context = state.prepare();
    state.commit(state.checks.raw ? state.checks.raw(context, markup) : context);
    if (state.depth === 0 && mayHoldElement(markup)) this.mayHaveRawRoot = true;
    if (markup !== '') state.emitter.raw(markup);
  }

  preserveSpace(): void {
    const { state } = this;
    if (state.depth === 0) throw misplaced('preserveSpace needs an open element', 'Call it after writeStartElement.');
    if (state.pending?.isEmpty === false) state.pending.preservesSpace = true;
    else state.emitter.preserveSpace();
  }

  setPrefix(prefix: string, uri: string): void {
    checkBinding(prefix, uri, this.rules);
    this.state.namespaces.preferred.bind(prefix, uri, this.state.depth);
  }

  setNamespaceContext(context: NamespaceContext): void {
    const { namespaces, settings, hasContent } = this.state;
    if (hasContent) throw misplaced('The namespace context must be set before any content', 'Set it first.');
    if (![context?.getNamespaceURI, context?.getPrefix, context?.getPrefixes].every((it) => typeof it === 'function')) {
      const advice = 'Give an object with getNamespaceURI, getPrefix and getPrefixes.';
      throw new XMLError('invalid-value', `A namespace context cannot be ${quote(context)}`, advice);
    }
    // Nothing surrounds a whole document, so repair declares there what the context binds.
    namespaces.useContext(context, settings.fragment || !settings.repairNamespaces);
  }

  /** Ends every open element, and the document. */
  endDocument(): void {
    const { state } = this;
    while (state.depth > 0) this.endElement(false, undefined);
    this.complete();
    this.hasEnded = true;
    state.emitter.endDocument();
  }

  /** Emits all that is begun. Throws unless that makes a whole document. */
  complete(): void {
    const { state } = this;
    if (state.depth > 0) {
      const problem = state.depth === 1 ? 'An element is still open' : `${state.depth} elements are still open`;
      throw new XMLError('incomplete-document', problem, 'Call writeEndElement or writeEndDocument first.');
    }
    if (!state.hasContent && !state.settings.fragment && !this.mayHaveRawRoot) {
      throw new XMLError('incomplete-document', 'The document has no root element', 'Write one, or set fragment.');
    }
    state.commit(state.prepare());
  }

  private bytes(bytes: Uint8Array): void {
    const { state } = this;
    this.requireInsideRoot('Text');
    const [text, carry] = continueBase64(state.carry, bytes);
    const context = state.checkText(state.prepare(true), text);
    // Or the fault of these bytes would be thrown by every later call.
    if (carry) state.checkText(context, base64(carry));
    state.carry = undefined;
    this.commitContent(context);
    state.carry = carry;
    if (text !== '') state.emitText(text);
  }

  private commitContent(context: unknown): void {
    this.state.commit(context);
    this.state.passProlog();
  }

  private openTag(what: string): PendingTag {
    const { pending } = this.state;
    if (pending) return pending;
    throw misplaced(`${what} can only follow a start tag`, 'Write it before the content of its element.');
  }

  private requireInsideRoot(what: string): void {
    if (this.state.depth === 0 && !this.state.settings.fragment) {
      throw misplaced(`${what} cannot stand outside the root element`, ONE_ROOT);
    }
  }

  private contentRules(): ContentRules {
    const { backend, prolog, settings } = this.state;
    return new ContentRules(backend.traits.allowsVersion11 ? prolog.version : '1.0', settings.invalidCharacters);
  }
}

function expandedName({ namespaceURI, localName }: { namespaceURI: string; localName: string }): string {
  return `${localName} in ${namespaceURI || 'no namespace'}`;
}

/** The error for a call that comes at the wrong time. */
export function misplaced(problem: string, advice: string): XMLError {
  return new XMLError('invalid-state', problem, advice);
}
