import type { Doctype } from './emitter.js';

/** `<!ELEMENT …>`. */
export interface ElementDeclaration {
  readonly type: 'element';
  readonly name: string;
  /** `EMPTY`, `ANY` or the group in parentheses, without whitespace. */
  readonly model: string;
}

/** One attribute of an `<!ATTLIST …>`. */
export interface AttributeDeclaration {
  readonly type: 'attribute';
  readonly elementName: string;
  readonly name: string;
  /** A keyword such as `CDATA`, a group such as `(a|b)`, or `NOTATION (a|b)`. */
  readonly attributeType: string;
  readonly mode: '#REQUIRED' | '#IMPLIED' | '#FIXED' | undefined;
  /** The default, normalised. */
  readonly value: string | undefined;
  /** An entity in the default whose text is not known. Its reference stands in `value` as it was written. */
  readonly unknownEntity?: string | undefined;
}

/** `<!ENTITY …>`. An internal entity has a `value`, an external one a `systemId`, an unparsed one also a notation. */
export interface EntityDeclaration {
  readonly type: 'entity';
  /** Without the `%` of a parameter entity. */
  readonly name: string;
  readonly isParameter: boolean;
  /** The replacement text: character references are replaced, entity references are not. */
  readonly value?: string | undefined;
  readonly publicId?: string | undefined;
  readonly systemId?: string | undefined;
  readonly notationName?: string | undefined;
}

/** `<!NOTATION …>`. */
export interface NotationDeclaration {
  readonly type: 'notation';
  readonly name: string;
  readonly publicId?: string | undefined;
  readonly systemId?: string | undefined;
}

/** One item of an internal subset. `skippedEntity` is a reference to a parameter entity that was not read. */
export type DTDDeclaration =
  | ElementDeclaration
  | AttributeDeclaration
  | EntityDeclaration
  | NotationDeclaration
  | { readonly type: 'comment'; readonly text: string }
  | { readonly type: 'processingInstruction'; readonly target: string; readonly data: string }
  | { readonly type: 'skippedEntity'; readonly name: string };

/** What a DOCTYPE means for the document that follows it. */
export interface DocumentType {
  readonly doctype: Doctype;
  /** The general entities, by name. */
  readonly entities: ReadonlyMap<string, EntityDeclaration>;
  /** The declared attributes, by the name of their element and then by their own. */
  readonly attributes: ReadonlyMap<string, ReadonlyMap<string, AttributeDeclaration>>;
  /** Whether a reference to an undeclared entity is well-formed (XML 1.0 §4.1, WFC: Entity Declared). */
  readonly allowsUndeclared: boolean;
  /** The declarations that take effect, in order: of an entity or attribute, only the first. */
  readonly declarations: readonly DTDDeclaration[];
}
