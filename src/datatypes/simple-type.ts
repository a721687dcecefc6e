// What a simple type is (XML Schema Part 1 §3.14 and Part 2). Types never change once they are made.

import type { PrefixResolver } from '../contracts/validator.js';
import type { XMLConstraint, XMLError, XMLErrorDetails } from '../errors/errors.js';
import type { PatternHabits } from '../patterns/parser.js';

/** The namespace of XML Schema's own elements and built-in types. */
export const XSD_NAMESPACE = 'http://www.w3.org/2001/XMLSchema';

/** The primitive types (Part 2 §3.2). */
export type PrimitiveName =
  | 'string'
  | 'boolean'
  | 'decimal'
  | 'float'
  | 'double'
  | 'duration'
  | 'dateTime'
  | 'time'
  | 'date'
  | 'gYearMonth'
  | 'gYear'
  | 'gMonthDay'
  | 'gDay'
  | 'gMonth'
  | 'hexBinary'
  | 'base64Binary'
  | 'anyURI'
  | 'QName'
  | 'NOTATION';

/** The facets that limit the order of a value. */
export type BoundFacetName = 'minInclusive' | 'minExclusive' | 'maxInclusive' | 'maxExclusive';
/** The facets whose value is a count. */
export type CountFacetName = 'length' | 'minLength' | 'maxLength' | 'totalDigits' | 'fractionDigits';
/** The constraining facets (Part 2 §4.3). */
export type FacetName = BoundFacetName | CountFacetName | 'pattern' | 'enumeration' | 'whiteSpace';

/** How blanks in a text are treated before it is checked (Part 2 §4.3.6). */
export type WhiteSpace = 'preserve' | 'replace' | 'collapse';

/** What the meaning of a text depends on, in the place where it stands. */
export type ValueContext = PrefixResolver;

/** Why a text is not a value of a type. */
export interface ValueFault {
  /** What is wrong, to follow the quoted text: `is longer than 35 characters`. */
  readonly reason: string;
  /** `type` if the text is no value of the built-in type. A text with any other fault can still be read as one. */
  readonly constraint: XMLConstraint;
  /** The facet's value, or the name of the type. */
  readonly expected: XMLErrorDetails['expected'];
  /** What to do, where the schema may be what is wrong. */
  readonly advice?: string | undefined;
}

/** A compiled `pattern` facet. */
export interface Pattern {
  readonly source: string;
  /** Whether it is written `^…$`, and those two signs count as characters that a text must have. */
  readonly hasLiteralAnchors: boolean;
  /** Whether the whole of `text` matches. */
  matches(text: string): boolean;
  /** Matches a text in pieces: takes the next one, after `progress` or at the start. */
  advance(progress: MatchProgress | undefined, piece: string): MatchProgress;
}

/** How far a pattern has come in a text. */
export interface MatchProgress {
  /** Whether the text matches if it ends here. */
  readonly isMatch: boolean;
  readonly states: readonly number[];
}

/** The facets that hold for a type, its inherited ones included. */
export interface Facets
  extends Readonly<Partial<Record<CountFacetName, number>>>,
    Readonly<Partial<Record<BoundFacetName, string>>> {
  readonly whiteSpace: WhiteSpace;
  /** A text must match one pattern of each list. */
  readonly patterns: readonly (readonly Pattern[])[];
  /** The allowed values: each as the schema has it, without spare blanks, by its `valueKey`. */
  readonly enumeration?: ReadonlyMap<string, string>;
  /** The facets that a restriction may not change. */
  readonly fixed: ReadonlySet<FacetName>;
}

/** What a schema says of a simple type, apart from its values. */
export interface SimpleTypeHeader {
  /** `''` for no namespace. */
  readonly namespaceURI: string;
  /** `undefined` for an anonymous type. */
  readonly localName: string | undefined;
  /** The ways in which no type may be derived from this one: `restriction`, `list`, `union`, `extension`. */
  readonly final: ReadonlySet<string>;
}

/** A simple type definition. */
export interface SimpleType extends SimpleTypeHeader {
  readonly kind: 'simple';
  /** `undefined` for `anySimpleType` alone. It is the base of primitives, lists and unions. */
  readonly base: SimpleType | undefined;
  /** `any` for `anySimpleType` alone. */
  readonly variety: 'any' | 'atomic' | 'list' | 'union';
  /** The primitive type of an atomic type. */
  readonly primitive: PrimitiveName | undefined;
  /** The local name of the nearest built-in type among this one and its bases, such as `int` or `ID`. */
  readonly builtIn: string;
  /** The type of the items of a list. */
  readonly itemType: SimpleType | undefined;
  /** The members of a union as the schema gives them, so a member may be a union. Empty for other types. */
  readonly memberTypes: readonly SimpleType[];
  readonly facets: Facets;
  /** Whether a value can hold an `ID`, `IDREF` or `ENTITY`, which mean something to the rest of the document. */
  readonly hasReferences: boolean;
  /** Whether a value can hold a `QName` or `NOTATION`, and so depends on the `ValueContext`. */
  readonly hasQNames: boolean;
  /** If `text` is a value of this type, the text with its blanks treated as the type says. If not, why. */
  readonly check: (text: string, context: ValueContext) => string | ValueFault;
}

/** A facet as a schema gives it. */
export interface FacetDeclaration {
  readonly name: FacetName;
  /** The attribute `value`, as the reader gives it. */
  readonly value: string;
  readonly fixed: boolean;
  /** The namespaces at the facet's element. */
  readonly context: ValueContext;
  /** For a pattern, what it may have beyond the standard. */
  readonly habits?: PatternHabits | undefined;
  /** Gives `error` the place of the facet's element, and throws it. */
  readonly fail: (error: XMLError) => never;
}
