import type { FastMarkup } from '../../methods/fast-markup.js';
import { findName, type KnownName } from '../../name-cache/known-name.js';
import { bindingFault, declarationName } from '../../namespaces/bindings.js';
import type { ByteBuffer } from '../../output/byte-buffer.js';
import type { Indenter } from '../../wrappers/indenter.js';
import type { DocumentState } from '../document-state.js';
import { MOST_SCANNED } from '../open-tag.js';
import {
  type Attribute,
  EMPTY_TAG,
  NO_TAG,
  nextAttribute,
  type OpenElement,
  type Position,
  START_TAG,
} from '../position.js';
import { primitiveText } from '../values.js';
import type { FastCanonical } from './fast-canonical.js';
import type { FastNames } from './fast-names.js';

/** Among the bits of a tag's attributes: one of them has a prefix. */
const HAS_PREFIXED = 1 << 29;

/**
 * The bytes of the open start tag, written before it is complete. They are only a cache of what the `Position` says:
 * when the general path takes a call, the draft is dropped, and that path writes the tag once it is complete.
 */
export class Draft {
  /** The bits of the names of its attributes. They spare most scans for duplicates, which gains 10% on writing records. */
  bits = 0;
  /** Whether it declares anything. Its bindings are in scope at once. */
  declares = false;
  /** The prefix that it declares for its own name, without a call that asked for that. */
  private repaired: string | undefined = undefined;
  /** For the indenter: where its `<` stands, after the line break. */
  private tagStart = 0;
  private readonly at: Position;
  private readonly buffer: ByteBuffer;
  private readonly indenter: Indenter | undefined;

  constructor(
    private readonly state: DocumentState,
    private readonly markup: FastMarkup,
    private readonly names: FastNames,
    private readonly canonical: FastCanonical | undefined,
  ) {
    this.at = state.at;
    this.buffer = markup.buffer;
    this.indenter = state.pipeline.indenter;
  }

  /** Writes the start of the tag of the innermost element. */
  begin(name: KnownName): void {
    const { at, buffer } = this;
    at.draftStart = buffer.position;
    if (this.indenter !== undefined) {
      this.indenter.startLine(at.element.depth - 1);
      this.tagStart = buffer.position;
    }
    buffer.put(name.encoded.startTag);
    this.canonical?.begin(at);
    this.bits = 0;
    this.declares = false;
    this.repaired = undefined;
  }

  /** Does the same for a tag that the general path has just opened, with the declaration that its name needs. */
  adopt(): boolean {
    const { at, state } = this;
    const { element } = at;
    const inScope = this.nameInScope(element.name);
    const declaration = inScope ? undefined : this.bindOwnPrefix(element);
    const name = declaration ? this.nameInScope(element.name) : inScope;
    if (name !== undefined) {
      element.name = name;
      element.tag = element.outer = undefined;
      this.begin(name);
      if (!declaration) return true;
      this.declares = true;
      this.repaired = declaration.declares;
      if (this.markup.attribute(declaration.encoded, state.namespaces.uriOf(name.encoded.prefix) as string))
        return true;
    }
    state.dropDraft();
    state.namespaces.written.leave(element.depth);
    return false;
  }

  /** Takes a declaration that changes nothing of what is written so far. */
  declare(name: KnownName, uri: string): boolean {
    const { at, state } = this;
    const prefix = name.declares as string;
    if (!this.canDeclare(name, uri) || (this.bits & HAS_PREFIXED) !== 0 || state.namespaces.onTag.find(prefix))
      return false;
    const { encoded, namespaceURI, prefix: requested } = at.element.name;
    const isOwn = prefix === encoded.prefix;
    // It must neither contradict the namespace that the element was given, nor offer a better prefix for it.
    if (isOwn ? uri !== (namespaceURI ?? uri) : requested === undefined && uri === namespaceURI) return false;
    if (prefix === this.repaired) {
      // A declaration of the caller's keeps its place among the attributes, so only a first one is written already.
      if (at.attributes !== undefined || uri !== state.namespaces.written.uriOf(prefix)) return false;
      this.repaired = undefined;
    } else if (!this.writeDeclaration(name, uri)) return false;
    state.openTag.declare(name, uri);
    return true;
  }

  /** Writes an attribute after `last` and returns it. If it returns none, the caller has to take the bytes back. */
  writeAttribute(last: Attribute | undefined, name: KnownName, value: unknown): Attribute | undefined {
    const { encoded } = name;
    const text = typeof value === 'string' ? value : primitiveText(value);
    if (text === undefined || ((this.bits & encoded.bit) !== 0 && mayRepeat(last, name))) return undefined;
    // If an attribute has the prefix that was chosen for the element, the general path may choose another.
    if (
      (!name.isSimple && encoded.prefix === this.repaired && this.at.tag !== NO_TAG) ||
      !this.markup.attribute(encoded, text)
    )
      return undefined;
    this.bits |= name.isSimple ? encoded.bit : encoded.bit | HAS_PREFIXED;
    return nextAttribute(last, name, text, typeof value === 'boolean');
  }

  /** Writes the end of the tag. The bytes can be taken back until `complete`. */
  close(): void {
    this.canonical?.sortDraft(this.at.attributes);
    if (this.at.tag === START_TAG) this.markup.closeTag();
    else this.markup.closeEmpty(this.at.element.name.encoded);
  }

  /** Makes the tag final. */
  complete(): void {
    const { at } = this;
    if (this.indenter !== undefined) this.tellIndenter(this.indenter);
    if (at.tag === EMPTY_TAG) at.element = at.element.parent;
    if (this.declares) this.state.namespaces.onTag.restore(undefined);
    at.tag = NO_TAG;
    at.attributes = undefined;
    at.draftStart = -1;
  }

  private tellIndenter(indenter: Indenter): void {
    const { at, repaired } = this;
    let size = sizeOfFastTag(at.element.name, at.attributes);
    if (repaired !== undefined) size += this.sizeOfDeclaration(repaired);
    indenter.noteChild(at.draftStart, this.tagStart);
    if (at.tag === EMPTY_TAG) indenter.passLeaf(size, '');
    else indenter.enter(size);
  }

  private sizeOfDeclaration(prefix: string): number {
    return declarationName(prefix).length + ' =""'.length + (this.state.namespaces.uriOf(prefix)?.length ?? 0);
  }

  private nameInScope(name: KnownName): KnownName | undefined {
    const { prefix, namespaceURI, localName } = name;
    if (namespaceURI === undefined) return this.names.asTyped(name, false);
    return this.names.inNamespace(prefix, namespaceURI, localName, false);
  }

  /** Binds what `PrefixChoice` would for a tag with only this name, and returns the name of the declaration. */
  private bindOwnPrefix({ name, depth }: OpenElement): KnownName | undefined {
    const { namespaces } = this.state;
    // To ask the caller's context would be to run the caller's code.
    if (!namespaces.repairs || namespaces.context) return undefined;
    const uri = name.namespaceURI ?? namespaces.preferredURI(name.prefix as string);
    if (uri === undefined) return undefined;
    const prefix = name.prefix ?? namespaces.preferredPrefix(uri, true) ?? '';
    const declaration = findName(declarationName(prefix));
    if (!declaration || !this.canDeclare(declaration, uri)) return undefined;
    namespaces.written.bind(prefix, uri, depth);
    return declaration;
  }

  private canDeclare(name: KnownName, uri: string): boolean {
    const prefix = name.declares as string;
    // The bindings of an empty element would be in scope for the next one, and other methods have rules for them.
    if (this.at.tag !== START_TAG || this.markup.rules || this.canonical) return false;
    if (this.state.settings.omitRepeatedDeclarations) return false;
    // A prefix such as `ns1` bears on the numbers of those that are made up.
    if (prefix === 'xml' || (prefix !== '' && /^ns\d/.test(prefix))) return false;
    return bindingFault(prefix, uri, '1.0') === undefined && this.names.approves(name, true);
  }

  private writeDeclaration(name: KnownName, uri: string): boolean {
    const { position } = this.buffer;
    if (!this.markup.attribute(name.encoded, uri)) {
      this.buffer.position = position;
      return false;
    }
    this.state.namespaces.written.bind(name.declares as string, uri, this.at.element.depth);
    this.declares = true;
    return true;
  }
}

/** Whether only the general path can tell that `name` is new among the attributes up to `last`. */
function mayRepeat(last: Attribute | undefined, name: KnownName): boolean {
  if (last !== undefined && last.count > MOST_SCANNED) return true;
  for (let it = last; it !== undefined; it = it.previous) if (it.name.localName === name.localName) return true;
  return false;
}

/** What `sizeOfTag` of the indenter gives for the tag of `name` with the attributes up to `last`. */
export function sizeOfFastTag(name: KnownName, last: Attribute | undefined): number {
  let size = name.encoded.name.length + '<>'.length;
  for (let it = last; it !== undefined; it = it.previous)
    size += it.name.encoded.name.length + it.value.length + ' =""'.length;
  return size;
}
