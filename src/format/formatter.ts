import { type Move, UNKNOWN_ENTITY_MARK } from '../contracts/internal-cursor.js';
import type { InternalWriter } from '../contracts/internal-writer.js';
import { traitsOf } from '../contracts/methods.js';
import type { EventType, XMLCursor } from '../contracts/xml-reader.js';
import type { XMLStreamWriter } from '../contracts/xml-stream-writer.js';
import { copyAll, copyEvent } from '../copy/copy.js';
import { findCharset, writableCharset } from '../encoding/charsets.js';
import { quote, XMLError } from '../errors/errors.js';
import { type ReaderOptions, type ReaderSettings, toReaderSettings } from '../options/reader-options.js';
import type { WriterOptions } from '../options/writer-options.js';
import type { BackPressure, Cursor } from '../reader/cursors/cursor.js';
import type { XMLReader } from '../reader/cursors/readers.js';
import type { Conventions } from './conventions.js';
import { type FormatSettings, writerOptionsOf } from './layout.js';
import { StyleKeeper } from './style-keeper.js';

/** The settings of a formatter's reader. It turns `expandEntities` on once it knows what becomes of the DOCTYPE. */
type FormatReading = ReaderSettings & {
  expandEntities: boolean;
  /** Set where the reader gives stand-ins for disputed characters: the label under which the writer turns them back. */
  readonly verbatimEncoding?: string;
};

/** How to read for `layout`. Where the output is XML with its DOCTYPE, references to entities stay references. */
export function settingsFor(options: ReaderOptions, { method }: FormatSettings, expandEntities = false): FormatReading {
  const { hasXMLProlog: isXML, subset } = traitsOf(method);
  return {
    ...toReaderSettings(options),
    expandEntities: expandEntities || !(isXML || subset === 'unknown'),
    allowsUnknownInValues: isXML && !expandEntities,
  };
}

/**
 * Formats one document, from a reader that stands at its start. It keeps the encoding, the byte order mark, the line
 * ends and the declaration, but for what a change of encoding must change.
 */
export class Formatter {
  /** The options of the writer that `write` needs. */
  readonly options: WriterOptions;
  /** The text to write in place of the writer's own declaration, `''` for none. */
  private readonly declaration: string | undefined = undefined;
  private readonly keeper: StyleKeeper | undefined = undefined;
  private hasSubset = false;

  constructor(
    private readonly reader: Cursor,
    private readonly settings: FormatReading,
    conventions: Conventions,
    private readonly layout: FormatSettings,
  ) {
    const options = writerOptionsOf(layout);
    options.fragment = settings.fragment;
    // A reader that recovers passes control characters on.
    if (settings.recover) options.invalidCharacters = 'replace';
    this.options = options;
    const { canonical, hasXMLProlog } = traitsOf(layout.method);
    if (canonical) return;

    const own = conventions.utf16 ?? reader.encoding;
    const encoding = findCharset(layout.encoding ?? own).name;
    const isKept = layout.encoding === undefined || encoding.toUpperCase() === own.toUpperCase();
    options.encoding = settings.verbatimEncoding ?? encoding;
    options.lineSeparator = conventions.lineSeparator;
    options.byteOrderMark = isKept ? conventions.hasMark : undefined;
    if (!hasXMLProlog) return;

    // Under these options, the reader may have taken another encoding than the declaration names.
    const isOverruled = (settings.encoding !== undefined && !settings.verbatimEncoding) || settings.recover !== false;
    this.declaration = isKept && !isOverruled ? reader.text : declare(reader.text, encoding, options.byteOrderMark);
    options.omitXMLDeclaration = true;
    if (!layout.keepStyle) return;
    this.keeper = new StyleKeeper(reader, layout, settings.recover !== false);
    options.method = this.keeper.method;
  }

  /** Writes the document. From a stream, it returns a promise, and reads no faster than the writer drains. */
  write(writer: XMLStreamWriter): unknown {
    const { reader, keeper, declaration } = this;
    if (declaration === undefined) copyEvent(reader, writer);
    else {
      // This writes nothing, but gives the writer the rules that the declaration sets.
      writer.writeStartDocument({ version: reader.version, standalone: reader.standalone });
      if (declaration !== '') writer.writeRaw(declaration);
    }
    const mayDropSubset = !this.settings.expandEntities && traitsOf(this.layout.method).subset !== 'kept';
    if (!keeper && !mayDropSubset && !this.settings.multipleDocuments) {
      return copyAll(reader as XMLCursor as XMLReader, writer);
    }
    const onEvent: Move<true> = (type) => {
      if (keeper) keeper.write(type, writer);
      else copyEvent(reader, writer);
      if (mayDropSubset) this.expandWithoutSubset(type, writer as InternalWriter);
      return type === 'endDocument' || undefined;
    };
    return reader.drive(() => onEvent, writer as BackPressure);
  }

  /** HTML and XHTML have no internal subset. In a document that has one, every entity must therefore become its content. */
  private expandWithoutSubset(type: EventType, writer: InternalWriter): void {
    const { reader, settings } = this;
    if (type === 'doctype') this.hasSubset = /\]\s*>$/.test(reader.text);
    if (!this.hasSubset || settings.expandEntities) return;
    if (traitsOf(this.layout.method).subset === 'unknown') {
      // The method auto chooses by the root's start tag.
      if (type !== 'startElement' || reader.depth > 1) return;
      writer.completeStartTag();
      if (writer.keepsDoctype) return;
    }
    settings.expandEntities = true;
  }
}

/** `error` with the reader's place, if it is the writer's. One about the encoding gets `encodingAdvice`. */
export function atReader(error: unknown, reader: Cursor, encodingAdvice: string): unknown {
  if (!(error instanceof XMLError) || error.line !== undefined) return error;
  const entity = unknownEntityInNamespace(reader);
  if (entity !== undefined) {
    const problem = `A namespace refers to the entity ${quote(entity)}, whose text is not known`;
    return reader.located(
      new XMLError('undeclared-entity', problem, 'Write the URI itself, or declare the entity in the DOCTYPE.'),
    );
  }
  const isEncoding = error.code === 'unencodable' || error.code === 'unsupported-encoding';
  return reader.located(new XMLError(error.code, error.problem, isEncoding ? encodingAdvice : error.advice));
}

/** A reference may stay in any other value, but the writer has to know a namespace. */
function unknownEntityInNamespace({ eventType, tag }: Cursor): string | undefined {
  for (let at = 0; eventType === 'startElement' && at < tag.count; at++) {
    const [, marked] = tag.values[at].split(UNKNOWN_ENTITY_MARK, 2);
    if (marked !== undefined && tag.names[at].declares !== undefined) return marked.slice(0, marked.indexOf(';'));
  }
  return undefined;
}

/** `declaration`, changed or made as far as a parser needs that to find `encoding`. */
function declare(declaration: string, encoding: string, hasMark: boolean | undefined): string {
  const named = /(encoding\s*=\s*["'])([^"']*)/.exec(declaration);
  const isUTF16 = encoding.startsWith('UTF-16') && (hasMark ?? encoding === 'UTF-16');
  if (named) {
    const fits = sameEncoding(named[2], encoding) || (isUTF16 && sameEncoding(named[2], 'UTF-16'));
    return fits ? declaration : declaration.replace(named[0], named[1] + encoding);
  }
  if (encoding === 'UTF-8' || (isUTF16 && hasMark)) return declaration;
  return (declaration || '<?xml version="1.0"?>').replace(/(["']).*?\1/, `$& encoding=$1${encoding}$1`);
}

function sameEncoding(label: string, name: string): boolean {
  return writableCharset(label)?.name === name;
}
