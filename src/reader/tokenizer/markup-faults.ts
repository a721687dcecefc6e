import { isSameEncoding } from '../../encoding/decoding.js';
import { quote } from '../../errors/errors.js';
import type { ReaderSettings } from '../../options/reader-options.js';
import { type Declaration, NO_DECLARATION } from '../../syntax/xml-declaration.js';
import type { Input } from '../input/input.js';
import { CDATA, COMMENT, DOCTYPE, LITERAL_LESS_THAN } from '../input/punctuation.js';

// The faults that take some looking to name, which the tokenizer is spared.

/** Fails at a `<!` that is followed by nothing that XML knows. */
export function failAtUnknownMarkup(input: Input, start: number): never {
  const rest = input.text.slice(start, start + DOCTYPE.length);
  if ([COMMENT, CDATA, DOCTYPE].some((opener) => opener.startsWith(rest))) {
    input.expected(`more after ${quote(rest)}`, input.length);
  }
  const advice = rest.toUpperCase() === DOCTYPE ? 'In XML, DOCTYPE is in upper case.' : LITERAL_LESS_THAN;
  return input.fail('"<!" starts no comment, CDATA section or DOCTYPE', advice, start);
}

/** Fails at what looks like an XML declaration, in a document that began at `documentPosition` with `first`. */
export function failAtDeclaration(input: Input, start: number, documentPosition: number, first: Declaration): never {
  if (input.positionOf(start) > documentPosition || input.frames.length > 0) {
    const advice =
      !input.hasRoot && first === NO_DECLARATION
        ? 'Remove what stands before it, also blank lines and spaces.'
        : 'Remove it. If documents were joined, read each on its own or set the option multipleDocuments.';
    input.fail('The XML declaration is not at the very start of the input', advice, start);
  }
  if (!input.text.includes('?>', start)) input.expected('"?>"', input.length);
  const advice = 'Write it as <?xml version="1.0" encoding="UTF-8"?>: in that order and case, in straight quotes.';
  return input.fail('The XML declaration is malformed', advice, start);
}

/** All documents of one input are decoded and normalised as the first says, before it is known where they start. */
export function requireSameText({ version, encoding }: Declaration, input: Input, settings: ReaderSettings): void {
  const { source } = input;
  const advice = 'Documents that are read together need one version and one encoding.';
  if (version !== source.version) {
    input.repair(`A document in XML ${version} follows one in XML ${source.version}`, advice, input.index);
  }
  if (!encoding || !source.encoding || settings.encoding || isSameEncoding(encoding, source.encoding)) return;
  input.repair(`A document in ${quote(encoding)} follows one in ${source.encoding}`, advice, input.index);
}
