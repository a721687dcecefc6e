import { UNKNOWN_ENTITY_MARK } from '../../contracts/internal-cursor.js';
import { setOwn } from '../../engine/records.js';
import type { PathNode } from '../../path/node-tests.js';
import { unknownEntity } from '../../reader/tokenizer/entities.js';
import type { EditedDocument } from '../edited-document.js';
import { DOCUMENT, type ElementId, type Outline } from '../outline/outline.js';
import { Kind, type Token } from '../tokens/tokens.js';

/**
 * An element as a path sees it. It is made for one search, and reads only what it is asked for. An entity whose text
 * is not known stands in values as the reader marks it, and so equals no value that a predicate can give.
 */
export class ElementView implements PathNode {
  readonly name: string;
  readonly prefix: string;
  readonly localName: string;
  private readonly outline: Outline;

  constructor(
    private readonly document: EditedDocument,
    readonly id: ElementId,
  ) {
    this.outline = document.outline;
    const { name, prefix, localName } = document.outline.name(id);
    this.name = name;
    this.prefix = prefix;
    this.localName = localName;
  }

  get namespaceURI(): string {
    return this.outline.namespaceURI(this.id);
  }

  get attributes(): Record<string, string> {
    const attributes: Record<string, string> = {};
    for (const { name, value } of this.outline.attributes(this.id)) {
      if (name.declares === undefined) setOwn(attributes, name.name, value);
    }
    return attributes;
  }

  get children(): Iterable<ElementView> {
    return childrenOf(this.document, this.id);
  }

  get text(): string {
    const { outline, id } = this;
    const end = outline.end(id);
    let text = '';
    for (let token = outline.start(id); token !== end; token = outline.tokens.next(token)) {
      text += textOf(outline, token);
    }
    return text;
  }

  get parent(): ElementView | undefined {
    const parent = this.outline.parent(this.id);
    return parent === DOCUMENT ? undefined : new ElementView(this.document, parent);
  }

  getNamespaceURI(prefix: string): string | null {
    return this.outline.scope(this.id).getNamespaceURI(prefix);
  }
}

/** What a token adds to the text of its element. */
export function textOf({ tokens }: Outline, token: Token): string {
  const kind = tokens.kind(token);
  if (kind === Kind.reference) return `${UNKNOWN_ENTITY_MARK}${tokens.value(token)};`;
  return kind === Kind.text || kind === Kind.cdata ? tokens.value(token) : '';
}

/** `text`, unless it needs an entity that is not known. */
export function requireKnown(text: string): string {
  const mark = text.indexOf(UNKNOWN_ENTITY_MARK);
  if (mark >= 0) throw unknownEntity(text.slice(mark + 1, text.indexOf(';', mark)));
  return text;
}

function* childrenOf(document: EditedDocument, element: ElementId): Generator<ElementView> {
  const { siblings } = document;
  for (let child = siblings.first(element); child !== undefined; child = siblings.next(child)) {
    yield new ElementView(document, child);
  }
}
