import type { XMLStreamWriter } from '../../contracts/xml-stream-writer.js';
import { XMLError } from '../../errors/errors.js';
import { INTERNAL_OPTIONS } from '../../options/option-set.js';
import { openReader } from '../../reader/cursors/memory-reader.js';
import { createStringWriter } from '../../writer/string-writer.js';
import type { EditedDocument } from '../edited-document.js';
import type { ElementId } from '../outline/outline.js';
import { OutlineBuilder } from '../outline/outline-builder.js';
import { Kind, type Token } from '../tokens/tokens.js';

const OMIT_REPEATED = { [INTERNAL_OPTIONS]: { omitRepeatedDeclarations: true } };

/** The writer's own advice names a method that an edit does not have. */
const BIND_PREFIX = 'Declare it with an xmlns attribute, or give its URI in the option namespaces.';

let activeWriter: XMLStreamWriter | undefined;

/** Whether an edit, of any document, is writing its content with `writer`. */
export function isEditorsWriter(writer: unknown): writer is XMLStreamWriter {
  return writer !== undefined && writer === activeWriter;
}

/** What `calls` write as content of `parent`: in its namespace scope, and the file's encoding and line ends. */
export function writeMarkup(
  document: EditedDocument,
  parent: ElementId,
  calls: (writer: XMLStreamWriter) => void,
  omitRepeatedDeclarations = false,
): string {
  const { original, style, namespaces } = document;
  const scope = document.outline.scope(parent);
  const writer = createStringWriter({
    fragment: true,
    omitXMLDeclaration: true,
    version: document.version,
    encoding: original.charset.isUnicode ? undefined : original.charset.name,
    emptyElements: style.emptyElements,
    ...(omitRepeatedDeclarations && OMIT_REPEATED),
  }).setNamespaceContext(scope);
  for (const [prefix, uri] of namespaces) {
    if (prefix !== '' && scope.getNamespaceURI(prefix) === null) writer.setPrefix(prefix, uri);
  }
  const outerWriter = activeWriter;
  activeWriter = writer;
  try {
    document.callOut(() => calls(writer));
    const markup = writer.toString();
    return /[\r\n]/.test(markup) ? markup.replace(/\r\n?|\n/g, style.lineEndAt(parent)) : markup;
  } catch (error) {
    const isUnbound = error instanceof XMLError && error.code === 'unbound-namespace';
    throw isUnbound ? new XMLError(error.code, error.problem, BIND_PREFIX, { path: error.path }) : error;
  } finally {
    activeWriter = outerWriter;
  }
}

/** The same for a text. */
export function writeText(document: EditedDocument, parent: ElementId, text: string, asCData: boolean): string {
  return writeMarkup(document, parent, (writer) => (asCData ? writer.writeCData(text) : writer.writeCharacters(text)));
}

/**
 * Reads what `writeMarkup` gave, so that later reads and edits find it like any other content. Returns the holder of
 * its tokens, which are not yet in the document, and whose attributes have `quote`.
 */
export function readMarkup(document: EditedDocument, markup: string, quote: string): ElementId {
  const { outline, tokens, settings, version } = document;
  // The declaration sets the version, and keeps a U+FEFF at the start from being taken for a byte order mark.
  const text = `<?xml version="${version}"?>${markup}`;
  const cursor = openReader(text, { ...settings, fragment: true, allowsUnbound: true }, 'editXML');
  cursor.next();
  const holder = new OutlineBuilder(outline, cursor, 0).build();
  const end = outline.end(holder);
  for (let token = outline.start(holder); token <= end; token++) {
    const span = tokens.span(token);
    tokens.respell(token, text.slice(span.start, span.end));
    if (quote === "'") useSingleQuotes(document, token);
  }
  tokens.remove(tokens.next(outline.tagEnd(holder)));
  return holder;
}

/** The writer has used double quotes. */
function useSingleQuotes({ tokens }: EditedDocument, token: Token): void {
  const kind = tokens.kind(token);
  if (kind !== Kind.attribute && kind !== Kind.value) return;
  const unquoted = tokens.markup(token).slice(0, -1);
  if (kind === Kind.value) tokens.setValue(token, tokens.value(token));
  tokens.respell(token, `${unquoted.replaceAll("'", '&apos;').replaceAll('&quot;', '"')}'`);
}
