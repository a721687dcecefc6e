// The nodes that are no elements, as a user holds them.
import type { Value } from '../../contracts/xml-stream-writer.js';
import { XMLError } from '../../errors/errors.js';
import { declarationName } from '../../namespaces/bindings.js';
import { NAVIGATE, type NavigatorNode, type NodeHolder } from '../../navigator/node.js';
import { isBlank } from '../../syntax/characters.js';
import { removeAttribute, setAttribute } from '../changes/attributes.js';
import { removeAside, removeText, replaceText, setAsideText } from '../changes/nodes.js';
import type { EditableElement, EditableNode } from '../editable.js';
import { type EditedDocument, FROM_ENTITY, REMOVED } from '../edited-document.js';
import { DOCUMENT, type ElementId, Trait } from '../outline/outline.js';
import { startOfText, textOfAll, textTokens } from '../outline/text.js';
import { Flag, Kind, type Token } from '../tokens/tokens.js';
import type { Handles, PlacedNode } from './handles.js';
import { OutlineNode } from './outline-node.js';

const DESCRIPTIONS: Readonly<Record<EditableNode['kind'], string>> = {
  document: 'The document',
  attribute: 'The attribute',
  text: 'The text',
  comment: 'The comment',
  processingInstruction: 'The instruction',
  namespace: 'The namespace',
};

/**
 * A text, a comment or an instruction. As in a DOM, a text stays the text that it was, also where an edit has since
 * brought it together with another.
 */
export class ChildHandle implements EditableNode, NodeHolder {
  readonly kind: EditableNode['kind'];
  readonly name: string;
  readonly prefix = '';
  readonly localName: string;
  readonly namespaceURI = '';
  readonly #handles: Handles;
  readonly #formerParent: ElementId;
  readonly #tokens: readonly Token[];
  readonly #tokenCount: number;

  constructor(handles: Handles, { kind, name, element, token }: PlacedNode) {
    const { tokens } = handles.document;
    this.kind = kind as EditableNode['kind'];
    this.name = name;
    this.localName = name;
    this.#handles = handles;
    this.#formerParent = element;
    this.#tokens = kind === 'text' ? textTokens(tokens, token) : [token];
    this.#tokenCount = tokens.count;
  }

  /** Whether a handle holds all of the node that starts at its first token, and no more. */
  static isWhole(handle: ChildHandle): boolean {
    if (handle.kind !== 'text') return true;
    const [held, all] = [handle.#parts(), textTokens(handle.#handles.document.tokens, handle.#tokens[0])];
    return held.length === all.length && held.every((token, index) => token === all[index]);
  }

  get text(): string {
    const { document } = this.#handles;
    if (this.kind !== 'text') return document.tokens.value(this.#tokens[0]);
    const parts = this.#parts();
    return document.known(this.#parent(), textOfAll(document.tokens, parts.length > 0 ? parts : this.#tokens));
  }

  get parent(): EditableElement | undefined {
    const parent = this.#parent();
    return parent === DOCUMENT ? undefined : this.#handles.of(parent);
  }

  [NAVIGATE](): NavigatorNode {
    const { tokens } = this.#handles.document;
    const [first] = this.#parts();
    if (first === undefined) return OutlineNode.removed(this.#handles, this.#parent(), this.#tokens[0], this.text);
    return OutlineNode.child(this.#handles, this.#parent(), this.kind === 'text' ? startOfText(tokens, first) : first);
  }

  toJSON(): object {
    return jsonOf(this);
  }

  setText(value: Value): this {
    this.#edit((document, parent, parts) =>
      this.kind === 'text'
        ? replaceText(document, parent, parts, value)
        : setAsideText(document, parent, parts[0], value),
    );
    return this;
  }

  remove(): void {
    // Whitespace may have gone with the line of a node that the same loop removed.
    if (this.kind === 'text' && this.#parts().length === 0 && isBlank(this.text)) return;
    this.#edit((document, parent, parts) =>
      this.kind === 'text' ? removeText(document, parent, parts) : removeAside(document, parent, parts[0]),
    );
  }

  /** Its tokens that are still in the document. */
  #parts(): Token[] {
    const { tokens } = this.#handles.document;
    const all = this.#tokens.flatMap((token) => tokens.withRests(token, this.#tokenCount));
    return all.filter((token) => !tokens.has(token, Flag.dropped));
  }

  #parent(): ElementId {
    const { outline } = this.#handles.document;
    const ofFirst = outline.parentOfNode(this.#tokens[0], this.#formerParent);
    // Its first token may be gone, and what is left may have been cut from that before or after a move.
    return outline.parentOfNode(this.#parts()[0] ?? this.#tokens[0], ofFirst);
  }

  #edit(change: (document: EditedDocument, parent: ElementId, parts: Token[]) => void): void {
    const { document } = this.#handles;
    const [parent, parts] = [this.#parent(), this.#parts()];
    document.at(parent, () => {
      if (parts.length === 0) throw refusal(this.kind, ...REMOVED);
      document.requireEditable(parent);
      if (isFromEntity(document, parts)) throw refusal(this.kind, ...FROM_ENTITY);
      change(document, parent, parts);
    });
  }
}

/** An attribute or a namespace node, which its element knows by name. */
export class TagNodeHandle implements EditableNode, NodeHolder {
  readonly kind: EditableNode['kind'];
  readonly name: string;
  readonly prefix: string;
  readonly localName: string;
  readonly #handles: Handles;
  readonly #element: ElementId;
  /** The node as it was when it was last in the tag. */
  #last: NavigatorNode;

  constructor(handles: Handles, node: PlacedNode) {
    this.kind = node.kind as EditableNode['kind'];
    this.name = node.name;
    this.prefix = node.prefix;
    this.localName = node.localName;
    this.#handles = handles;
    this.#element = node.element;
    this.#last = node;
  }

  get namespaceURI(): string {
    return this[NAVIGATE]().namespaceURI;
  }

  get text(): string {
    return this[NAVIGATE]().text;
  }

  get parent(): EditableElement {
    return this.#handles.of(this.#element);
  }

  [NAVIGATE](): NavigatorNode {
    this.#last = this.#present() ?? this.#last;
    return this.#last;
  }

  toJSON(): object {
    return jsonOf(this);
  }

  setText(value: Value): this {
    this.#edit((document, name) => setAttribute(document, this.#element, name, value));
    return this;
  }

  remove(): void {
    this.#edit((document, name) => {
      if (this.kind === 'namespace' && !document.attributeIndex.named(this.#element, name)) {
        throw refusal(this.kind, 'is inherited', 'Remove it where it is declared.');
      }
      removeAttribute(document, this.#element, name);
    });
  }

  #present(): NavigatorNode | undefined {
    const element = OutlineNode.of(this.#handles, this.#element);
    if (this.kind === 'attribute') return element.attributeNamed(this.name);
    return element.namespaceNodes().find(({ name }) => name === this.name);
  }

  #edit(change: (document: EditedDocument, name: string) => void): void {
    const { document } = this.#handles;
    document.requireEditable(this.#element);
    document.at(this.#element, () => {
      const present = this.#present();
      if (!present) throw refusal(this.kind, ...REMOVED);
      this.#last = present;
      change(document, this.kind === 'attribute' ? this.name : declarationName(this.name));
    });
  }
}

/** The document, as the node above the root. */
export class DocumentNodeHandle implements EditableNode, NodeHolder {
  readonly kind = 'document';
  readonly name = '';
  readonly prefix = '';
  readonly localName = '';
  readonly namespaceURI = '';
  readonly parent = undefined;
  readonly #handles: Handles;

  constructor(handles: Handles) {
    this.#handles = handles;
  }

  get text(): string {
    return this[NAVIGATE]().text;
  }

  [NAVIGATE](): NavigatorNode {
    return OutlineNode.of(this.#handles, DOCUMENT);
  }

  setText(): never {
    throw refusal(this.kind, 'has no text of its own', 'Edit its root element.');
  }

  remove(): never {
    throw refusal(this.kind, 'cannot be removed', 'Edit its root element.');
  }
}

/** What JSON has of a tree's node. */
function jsonOf({ kind, name, prefix, localName, namespaceURI, text }: EditableNode): object {
  return { kind, name, prefix, localName, namespaceURI, text };
}

function refusal(kind: EditableNode['kind'], problem: string, advice: string): XMLError {
  return new XMLError('invalid-state', `${DESCRIPTIONS[kind]} ${problem}`, advice);
}

/** A reference to an entity of plain text can go with the text around it. One that also stands for markup cannot. */
function isFromEntity({ outline, tokens }: EditedDocument, parts: readonly Token[]): boolean {
  const isMarkupOfEntity = (token: Token): boolean => {
    const kind = tokens.kind(token);
    if (kind === Kind.start || kind === Kind.end) return outline.has(tokens.owner(token), Trait.fromEntity);
    return kind !== Kind.text && tokens.has(token, Flag.fromEntity);
  };
  const touchesMarkup = (part: Token): boolean =>
    isMarkupOfEntity(tokens.previous(part)) || isMarkupOfEntity(tokens.next(part));
  return parts.some((part) => isMarkupOfEntity(part) || (tokens.has(part, Flag.fromEntity) && touchesMarkup(part)));
}
