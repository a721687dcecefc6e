import { type ResolvedName, XMLError } from '../../src/index.js';
import { type NamespaceBinding, prefixDeclaredBy } from '../../src/namespaces/bindings.js';
import { isBlank } from '../../src/syntax/characters.js';
import type { SourceDeclaration } from '../shared/prolog.js';
import type { SAXAttribute, SAXHandler } from './handlers.js';
import { createLocator, readDoctype, reportDoctype, reportEnd, reportStart } from './report.js';

/** A start tag, as both saxes and sax give it. It has `uri` and `local` only with their option `xmlns`. */
export interface ParsedTag {
  readonly name: string;
  readonly local?: string;
  readonly uri?: string;
  readonly attributes: Readonly<Record<string, string | { local: string; uri: string; value: string }>>;
}

/** Turns the events that saxes and sax have in common into those of SAX2. */
export class ParserBridge {
  private open: [name: ResolvedName, mappings: NamespaceBinding[]][] = [];
  private state: 'ready' | 'started' | 'failed' = 'ready';
  /** Set before the first event, since `startDocument` has to know it. */
  declaration: SourceDeclaration = {};

  constructor(
    private readonly handler: SAXHandler,
    private readonly location: () => { line: number; column: number },
    private readonly isFragment: boolean,
  ) {}

  /** A listener that starts the document if need be, and that is silent after a fatal error. */
  listener<Data>(report: (data: Data) => void): (data: Data) => void {
    return (data) => {
      if (this.state === 'ready') this.startDocument();
      if (this.state !== 'failed') report(data);
    };
  }

  /** `text` is what stands between `<!DOCTYPE` and `>`. */
  doctype(text: string): void {
    let doctype: ReturnType<typeof readDoctype>;
    try {
      doctype = readDoctype(`<!DOCTYPE${text}>`, this.declaration.version);
    } catch (error) {
      throw this.fail(error as Error);
    }
    reportDoctype(doctype, this.handler);
  }

  startElement(tag: ParsedTag): void {
    const mappings: NamespaceBinding[] = [];
    const attributes: SAXAttribute[] = [];
    for (const [qName, attribute] of Object.entries(tag.attributes)) {
      const prefix = prefixDeclaredBy(qName);
      if (typeof attribute === 'string') attributes.push({ uri: '', localName: '', qName, value: attribute });
      else if (prefix !== undefined) mappings.push({ prefix, uri: attribute.value });
      else attributes.push({ uri: attribute.uri, localName: attribute.local, qName, value: attribute.value });
    }
    const name = { name: tag.name, prefix: '', localName: tag.local ?? '', namespaceURI: tag.uri ?? '' };
    this.open.push([name, mappings]);
    reportStart(name, mappings, attributes, this.handler);
  }

  endElement(): void {
    const element = this.open.pop();
    if (element) reportEnd(...element, this.handler);
  }

  /** SAX does not report the whitespace around the root. */
  text(text: string): void {
    if (this.open.length > 0 || this.isFragment || !isBlank(text)) this.handler.characters?.(text);
  }

  /** Both parsers can go on to another document. */
  end(): void {
    const hasFailed = this.state === 'failed';
    if (this.state === 'ready') this.startDocument();
    this.state = 'ready';
    this.open = [];
    this.declaration = {};
    if (!hasFailed) this.handler.endDocument?.();
  }

  /** Reports a fault that the parser found. Returns the error to throw. */
  fail(cause: Error): XMLError {
    // Each parser puts the location in its message: saxes in front, sax on further lines.
    const problem =
      cause instanceof XMLError ? cause.problem : cause.message.replace(/^([^\n]*:)?\d+:\d+: |\.?(\n.*)?$/gs, '');
    const code = cause instanceof XMLError ? cause.code : 'not-well-formed';
    const error = new XMLError(code, problem, 'Correct the document.', { ...this.location(), cause });
    this.abandon(error);
    return error;
  }

  /** Tells the handler, once, that no more events will come. */
  abandon(error: Error): void {
    if (this.state === 'failed') return;
    this.state = 'failed';
    this.handler.fatalError?.(error);
  }

  private startDocument(): void {
    this.state = 'started';
    this.handler.setDocumentLocator?.(createLocator(this.location, this.declaration));
    this.handler.startDocument?.();
  }
}
