// The components of a compiled schema (XML Schema Part 1 §3). They are plain data, and never change once compiled.
import type { SimpleType, ValueContext } from '../../datatypes/simple-type.js';
import type { XMLError } from '../../errors/errors.js';
import type { XMLInput } from '../../reader/cursors/open-input.js';
import type { ComponentName, NameMap } from './name-map.js';

/** Everything that a set of schema documents defines. */
export interface SchemaModel {
  /** The global elements, in the order of `documents` and then as written. */
  readonly elements: NameMap<SchemaElement>;
  /** The global attributes, with the four of `xsi` and those of `xml` where a document imports it. */
  readonly attributes: NameMap<SchemaAttribute>;
  /** The named types, with the built-in ones. */
  readonly types: NameMap<SchemaType>;
  /** The names of the notations. */
  readonly notations: NameMap<ComponentName>;
  /** The elements that may be a root, or `undefined` for any global element and any element with an `xsi:type`. */
  readonly roots: ReadonlySet<SchemaElement> | undefined;
  /** The documents that were read: first the given ones, in order, and then what they refer to. */
  readonly documents: readonly SchemaDocument[];
  /** For a namespace, the first prefix that the documents bind to it. No two namespaces share one. */
  readonly prefixes: ReadonlyMap<string, string>;
  /** Whether it was compiled with the option `lenient`. */
  readonly isLenient: boolean;
  /** The locations that were not read, and what `lenient` let through. */
  readonly warnings: readonly XMLError[];
  /** Where each element, attribute and type was defined. Only there when the compiler is asked to describe. */
  readonly descriptions: ReadonlyMap<SchemaElement | SchemaAttribute | SchemaType, Description> | undefined;
}

/** One schema document. */
export interface SchemaDocument {
  /** As it was given, or joined to the location of the document that refers to it. */
  readonly location: string | undefined;
  readonly content: XMLInput;
  /** Whether it stands in the `types` of a WSDL. Its `location` is then that of the WSDL, which others may share. */
  readonly isInWSDL: boolean;
  /** As written: `''` for a document without one, also where it is included into a namespace. */
  readonly targetNamespace: string;
  /** Whether the caller gave it or its WSDL, as opposed to another schema referring to it. */
  readonly isGiven: boolean;
  /** The documents that its includes, imports and redefines led to, by `schemaLocation` as written. */
  readonly references: ReadonlyMap<string, SchemaDocument>;
}

/** What a generator of code needs to know of a component, and a validator does not. */
export interface Description {
  readonly document: SchemaDocument;
  /** The text of its `xs:documentation` elements, or `''`. */
  readonly documentation: string;
}

/** A type definition. */
export type SchemaType = SimpleType | ComplexType;

/** A way to derive one type from another, or to put one element for another. */
export type Derivation = 'extension' | 'restriction' | 'substitution' | 'list' | 'union';

/** A complex type definition (§3.4). */
export interface ComplexType {
  readonly kind: 'complex';
  readonly namespaceURI: string;
  /** `undefined` for an anonymous type. */
  readonly localName: string | undefined;
  /** `undefined` for `anyType` alone. */
  readonly base: SchemaType | undefined;
  readonly derivation: 'extension' | 'restriction';
  readonly isAbstract: boolean;
  /** The derivations that an `xsi:type` or a substitute may not use. */
  readonly block: ReadonlySet<Derivation>;
  /** The ways in which no type may be derived from this one. */
  readonly final: ReadonlySet<Derivation>;
  /** Its own and its inherited attributes, those of the base first. */
  readonly attributes: NameMap<AttributeUse>;
  /** Those of `attributes` that are required. */
  readonly requiredAttributes: readonly AttributeUse[];
  /** Those of `attributes` that are optional and have a default or fixed value. */
  readonly defaultedAttributes: readonly AttributeUse[];
  /** Whether one of those can count as a reference to an ID. */
  readonly hasDefaultedReferences: boolean;
  readonly attributeWildcard: Wildcard | undefined;
  /** `'empty'` allows no character at all, and `'elements'` only whitespace. */
  readonly content: 'empty' | 'simple' | 'elements' | 'mixed';
  /** The type of the text, where `content` is `'simple'`. */
  readonly simpleType: SimpleType | undefined;
  /** The children, or `undefined` where there can be none. An extension is a sequence of the base's and its own. */
  readonly particle: Particle | undefined;
  /** `particle` as an automaton. Where there can be no children, it takes none. */
  readonly children: ContentModel;
}

/** An element declaration (§3.3). */
export interface SchemaElement extends ComponentName {
  readonly kind: 'element';
  readonly isGlobal: boolean;
  readonly type: SchemaType;
  readonly isNillable: boolean;
  readonly isAbstract: boolean;
  readonly valueConstraint: ValueConstraint | undefined;
  /** Its own `block`. That of its type comes on top. */
  readonly block: ReadonlySet<Derivation>;
  /** The head of its substitution group. */
  readonly head: SchemaElement | undefined;
  /** The other elements that may stand for it, directly or not: none is abstract or blocked. */
  readonly substitutes: readonly SchemaElement[];
  readonly identityConstraints: readonly IdentityConstraint[];
}

/** An attribute declaration (§3.2). */
export interface SchemaAttribute extends ComponentName {
  readonly kind: 'attribute';
  readonly type: SimpleType;
  readonly valueConstraint: ValueConstraint | undefined;
}

/** An attribute as one complex type has it (§3.5). */
export interface AttributeUse {
  readonly attribute: SchemaAttribute;
  readonly isRequired: boolean;
  /** The one in force: its own, or else the declaration's. */
  readonly valueConstraint: ValueConstraint | undefined;
  /** The documentation of a reference to a global attribute, when the compiler is asked to describe. */
  readonly documentation: string;
}

/** A `default` or a `fixed` value. It is valid for the declared type. */
export interface ValueConstraint {
  readonly kind: 'default' | 'fixed';
  /** As written. */
  readonly text: string;
  /** The namespaces where it was written. */
  readonly context: ValueContext;
  /** Its `valueKey` under the declared type. For mixed content, the text. */
  readonly key: string;
}

/** A term and how often it occurs (§3.9). One with `maxOccurs="0"` is left out of the model. */
export interface Particle {
  readonly min: number;
  /** `Infinity` for `unbounded`. */
  readonly max: number;
  readonly term: SchemaElement | Wildcard | ModelGroup;
  /** The documentation of a reference to a global element, when the compiler is asked to describe. */
  readonly documentation: string;
}

/** A model group (§3.8). A named group is one object wherever it is used. Groups nest at most 500 deep. */
export interface ModelGroup {
  readonly kind: 'sequence' | 'choice' | 'all';
  readonly particles: readonly Particle[];
}

/** A wildcard (§3.10). `allowsNamespace` tests it. */
export interface Wildcard {
  readonly kind: 'wildcard';
  /** Whether it allows all but `namespaces`, or only those. */
  readonly isNegated: boolean;
  /** `''` stands for no namespace. */
  readonly namespaces: ReadonlySet<string>;
  readonly processContents: 'strict' | 'lax' | 'skip';
}

/** An `xs:unique`, `xs:key` or `xs:keyref` (§3.11). */
export interface IdentityConstraint {
  readonly kind: 'unique' | 'key' | 'keyref';
  readonly name: ComponentName;
  readonly selector: IdentityPath;
  readonly fields: readonly IdentityPath[];
  /** The key or unique constraint of a keyref. */
  readonly refer: IdentityConstraint | undefined;
  /** Whether some keyref refers to it. */
  readonly isReferred: boolean;
}

/** The XPath of a selector or a field (§3.11.6). */
export interface IdentityPath {
  /** As written. */
  readonly text: string;
  /** The alternatives that `|` joins. */
  readonly branches: readonly IdentityBranch[];
}

/** One alternative of a path. `.` has no steps. */
export interface IdentityBranch {
  /** Whether it starts with `.//`. */
  readonly isAnyDepth: boolean;
  /** The steps to child elements, without those that are `.`. */
  readonly steps: readonly IdentityNameTest[];
  /** The last step of a field, if it is to an attribute. */
  readonly attribute: IdentityNameTest | undefined;
}

/** A name in a path. A part that is `undefined` matches any. */
export interface IdentityNameTest {
  readonly namespaceURI: string | undefined;
  readonly localName: string | undefined;
}

/** The children that a complex type allows, as an automaton. */
export interface ContentModel {
  /** The state before the first child. */
  readonly start: ContentState;
  /** What this name would match somewhere in the model: to go on with a child that is out of place. */
  find(namespaceURI: string, localName: string): SchemaElement | Wildcard | undefined;
  /** An element of the model with this local name, in whatever namespace. */
  findNamesake(localName: string): SchemaElement | undefined;
}

/** A place in a content model. A state never changes, so to take back a child, go back to the state before it. */
export interface ContentState {
  /** What the last child matched: for a substitution group, the member. `undefined` at the start. */
  readonly term: SchemaElement | Wildcard | undefined;
  /** The particle that the last child matched. `undefined` at the start. */
  readonly particle: Particle | undefined;
  /** Whether the element may end here. */
  readonly canEnd: boolean;
  /** The validator's cache for the last child, if its declaration alone decides it. */
  assessment?: Assessment | undefined;
  /** The state after a child of this name, or `undefined` if it cannot come next. An abstract element matches. */
  next(namespaceURI: string, localName: string): ContentState | undefined;
  /** What may come next, in the schema's order, with substitutes and without abstract elements. */
  expected(): readonly (SchemaElement | Wildcard)[];
  /** For a child that cannot come next, what is missing before it, if that is all that is wrong. It is slow. */
  skipTo(namespaceURI: string, localName: string): Skip | undefined;
  /** What is missing before the end. It is slow. */
  gapsToEnd(): readonly Gap[];
}

/** What the schema says of an element in a document (§3.3.4). */
export interface Assessment {
  /** `undefined` for an element that stands under a wildcard, or is a root, and is not declared. */
  readonly declaration: SchemaElement | undefined;
  /** The declared type, or the one that `xsi:type` names. `undefined` where the content is `unchecked`. */
  readonly type: SchemaType | undefined;
  /** `unchecked` under a wildcard that skips, or after a fault that leaves the type unknown. */
  readonly content: ComplexType['content'] | 'nil' | 'unchecked';
  /** The type of the text, where that is all that the element can hold. */
  readonly simpleType: SimpleType | undefined;
  /** The state before its first child, if it can have children. */
  readonly start: ContentState | undefined;
  /** Whether a start tag without attributes leaves nothing to check or to note. */
  readonly needsNothing: boolean;
}

/** What content lacks before a child, and the state after that child. */
export interface Skip {
  readonly gaps: readonly Gap[];
  readonly state: ContentState;
}

/** A required particle that content lacks. */
export interface Gap {
  /** An element or a wildcard; a choice; or more of one that has come. */
  readonly constraint: 'required' | 'choice' | 'count';
  /** What the particle can begin with. */
  readonly terms: readonly (SchemaElement | Wildcard)[];
  readonly min: number;
}
