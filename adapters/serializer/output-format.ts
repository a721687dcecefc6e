import { traitsOf } from '../../src/contracts/methods.js';
import { quote } from '../../src/errors/errors.js';
import {
  type Name,
  type OutputMethod,
  type StreamWriterOptions,
  type WriterOptions,
  XMLError,
} from '../../src/index.js';
import { XHTML_NAMESPACE } from '../../src/methods/html/elements.js';
import { invalidOption, wrongValue } from '../../src/options/option-set.js';
import { namespaceOf } from '../dom/bindings.js';
import {
  DOCUMENT_TYPE,
  type DOMNode,
  type DoctypeNode,
  domIdentifier,
  ELEMENT,
  type ElementNode,
  siblingAfter,
  unshadowed,
} from '../dom/nodes.js';
import { checkOptions } from '../shared/check-arguments.js';

/** The methods that were given to `SerializerFactory.register`, by name. One may replace a built-in method. */
export const REGISTERED_METHODS = new Map<string, OutputMethod>();

const DEFAULT_INDENT = 4;
const DEFAULT_LINE_WIDTH = 72;
const MEDIA_TYPES = new Map([
  ['xml', 'text/xml'],
  ['html', 'text/html'],
  ['xhtml', 'text/html'],
  ['text', 'text/plain'],
]);

/** The settings of a serializer, with the names and defaults of Xerces. The writer checks them when output starts. */
export class OutputFormat {
  #method: string | null = null;
  #mediaType: string | null = null;
  #version: string | null = null;
  #encoding = 'UTF-8';
  #standalone = false;
  #omitXMLDeclaration = false;
  #doctypePublic: string | null = null;
  #doctypeSystem: string | null = null;
  #omitDocumentType = false;
  #omitComments = false;
  #cdataElements: readonly Name[] | null = null;
  #nonEscapingElements: readonly Name[] | null = null;
  #indent = 0;
  #lineWidth = DEFAULT_LINE_WIDTH;
  #lineSeparator = '\n';
  #preserveSpace = false;
  #preserveEmptyAttributes = false;
  /** The options of the writer that Xerces has no setter for. */
  readonly #extraOptions: StreamWriterOptions = {};

  /** Given a document, takes the method, the media type and the identifiers of the DOCTYPE from it. */
  constructor(methodOrDocument?: string | DOMNode | null, encoding?: string | null, indenting?: boolean) {
    if (typeof methodOrDocument === 'string') this.#method = methodOrDocument;
    else if (methodOrDocument) {
      this.#method = OutputFormat.whichMethod(methodOrDocument);
      this.#mediaType = OutputFormat.whichMediaType(this.#method);
      this.setDoctype(identifierOf(methodOrDocument, 'publicId'), identifierOf(methodOrDocument, 'systemId'));
    }
    this.#encoding = encoding ?? this.#encoding;
    if (indenting !== undefined) this.setIndenting(indenting);
  }

  /** A format from the attributes of `xsl:output` and Xalan's additions. Lists hold names as `{uri}local`. */
  static fromProperties(properties: Readonly<Record<string, string | undefined>>): OutputFormat {
    const format = new OutputFormat();
    applyProperties(checkOptions(properties), format);
    return format;
  }

  /** `html` or `xhtml` for a document whose root is `html`, else `xml`. */
  static whichMethod(document: DOMNode): 'xml' | 'html' | 'xhtml' {
    const root = childOfType(document, ELEMENT) as ElementNode | null;
    if (root?.nodeName.toLowerCase() !== 'html') return 'xml';
    // An HTML parser puts its elements in the XHTML namespace too, but gives their names in upper case.
    const namespaceURI = namespaceOf(root);
    const isInPage =
      (root.nodeName === 'HTML' && root.localName === 'html') ||
      (unshadowed(document) as { contentType?: string }).contentType === 'text/html';
    if (!namespaceURI || isInPage) return 'html';
    return namespaceURI === XHTML_NAMESPACE ? 'xhtml' : 'xml';
  }

  /** The media type that Xerces gives a method, or `null`. */
  static whichMediaType(method: string | null): string | null {
    return MEDIA_TYPES.get(String(method).toLowerCase()) ?? null;
  }

  /** The public identifier of a document's DOCTYPE, or `null`. */
  static whichDoctypePublic(document: DOMNode): string | null {
    return identifierOf(document, 'publicId');
  }

  /** The system identifier of a document's DOCTYPE, or `null`. */
  static whichDoctypeSystem(document: DOMNode): string | null {
    return identifierOf(document, 'systemId');
  }

  /** The output method. `null` means `xml`. */
  getMethod(): string | null {
    return this.#method;
  }

  /** Sets a method of the writer, or one given to `SerializerFactory.register`. */
  setMethod(method: string | null): void {
    this.#method = method;
  }

  /** The media type. `null` means that of the method. */
  getMediaType(): string | null {
    return this.#mediaType;
  }

  /** Sets the media type. */
  setMediaType(mediaType: string | null): void {
    this.#mediaType = mediaType;
  }

  /** The version. `null` means 1.0, or what the document says. */
  getVersion(): string | null {
    return this.#version;
  }

  /** Sets the version of XML. The html method ignores it. */
  setVersion(version: string | null): void {
    this.#version = version;
  }

  /** The encoding, by default UTF-8. */
  getEncoding(): string {
    return this.#encoding;
  }

  /** Sets the encoding. */
  setEncoding(encoding: string): void {
    this.#encoding = encoding;
  }

  /** Whether the document is declared standalone. */
  getStandalone(): boolean {
    return this.#standalone;
  }

  /** With `true`, the declaration says `standalone="yes"`. */
  setStandalone(standalone: boolean): void {
    this.#standalone = standalone;
  }

  /** Whether the XML declaration is left out. */
  getOmitXMLDeclaration(): boolean {
    return this.#omitXMLDeclaration;
  }

  /** With `true`, no XML declaration is written. */
  setOmitXMLDeclaration(omitXMLDeclaration: boolean): void {
    this.#omitXMLDeclaration = omitXMLDeclaration;
  }

  /** Whether the DOCTYPE is left out. */
  getOmitDocumentType(): boolean {
    return this.#omitDocumentType;
  }

  /** With `true`, no DOCTYPE is written. */
  setOmitDocumentType(omitDocumentType: boolean): void {
    this.#omitDocumentType = omitDocumentType;
  }

  /** Whether comments are left out. */
  getOmitComments(): boolean {
    return this.#omitComments;
  }

  /** With `true`, no comments are written. */
  setOmitComments(omitComments: boolean): void {
    this.#omitComments = omitComments;
  }

  /** Whether all whitespace is kept as it is. */
  getPreserveSpace(): boolean {
    return this.#preserveSpace;
  }

  /** With `true`, every element is treated as having `xml:space="preserve"`. */
  setPreserveSpace(preserveSpace: boolean): void {
    this.#preserveSpace = preserveSpace;
  }

  /** What `setPreserveEmptyAttributes` was given. */
  getPreserveEmptyAttributes(): boolean {
    return this.#preserveEmptyAttributes;
  }

  /** Changes no output, which is always that of Xerces with `true`: `alt=""`, and never a bare `alt`. */
  setPreserveEmptyAttributes(preserveEmptyAttributes: boolean): void {
    this.#preserveEmptyAttributes = preserveEmptyAttributes;
  }

  /** The public identifier for a document that has no DOCTYPE. */
  getDoctypePublic(): string | null {
    return this.#doctypePublic;
  }

  /** The system identifier for a document that has no DOCTYPE. */
  getDoctypeSystem(): string | null {
    return this.#doctypeSystem;
  }

  /** Sets the identifiers for a document that has no DOCTYPE of its own. */
  setDoctype(publicId: string | null, systemId: string | null): void {
    this.#doctypePublic = publicId;
    this.#doctypeSystem = systemId;
  }

  /** The elements whose text is written as CDATA. */
  getCDataElements(): readonly Name[] | null {
    return this.#cdataElements;
  }

  /** Names the elements whose text is written as CDATA: as typed, as `{uri}local`, or by a `Name`. */
  setCDataElements(names: readonly Name[] | null): void {
    this.#cdataElements = names;
  }

  /** Whether `name` is among `getCDataElements`. */
  isCDataElement(name: Name): boolean {
    return includesName(this.#cdataElements, name);
  }

  /** The elements whose text is written unescaped. */
  getNonEscapingElements(): readonly Name[] | null {
    return this.#nonEscapingElements;
  }

  /** Names the elements whose text is written unescaped: as typed, as `{uri}local`, or by a `Name`. */
  setNonEscapingElements(names: readonly Name[] | null): void {
    this.#nonEscapingElements = names;
  }

  /** Whether `name` is among `getNonEscapingElements`. */
  isNonEscapingElement(name: Name): boolean {
    return includesName(this.#nonEscapingElements, name);
  }

  /** Whether output is indented. */
  getIndenting(): boolean {
    return this.#indent > 0;
  }

  /** Sets the indent to 4 and the line width to 72, or both to 0. */
  setIndenting(indenting: boolean): void {
    this.#indent = indenting ? DEFAULT_INDENT : 0;
    this.#lineWidth = indenting ? DEFAULT_LINE_WIDTH : 0;
  }

  /** The number of spaces for each level. */
  getIndent(): number {
    return this.#indent;
  }

  /** Sets the number of spaces for each level. 0 turns indenting off. */
  setIndent(indent: number): void {
    this.#indent = Math.max(indent, 0);
  }

  /** The width past which lines are wrapped when indenting. */
  getLineWidth(): number {
    return this.#lineWidth;
  }

  /** Sets the width past which lines are wrapped when indenting. 0 turns wrapping off. */
  setLineWidth(lineWidth: number): void {
    this.#lineWidth = Math.max(lineWidth, 0);
  }

  /** What each line break is written as. */
  getLineSeparator(): string {
    return this.#lineSeparator;
  }

  /** Sets what each line break is written as. `null` means a line feed. */
  setLineSeparator(lineSeparator: string | null): void {
    this.#lineSeparator = lineSeparator ?? '\n';
  }

  /**
   * Adds options of the writer that have no setter, such as `invalidCharacters`, or `chunks` for a target. They win
   * over the setters, and `undefined` takes one back.
   */
  setOptions(options: StreamWriterOptions): void {
    Object.assign(this.#extraOptions, checkOptions(options));
  }

  /** These settings as options for any writer. There, the identifiers replace those of a written DOCTYPE. */
  toOptions(method: string = this.#method ?? 'xml'): WriterOptions {
    const { serializer, isHTML, hasXMLProlog } = traitsOf(method);
    // For HTML, the version is that of HTML, such as "4.0".
    const hasXMLVersion =
      serializer === 'auto' || serializer === 'text' ? /^1\.[01]$/.test(`${this.#version}`) : !isHTML;
    // XML has no public identifier without a system one, so Xerces and XSLT 1.0 §16.1 ignore it.
    const ignoresPublicId = this.#doctypeSystem === null && hasXMLProlog;
    const options: WriterOptions = {
      method: REGISTERED_METHODS.get(method) ?? (method as WriterOptions['method']),
      encoding: this.#encoding,
      mediaType: this.#mediaType ?? undefined,
      version: hasXMLVersion ? ((this.#version ?? undefined) as WriterOptions['version']) : undefined,
      standalone: this.#standalone || undefined,
      omitXMLDeclaration: this.#omitXMLDeclaration || undefined,
      doctypePublic: ignoresPublicId ? undefined : (this.#doctypePublic ?? undefined),
      doctypeSystem: this.#doctypeSystem ?? undefined,
      omitDocumentType: this.#omitDocumentType || undefined,
      omitComments: this.#omitComments || undefined,
      cdataElements: this.#cdataElements?.map(expanded),
      nonEscapingElements: this.#nonEscapingElements?.map(expanded),
      indent: this.#indent === 0 ? undefined : this.#indent,
      lineWidth: this.#indent === 0 || this.#lineWidth === 0 ? undefined : this.#lineWidth,
      lineSeparator: this.#lineSeparator === '\n' ? undefined : (this.#lineSeparator as WriterOptions['lineSeparator']),
      preserveSpace: this.#preserveSpace || undefined,
    };
    // The result has only what is set, so that it can be spread over a preset.
    const entries = [...Object.entries(options), ...Object.entries(this.#extraOptions)];
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }
}

function childOfType(document: DOMNode, nodeType: number): DOMNode | null {
  const parent = unshadowed(document);
  if (typeof parent?.nodeType !== 'number') {
    throw new XMLError('invalid-value', 'This is not a DOM document', 'Pass a document.');
  }
  let child = parent.firstChild;
  while (child && child.nodeType !== nodeType) child = siblingAfter(child, parent);
  return child;
}

function identifierOf(document: DOMNode, which: 'publicId' | 'systemId'): string | null {
  return domIdentifier((childOfType(document, DOCUMENT_TYPE) as DoctypeNode | null)?.[which]) ?? null;
}

function expanded(name: Name): Name {
  const parts = typeof name === 'string' && /^\{(.*)\}(.*)$/s.exec(name);
  return parts ? { namespaceURI: parts[1], localName: parts[2] } : name;
}

function includesName(names: readonly Name[] | null, wanted: Name): boolean {
  const keyOf = (name: Name): string =>
    (typeof name === 'string' ? name : `{${name.namespaceURI}}${name.localName}`).replace(/^\{\}/, '');
  return names?.some((name) => keyOf(name) === keyOf(wanted)) ?? false;
}

/** Xalan's own properties stand in either of its namespaces. */
const XALAN = /^(?:\{http:\/\/xml\.apache\.org\/(?:xalan|xslt)\}|xalan:)/;

/** Sets `xsl:output` properties on `format`. */
function applyProperties(properties: Readonly<Record<string, string | undefined>>, format: OutputFormat): void {
  let indentAmount: number | undefined;
  // Without a method, XSLT chooses one by the root element (XSLT 1.0 §16).
  format.setMethod('auto');
  for (const [key, value] of Object.entries(properties)) {
    if (value === undefined) continue;
    if (typeof value !== 'string') throw wrongValue(key, value, 'a string');
    const name = key.replace(XALAN, '');
    if (name === 'method') format.setMethod(value);
    else if (name === 'version') format.setVersion(value);
    else if (name === 'encoding') format.setEncoding(value);
    else if (name === 'media-type') format.setMediaType(value);
    else if (name === 'omit-xml-declaration') format.setOmitXMLDeclaration(isYes(key, value));
    else if (name === 'doctype-public') format.setDoctype(value, format.getDoctypeSystem());
    else if (name === 'doctype-system') format.setDoctype(format.getDoctypePublic(), value);
    else if (name === 'cdata-section-elements') format.setCDataElements(value.match(/\{[^}]*\}\S*|\S+/g));
    else if (name === 'indent') format.setIndenting(isYes(key, value));
    else if (name === 'indent-amount') indentAmount = amount(key, value);
    else if (name === 'line-separator') format.setLineSeparator(value);
    else if (name === 'standalone') format.setStandalone(value !== 'omit' && isYes(key, value));
    else if (name === 'byte-order-mark') format.setOptions({ byteOrderMark: isYes(key, value) });
    else if (name === 'escape-uri-attributes' || name === 'use-url-escaping')
      format.setOptions({ escapeURLs: isYes(key, value) });
    else if (name === 'include-content-type') format.setOptions({ omitMetaTag: !isYes(key, value) });
    else if (name === 'omit-meta-tag') format.setOptions({ omitMetaTag: isYes(key, value) });
    // As in JAXP, a property in a namespace is for whoever knows it.
    else if (!key.startsWith('{')) throw invalidOption(`There is no output property ${quote(key)}`, 'See xsl:output.');
  }
  // xsl:output has no line width.
  format.setLineWidth(0);
  if (format.getIndenting() && indentAmount !== undefined) format.setIndent(indentAmount);
  if (format.getIndenting() && indentAmount === 0) format.setOptions({ indent: 0 });
  if (properties.standalone?.trim() === 'no') format.setOptions({ standalone: false });
}

function isYes(key: string, value: string): boolean {
  const word = value.trim();
  if (word !== 'yes' && word !== 'no') throw wrongValue(key, value, '"yes" or "no"');
  return word === 'yes';
}

function amount(key: string, value: string): number {
  if (!/^\s*\d+\s*$/.test(value)) throw wrongValue(key, value, 'a whole number');
  return Number(value);
}
