import type { ResolvedName } from './emitter.js';
import type { InternalCursor } from './internal-cursor.js';

/** The namespaces in scope, for values that are qualified names. It holds only during the hook that gets it. */
export interface PrefixResolver {
  /** The namespace of `prefix`: `undefined` if it is unbound, but `''` if there is no default namespace. */
  uriOf(prefix: string): string | undefined;
}

/** A name on a start tag that is still open. */
export interface OpenName {
  /** The name for messages, with its prefix if that is known. */
  readonly name: string;
  readonly localName: string;
  /** `undefined` while a later declaration on the tag can still change it. */
  readonly namespaceURI: string | undefined;
}

/** An attribute of a complete start tag. */
export interface ValidatedAttribute extends ResolvedName {
  readonly value: string;
}

/** A complete start tag. It holds only during the hook that gets it. */
export interface ValidatedTag extends ResolvedName {
  /** They may include namespace declarations. */
  readonly attributes: readonly ValidatedAttribute[];
}

const NO_ATTRIBUTES: readonly never[] = [];

/** The start tag that `cursor` stands at. A validator reads each part several times, which getters would make slow. */
export function validatedTagOf(cursor: InternalCursor): ValidatedTag {
  const { name, prefix, localName } = cursor.parsedName;
  const attributes = cursor.tag.count === 0 ? NO_ATTRIBUTES : cursor.attributes;
  return { name, prefix, localName, namespaceURI: cursor.namespaceURI, attributes };
}

/**
 * Checks one well-formed document, event by event, for the writer or the reader. A hook refuses an event by throwing
 * an `XMLError`. The caller adds the `path` if the error has none, and the reader adds the line and the column.
 *
 * The writer runs the hooks of each call between `begin` and `commit`, and calls `rollback` in place of `commit` if
 * anything refuses the call. So a hook that throws may leave its state half changed.
 */
export interface Validator {
  /** Whether blanks can be added to the open element unseen. Not where its content is simple, fixed, empty or nil. */
  readonly takesLayout: boolean;
  /**
   * Only the writer calls this, in the call that starts an element, so that the call with the fault is the one that
   * throws. It refuses what no later call can make right. `startElement` follows when the tag is complete.
   */
  previewElement(name: OpenName): void;
  /** Like `previewElement`, for each attribute of that tag but the namespace declarations. */
  previewAttribute(name: OpenName, value: string): void;
  /** An unparsed entity that the DOCTYPE declares. A value of the type `ENTITY` must name one. */
  unparsedEntity(name: string): void;
  /** Starts an element. `scope` has the declarations of its tag. */
  startElement(tag: ValidatedTag, scope: PrefixResolver): void;
  /** Text or CDATA inside the root, or at the top of a fragment. It can come in pieces, and is never empty. */
  text(text: string): void;
  /** Ends the innermost element. `scope` still has its declarations. */
  endElement(scope: PrefixResolver): void;
  /** The document is whole. The writer may roll this back and go on, as it does for `toString()`. */
  endDocument(): void;

  /** Remembers the present state. Calls nest, and come once for each call on the writer, so this must be cheap. */
  begin(): void;
  /** Ends the innermost `begin` and keeps its changes, which an outer `rollback` can still undo. */
  commit(): void;
  /** Ends the innermost `begin`, and goes back to the state that it remembered. */
  rollback(): void;
}

/** The key under which a schema makes validators, so that the writer and the reader need not import the schema. */
export const CREATE_VALIDATOR: unique symbol = Symbol('createValidator');

/** What the option `schema` takes: a `Schema` from `xmlwright/schema`. */
export interface ValidatorSource {
  /** @internal A validator for one document. */
  [CREATE_VALIDATOR](): Validator;
  /** Marks a schema. The published types have only this signature, so that `Validator` is free to change. */
  [CREATE_VALIDATOR](): unknown;
}

/** Whether `value` can be the option `schema`. */
export function isValidatorSource(value: unknown): value is ValidatorSource {
  return typeof (value as Partial<ValidatorSource> | null | undefined)?.[CREATE_VALIDATOR] === 'function';
}
