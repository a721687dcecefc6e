import { replaceEach } from '../../src/engine/text-builder.js';
import { quote, XMLError } from '../../src/errors/errors.js';
import type { Doctype, WriterOptions, XMLStreamWriter } from '../../src/index.js';
import { createStringWriter } from '../../src/index.js';

// What a parser would change or refuse in a literal, in either version of XML.
const UNSTABLE = '\\x01-\\x08\\x0b-\\x1f\\x7f-\\x9f\\u2028';
// A reference to a general entity is left alone when an entity is declared (XML 1.0 §4.4.7), so it stays readable.
const IN_ENTITY_VALUE = new RegExp(`[%"${UNSTABLE}]|&(?![A-Za-z_][\\w.-]*;)`, 'g');
const IN_DEFAULT_VALUE = new RegExp(`[&<"\\t\\n${UNSTABLE}]`, 'g');
const NOT_ASCII = /[^\0-\x7f]/gu;

/** Rebuilds the text of a DOCTYPE from SAX events. The writer checks the result. */
export class DoctypeBuilder {
  private subset = '';

  /** A source without a `LexicalHandler` reports declarations but no `head`. */
  constructor(
    private readonly writer: XMLStreamWriter,
    private readonly head?: Doctype,
  ) {}

  element(name: string, model: string): void {
    this.subset += `<!ELEMENT ${bare(name)} ${bare(model)}>`;
  }

  attribute(elementName: string, name: string, type: string, mode: string | null, value: string | null): void {
    const parts = [elementName, name, type, ...(mode ? [mode] : [])].map(bare);
    if (value != null && (!mode || mode === '#FIXED')) parts.push(this.literal(value, IN_DEFAULT_VALUE));
    this.subset += `<!ATTLIST ${parts.join(' ')}>`;
  }

  internalEntity(name: string, value: string): void {
    this.subset += `<!ENTITY ${entityName(name)} ${this.literal(value, IN_ENTITY_VALUE)}>`;
  }

  externalEntity(name: string, publicId: string | null, systemId: string, notationName?: string): void {
    const notation = notationName === undefined ? '' : ` NDATA ${bare(notationName)}`;
    this.subset += `<!ENTITY ${entityName(name)} ${externalId(publicId, systemId)}${notation}>`;
  }

  notation(name: string, publicId: string | null, systemId: string | null): void {
    this.subset += `<!NOTATION ${bare(name)} ${externalId(publicId, systemId)}>`;
  }

  /** `name` starts with `%`. */
  parameterReference(name: string): void {
    this.subset += `${bare(name)};`;
  }

  /** Adds the comment or instruction that `write` writes, under the same rules as one in content. */
  markup(write: (writer: XMLStreamWriter) => void): void {
    const invalidCharacters = this.writer.getProperty('invalidCharacters') as WriterOptions['invalidCharacters'];
    const scratch = createStringWriter({ fragment: true, invalidCharacters });
    write(scratch);
    this.subset += scratch.toString();
  }

  /** `rootName` names one that has no head. */
  build(rootName: string): Doctype {
    return { name: rootName, ...this.head, internalSubset: this.subset || undefined };
  }

  private literal(value: string, special: RegExp): string {
    const escaped = replaceEach(value, special, reference);
    const isUnicode = this.writer.getProperty('encoding').startsWith('UTF-');
    return `"${isUnicode ? escaped : replaceEach(escaped, NOT_ASCII, reference)}"`;
  }
}

function reference(character: string): string {
  return `&#x${character.codePointAt(0)?.toString(16).toUpperCase()};`;
}

/** Keeps a name or a model from ending its declaration and starting another, which would still be well-formed. */
function bare(text: string): string {
  if (typeof text === 'string' && !/[<>"';]/.test(text)) return text;
  throw new XMLError('invalid-doctype', `${quote(text)} cannot be part of a declaration`, 'Pass it without markup.');
}

function entityName(name: string): string {
  return bare(name).replace(/^%/, '% ');
}

function externalId(publicId: string | null, systemId: string | null): string {
  const literals = [publicId, systemId].filter((id) => id != null).map(identifier);
  return `${publicId == null ? 'SYSTEM' : 'PUBLIC'} ${literals.join(' ')}`;
}

function identifier(id: string): string {
  if (!id.includes('"')) return `"${id}"`;
  if (!id.includes("'")) return `'${id}'`;
  throw new XMLError('invalid-doctype', `The identifier ${quote(id)} holds both kinds of quote`, 'Write " as %22.');
}
