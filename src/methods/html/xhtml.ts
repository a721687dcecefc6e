import type { EmitterChecks, FullEmitter, XMLDeclaration } from '../../contracts/emitter.js';
import type { Settings } from '../../options/writer-options.js';
import type { Output } from '../../output/output.js';
import { combineChecks } from '../combine-checks.js';
import { FastMarkup } from '../fast-markup.js';
import { Markup } from '../markup.js';
import type { Method } from '../method.js';
import { XMLChecks } from '../xml.js';
import { characterOf, HTML_DIALECT, NAMED_DIALECT } from './characters.js';
import { createHTMLChecks } from './checks.js';
import { createHTMLLayout } from './layout.js';
import { stateCharset } from './meta.js';
import { fastRules, Tags, withoutSubset, writeEntity } from './page.js';
import { isSurelyRaw, type ParserState } from './parser-state.js';

/** The xhtml method: XML that an HTML parser also reads. Where they need different output, it writes what XML needs. */
export function createXHTMLMethod(output: Output, settings: Settings): Method {
  const markup = new Markup(output, settings, HTML_DIALECT);
  const tags = new Tags(markup, settings, 'xhtml');
  return {
    emitter: stateCharset(createEmitter(markup, tags, settings), tags, output, settings, 'xhtml'),
    checks: combineChecks(
      new XMLChecks(output),
      createHTMLChecks(output, 'xhtml', settings.escapeURLs) as EmitterChecks,
    ),
    traits: { mediaType: 'application/xhtml+xml', keepsDoctype: false, allowsVersion11: true },
    layout: createHTMLLayout('xhtml'),
    fast: new FastMarkup(markup, 'expanded', fastRules(tags, settings)),
  };
}

function createEmitter(markup: Markup, tags: Tags, settings: Settings): FullEmitter {
  /** For scripts and styles, where an HTML parser would not read a name. */
  const unnamed = new Markup(markup.output, settings, HTML_DIALECT);
  let prolog: XMLDeclaration;
  /** The internal subset is dropped, so only an external one can declare an entity. */
  let hasExternalSubset = false;
  const text = (given: string): void => {
    if (tags.state.content !== 'raw text') markup.text(given);
    else {
      // XML needs ">" escaped only in "]]>". Leaving the others keeps a selector such as `a > b` whole for HTML.
      let done = 0;
      for (const { index } of given.matchAll(/(?<=[^\]])>/g)) {
        unnamed.unmappedText(given.slice(done, index));
        unnamed.literal('>');
        done = index + 1;
      }
      unnamed.unmappedText(given.slice(done));
    }
  };
  const emitter: FullEmitter = {
    startDocument(declaration, declared) {
      prolog = declaration;
      markup.begin(declaration.version);
      unnamed.begin(declaration.version);
      if (declared) markup.declaration(declaration);
    },
    doctype(doctype, written) {
      markup.literal(withoutSubset(doctype, written));
      hasExternalSubset = doctype.systemId !== undefined;
      // A name is well-formed only where a DTD declares it (XML 1.0 §4.1).
      if (settings.namedEntities && !prolog.standalone && doctype.publicId?.includes('//DTD XHTML')) {
        markup.tables = NAMED_DIALECT.tablesFor(markup.output.charset, prolog.version, settings);
      }
    },
    startElement: (tag) => tags.start(tag),
    endElement: (tag) => tags.end(tag),
    text,
    cdata(given) {
      if (canBeSection(tags.state, given)) markup.cdata(given);
      else text(given);
    },
    space: (blank) => markup.space(blank),
    lineBreak: (margin) => markup.lineBreak(margin),
    comment: (given) => markup.comment(given),
    processingInstruction: (target, data) => markup.processingInstruction(target, data),
    entityReference: (name, known) =>
      writeEntity(emitter, tags.state, name, hasExternalSubset ? known : (known ?? characterOf(name))),
    raw: (given) => markup.literal(given),
    preserveSpace() {},
    flush() {},
    endDocument() {},
  };
  return emitter;
}

/** HTML takes a CDATA section for a comment that ends at the first ">", except in raw text and foreign content. */
function canBeSection(state: ParserState, text: string): boolean {
  const isRaw = state.content === 'raw text';
  if ((isRaw || state.maybeRaw.length > 0) && /<[!/]/.test(text)) return false;
  return isRaw ? isSurelyRaw(state) : !state.holdsHTML && state.hazards.length === 0;
}
