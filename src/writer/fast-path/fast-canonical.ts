import { compareCodePoints } from '../../methods/canonical-tags.js';
import type { FastMarkup } from '../../methods/fast-markup.js';
import { declarationName } from '../../namespaces/bindings.js';
import type { NamespaceScope } from '../../namespaces/namespace-scope.js';
import type { Namespaces } from '../../namespaces/namespaces.js';
import { listOf } from '../open-tag.js';
import { type Attribute, type Position, START_TAG } from '../position.js';

/** What a canonical form does to a tag without declarations, whose attributes are in no namespace. */
export class FastCanonical {
  readonly rendered: NamespaceScope;
  /** Where the attributes of the draft start. */
  private draftAttributes = 0;

  constructor(
    private readonly namespaces: Namespaces,
    private readonly markup: FastMarkup,
  ) {
    this.rendered = namespaces.rendered as NamespaceScope;
  }

  /** Follows the name of a draft. */
  begin({ element, tag }: Position): void {
    this.declare(element.name.encoded.prefix, tag === START_TAG ? element.depth : 0);
    this.draftAttributes = this.markup.buffer.position;
  }

  /** Puts the attributes of the draft in order. It keeps its length, and can still take more. */
  sortDraft(last: Attribute | undefined): void {
    this.sort(this.draftAttributes, last);
  }

  /** Declares the prefix of the tag just begun, if the output lacks it. `depth` is 0 where no child can follow. */
  declare(prefix: string, depth: number): void {
    const uri = this.namespaces.written.uriOf(prefix) as string;
    if (depth > 0 ? !this.rendered.change(prefix, uri, depth) : this.rendered.uriOf(prefix) === uri) return;
    this.markup.buffer.writeByte(0x20);
    this.markup.markup.attribute({ name: declarationName(prefix), value: uri });
  }

  /** Writes the attributes up to `last`, which stand from `start` on, anew if they are out of order. */
  sort(start: number, last: Attribute | undefined): void {
    let attribute = last;
    while (attribute?.previous !== undefined && byName(attribute.previous, attribute) < 0)
      attribute = attribute.previous;
    if (attribute?.previous === undefined) return;
    this.markup.buffer.position = start;
    for (const { name, value } of listOf(last).sort(byName)) this.markup.attribute(name.encoded, value);
  }
}

function byName(first: Attribute, second: Attribute): number {
  return compareCodePoints(first.name.localName, second.name.localName);
}
