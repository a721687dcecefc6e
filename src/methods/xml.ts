import type { Doctype, FullEmitter, StartTag, XMLDeclaration } from '../contracts/emitter.js';
import { METHODS } from '../contracts/methods.js';
import { XMLError } from '../errors/errors.js';
import type { Settings } from '../options/writer-options.js';
import type { Output } from '../output/output.js';
import { XML_DIALECT } from './dialect.js';
import { EncodingChecks } from './encoding-checks.js';
import { FastMarkup } from './fast-markup.js';
import { Markup } from './markup.js';
import { type Method, XML_LAYOUT } from './method.js';

/** The xml method. */
export function createXMLMethod(output: Output, settings: Settings): Method {
  const markup = new Markup(output, settings, XML_DIALECT);
  const { emptyElements } = settings;
  return {
    emitter: new XMLEmitter(markup, emptyElements),
    checks: new XMLChecks(output),
    traits: METHODS.xml,
    layout: XML_LAYOUT,
    fast: new FastMarkup(markup, emptyElements),
  };
}

/** What XML output cannot carry. */
export class XMLChecks extends EncodingChecks {
  override doctype(context: unknown, doctype: Doctype): void {
    if (doctype.publicId !== undefined && doctype.systemId === undefined) {
      throw new XMLError('invalid-doctype', 'In XML, a public identifier needs a system identifier', 'Give both.');
    }
    super.doctype(context, doctype);
  }
}

/** Serializes events as XML. */
class XMLEmitter implements FullEmitter {
  /** What ends the tag of an empty element, unless it gets an end tag. */
  private readonly emptyEnd: string | undefined;

  constructor(
    private readonly markup: Markup,
    emptyElements: Settings['emptyElements'],
  ) {
    if (emptyElements === 'expanded') this.emptyEnd = undefined;
    else this.emptyEnd = emptyElements === 'spaced' ? ' />' : '/>';
  }

  startDocument(declaration: XMLDeclaration, declared: boolean): void {
    this.markup.begin(declaration.version);
    if (declared) this.markup.declaration(declaration);
  }
  doctype(_doctype: Doctype, markup: string): void {
    this.markup.literal(markup);
  }
  startElement(tag: StartTag, empty: boolean): void {
    this.markup.startTag(tag.name, tag.attributes, (empty && this.emptyEnd) || '>');
  }
  endElement(tag: StartTag, empty: boolean): void {
    if (!(empty && this.emptyEnd)) this.markup.endTag(tag.name);
  }
  text(text: string): void {
    this.markup.text(text);
  }
  space(text: string): void {
    this.markup.space(text);
  }
  lineBreak(margin: string): void {
    this.markup.lineBreak(margin);
  }
  cdata(text: string): void {
    this.markup.cdata(text);
  }
  comment(text: string): void {
    this.markup.comment(text);
  }
  processingInstruction(target: string, data: string): void {
    this.markup.processingInstruction(target, data);
  }
  entityReference(name: string): void {
    this.markup.literal(`&${name};`);
  }
  raw(markup: string): void {
    this.markup.literal(markup);
  }
  preserveSpace(): void {}
  flush(): void {}
  endDocument(): void {}
}
