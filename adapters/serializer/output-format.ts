import type { Name, WriterOptions } from '../../src/index.js';
import type { DOMNode } from '../dom/index.js';
import { checkOptions } from '../shared/check-arguments.js';
import { identifierOf, methodOf } from './document-facts.js';
import { methodNamed } from './methods.js';
import { applyProperties } from './output-properties.js';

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
  /** What `fromProperties` found that has no setter. */
  #extraOptions: WriterOptions = {};

  /** Given a document, takes the method, the media type and the identifiers of the DOCTYPE from it. */
  constructor(methodOrDocument?: string | DOMNode | null, encoding?: string | null, indenting?: boolean) {
    if (typeof methodOrDocument === 'string') this.#method = methodOrDocument;
    else if (methodOrDocument) {
      this.#method = methodOf(methodOrDocument);
      this.#mediaType = OutputFormat.whichMediaType(this.#method);
      this.setDoctype(identifierOf(methodOrDocument, 'publicId'), identifierOf(methodOrDocument, 'systemId'));
    }
    this.#encoding = encoding ?? this.#encoding;
    if (indenting !== undefined) this.setIndenting(indenting);
  }

  /** A format from the attributes of `xsl:output` and Xalan's additions. Lists hold names as `{uri}local`. */
  static fromProperties(properties: Readonly<Record<string, string | undefined>>): OutputFormat {
    const format = new OutputFormat();
    format.#extraOptions = applyProperties(checkOptions(properties), format);
    return format;
  }

  /** `html` or `xhtml` for a document whose root is `html`, else `xml`. */
  static whichMethod(document: DOMNode): 'xml' | 'html' | 'xhtml' {
    return methodOf(document);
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

  /** Sets the version of XML. The html and text methods ignore it. */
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

  /** These settings as options for any writer. There, the identifiers replace those of a written DOCTYPE. */
  toOptions(method: string = this.#method ?? 'xml'): WriterOptions {
    // For HTML, the version is that of HTML, such as "4.0".
    const hasXMLVersion =
      method !== 'html' && method !== 'text' && (method !== 'auto' || this.#version?.startsWith('1.'));
    // XML has no public identifier without a system one, so Xerces and XSLT 1.0 §16.1 ignore it.
    const ignoresPublicId = this.#doctypeSystem === null && (method === 'xml' || method === 'xhtml');
    const options: WriterOptions = {
      method: methodNamed(method),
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
    // Only what is set, so that the result can be spread over a preset.
    return {
      ...this.#extraOptions,
      ...Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)),
    };
  }
}

function expanded(name: Name): Name {
  const parts = typeof name === 'string' && /^\{(.*)\}(.*)$/s.exec(name);
  return parts ? { namespaceURI: parts[1], localName: parts[2] } : name;
}

function includesName(names: readonly Name[] | null, wanted: Name): boolean {
  const spell = (name: Name): string =>
    (typeof name === 'string' ? name : `{${name.namespaceURI}}${name.localName}`).replace(/^\{\}/, '');
  return names?.some((name) => spell(name) === spell(wanted)) ?? false;
}
