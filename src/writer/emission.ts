import type { Doctype, EmitterChecks, FullEmitter, StartTag } from '../contracts/emitter.js';
import { extend } from '../engine/strings.js';
import { XMLError } from '../errors/errors.js';
import { declaredPrefix, tagOf } from '../namespaces/prefix-choice.js';
import type { DocumentState } from './document-state.js';
import { preservesSpace, textEventOf } from './listed-elements.js';
import { EMPTY_TAG, NO_TAG, type OpenElement, type Position } from './position.js';
import { declareEntities, validateStart } from './validation.js';
import { base64, continueBase64 } from './values.js';

/** Bytes become base64 in pieces, since all of it might not fit in a string. */
const BASE64_PIECE = 3 << 20;
/** Text for `cdataElements` is joined into one section up to this length. */
const LONGEST_HELD_TEXT = 1 << 20;

/**
 * The work that the calls of the general path share. A start tag, the end of a base64 value and text for a CDATA
 * section are held back until the next node shows that they are complete. This checks and emits them then.
 */
export class Emission {
  private readonly at: Position;
  private readonly emitter: FullEmitter;
  private readonly checks: EmitterChecks;

  constructor(private readonly state: DocumentState) {
    this.at = state.at;
    this.emitter = state.pipeline.emitter;
    this.checks = state.pipeline.checks;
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
    if (at.prolog.awaitsRoot) {
      at.prolog = at.prolog.withRoot(openTag.resolve());
      declareEntities(this.state, validator);
    }
    let tag = settings.omitRepeatedDeclarations ? openTag.withoutRepeats(openTag.resolve()) : openTag.resolve();
    if (at.needsPrologEnd) this.endProlog(tag);
    const context = checks.enter ? checks.enter(at.content.context, tag) : at.content.context;
    const defaults = at.prolog.namespaceDefaults?.get(tag.name);
    if (defaults) for (const [prefix, uri] of defaults.declared) namespaces.written.bind(prefix, uri, element.depth);
    for (const attribute of tag.attributes) {
      const prefix = declaredPrefix(attribute);
      if (prefix !== undefined) namespaces.written.bind(prefix, attribute.value, element.depth);
    }
    const { rendered } = namespaces;
    if (rendered) tag = this.state.pipeline.canonicalTags?.arrange(tag, rendered, element.depth) ?? tag;
    element.tag = tag;
    if (validator) validateStart(this.state, validator, context);
    this.emitter.startElement(tag, isEmpty);
    element.outer = at.content;
    at.content = { textEvent: textEventOf(tag, settings), generated: openTag.generated, context };
    at.tag = NO_TAG;
    at.attributes = undefined;
    namespaces.onTag.restore(undefined);
    return tag;
  }

  leave(tag: StartTag, isEmpty: boolean): void {
    const { at, state } = this;
    const { parent, depth, outer, isDropped } = at.element;
    if (!isDropped) state.validator?.endElement(state.validatedScope);
    state.namespaces.leave(depth);
    at.element = parent;
    at.content = outer ?? at.content;
    this.emitter.endElement(tag, isEmpty);
  }

  /** The tag of an element that the fast path wrote, as far as it still matters: without its attributes. */
  tagOfFast({ name }: OpenElement): StartTag {
    const { prefix } = name.encoded;
    return tagOf(name, prefix, name.namespaceURI ?? (this.state.namespaces.uriOf(prefix) as string), []);
  }

  /** Writes the DOCTYPE that the options ask for. `root` is absent where text comes first. */
  private endProlog(root: StartTag | undefined): void {
    const implied = this.at.prolog.end(root);
    if (implied) this.emitDoctype(implied.doctype, implied.markup);
    this.at.needsPrologEnd = false;
  }

  emitDoctype(doctype: Doctype, markup: string): void {
    this.setContext(this.state.pipeline.checkDoctype(this.at.content.context, doctype));
    this.emitter.doctype(doctype, markup);
  }

  addBytes(bytes: Uint8Array): void {
    const { at } = this;
    this.beginText();
    for (let start = 0; start < bytes.length; start += BASE64_PIECE) {
      const [text, carry] = continueBase64(at.carry, bytes.subarray(start, start + BASE64_PIECE));
      at.carry = carry;
      if (text !== '') this.addText(text);
    }
    // The last bytes are written by a later call. If they cannot stand here, this call is the one to throw.
    if (at.carry) this.state.tryOut(() => this.endBase64());
  }

  /** Like `beginNode`, but text that is held back stays so, for the next piece to join it. */
  beginText(): void {
    this.completeTag(false);
    if (this.at.needsPrologEnd) this.endProlog(undefined);
    this.at.hasContent = true;
  }

  /** Adds text in the way that the options ask for in the open element. */
  addText(text: string): void {
    const { at } = this;
    if (at.content.textEvent === 'raw') {
      this.addRaw(text);
      return;
    }
    this.checkText(text);
    if (at.content.textEvent === 'text') this.emitter.text(text);
    else {
      if (at.heldText.length + text.length > LONGEST_HELD_TEXT) this.endSection();
      at.heldText = extend(at.heldText, text);
    }
  }

  addRaw(markup: string): void {
    if (markup !== '') this.refuseUnderSchema('Raw markup');
    if (this.checks.raw) this.setContext(this.checks.raw(this.at.content.context, markup));
    if (markup !== '') this.emitter.raw(markup);
  }

  checkText(text: string): void {
    if (this.checks.text) this.setContext(this.checks.text(this.at.content.context, text));
    if (text !== '') this.state.validator?.text(text);
  }

  endText(): void {
    this.endBase64();
    this.endSection();
  }

  endBase64(): void {
    const { carry } = this.at;
    this.at.carry = undefined;
    if (carry) this.addText(base64(carry));
  }

  /** Keeps the indenter out of an element whose value, by the schema, whitespace would change. */
  protectValue(): void {
    if (this.at.element.depth > 0 && this.state.validator?.takesLayout === false) this.emitter.preserveSpace();
  }

  refuseUnderSchema(what: string): void {
    if (!this.state.validator) return;
    throw new XMLError(
      'not-valid',
      `${what} cannot be checked against the schema`,
      'Write its content by other calls.',
    );
  }

  setContext(context: unknown): void {
    const { textEvent, generated, context: before } = this.at.content;
    if (context !== before) this.at.content = { textEvent, generated, context };
  }
}
