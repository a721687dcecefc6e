import { XMLError, type XMLErrorDetails, type XMLStreamWriter } from '../../src/index.js';
import { normalizeLineEnds } from '../../src/syntax/line-ends.js';
import { parseDeclaration } from '../../src/syntax/xml-declaration.js';
import { writeInstruction } from './prolog.js';

/** A document for a parser of strings: without its mark, and with the line ends of its version as line feeds. */
export function normalizeSource(text: string): string {
  if (typeof text !== 'string') {
    const advice = 'Decode the bytes, or read them with createReader.';
    throw new XMLError('invalid-value', 'The document is not a string', advice);
  }
  const source = text.replace(/^\ufeff/, '');
  return normalizeLineEnds(source, parseDeclaration(source)?.version ?? '1.0');
}

/** The error for a source that is not well-formed. */
export function malformed(problem: string, details?: XMLErrorDetails): XMLError {
  return new XMLError('not-well-formed', problem, 'Correct the document.', details);
}

/** The line and column of `offset`. */
export function locationOf(source: string, offset: number): XMLErrorDetails {
  let line = 1;
  let lineStart = 0;
  for (let end = source.indexOf('\n'); end >= 0 && end < offset; end = source.indexOf('\n', lineStart)) {
    line++;
    lineStart = end + 1;
  }
  return { line, column: offset - lineStart + 1 };
}

/** Refuses an XML declaration at `offset`, unless that is the start. Neither parser does. */
export function refuseLateDeclaration(source: string, offset: number): void {
  if (offset === 0 || !/^<\?xml[ \t\n?]/.test(source.slice(offset, offset + 6))) return;
  throw malformed('The XML declaration is not at the start of the document', locationOf(source, offset));
}

/** Writes an instruction from its source, `<?target data?>`. */
export function writeInstructionSource(markup: string, writer: XMLStreamWriter): void {
  const [, target, data] = /^<\?([^ \t\n]*)[ \t\n]*(.*)\?>$/s.exec(markup) as RegExpExecArray;
  writeInstruction(target, data, writer);
}
