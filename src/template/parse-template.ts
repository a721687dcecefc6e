import type { StartDocumentOptions } from '../contracts/xml-stream-writer.js';
import { XMLError } from '../errors/errors.js';
import { createUnboundReader, type MemoryReader } from '../reader/cursors/memory-reader.js';
import { isBlank } from '../syntax/characters.js';
import { parseDeclaration } from '../syntax/xml-declaration.js';

/** Text with holes. A number is the index of a hole. */
export type TemplateParts = readonly (string | number)[];

/** An attribute of a template. */
export interface TemplateAttribute {
  readonly name: string;
  readonly parts: TemplateParts;
  /** Whether it is only a default of the template's DOCTYPE. */
  readonly isDefaulted: boolean;
}

/** One node of a template. A `gap` is layout between two holes: a space if both give text, else nothing. */
export type TemplateNode =
  | { readonly type: 'start'; readonly name: string; readonly attributes: readonly TemplateAttribute[] }
  | { readonly type: 'end'; readonly name: string }
  | { readonly type: 'text' | 'doctype'; readonly text: string }
  | { readonly type: 'cdata' | 'comment'; readonly parts: TemplateParts }
  | { readonly type: 'entity'; readonly name: string; readonly text: string }
  | { readonly type: 'declaration'; readonly declaration: StartDocumentOptions }
  | { readonly type: 'instruction'; readonly target: string; readonly text: string }
  | { readonly type: 'hole'; readonly index: number; readonly isAlone: boolean }
  | { readonly type: 'gap' };

const BEFORE_DOCTYPE = ['declaration', 'comment', 'instruction'];
const HOLE_ADVICE = 'A hole can stand only in content, in CDATA, in a comment or in a quoted attribute value.';
const DOCUMENT_ADVICE = 'Give only content. To insert the root of a document, read it with parseXML.';
const ENTITY_ADVICE = 'Markup for a template can use only the five entities of XML. Write the character or its number.';
const LAYOUT_BEFORE_DECLARATION = /^[ \t\n]+(?=<\?xml[ \t\n])/;
const BLANK_REFERENCE = /&#(?:x0*(?:9|a|d|20)|0*(?:9|10|13|32));/gi;

/** Checks the static parts of a template, by reading them with a stand-in character for each hole. */
export function parseTemplate(strings: readonly (string | undefined)[]): TemplateNode[] {
  if (strings.includes(undefined)) {
    throw new XMLError('not-well-formed', 'The template has a malformed backslash escape', 'Write "\\\\" for one.');
  }
  const [hole, keep] = unusedCharacters(strings.join(' '));
  // The reader gives a blank that was written as a reference like any other, but that one is no layout.
  const source = strings.join(hole).replace(LAYOUT_BEFORE_DECLARATION, '').replace(BLANK_REFERENCE, `${keep}$&`);
  try {
    return new TemplateParser(createUnboundReader(source), { hole, keep }).parse();
  } catch (error) {
    if (!(error instanceof XMLError)) throw error;
    const { code, problem, advice, line, column } = error;
    const hex = hole.charCodeAt(0).toString(16).toUpperCase();
    const shown = problem.replace(new RegExp(`"?${hole}"?|U\\+${hex}`, 'g'), 'a hole').replaceAll(keep, '');
    const isAboutHole = shown !== problem.replaceAll(keep, '');
    throw new XMLError(code, `In a template: ${shown}`, isAboutHole ? HOLE_ADVICE : advice, { line, column });
  }
}

/** Checks a string of content. It has no holes, and none of its whitespace is layout. */
export function parseMarkup(text: string): TemplateNode[] {
  try {
    return new TemplateParser(createUnboundReader(text), undefined).parse();
  } catch (error) {
    // The reader's advice offers a DOCTYPE and an option, and markup can have neither.
    if (!(error instanceof XMLError && error.advice.includes('the option entities'))) throw error;
    throw new XMLError(error.code, error.problem, ENTITY_ADVICE, { line: error.line, column: error.column });
  }
}

/** The characters that stand in the source of a template for a hole, and before a blank that is no layout. */
interface StandIns {
  readonly hole: string;
  readonly keep: string;
}

/** Two private-use characters, which no name can hold, that `source` has neither as themselves nor as references. */
function unusedCharacters(source: string): string[] {
  const found: string[] = [];
  for (let code = 0xe000; found.length < 2; code++) {
    const character = String.fromCharCode(code);
    if (!new RegExp(`${character}|#(x0*${code.toString(16)}|0*${code});`, 'i').test(source)) found.push(character);
  }
  return found;
}

class TemplateParser {
  private readonly nodes: TemplateNode[] = [];
  private holes = 0;
  private depth = 0;
  /** Whether it has a declaration or a DOCTYPE, so that all blank text around the root is layout. */
  private isDocument = false;
  /** Long text comes in pieces. */
  private text = '';

  /** Without `standIns`, the source is plain markup. */
  constructor(
    private readonly reader: MemoryReader,
    private readonly standIns: StandIns | undefined,
  ) {}

  parse(): TemplateNode[] {
    const { reader, nodes } = this;
    for (const type of reader) {
      if (type === 'characters' || type === 'space') {
        this.text += reader.text;
        continue;
      }
      this.isDocument ||= type === 'doctype' || (type === 'startDocument' && reader.text !== '');
      if (this.isDocument && !this.standIns) {
        const problem = `Markup for a template cannot have ${type === 'doctype' ? 'a DOCTYPE' : 'an XML declaration'}`;
        throw new XMLError('not-well-formed', problem, DOCUMENT_ADVICE, reader.location);
      }
      this.endText();
      if (type === 'doctype' && nodes.some((node) => !BEFORE_DOCTYPE.includes(node.type))) {
        throw new XMLError('not-well-formed', 'A DOCTYPE must come before all content', 'Move it.', reader.location);
      }
      if (type === 'startElement') this.startTag();
      else if (type === 'endElement') this.endTag();
      else if (type === 'cdata' || type === 'comment') nodes.push({ type, parts: this.partsOf(reader.text) });
      else if (type === 'doctype') nodes.push({ type, text: this.withoutHoles() });
      else if (type === 'entityReference') nodes.push({ type: 'entity', name: reader.name, text: reader.text });
      else if (type === 'processingInstruction') {
        nodes.push({ type: 'instruction', target: reader.name, text: this.withoutHoles() });
      } else if (type === 'startDocument' && reader.text !== '') {
        const { version, encoding, standalone } = parseDeclaration(reader.text) ?? {};
        nodes.push({ type: 'declaration', declaration: { version, encoding, standalone } });
      }
    }
    return nodes;
  }

  private startTag(): void {
    const { count, specifiedCount, names, values } = this.reader.tag;
    const attributes = values.slice(0, count).map((value, index) => ({
      name: names[index].name,
      parts: this.partsOf(value),
      isDefaulted: index >= specifiedCount,
    }));
    this.depth++;
    this.nodes.push({ type: 'start', name: this.reader.name, attributes });
  }

  private partsOf(text: string): TemplateParts {
    if (!this.standIns) return [text];
    return text
      .replaceAll(this.standIns.keep, '')
      .split(this.standIns.hole)
      .flatMap((piece, at) => (at === 0 ? [piece] : [this.holes++, piece]))
      .filter((part) => part !== '');
  }

  private endTag(): void {
    const { nodes } = this;
    const last = nodes.at(-1);
    if (last?.type === 'hole' && nodes.at(-2)?.type === 'start') nodes[nodes.length - 1] = { ...last, isAlone: true };
    this.depth--;
    nodes.push({ type: 'end', name: this.reader.name });
  }

  private endText(): void {
    const { text, standIns } = this;
    this.text = '';
    if (!standIns) {
      if (text !== '') this.nodes.push({ type: 'text', text });
      return;
    }
    const pieces = text.split(standIns.hole);
    const isOutsideRoot = this.isDocument && this.depth === 0;
    for (const [at, piece] of pieces.entries()) {
      if (at > 0) this.nodes.push({ type: 'hole', index: this.holes++, isAlone: false });
      if (!isBlank(piece) || !(piece.includes('\n') || isOutsideRoot)) {
        if (piece !== '') this.nodes.push({ type: 'text', text: piece.replaceAll(standIns.keep, '') });
      } else if (at > 0 && at < pieces.length - 1) this.nodes.push({ type: 'gap' });
    }
  }

  private withoutHoles(): string {
    const { text, location } = this.reader;
    if (!this.standIns) return text;
    if (!text.includes(this.standIns.hole)) return text.replaceAll(this.standIns.keep, '');
    throw new XMLError('not-well-formed', 'An instruction or a DOCTYPE has a hole', HOLE_ADVICE, location);
  }
}
