import type { EmitterChecks, FullEmitter } from '../../contracts/emitter.js';
import type { Settings } from '../../options/writer-options.js';
import type { Output } from '../../output/output.js';
import { combineChecks } from '../combine-checks.js';
import { EncodingChecks } from '../encoding-checks.js';
import { FastMarkup } from '../fast-markup.js';
import { Markup } from '../markup.js';
import type { Method } from '../method.js';
import { HTML_DIALECT, NAMED_DIALECT } from './characters.js';
import { createHTMLChecks } from './checks.js';
import { parsedName, SKIPS_LINE_BREAK } from './elements.js';
import { createHTMLLayout } from './layout.js';
import { stateCharset } from './meta.js';
import { fastRules, Tags, withoutSubset, writeEntity } from './page.js';
import { wrapText } from './wrapping.js';

/** The html method. */
export function createHTMLMethod(output: Output, settings: Settings): Method {
  const markup = new Markup(output, settings, settings.namedEntities ? NAMED_DIALECT : HTML_DIALECT);
  const tags = new Tags(markup, settings, 'html');
  return {
    emitter: stateCharset(
      wrapText(createEmitter(markup, tags, settings), markup, settings),
      tags,
      output,
      settings,
      'html',
    ),
    checks: combineChecks(
      new EncodingChecks(output),
      createHTMLChecks(output, 'html', settings.escapeURLs) as EmitterChecks,
    ),
    traits: { mediaType: 'text/html', keepsDoctype: false, allowsVersion11: false },
    layout: createHTMLLayout('html'),
    fast: new FastMarkup(markup, 'expanded', fastRules(tags, settings)),
  };
}

function createEmitter(markup: Markup, tags: Tags, settings: Settings): FullEmitter {
  let mayNeedDoctype = !settings.omitDocumentType;
  /** Whether a parser would skip a line break here. */
  let skipsLineBreak = false;
  const literal = (text: string): void => {
    skipsLineBreak = false;
    markup.literal(text);
  };
  const text = (given: string): void => {
    if (given === '') return;
    mayNeedDoctype = false;
    if (skipsLineBreak && given[0] === '\n') literal('\n');
    skipsLineBreak = false;
    if (tags.state.content === 'raw text') literal(given);
    else markup.text(given);
  };
  const emitter: FullEmitter = {
    startDocument: () => markup.begin('1.0'),
    doctype(doctype, written) {
      mayNeedDoctype = false;
      literal(withoutSubset(doctype, written));
    },
    startElement(tag) {
      if (mayNeedDoctype && parsedName(tag, 'html') === 'html') {
        literal('<!DOCTYPE html>');
        if (settings.indent !== undefined) markup.space('\n');
      }
      mayNeedDoctype = false;
      tags.start(tag);
      skipsLineBreak = tags.state.language === 'html' && SKIPS_LINE_BREAK.has(tags.state.name);
    },
    endElement(tag) {
      skipsLineBreak = false;
      tags.end(tag);
    },
    text,
    cdata: text,
    space: (blank) => markup.space(blank),
    lineBreak: (margin) => markup.lineBreak(margin),
    comment(given) {
      skipsLineBreak = false;
      markup.comment(given);
    },
    // In HTML an instruction ends with ">". A parser that reads instructions drops one "?" before that.
    processingInstruction: (target, data) =>
      literal(`<?${target}${data && ` ${data}`}${data.endsWith('?') ? '?' : ''}>`),
    entityReference: (name, known) => writeEntity(emitter, tags.state, name, known),
    raw(given) {
      mayNeedDoctype &&= !/<!doctype/i.test(given);
      literal(given);
    },
    preserveSpace() {},
    flush() {},
    endDocument() {},
  };
  return emitter;
}
