// The public types of `xmlwright/xpath`.
import type { EditableElement, EditableNode } from '../edit/editable.js';
import type { XMLNode, XMLTreeElement } from '../elements/xml-element.js';
import type { NodeSelector } from '../navigator/selector.js';
import type { XMLInput } from '../reader/cursors/open-input.js';

/** The options of `compileXPath` and `xpath.with`. */
export interface XPathOptions {
  /**
   * `'1.0'`, the default, gives every expression of XPath 1.0 its 1.0 result, and also has the syntax and functions of
   * 2.0. `'2.0'` has strict types, exact decimals, and integers of any size.
   */
  version?: '1.0' | '2.0' | undefined;
  /** From prefix to URI, as for paths. By default, those of the tree or document that is the context. */
  namespaces?: Readonly<Record<string, string>> | undefined;
  /**
   * Whether names follow the standard: an unbound prefix is an error, and an element without a prefix is in the
   * namespace of `''`, or in none. By default such names match as they are written.
   */
  strictNames?: boolean | undefined;
  /** Gives the document for `doc(uri)`, or `undefined` if there is none. Nothing else is ever opened. */
  resolve?: ((uri: string) => XMLInput | undefined) | undefined;
}

/** What an expression starts from: a document in memory, an element, or another node from a result. */
export type XPathContext = XMLInput | XMLNode | EditableNode;

/** A node in a result. Where the context is an edited document or a part of one, the nodes can be edited. */
export type XPathNode<Context = string> = Context extends
  | EditableElement
  | EditableNode
  | { readonly root: EditableElement }
  ? (EditableElement & { readonly kind: 'element' }) | EditableNode
  : (XMLTreeElement & { readonly kind: 'element' }) | XMLNode;

/** A member of a result. Under `'2.0'` a decimal is a string, as dates and all other values are. */
export type XPathItem<Context = string> = XPathNode<Context> | string | number | bigint | boolean;

type SingleValue = Exclude<XPathContext, Uint8Array> | number | bigint | boolean | Date | URL | Uint8Array;

/** The value of a variable, or one in the tag: an item, or an array of them. */
export type XPathValue = SingleValue | readonly SingleValue[];

/** The values of variables, by their names without the `$`. */
export type XPathVariables = Readonly<Record<string, XPathValue>>;

/** A compiled expression. `find`, `get` and `findAll` take it in place of a path. */
export interface XPath extends NodeSelector {
  /** The items of the result. */
  evaluate<Context extends XPathContext = string>(context?: Context, variables?: XPathVariables): XPathItem<Context>[];
  /** The string value of each item. */
  strings(context?: XPathContext, variables?: XPathVariables): string[];
  /** The string value of the first item, or `''`. */
  string(context?: XPathContext, variables?: XPathVariables): string;
  /** The first item as a number, or `NaN`. */
  number(context?: XPathContext, variables?: XPathVariables): number;
  /** Whether the result counts as true: it has a node, or is a value other than `false`, `''`, 0 and `NaN`. */
  boolean(context?: XPathContext, variables?: XPathVariables): boolean;
}

/** The tag `xpath`. */
export interface XPathTag {
  /** The expression, in which each value is data and never syntax. */
  (strings: TemplateStringsArray, ...values: XPathValue[]): XPath;
  /** A tag with these options on top of its own. */
  with(options: XPathOptions): XPathTag;
}
