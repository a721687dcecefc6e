import type { EmitterChecks, FullEmitter, XMLDeclaration } from '../../contracts/emitter.js';
import { METHODS } from '../../contracts/methods.js';
import type { Settings } from '../../options/writer-options.js';
import type { Output } from '../../output/output.js';
import { htmlEntityText } from '../../syntax/html-entities.js';
import { combineChecks } from '../combine-checks.js';
import { EncodingChecks } from '../encoding-checks.js';
import { FastMarkup } from '../fast-markup.js';
import { Markup } from '../markup.js';
import type { Method } from '../method.js';
import { XMLChecks } from '../xml.js';
import { changesOf } from './changes.js';
import { HTML_DIALECT, NAMED_DIALECT } from './characters.js';
import { createHTMLChecks } from './checks.js';
import { parsedName, SKIPS_LINE_BREAK, type Syntax } from './elements.js';
import { createHTMLLayout } from './layout.js';
import { stateCharset } from './meta.js';
import { Page } from './page.js';
import { canBeSection } from './parser-state.js';
import { wrapText } from './wrapping.js';

/** The html or the xhtml method. Where XML and HTML need different output, the xhtml method writes what XML needs. */
export function createHTMLMethod(output: Output, settings: Settings, syntax: Syntax): Method {
  const isXML = syntax === 'xhtml';
  const markup = new Markup(output, settings, settings.namedEntities && !isXML ? NAMED_DIALECT : HTML_DIALECT);
  const page = new Page(markup, settings, syntax);
  const checks = createHTMLChecks(output, syntax, settings.escapeURLs) as EmitterChecks;
  return {
    emitter: stateCharset(isXML ? xhtmlEmitter(page) : wrapText(htmlEmitter(page), page), page),
    checks: combineChecks(isXML ? new XMLChecks(output) : new EncodingChecks(output), checks),
    traits: METHODS[syntax],
    changes: isXML ? changesOf(page) : undefined,
    layout: createHTMLLayout(syntax),
    fast: new FastMarkup(markup, 'expanded', page),
  };
}

function commonEvents(page: Page) {
  return {
    endElement: (tag) => page.endElement(tag),
    space: (blank) => page.markup.space(blank),
    lineBreak: (margin) => page.markup.lineBreak(margin),
    comment: (text) => page.markup.comment(text),
    preserveSpace() {},
    flush() {},
    endDocument() {},
  } satisfies Partial<FullEmitter>;
}

function htmlEmitter(page: Page): FullEmitter {
  const { markup, settings } = page;
  const size = (): number => markup.output.passedOn + markup.buffer.position;
  let mayNeedDoctype = !settings.omitDocumentType;
  /** The size of the output after the last start tag at which a parser skips a line break. */
  let skipsLineBreakAt = -1;
  const text = (given: string): void => {
    if (given === '') return;
    mayNeedDoctype = false;
    if (given[0] === '\n' && size() === skipsLineBreakAt) markup.literal('\n');
    if (page.state.content === 'raw text') markup.literal(given);
    else markup.text(given);
  };
  const emitter: FullEmitter = {
    ...commonEvents(page),
    startDocument: () => markup.begin('1.0'),
    doctype(doctype, whole) {
      mayNeedDoctype = false;
      page.doctype(doctype, whole);
    },
    startElement(tag) {
      if (mayNeedDoctype && parsedName(tag, 'html') === 'html') {
        markup.literal('<!DOCTYPE html>');
        if (settings.indent !== undefined) markup.space('\n');
      }
      mayNeedDoctype = false;
      page.startElement(tag);
      if (page.state.language === 'html' && SKIPS_LINE_BREAK.has(page.state.name)) skipsLineBreakAt = size();
    },
    text,
    cdata: text,
    // In HTML an instruction ends with ">". A parser that reads instructions drops one "?" before that.
    processingInstruction(target, data) {
      for (const part of ['<?', target, data && ' ', data, data.endsWith('?') ? '?>' : '>']) markup.literal(part);
    },
    entityReference: (name, known) => page.entityReference(emitter, name, known),
    raw(given) {
      mayNeedDoctype &&= !/<!doctype/i.test(given);
      markup.literal(given);
    },
  };
  return emitter;
}

function xhtmlEmitter(page: Page): FullEmitter {
  const { markup, settings } = page;
  /** It writes scripts and styles, where an HTML parser would not read the name of an entity. */
  const unnamed = new Markup(markup.output, settings, HTML_DIALECT);
  let prolog: XMLDeclaration;
  /** The internal subset is dropped, so only an external one can declare an entity. */
  let hasExternalSubset = false;
  // XML needs ">" escaped only in "]]>". Leaving the others keeps a selector such as `a > b` whole for HTML.
  const rawText = (given: string): void => {
    let done = 0;
    for (const { index } of given.matchAll(/(?<=[^\]])>/g)) {
      unnamed.unmappedText(given.slice(done, index));
      unnamed.literal('>');
      done = index + 1;
    }
    unnamed.unmappedText(given.slice(done));
  };
  const emitter: FullEmitter = {
    ...commonEvents(page),
    startDocument(declaration, declared) {
      prolog = declaration;
      markup.begin(declaration.version);
      unnamed.begin(declaration.version);
      if (declared) markup.declaration(declaration);
    },
    doctype(doctype, whole) {
      page.doctype(doctype, whole);
      hasExternalSubset = doctype.systemId !== undefined;
      // A name is well-formed only where a DTD declares it (XML 1.0 §4.1).
      if (settings.namedEntities && !prolog.standalone && doctype.publicId?.includes('//DTD XHTML')) {
        markup.tables = NAMED_DIALECT.tablesFor(markup.output.charset, prolog.version, settings);
      }
    },
    startElement: (tag) => page.startElement(tag),
    text: (given) => (page.state.content === 'raw text' ? rawText(given) : markup.text(given)),
    cdata: (given) => (canBeSection(page.state, given) ? markup.cdata(given) : emitter.text(given)),
    processingInstruction: (target, data) => markup.processingInstruction(target, data),
    entityReference: (name, known) =>
      page.entityReference(emitter, name, hasExternalSubset ? known : (known ?? htmlEntityText(name))),
    raw: (given) => markup.literal(given),
  };
  return emitter;
}
