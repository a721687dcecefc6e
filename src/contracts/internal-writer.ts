import type { InternalCursor, ValuePart } from './internal-cursor.js';
import type { Validator } from './validator.js';
import type { XMLStreamWriter } from './xml-stream-writer.js';

/** The key by which a writer of this package is told from any other object. */
export const IS_INTERNAL_WRITER: unique symbol = Symbol('isInternalWriter');

/** What a writer offers to the other parts of this package, beyond its public calls. */
export interface InternalWriter extends XMLStreamWriter {
  readonly [IS_INTERNAL_WRITER]: true;
  /** Whether nothing is written yet and the output is a whole document, so that an XML declaration can come. */
  readonly canStartDocument: boolean;
  /** Whether a DOCTYPE was written that a parser of the output will apply. */
  readonly keepsDoctype: boolean;
  /** The validator of the option `schema`. It knows of a start tag only once that is complete. */
  readonly validator: Validator | undefined;
  /** Completes the open start tag, if there is one, as the content that is sure to follow would. */
  completeStartTag(): void;
  /** After `completeStartTag`: the namespace that `prefix` has without a new declaration. */
  declaredURI(prefix: string): string | undefined;
  /**
   * Like `writeAttribute`, but a method that writes XML keeps the references among `parts`, which the caller has
   * checked. `value` is their expansion.
   */
  writeAttributeWithReferences(name: string, value: string, parts: readonly ValuePart[]): void;
  /**
   * Writes the start tag that `reader` stands at, complete, and also the end of `<a/>`. It spares the checks of names
   * and duplicates, which the reader has made. If it returns false, nothing is written and the usual calls are needed.
   */
  writeReadTag(reader: InternalCursor): boolean;
  /** Takes what `takeIndentation` gave, without a search to find it blank. If it returns false, nothing is written. */
  writeReadIndentation(indentation: string): boolean;
  /**
   * As `atomically`, and `validator` checks what `calls` write as a document of its own, in the scope where it lands
   * and as the method writes it. The validator of the option `schema` goes on checking too.
   */
  validated(validator: Validator, calls: () => void): void;
  /** As `atomically`, but the elements that `calls` start are never indented, and `omitComments` does not apply. */
  verbatim(calls: () => void): void;
  /**
   * Whether `given`, by which a caller knows this writer, is the writer itself with its own methods. Behind a proxy or
   * a patch, someone expects to see each public call, and no internal one may stand in for those.
   */
  takesShortcuts(given: XMLStreamWriter): boolean;
  /** Runs a user's code, such as a getter or an iterator, and refuses its write calls. An `XMLError` gets the path. */
  guard<Result, Argument = undefined>(code: (argument: Argument) => Result, argument?: Argument): Result;
}

/** `writer`, if it is one of this package. */
export function asInternalWriter(writer: unknown): InternalWriter | undefined {
  return (writer as Partial<InternalWriter> | null | undefined)?.[IS_INTERNAL_WRITER] && (writer as InternalWriter);
}
