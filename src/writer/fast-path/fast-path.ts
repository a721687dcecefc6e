import type { InternalCursor } from '../../contracts/internal-cursor.js';
import { lengthOf } from '../../engine/strings.js';
import { XMLError } from '../../errors/errors.js';
import type { FastMarkup } from '../../methods/fast-markup.js';
import { findName, type KnownName } from '../../name-cache/known-name.js';
import type { ByteBuffer } from '../../output/byte-buffer.js';
import type { Indenter } from '../../wrappers/indenter.js';
import { indexOfBadHyphen } from '../content-rules.js';
import type { DocumentState } from '../document-state.js';
import type { GivenName } from '../given-names.js';
import {
  type Attribute,
  depthOf,
  EMPTY_TAG,
  NO_TAG,
  nextAttribute,
  OpenElement,
  type Position,
  START_TAG,
} from '../position.js';
import { type AttributeEntries, primitiveText } from '../values.js';
import { Draft, sizeOfFastTag } from './draft.js';
import { FastCanonical } from './fast-canonical.js';
import { FastNames } from './fast-names.js';
import { validates, validatesReadTag } from './fast-validation.js';

/** Content that writes itself as ready bytes, or returns false. It may run the user's code. */
export interface FastBlock<Data> {
  write(markup: FastMarkup, names: FastNames, data: Data, nesting: number): boolean;
}

/** Inside `atomically` the buffer is never passed on. Past this size, the general path watches over its limit. */
const LARGEST_ATOMIC = 1 << 29;

/**
 * The short way from a call to bytes, for ordinary elements, attributes, declarations, text, CDATA and comments.
 *
 * It works on the same state as the general path, takes only plain data, and throws nothing. Each call either does
 * what the general path would and returns true, or leaves all as it was and returns false. So a call writes its bytes
 * first, and changes the state only once they are all there.
 */
export class FastPath {
  readonly names: FastNames;
  private readonly draft: Draft;
  private readonly at: Position;
  private readonly buffer: ByteBuffer;
  private readonly indenter: Indenter | undefined;
  private readonly canonical: FastCanonical | undefined;
  private isValidating = false;
  /** The position from which the general path has to make room in the buffer, or 0 where no content can follow. */
  private limit = 0;
  private tables: unknown = undefined;

  constructor(
    private readonly state: DocumentState,
    private readonly markup: FastMarkup,
  ) {
    this.names = new FastNames(state.namespaces, markup, state.settings);
    this.canonical = state.pipeline.canonicalTags && new FastCanonical(state.namespaces, markup);
    this.draft = new Draft(state, markup, this.names, this.canonical);
    this.at = state.at;
    this.buffer = markup.buffer;
    this.indenter = state.pipeline.indenter;
  }

  /** Whether the buffer can take more before it is passed on. */
  get hasRoom(): boolean {
    return this.buffer.position < this.limit;
  }

  /** Whether a block can be tried. A block tells the indenter and the validator nothing, and has no canonical form. */
  get takesBlock(): boolean {
    return this.indenter === undefined && !this.isValidating && this.canonical === undefined && this.hasRoom;
  }

  /** Takes over after the general path, and returns whether it can take calls. An open start tag then has a draft. */
  resume(): boolean {
    const { at, markup } = this;
    const { pipeline, validator, isVerbatim } = this.state;
    const { textEvent, context } = at.content;
    if (!at.hasContent || at.hasEnded || at.needsPrologEnd || at.prolog.namespaceDefaults) return false;
    this.isValidating = validator !== undefined;
    if (isVerbatim || (this.isValidating && (at.prolog.declaredAttributes || this.canonical))) return false;
    if (textEvent !== 'text' || at.carry || markup.rules?.isOrdinaryContext(context) === false) return false;
    // Bytes must not get ahead of events that wait for the end of `atomically`.
    if (at.floor >= 0 && !pipeline.isDirect) return false;
    if (this.tables !== markup.markup.tables) {
      this.tables = markup.markup.tables;
      markup.refresh();
      this.names.reset();
    }
    this.names.notePreferences();
    this.limit = at.floor < 0 ? pipeline.output.fullAt : LARGEST_ATOMIC;
    if (at.tag === NO_TAG) return at.element.depth > 0 || this.takesTopLevel;
    return at.draftStart >= 0 || (this.takesOpenTag && this.draft.adopt());
  }

  startElement(name: KnownName | undefined, isEmpty: boolean): boolean {
    const { at, draft } = this;
    if (name === undefined || !this.takesChild) return false;
    if (this.isValidating && !validates(this.state, 'start', name)) return false;
    if (at.tag !== NO_TAG) {
      draft.close();
      draft.complete();
    }
    at.element = isEmpty ? new OpenElement(at.element, name, at.element.depth + 1) : at.element.nextChild(name);
    at.tag = isEmpty ? EMPTY_TAG : START_TAG;
    draft.begin(name);
    return true;
  }

  attribute(name: KnownName | undefined, value: unknown): boolean {
    const { at, draft } = this;
    // To choose a prefix on a tag with declarations is the general path's job.
    if (name === undefined || at.tag === NO_TAG || (draft.declares && name.prefix === undefined)) return false;
    const { position } = this.buffer;
    const last = draft.writeAttribute(at.attributes, name, value);
    if (last === undefined || this.isValidating) return this.keepAttributes(last, position);
    at.attributes = last;
    return true;
  }

  attributes(entries: AttributeEntries): boolean {
    if (this.at.tag === NO_TAG) return false;
    const { position } = this.buffer;
    return entries.length === 0 || this.keepAttributes(this.writeAttributes(this.at.attributes, entries), position);
  }

  /** Takes an attribute of the name `given`, if that is a declaration. */
  declaration(given: unknown, uri: unknown): boolean {
    const name = findName(given);
    return name?.declares !== undefined && typeof uri === 'string' && this.draft.declare(name, uri);
  }

  text(value: unknown): boolean {
    const { at, buffer, indenter, draft } = this;
    const text = typeof value === 'string' ? value : primitiveText(value);
    if (text === '') return true;
    if (text === undefined || !this.hasRoom) return false;
    const isLayout = indenter?.isLayout(text);
    if (indenter !== undefined && !isLayout && at.tag === NO_TAG && indenter.holdsBlank) return false;
    const { position } = buffer;
    if (at.tag !== NO_TAG) draft.close();
    if (!isLayout && !this.markup.text(text)) return this.takeBack(position);
    if (this.isValidating && !validates(this.state, 'content', undefined, text)) return this.takeBack(position);
    if (at.tag !== NO_TAG) draft.complete();
    if (isLayout) indenter?.holdLayout(text);
    else indenter?.passText(lengthOf(text));
    return true;
  }

  cdata(text: unknown): boolean {
    const { at, indenter, draft } = this;
    if (typeof text !== 'string' || !this.hasRoom || this.markup.rules) return false;
    if (this.canonical !== undefined) return text !== '' && this.text(text);
    if (indenter !== undefined && at.tag === NO_TAG && indenter.holdsBlank) return false;
    const { position } = this.buffer;
    if (at.tag !== NO_TAG) draft.close();
    if (!this.markup.markup.wholeCData(text)) return this.takeBack(position);
    if (this.isValidating && !validates(this.state, 'content', undefined, text)) return this.takeBack(position);
    if (at.tag !== NO_TAG) draft.complete();
    indenter?.passCData(text);
    return true;
  }

  comment(text: unknown): boolean {
    const { at, buffer, indenter, draft } = this;
    if (typeof text !== 'string' || !this.takesComment || indexOfBadHyphen(text) >= 0) return false;
    const { position } = buffer;
    if (at.tag !== NO_TAG) draft.close();
    const lineStart = buffer.position;
    indenter?.startLine(depthOf(at));
    const start = buffer.position;
    if (!this.markup.markup.wholeComment(text)) return this.takeBack(position);
    if (this.isValidating && !validates(this.state, 'content')) return this.takeBack(position);
    if (at.tag !== NO_TAG) draft.complete();
    indenter?.noteChild(lineStart, start, false);
    indenter?.passComment(text);
    return true;
  }

  element(name: KnownName | undefined, value: unknown, entries: AttributeEntries | undefined): boolean {
    const { at, buffer, markup, indenter, draft } = this;
    const text = typeof value === 'string' ? value : primitiveText(value);
    if (name === undefined || text === undefined || !this.takesChild) return false;
    const { position } = buffer;
    if (at.tag !== NO_TAG) draft.close();
    const lineStart = buffer.position;
    indenter?.startLine(depthOf(at));
    const tagStart = buffer.position;
    const { encoded } = name;
    buffer.put(encoded.startTag);
    this.canonical?.declare(encoded.prefix, 0);
    let last: Attribute | undefined;
    if (entries !== undefined && entries.length > 0) {
      const start = buffer.position;
      last = this.writeAttributes(undefined, entries);
      if (last === undefined) return this.takeBack(position);
      this.canonical?.sort(start, last);
    }
    if (text === '') markup.closeEmpty(encoded);
    else {
      markup.closeTag();
      if (!markup.text(text)) return this.takeBack(position);
      buffer.put(encoded.endTag);
    }
    if (this.isValidating && !validates(this.state, 'element', name, text, last)) return this.takeBack(position);
    if (at.tag !== NO_TAG) draft.complete();
    if (indenter !== undefined) {
      indenter.noteChild(lineStart, tagStart);
      indenter.passLeaf(sizeOfFastTag(name, last), text);
    }
    return true;
  }

  /** A whole start tag from a reader. It needs no draft, since no later call can add to it. */
  readTag(reader: InternalCursor): boolean {
    const { at, buffer, markup, indenter, names } = this;
    const { tag, isEmptyElement } = reader;
    const name = names.asRead(reader.parsedName, reader.namespaceURI, false);
    if (name === undefined || !this.takesChild) return false;
    // The next call would complete the open tag all the same.
    if (at.tag !== NO_TAG && !this.completeTag()) return false;
    const lineStart = buffer.position;
    indenter?.startLine(at.element.depth);
    const tagStart = buffer.position;
    buffer.put(name.encoded.startTag);
    if (this.canonical !== undefined) return this.canonicalReadTag(this.canonical, name, reader, lineStart);
    let size = lengthOf(name.name) + '<>'.length;
    for (let index = 0; index < tag.count; index++) {
      const attribute = names.asRead(tag.names[index], tag.uriAt(index), true);
      const value = tag.values[index];
      if (attribute === undefined || !markup.attribute(attribute.encoded, value)) return this.takeBack(lineStart);
      size += lengthOf(attribute.name) + lengthOf(value) + ' =""'.length;
    }
    if (this.isValidating && !validatesReadTag(this.state, reader)) return this.takeBack(lineStart);
    indenter?.noteChild(lineStart, tagStart);
    if (isEmptyElement) {
      markup.closeEmpty(name.encoded);
      indenter?.passLeaf(size, '');
    } else {
      markup.closeTag();
      indenter?.enter(size);
      at.element = at.element.nextChild(name);
    }
    return true;
  }

  /** Indentation from a reader, which is short and blank. Neither indenter nor validator has to find that out. */
  readIndentation(indentation: string): boolean {
    const { indenter } = this;
    if (this.at.tag !== NO_TAG || !this.hasRoom || this.state.validator?.takesLayout === false) return false;
    if (indenter === undefined) return this.markup.text(indentation);
    if (!indenter.takesLayout) return false;
    indenter.holdLayout(indentation);
    return true;
  }

  /** `expected` is the name that the call gave, if any. */
  endElement(isFull: boolean, expected: GivenName | undefined): boolean {
    const { at, markup, indenter } = this;
    const { tag } = at;
    const element = tag === EMPTY_TAG ? at.element.parent : at.element;
    // An element whose start tag the general path completed is that path's to end.
    if (element.depth === 0 || element.depth === at.floor || element.outer !== undefined) return false;
    const { encoded } = element.name;
    // So is one that had a call of `setPrefix`.
    if (this.state.namespaces.preferred.deepest >= element.depth) return false;
    if (expected !== undefined && expected !== encoded.name && !this.hasName(element.name, expected)) return false;
    if (this.isValidating && !validates(this.state, 'end')) return false;
    const isEmpty = tag === START_TAG && !isFull;
    if (tag !== NO_TAG) {
      if (isEmpty) this.canonical?.sortDraft(at.attributes);
      else this.draft.close();
      this.draft.complete();
    }
    indenter?.beforeEndTag();
    if (isEmpty) markup.closeEmpty(encoded);
    else this.buffer.put(encoded.endTag);
    indenter?.afterEndTag();
    this.state.namespaces.written.leave(element.depth);
    this.canonical?.rendered.leave(element.depth);
    at.element = element.parent;
    if (element.depth === 1 && !this.takesTopLevel) this.limit = 0;
    return true;
  }

  completeTag(): boolean {
    if (this.isValidating && !validates(this.state, 'content')) return false;
    this.draft.close();
    this.draft.complete();
    return true;
  }

  /** The one call that can run the user's code, so it needs the writer's guard. */
  block<Data>(block: FastBlock<Data>, data: Data): boolean {
    const { at, buffer } = this;
    const { position } = buffer;
    if (at.tag !== NO_TAG) this.draft.close();
    const start = buffer.position;
    let isWritten = false;
    try {
      isWritten = block.write(this.markup, this.names, data, 0);
    } catch (error) {
      // The calls throw one of our errors again, with the path that they have got to.
      if (!(error instanceof XMLError)) throw error;
    } finally {
      if (!isWritten || buffer.position === start) buffer.position = position;
      else if (at.tag !== NO_TAG) this.draft.complete();
    }
    return isWritten;
  }

  private get takesChild(): boolean {
    return this.hasRoom && (this.indenter === undefined || this.at.tag !== NO_TAG || !this.indenter.endsLayout);
  }

  /** Under a schema, the general path has to keep the line break before a comment out of a value. */
  private get takesComment(): boolean {
    if (this.markup.rules || this.canonical || this.state.settings.omitComments) return false;
    return this.takesChild && !(this.isValidating && this.indenter !== undefined);
  }

  /** Only a fragment takes more than one element at the top level, where the indenter and canonical forms have other rules. */
  private get takesTopLevel(): boolean {
    return this.state.settings.fragment && this.indenter === undefined && this.canonical === undefined;
  }

  private get takesOpenTag(): boolean {
    const { at } = this;
    if (at.attributes !== undefined || at.preservesSpace || this.indenter?.endsLayout) return false;
    if (at.element.depth > 1) return true;
    // The HTML methods have to see the first tag, since it decides on the DOCTYPE. So do canonical forms.
    if (this.markup.rules || this.canonical) return false;
    return this.takesTopLevel || (at.tag === START_TAG && this.state.settings.preserveSpace !== true);
  }

  /** The rest of `readTag` in a canonical form, which has no indenter and no validator here. */
  private canonicalReadTag(
    canonical: FastCanonical,
    name: KnownName,
    reader: InternalCursor,
    position: number,
  ): boolean {
    const { at, markup } = this;
    const { tag, isEmptyElement } = reader;
    const scope = canonical.rendered.innermost;
    canonical.declare(name.encoded.prefix, isEmptyElement ? 0 : at.element.depth + 1);
    const start = this.buffer.position;
    let last: Attribute | undefined;
    for (let index = 0; index < tag.count; index++) {
      const attribute = this.names.asRead(tag.names[index], tag.uriAt(index), true);
      if (attribute === undefined || !markup.attribute(attribute.encoded, tag.values[index])) {
        canonical.rendered.restore(scope);
        return this.takeBack(position);
      }
      last = nextAttribute(last, attribute, tag.values[index], false);
    }
    canonical.sort(start, last);
    if (isEmptyElement) markup.closeEmpty(name.encoded);
    else {
      markup.closeTag();
      at.element = at.element.nextChild(name);
    }
    return true;
  }

  /** Whether `expected` is the namespace and local name of the innermost element that needs an end call. */
  private hasName({ localName, namespaceURI, encoded }: KnownName, expected: GivenName): boolean {
    if (typeof expected !== 'object' || expected?.localName !== localName) return false;
    return expected.namespaceURI === (namespaceURI ?? this.state.namespaces.written.uriOf(encoded.prefix));
  }

  private writeAttributes(previous: Attribute | undefined, entries: AttributeEntries): Attribute | undefined {
    let last = previous;
    for (let index = 0; index < entries.length; index += 2) {
      const name = this.names.find(entries[index] as string, true);
      last = name && this.draft.writeAttribute(last, name, entries[index + 1]);
      if (last === undefined) break;
    }
    return last;
  }

  private keepAttributes(last: Attribute | undefined, position: number): boolean {
    if (last === undefined || (this.isValidating && !validates(this.state, 'attributes', undefined, '', last))) {
      return this.takeBack(position);
    }
    this.at.attributes = last;
    return true;
  }

  private takeBack(position: number): false {
    this.buffer.position = position;
    return false;
  }
}
