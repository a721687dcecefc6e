import { NAVIGATE, type NavigatorNode, type NodeHolder } from '../../navigator/node.js';
import type { NodeSelector } from '../../navigator/selector.js';
import { findElements, nothingFound } from '../../path/find.js';
import type { XMLPath } from '../../path/path.js';
import type { EditableDocument, EditableElement } from '../editable.js';
import type { EditedDocument } from '../edited-document.js';
import { DOCUMENT, type ElementId, Trait } from '../outline/outline.js';
import { SparseTable } from '../tokens/tables.js';
import { ElementHandle } from './element-handle.js';
import type { Handles, PlacedNode } from './handles.js';
import { ChildHandle, DocumentNodeHandle, TagNodeHandle } from './node-handles.js';
import { OutlineNode } from './outline-node.js';

/** The handles of one document. */
export class DocumentHandles implements Handles {
  readonly ofDocument: EditableDocument = new DocumentHandle(this);
  private readonly elements = new SparseTable<ElementHandle>();
  private readonly children = new SparseTable<ChildHandle>();
  private readonly others = new Map<string, NodeHolder>();

  constructor(readonly document: EditedDocument) {}

  of(element: ElementId): ElementHandle {
    let handle = this.elements.get(element);
    if (handle === undefined) {
      handle = new ElementHandle(this, element);
      this.elements.set(element, handle);
    }
    return handle;
  }

  ofNode(node: PlacedNode): NodeHolder {
    const { kind } = node;
    if (kind === 'document' || kind === 'attribute' || kind === 'namespace') {
      const key = `${kind} ${node.element} ${node.name}`;
      if (!this.others.has(key)) {
        this.others.set(key, kind === 'document' ? new DocumentNodeHandle(this) : new TagNodeHandle(this, node));
      }
      return this.others.get(key) as NodeHolder;
    }
    const known = this.children.get(node.token);
    if (known && ChildHandle.isWhole(known)) return known;
    const handle = new ChildHandle(this, node);
    this.children.set(node.token, handle);
    return handle;
  }

  find(context: ElementId, path: XMLPath | NodeSelector): EditableElement | undefined {
    return findElements(OutlineNode.of(this, context), path, 1)[0]?.toItem() as ElementHandle | undefined;
  }

  get(context: ElementId, path: XMLPath | NodeSelector): EditableElement {
    const found = this.find(context, path);
    if (found) return found;
    const error = nothingFound(OutlineNode.of(this, context), path);
    throw context === DOCUMENT ? error : this.document.located(error, context);
  }

  findAll(context: ElementId, path: XMLPath | NodeSelector): EditableElement[] {
    // An XPath can lead to another document, through a variable or `doc`.
    const isInFile = (node: NavigatorNode): boolean =>
      !(node instanceof OutlineNode && node.handles.document.outline.has(node.element, Trait.fromEntity));
    const found = findElements(OutlineNode.of(this, context), path, Infinity);
    return found.filter(isInFile).map((node) => node.toItem() as ElementHandle);
  }
}

class DocumentHandle implements EditableDocument, NodeHolder {
  readonly #handles: Handles;

  constructor(handles: Handles) {
    this.#handles = handles;
  }

  get root(): EditableElement {
    return this.#handles.of(this.#handles.document.root);
  }

  [NAVIGATE](): NavigatorNode {
    return OutlineNode.of(this.#handles, DOCUMENT);
  }

  find(path: XMLPath | NodeSelector): EditableElement | undefined {
    return this.#handles.find(DOCUMENT, path);
  }

  get(path: XMLPath | NodeSelector): EditableElement {
    return this.#handles.get(DOCUMENT, path);
  }

  findAll(path: XMLPath | NodeSelector): EditableElement[] {
    return this.#handles.findAll(DOCUMENT, path);
  }

  toString(): string {
    const { document } = this.#handles;
    return document.original.toText(document.pieces());
  }

  toBytes(): Uint8Array<ArrayBuffer> {
    const { document } = this.#handles;
    return document.original.toBytes(document.pieces());
  }
}
