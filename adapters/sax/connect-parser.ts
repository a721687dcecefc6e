import { XMLError } from '../../src/index.js';
import { normalizeLineEnds } from '../../src/syntax/line-ends.js';
import { declarationFrom, readDeclaration } from '../shared/prolog.js';
import { checkHandler, type SAXHandler } from './handlers.js';
import { type ParsedTag, ParserBridge } from './parser-bridge.js';
import { reportCData } from './report.js';

/** A parser of the package saxes or sax, or a stream from sax's `createStream`. */
export interface ConnectableParser {
  write(chunk: string): unknown;
}

interface Saxes extends ConnectableParser {
  readonly line: number;
  readonly column: number;
  readonly opt: { readonly fragment?: boolean };
  on<Data>(event: string, listener: (data: Data) => void): void;
}

interface Sax {
  readonly line: number;
  readonly column: number;
  write(chunk: string | null): unknown;
  end(): void;
  [listener: `on${string}`]: ((data: never) => void) | undefined;
}

/**
 * Makes a saxes or sax parser report to `handler`, in place of its listeners. Then write to the parser as usual. A
 * fault in the document goes to `fatalError` and is thrown as `not-well-formed`; a sax stream emits it as `error`.
 */
export function connectParser(parser: ConnectableParser, handler: SAXHandler): void {
  checkHandler(handler);
  const isObject = typeof parser === 'object' && parser !== null;
  if (isObject && '_parser' in parser) connectSaxStream(parser._parser as Sax, handler);
  else if (isObject && 'xmlDecl' in parser) connectSaxes(parser as ConnectableParser as Saxes, handler);
  else if (isObject && 'looseCase' in parser) connectSax(parser as unknown as Sax, handler);
  else throw new XMLError('invalid-value', 'This is no parser of saxes or sax', 'Pass one, such as sax.parser(true).');
}

function connectSaxes(parser: Saxes, handler: SAXHandler): void {
  const location = () => ({ line: parser.line, column: Math.max(parser.column, 1) });
  const bridge = new ParserBridge(handler, location, parser.opt.fragment === true);
  // Each listener is a property of the parser. Assigning ten, as `on` does, halves its speed in V8; defining does not.
  // `npm run bench connect` measures it.
  const listeners = { on: parser.on };
  const on = <Data>(event: string, report: (data: Data) => void): void => listeners.on(event, bridge.listener(report));
  listeners.on('xmldecl', (declaration: Readonly<Record<string, string>>) => {
    bridge.declaration = declarationFrom(declaration);
  });
  on('doctype', (text: string) => bridge.doctype(text));
  on('opentag', (tag: ParsedTag) => bridge.startElement(tag));
  on('closetag', () => bridge.endElement());
  on('text', (text: string) => bridge.text(text));
  on('cdata', (text: string) => reportCData(text, handler));
  on('comment', (text: string) => handler.comment?.(text));
  on('processinginstruction', ({ target, body }: { target: string; body: string }) =>
    handler.processingInstruction?.(target, body),
  );
  listeners.on('end', () => bridge.end());
  listeners.on('error', (error: Error) => {
    throw bridge.fail(error);
  });
  Object.defineProperties(parser, Object.getOwnPropertyDescriptors(listeners));
}

function connectSax(parser: Sax, handler: SAXHandler): ParserBridge {
  // sax counts lines from 0, and not at all with its option position off.
  const location = () => ({ line: (parser.line ?? -2) + 1, column: parser.column || 1 });
  const bridge = new ParserBridge(handler, location, false);
  const instruction = bridge.listener(({ name, body }: { name: string; body: string }) =>
    handler.processingInstruction?.(name, body),
  );
  parser.onprocessinginstruction = (found: { name: string; body: string }) => {
    if (found.name !== 'xml') instruction(found);
    else bridge.declaration = readDeclaration(found.body);
  };
  parser.ondoctype = bridge.listener((text: string) => bridge.doctype(text));
  parser.onopentag = bridge.listener((tag: ParsedTag) => bridge.startElement(tag));
  parser.onclosetag = bridge.listener(() => bridge.endElement());
  parser.ontext = bridge.listener((text: string) => bridge.text(text));
  parser.onscript = parser.ontext;
  parser.onopencdata = bridge.listener(() => handler.startCDATA?.());
  parser.oncdata = bridge.listener((text: string) => handler.characters?.(text));
  parser.onclosecdata = bridge.listener(() => handler.endCDATA?.());
  parser.oncomment = bridge.listener((text: string) => handler.comment?.(text));
  parser.onend = () => bridge.end();
  parser.onerror = (error: Error) => {
    throw bridge.fail(error);
  };
  normalizeInput(parser);
  return bridge;
}

/** A stream tells of its end and its errors through the listeners that it has put on its parser. */
function connectSaxStream(parser: Sax, handler: SAXHandler): void {
  const { onend: emitEnd, onerror: emitError } = parser;
  const bridge = connectSax(parser, handler);
  const { write } = parser;
  // In a pipe nobody can catch a throw, be it the parser's or the handler's.
  const attempt = (parse: () => void): boolean => {
    try {
      parse();
      return true;
    } catch (error) {
      bridge.abandon(error as Error);
      emitError?.(error as never);
      return false;
    }
  };
  let isSound = true;
  parser.write = (chunk) => {
    isSound &&= attempt(() => write(chunk));
  };
  const end = parser.end.bind(parser);
  parser.end = () => {
    if (isSound && attempt(end)) emitEnd?.(undefined as never);
  };
}

/** sax skips XML 1.0 §2.11, and in its events a CR of the source can no longer be told from `&#13;`. */
function normalizeInput(parser: Sax): void {
  const write = parser.write.bind(parser);
  let isAfterReturn = false;
  parser.write = (chunk) => {
    if (chunk === null || chunk === '') return write(chunk);
    const text = String(chunk);
    const rest = isAfterReturn && text.startsWith('\n') ? text.slice(1) : text;
    isAfterReturn = text.endsWith('\r');
    return write(normalizeLineEnds(rest, '1.0'));
  };
}
