import type { SimpleType } from '../../datatypes/simple-type.js';
import type { ComplexType, ContentState, SchemaElement, SchemaType } from '../model/components.js';
import type { ComponentName } from '../model/name-map.js';

/** A name as the document has it. */
export interface DocumentName extends ComponentName {
  /** With its prefix. */
  readonly name: string;
}

/**
 * An open element, with what the schema says of it. It never changes, so the validator goes back to an earlier place
 * in the document by going back to an earlier frame.
 */
export class Frame implements DocumentName {
  readonly name: string;
  readonly namespaceURI: string;
  readonly localName: string;
  /** 1 for a root. */
  readonly depth: number;
  /** `unchecked` under a wildcard that skips, or after a fault that leaves the type unknown. */
  readonly content: ComplexType['content'] | 'nil' | 'unchecked';
  /** The type of the text, where that is all that the element can hold. */
  readonly simpleType: SimpleType | undefined;

  constructor(
    readonly parent: Frame | undefined,
    /** The state of the parent's content after this element. It has the particle that the element matched. */
    readonly parentState: ContentState | undefined,
    name: DocumentName,
    /** `undefined` for an element that stands under a wildcard, or is a root, and is not declared. */
    readonly declaration: SchemaElement | undefined,
    /** The declared type, or the one that `xsi:type` names. `undefined` where the content is `unchecked`. */
    readonly type: SchemaType | undefined,
    isNil: boolean,
  ) {
    this.name = name.name;
    this.namespaceURI = name.namespaceURI;
    this.localName = name.localName;
    this.depth = parent === undefined ? 1 : parent.depth + 1;
    if (type === undefined) this.content = 'unchecked';
    else this.content = isNil ? 'nil' : type.kind === 'simple' ? 'simple' : type.content;
    this.simpleType = type === undefined || type.kind === 'simple' ? type : type.simpleType;
  }
}

/** The path of an element, or of its attribute: `/order/line/@sku`. */
export function pathOf(frame: Frame | undefined, attributeName?: string): string {
  const names = attributeName === undefined ? [] : [`@${attributeName}`];
  for (let open = frame; open; open = open.parent) names.push(open.name);
  return `/${names.reverse().join('/')}`;
}
