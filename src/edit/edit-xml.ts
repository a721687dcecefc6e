import { READER_OPTIONS, toReaderSettings } from '../options/reader-options.js';
import { NAMESPACES_RULE, type PathOptions, toPathNamespaces, type XMLPath } from '../path/path.js';
import type { EditableDocument, EditableElement, EditOptions } from './editable.js';
import { EditedDocument } from './edited-document.js';
import { Handles } from './handles/element-handle.js';
import { DOCUMENT } from './outline/outline.js';

const EDIT_OPTIONS = READER_OPTIONS.only('encoding', 'entities', 'prefixes', 'limits').with<PathOptions>({
  namespaces: NAMESPACES_RULE,
});

/** Opens a document for edits that change nothing else in it. The whole input is checked. */
export function editXML(input: string | Uint8Array, options?: EditOptions): EditableDocument {
  return new DocumentHandle(openDocument(input, options));
}

/** What `editXML` opens, for callers inside the package. */
export function openDocument(input: string | Uint8Array, options?: EditOptions): EditedDocument {
  const resolved = EDIT_OPTIONS.resolve(options);
  const settings = { ...toReaderSettings(resolved), allowsUnknownInValues: true, advisesRecover: false };
  return new EditedDocument(input, settings, toPathNamespaces(resolved.namespaces));
}

class DocumentHandle implements EditableDocument {
  readonly #document: EditedDocument;
  readonly #handles: Handles;

  constructor(document: EditedDocument) {
    this.#document = document;
    this.#handles = new Handles(document);
  }

  get root(): EditableElement {
    return this.#handles.of(this.#document.root);
  }

  find(path: XMLPath): EditableElement | undefined {
    return this.#handles.find(DOCUMENT, path);
  }

  get(path: XMLPath): EditableElement {
    return this.#handles.get(DOCUMENT, path);
  }

  findAll(path: XMLPath): EditableElement[] {
    return this.#handles.findAll(DOCUMENT, path);
  }

  toString(): string {
    return this.#document.original.toText(this.#document.pieces());
  }

  toBytes(): Uint8Array<ArrayBuffer> {
    return this.#document.original.toBytes(this.#document.pieces());
  }
}
