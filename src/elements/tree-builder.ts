import { type InternalCursor, joinText } from '../contracts/internal-cursor.js';
import type { EventType } from '../contracts/xml-reader.js';
import { detach } from '../engine/strings.js';
import { Aside } from './asides.js';
import { type TreeContext, TreeElement } from './tree-element.js';

/** Builds the tree of the element at whose start tag a cursor stands, from the events that follow. */
export class TreeBuilder {
  readonly root: TreeElement;
  private element: TreeElement;
  /** The children of all open elements, up to `count`. Those of each begin at its entry in `firstChildren`. */
  private readonly children: (TreeElement | string)[] = [];
  private count = 0;
  private readonly firstChildren = [0];
  /** The text since the last tag. */
  private text = '';
  /** The indentation before the current event. All trees share its string, so it needs no copy. */
  private indentation = '';
  /** The asides of the innermost element, and those of the elements around it. */
  private asides: Aside[] | undefined = undefined;
  private readonly outerAsides: (Aside[] | undefined)[] = [];

  constructor(
    private readonly cursor: InternalCursor,
    parent: TreeElement | undefined,
    private readonly context: TreeContext,
  ) {
    this.root = new TreeElement(cursor, parent, context);
    this.element = this.root;
  }

  /** Reads the events that are buffered. Returns whether the tree is whole. */
  readOn(): boolean {
    const { cursor } = this;
    for (let type = cursor.nextBuffered(); type !== undefined; type = cursor.nextBuffered()) {
      if (this.add(type)) return true;
      this.indentation = cursor.takeIndentation();
      if (this.indentation !== '') this.text = joinText(cursor, this.text, this.indentation);
    }
    return false;
  }

  /** Takes the cursor's event. Returns whether the tree is whole. */
  add(type: EventType): boolean {
    if (type === 'startElement') this.start();
    else if (type === 'endElement') return this.end();
    else if (type === 'characters') this.text = joinText(this.cursor, this.text, this.cursor.text);
    else if (type === 'comment' || type === 'processingInstruction') this.addAside(type);
    else this.addLiteralText();
    return false;
  }

  private start(): void {
    const element = new TreeElement(this.cursor, this.element, this.context);
    const { asides } = this;
    if (asides) for (let at = asides.length - 1; at >= 0 && !asides[at].before; at--) asides[at].before = element;
    this.endText();
    this.children[this.count++] = element;
    this.firstChildren.push(this.count);
    this.outerAsides.push(asides);
    this.asides = undefined;
    this.element = element;
  }

  private end(): boolean {
    const { element, text } = this;
    const first = this.firstChildren.pop() as number;
    if (first === this.count) {
      // Most elements have no child element, and a literal is far quicker than a slice.
      element.finish(text === '' ? [] : [detach(text)], this.asides);
      this.text = '';
    } else {
      this.endText();
      element.finish(this.children.slice(first, this.count), this.asides);
      this.count = first;
    }
    if (element === this.root) return true;
    this.asides = this.outerAsides.pop();
    this.element = element.parent as TreeElement;
    return false;
  }

  private endText(): void {
    if (this.text === '') return;
    this.children[this.count++] = this.text === this.indentation ? this.indentation : detach(this.text);
    this.text = '';
  }

  private addLiteralText(): void {
    this.text = joinText(this.cursor, this.text, this.cursor.contentText());
    this.context.withLiteralText?.add(this.element);
  }

  private addAside(type: 'comment' | 'processingInstruction'): void {
    const { name, text } = this.cursor;
    this.asides ??= [];
    this.asides.push(new Aside(type === 'comment' ? undefined : name, detach(text), this.text.length));
  }
}
