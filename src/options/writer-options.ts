import type { Emitter } from '../contracts/emitter.js';
import type { MethodName } from '../contracts/methods.js';
import type { ValidatorSource } from '../contracts/validator.js';
import type { XMLVersion } from '../syntax/characters.js';
import type { Name } from '../syntax/names.js';

export type { MethodName };

/** What an output method of your own writes to. It encodes, and turns each line feed into `lineSeparator`. */
export interface TextOutput {
  /** Writes `markup` as it is. Throws `unencodable` for a character that the encoding lacks. */
  write(markup: string): void;
  /** Writes `text` escaped as XML character data. */
  writeText(text: string): void;
  /** Writes `value` escaped as an XML attribute value, without the double quotes around it. */
  writeAttributeValue(value: string): void;
  /** Whether the encoding has a character. */
  canEncode(codePoint: number): boolean;
}

/** An output method of your own. It is called once for each writer. */
export type OutputMethod = (output: TextOutput) => Emitter;

/** What to do with a character that XML does not allow. A function returns the text to write in its place. */
export type InvalidCharacterPolicy = 'error' | 'replace' | 'remove' | ((codePoint: number) => string);

/** What `trace` is told: an event, or a piece of output in its final encoding. */
export type TraceEvent =
  | { type: 'startDocument' | 'endDocument' }
  | { type: 'doctype' | 'endElement' | 'entityReference'; name: string }
  | { type: 'startElement'; name: string; attributes: readonly { name: string; value: string }[] }
  | { type: 'characters' | 'space' | 'cdata' | 'comment' | 'raw'; text: string }
  | { type: 'processingInstruction'; name: string; text: string }
  | { type: 'output'; bytes: Uint8Array };

/** The options of every writer. `undefined` means the default. */
export interface WriterOptions {
  /** How to serialize the document. Default `'xml'`. */
  method?: MethodName | OutputMethod | undefined;
  /** The label of a charset, in any case. Default `'UTF-8'`. */
  encoding?: string | undefined;
  /** Whether to start with a byte order mark. By default only `UTF-16` does. */
  byteOrderMark?: boolean | undefined;
  /** Default `'1.0'`. */
  version?: XMLVersion | undefined;
  /** Writes the XML declaration without a call of `writeStartDocument`. */
  declaration?: boolean | undefined;
  /** Writes the XML declaration, with `standalone="yes"` or `"no"`. */
  standalone?: boolean | undefined;
  /** Writes no XML declaration, even where a parser would need one. */
  omitXMLDeclaration?: boolean | undefined;
  /** The public identifier of the DOCTYPE. XML needs `doctypeSystem` with it. */
  doctypePublic?: string | undefined;
  /** Writes a DOCTYPE named after the root, or replaces the identifiers of a written one. */
  doctypeSystem?: string | undefined;
  /** Writes no DOCTYPE. */
  omitDocumentType?: boolean | undefined;
  /** For `getProperty`, to set a Content-Type. The default depends on the method. */
  mediaType?: string | undefined;
  /** Writes no comments. */
  omitComments?: boolean | undefined;
  /** Elements whose own text is written as CDATA. */
  cdataElements?: readonly Name[] | undefined;
  /** Elements whose own text is written unchecked, as `writeRaw` would write it. */
  nonEscapingElements?: readonly Name[] | undefined;
  /**
   * Indents by this many spaces, or by this string of blanks. An element with text goes out unchanged, if its first
   * text comes within 64 KiB of its first child and before any `flush()` there.
   */
  indent?: number | string | undefined;
  /** The elements, or `true` for all, to treat as if they had `xml:space="preserve"`. */
  preserveSpace?: boolean | readonly Name[] | undefined;
  /** When indenting, wraps a longer start tag between attributes; in HTML also running text. */
  lineWidth?: number | undefined;
  /** What every line break is written as. Default `'\n'`. */
  lineSeparator?: '\n' | '\r\n' | '\r' | undefined;
  /** `<a/>` (the default), `<a />` or `<a></a>`. */
  emptyElements?: 'self-closing' | 'spaced' | 'expanded' | undefined;
  /** Whether to declare the namespaces that the output needs. Default `true`. */
  repairNamespaces?: boolean | undefined;
  /** Preferred prefixes, from prefix to URI. Each is declared where it is first needed. */
  prefixes?: Readonly<Record<string, string>> | undefined;
  /** What to do with a character that XML does not allow. Default `'error'`. */
  invalidCharacters?: InvalidCharacterPolicy | undefined;
  /** The reference to write for a character in text and attribute values, such as `{ "'": '&apos;' }`. */
  characterMap?: Readonly<Record<string, string>> | undefined;
  /** A schema from `xmlwright/schema`. The call that would make the document invalid throws `not-valid`. */
  schema?: ValidatorSource | undefined;
  /** Allows text and any number of elements at the top. */
  fragment?: boolean | undefined;
  /** HTML and XHTML: percent-encodes what is not ASCII in URL attributes. */
  escapeURLs?: boolean | undefined;
  /** HTML and XHTML: adds no `meta` element for the charset. */
  omitMetaTag?: boolean | undefined;
  /** HTML and XHTML: writes the names of HTML 4, such as `&eacute;`. */
  namedEntities?: boolean | undefined;
  /** Exclusive canonical XML: prefixes to treat as inclusive XML does. `'#default'` is the default namespace. */
  inclusivePrefixes?: readonly string[] | undefined;
  /** Is told of each event and each piece of output, in order. */
  trace?: ((event: TraceEvent) => void) | undefined;
}

/** The options that only other parts of this package give, under the key `INTERNAL_OPTIONS`. */
export interface InternalOptions {
  /** `doctypePublic` and `doctypeSystem` apply only where no DOCTYPE is written, and the first alone only in HTML. */
  doctypeIsFallback?: boolean | undefined;
  /** Drops a namespace declaration that repeats an outer one. */
  omitRepeatedDeclarations?: boolean | undefined;
  /** When indenting, a blank without a line break does not make an element mixed. */
  blankIsLayout?: boolean | undefined;
  /** When indenting, gives no whitespace to an element that has none, and holds only comments and instructions. */
  keepsBareComments?: boolean | undefined;
  /** When indenting, puts nothing in place of the blank text that it drops. */
  minify?: boolean | undefined;
}

/** The options that have no fixed default. */
type Unset =
  | 'encoding'
  | 'byteOrderMark'
  | 'version'
  | 'standalone'
  | 'doctypePublic'
  | 'doctypeSystem'
  | 'mediaType'
  | 'indent'
  | 'lineWidth'
  | 'characterMap'
  | 'schema'
  | 'trace';

/** Options that were checked, with their defaults. */
export type Settings = Readonly<
  InternalOptions &
    Pick<WriterOptions, Unset> & { [Key in Exclude<keyof WriterOptions, Unset>]-?: NonNullable<WriterOptions[Key]> }
>;
