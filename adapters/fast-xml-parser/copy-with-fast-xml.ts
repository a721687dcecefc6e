import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { replaceEach } from '../../src/engine/text-builder.js';
import { createReader, XMLError, type XMLStreamWriter } from '../../src/index.js';
import { checkWriter } from '../shared/check-arguments.js';
import { writeDoctype } from '../shared/prolog.js';
import { malformed, normalizeSource, refuseLateDeclaration, writeInstructionSource } from '../shared/source-text.js';
import { Leaves } from './leaves.js';
import { fastXMLOptions } from './options.js';
import { writeOrderedForm } from './ordered-form.js';

/** Markup that can hold "<" as text. One that never ends takes the rest, so that the search is linear. */
const OPAQUE = /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?.*?(?:\?>|$)|<!DOCTYPE/gs;
/** No name starts with it. It keeps the parser from refusing or changing `constructor`, `toString` and their like. */
const MARK = '.';
/** The parser builds a tag or a text from single characters, at some 32 bytes each. */
const LONGEST_STRETCH = 2 ** 25;
/** The parser's messages quote the input, however long. */
const LONGEST_PROBLEM = 200;

/**
 * Parses `text` with fast-xml-parser and writes it, leaving the writer open. Since it has the source, it also keeps
 * the DOCTYPE and the data of instructions. What the parser's validator refuses is `not-well-formed`.
 */
export function copyWithFastXML(text: string, writer: XMLStreamWriter): void {
  checkWriter(writer);
  writeParsed(parseSource(text), writer);
}

/** Writes the content of a stop node: as markup if it is well-formed, else, as a script often is not, as text. */
export function writeStopNode(source: string, writer: XMLStreamWriter): void {
  let parsed: ParsedSource;
  try {
    parsed = parseSource(source);
  } catch (error) {
    if ((error as XMLError).code === 'limit-exceeded') throw error;
    writer.writeCharacters(source);
    return;
  }
  writeParsed(parsed, writer);
}

interface ParsedSource {
  readonly nodes: readonly unknown[];
  /** The source of each instruction and DOCTYPE. In `nodes`, each is an instruction whose target has its index. */
  readonly held: readonly string[];
}

function parseSource(text: string): ParsedSource {
  const held: string[] = [];
  // Inside a wrapper, the parser keeps the text around the root.
  const source = `<all>${withPlaceholders(normalizeSource(text), held)}</all>`;
  checkStretches(source);
  const verdict = XMLValidator.validate(forValidator(source));
  if (verdict !== true) throw malformed(problemOf(verdict.err.msg), { line: verdict.err.line });
  const transformTagName = (name: string): string => (name.startsWith(MARK) ? name : MARK + name);
  try {
    return { nodes: new XMLParser({ ...fastXMLOptions, transformTagName }).parse(source)[0][`${MARK}all`], held };
  } catch (cause) {
    throw malformed(problemOf((cause as Error).message), { cause });
  }
}

function problemOf(message: string): string {
  return message.length > LONGEST_PROBLEM ? `${message.slice(0, LONGEST_PROBLEM)}…` : message.replace(/\.$/, '');
}

/** Refuses a stretch from one `<` to the next that could use up the heap. */
function checkStretches(source: string): void {
  for (let start = 0; source.length - start > LONGEST_STRETCH; ) {
    const next = source.lastIndexOf('<', start + LONGEST_STRETCH);
    if (next <= start) {
      const problem = `fast-xml-parser cannot be given over ${LONGEST_STRETCH} characters without a "<"`;
      throw new XMLError('limit-exceeded', problem, 'Use copyAll or pipeXML.');
    }
    start = next;
  }
}

/** The validator takes only ASCII letters and digits for the name of an entity, and no name beyond U+FFFF. */
function forValidator(source: string): string {
  const unknown = /&[^\s&;<>#"']+;|[\ud800-\udfff]/g;
  return replaceEach(source, unknown, (found) => (found.length > 1 ? '&e;' : `u${found.charCodeAt(0)}`));
}

function withPlaceholders(source: string, held: string[]): string {
  let result = '';
  let done = 0;
  const opaque = new RegExp(OPAQUE);
  for (let found = opaque.exec(source); found; found = opaque.exec(source)) {
    const markup = found[0] === '<!DOCTYPE' ? doctypeOf(source, found.index) : found[0];
    if (!markup.startsWith('<!DOCTYPE') && !(markup.startsWith('<?') && markup.endsWith('?>'))) continue;
    refuseLateDeclaration(source, found.index);
    // The line breaks stay, so that errors name the right line.
    result += `${source.slice(done, found.index)}<?p${held.push(markup) - 1} ${replaceEach(markup, /[^\n]+/g, () => '')}?>`;
    done = found.index + markup.length;
    opaque.lastIndex = done;
  }
  return result + source.slice(done);
}

/** The source of the DOCTYPE at `offset`. Only the grammar of a DTD tells where it ends. */
function doctypeOf(source: string, offset: number): string {
  const reader = createReader(source);
  while (reader.next() !== 'doctype');
  if (source.startsWith(reader.text, offset)) return reader.text;
  throw malformed('There is a second DOCTYPE');
}

function writeParsed({ nodes, held }: ParsedSource, writer: XMLStreamWriter): void {
  const leaves = new Leaves(writer, fastXMLOptions, {
    elementName: (name) => name.slice(MARK.length),
    instruction(placeholder) {
      const markup = held[Number(placeholder.slice(1))];
      if (markup.startsWith('<?')) writeInstructionSource(markup, writer);
      else writeDoctype(markup, writer);
    },
  });
  writeOrderedForm(nodes, leaves);
}
