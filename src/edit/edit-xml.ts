import { READER_OPTIONS, toReaderSettings } from '../options/reader-options.js';
import { NAMESPACES_RULE, type PathOptions, toPathNamespaces, type XMLPath } from '../path/path.js';
import { DocumentDraft } from './draft.js';
import type { EditableDocument, EditableElement, EditOptions } from './editable.js';
import { Handles } from './element-handle.js';
import { DOCUMENT } from './outline.js';

const EDIT_OPTIONS = READER_OPTIONS.only('encoding', 'entities', 'prefixes', 'limits').with<PathOptions>({
  namespaces: NAMESPACES_RULE,
});

/** Opens a document for edits that change nothing else in it. The whole input is checked. */
export function editXML(input: string | Uint8Array, options?: EditOptions): EditableDocument {
  return new DocumentHandle(openDraft(input, options));
}

/** What `editXML` opens, for callers inside the package. */
export function openDraft(input: string | Uint8Array, options?: EditOptions): DocumentDraft {
  const resolved = EDIT_OPTIONS.resolve(options);
  const settings = { ...toReaderSettings(resolved), allowsUnknownInValues: true, advisesRecover: false };
  return new DocumentDraft(input, settings, toPathNamespaces(resolved.namespaces));
}

class DocumentHandle implements EditableDocument {
  readonly #draft: DocumentDraft;
  readonly #handles: Handles;

  constructor(draft: DocumentDraft) {
    this.#draft = draft;
    this.#handles = new Handles(draft);
  }

  get root(): EditableElement {
    return this.#handles.of(this.#draft.root);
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
    return this.#draft.original.toText(this.#draft.pieces());
  }

  toBytes(): Uint8Array<ArrayBuffer> {
    return this.#draft.original.toBytes(this.#draft.pieces());
  }
}
