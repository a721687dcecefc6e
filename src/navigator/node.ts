import type { ResolvedName } from '../contracts/emitter.js';
import type { NamespaceBinding, ReaderLocation } from '../contracts/xml-reader.js';
import type { WrittenDocument, WrittenPiece } from './written.js';

/** The kinds of node in XPath's data model. */
export type NodeKind =
  'document' | 'element' | 'attribute' | 'text' | 'comment' | 'processingInstruction' | 'namespace';

/** The expanded names that a step takes. A part that is `undefined` matches any. Interned parts compare quickest. */
export interface NameTest {
  readonly namespaceURI: string | undefined;
  readonly localName: string | undefined;
}

/**
 * The navigator: a read-only place in a tree or in an edited document, by XPath's data model.
 *
 * Each step makes a small new object and keeps nothing, so a node is always seen as it now is, and a search that
 * stops early pays only for its way. Two objects can therefore be one node: compare them with the functions of
 * `order.ts`, and keep none across a change of the document.
 *
 * Text nodes are never empty or side by side. The name of an instruction is its target, that of a namespace node its
 * prefix, and that of the other nameless kinds is `''` in all parts.
 */
export interface NavigatorNode extends ResolvedName {
  readonly kind: NodeKind;
  /** The node that it was reached from, or above the first node the one that it was read in. A root has a document. */
  readonly parent: NavigatorNode | undefined;
  /** The number of its ancestors: 0 for a document, and 1 for the root. */
  readonly depth: number;
  /** For a document or an element, a value that is the same exactly for the same node. Otherwise that of its parent. */
  readonly identity: unknown;
  /** Grows in document order among the children of one parent, among its attributes, and among its namespace nodes. */
  readonly rank: number;
  /** About how many children it has, where that is known without counting them. */
  readonly width?: number;
  /** XPath's string value. */
  readonly text: string;
  /** Where the nearest start tag began in the input. */
  readonly location: ReaderLocation;
  /** Whether it is an element that was written as `<a/>`. */
  readonly isEmptyTag: boolean;
  /** For an attribute, the type that the DOCTYPE declares, such as `ID`, where that is known. */
  readonly declaredType?: string | undefined;
  /** The option `namespaces` of its tree or document. */
  readonly pathNamespaces: ReadonlyMap<string, string>;

  firstChild(): NavigatorNode | undefined;
  lastChild(): NavigatorNode | undefined;
  nextSibling(): NavigatorNode | undefined;
  previousSibling(): NavigatorNode | undefined;
  /** The first child element that passes `test`. It makes no node for what it passes over. */
  firstElement(test: NameTest): NavigatorNode | undefined;
  /** The next element among its siblings that passes `test`. */
  nextElement(test: NameTest): NavigatorNode | undefined;
  /** Gives `visit` the elements inside that pass `test`, in document order, until it returns true. Returns whether it did. */
  someDescendant(test: NameTest, visit: (element: NavigatorNode) => boolean): boolean;

  /** Its attributes, with the DOCTYPE's defaults and without namespace declarations. */
  attributes(): NavigatorNode[];
  attribute(namespaceURI: string, localName: string): NavigatorNode | undefined;
  /** An element's namespace nodes, `xml` too. */
  namespaceNodes(): NavigatorNode[];

  /** The namespace of `prefix` (`''` for the default) at the nearest element, or `null`. */
  getNamespaceURI(prefix: string): string | null;
  /** All bindings at the nearest element, outermost first, without `xml` and without undeclared prefixes. */
  bindingsInScope(): Map<string, string>;
  /** What an element's start tag must declare inside `parent`: its own, and more if it was moved from another scope. */
  declaredBindings(): readonly NamespaceBinding[];
  /** The attributes such as `xml:lang` of the elements around an element, from the outermost on, by qualified name. */
  inheritedXMLAttributes(): Iterable<readonly [string, string]>;

  /** `text` for a path to compare, where an entity that is not known stands as a mark and is no error. */
  readonly markedText?: string;
  /** Whether an attribute is a default from the DOCTYPE. Those come last. */
  readonly isDefault?: boolean;
  /** The runs, CDATA sections and references that a text node is written as, unless it is one plain run. */
  pieces?(): readonly WrittenPiece[] | undefined;
  /** A document that has a prolog. */
  written?(): WrittenDocument<NavigatorNode>;

  // These spare the walker a node for each text and attribute. On the benchmark's `object`, `real`, a tree is read 15%
  // faster by the first two, and 16% by the third.

  /** What an element holds before its first child element, if that is nothing (`''`) or one plain text. */
  plainTextAtStart?(): string | undefined;
  /** The same for what follows an element that was reached from above, up to its next sibling element. */
  plainTextAfter?(): string | undefined;
  /** An element's attributes by qualified name, if it has no defaults, and no declarations but a user's among these. */
  readonly plainAttributes?: Readonly<Record<string, string>> | undefined;

  /** What a user gets for it: the tree's or the document's own element, or an `XMLNode`. */
  toItem(): NodeHolder;
}

/** The key of the method by which a user's node leads into the navigator. */
export const NAVIGATE: unique symbol = Symbol('navigate');

/** An element of a tree, an edited document or an element of one, or an `XMLNode`. */
export interface NodeHolder {
  [NAVIGATE](): NavigatorNode;
}

/** The test that every name passes. */
export const ANY_ELEMENT: NameTest = { namespaceURI: undefined, localName: undefined };

/** The navigator's node for a user's value, or `undefined` if that is no node. */
export function nodeOf(value: unknown): NavigatorNode | undefined {
  return typeof value === 'object' ? (value as Partial<NodeHolder> | null)?.[NAVIGATE]?.() : undefined;
}

/** Whether a name passes a test. */
export function passes(name: ResolvedName, { namespaceURI, localName }: NameTest): boolean {
  return (
    (localName === undefined || name.localName === localName) &&
    (namespaceURI === undefined || name.namespaceURI === namespaceURI)
  );
}
