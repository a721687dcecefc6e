import {
  createStringWriter,
  createWriter,
  type StreamWriter,
  type WriterOptions,
  type XMLStreamWriter,
} from '../../src/index.js';
import { checkOptions } from '../shared/check-arguments.js';
import { type DOMOptions, DOMWalker } from './dom-walker.js';
import { ATTRIBUTE, type AttributeNode, DOCUMENT, DOCUMENT_TYPE, type DOMNode, ELEMENT, unshadowed } from './nodes.js';

/**
 * Writes a node of any kind, with what is in it, and leaves the writer open. Namespaces are declared as the names
 * need them, and the tree is not changed. An attribute node is added to the open start tag.
 */
export function writeDOM(node: DOMNode, writer: XMLStreamWriter, options: DOMOptions = {}): void {
  const walker = new DOMWalker(node, writer, options);
  while (walker.writeNext());
}

/** Like `writeDOM`, but waits whenever the target is full. Do not change the tree until it is done. */
export async function streamDOM(node: DOMNode, writer: StreamWriter, options: DOMOptions = {}): Promise<void> {
  const walker = new DOMWalker(node, writer, options);
  while (walker.writeNext()) if (writer.needsDrain) await writer.drain();
}

/** The markup of a node of any kind. That of an attribute is its value, as text. Takes every option of the writer. */
export function serializeDOM(node: DOMNode, options: WriterOptions & DOMOptions = {}): string {
  const { filter, ...writerOptions } = checkOptions(options);
  const type = unshadowed(node)?.nodeType;
  if (type === DOCUMENT_TYPE) return doctypeMarkup(node, writerOptions);
  // A filter can leave any number of nodes at the top, and only a document has to have one root.
  const isDocument = type === DOCUMENT || (type === ELEMENT && !filter);
  const writer = createStringWriter({ ...writerOptions, fragment: writerOptions.fragment ?? !isDocument });
  if (type === ATTRIBUTE) writer.writeCharacters((node as AttributeNode).value);
  else writeDOM(node, writer, { filter });
  return writer.toString();
}

/** A DOCTYPE alone is neither a document nor a fragment, so a string writer would not give it out. */
function doctypeMarkup(node: DOMNode, options: WriterOptions): string {
  let result = '';
  const doctype = (_: unknown, markup: string): void => {
    result = markup;
  };
  const { doctypePublic, doctypeSystem, omitDocumentType, version } = options;
  writeDOM(node, createWriter({ doctype }, { doctypePublic, doctypeSystem, omitDocumentType, version }));
  return result;
}
