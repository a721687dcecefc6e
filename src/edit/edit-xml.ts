import { READER_OPTIONS, toReaderSettings } from '../options/reader-options.js';
import { NAMESPACES_RULE, type PathOptions, toPathNamespaces } from '../path/path.js';
import type { EditableDocument, EditOptions } from './editable.js';
import { EditedDocument } from './edited-document.js';
import { DocumentHandles } from './handles/document-handle.js';

const EDIT_OPTIONS = READER_OPTIONS.only('encoding', 'entities', 'prefixes', 'limits').with<PathOptions>({
  namespaces: NAMESPACES_RULE,
});

/** Opens a document for edits that change nothing else in it. The whole input is checked. */
export function editXML(input: string | Uint8Array, options?: EditOptions): EditableDocument {
  return new DocumentHandles(openDocument(input, options)).ofDocument;
}

/** What `editXML` opens, for callers inside the package. */
export function openDocument(input: string | Uint8Array, options?: EditOptions): EditedDocument {
  const resolved = EDIT_OPTIONS.resolve(options);
  const settings = { ...toReaderSettings(resolved), allowsUnknownInValues: true, advisesRecover: false };
  return new EditedDocument(input, settings, toPathNamespaces(resolved.namespaces));
}
