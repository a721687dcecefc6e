import type { InternalCursor } from '../contracts/internal-cursor.js';
import { setOwn } from '../engine/records.js';
import { codeAt, detach } from '../engine/strings.js';
import type { PathNode, PathTag } from '../path/node-tests.js';
import { isBlank } from '../syntax/characters.js';
import { ChildLog, contentItem } from './child-log.js';
import { OpenValue } from './open-value.js';
import { CONTENT_KEY } from './options.js';
import type { ObjectShape, TagSource } from './shape.js';

type Members = Record<string, unknown>;

/** Makes values of elements, from their tags and text in document order. */
export class ObjectBuilder {
  /** The value of the outermost element, once that has ended. */
  result: unknown = undefined;
  /** By depth. The first stands for what is around the outermost element, and gets no children. */
  private readonly values = [new OpenValue()];
  private depth = 0;
  private current = this.values[0];
  /** The indentation before the current event, which needs no search to be known as blank. */
  private indentation = '';
  private readonly log = new ChildLog();
  /** The arrays that a function in `types` has returned, which are values and not groups. */
  private convertedArrays: WeakSet<unknown[]> | undefined = undefined;
  /** Whether such a function has returned `undefined`. Until then, a key without a value is one that is not there. */
  private hasConvertedToUndefined = false;

  constructor(private readonly shape: ObjectShape) {}

  /** Says whether the next outermost element stands under `xml:space="preserve"`. */
  set keepsBlanks(keepsBlanks: boolean) {
    this.values[0].keepsBlanks = keepsBlanks;
  }

  /** Takes the events that a cursor has buffered. Returns whether the outermost element has ended. */
  readOn(cursor: InternalCursor): boolean {
    for (let type = cursor.nextBuffered(); type !== undefined; type = cursor.nextBuffered()) {
      if (type === 'startElement') this.start(cursor, cursor);
      else if (type === 'characters') this.addText(cursor.text);
      else if (type === 'endElement') {
        if (this.end()) return true;
      } else if (type === 'cdata' || type === 'entityReference') {
        this.addText(cursor.contentText());
        this.noteLiteralText();
      } else if (type === 'startDocument') this.shape.restart();
      this.indentation = cursor.takeIndentation();
      if (this.indentation !== '') this.addText(this.indentation);
    }
    return false;
  }

  /** Starts the object that holds the root, as if that were its child. */
  startDocument(): void {
    this.push().members = {};
  }

  /** Ends and returns the object that holds the root. */
  endDocument(): Members {
    const members = this.valueOf(this.current) as Members;
    this.log.release();
    return members;
  }

  /** Starts an element. `node` is the same element, as paths are matched on it. */
  start(source: TagSource, node: PathNode | PathTag): void {
    const parent = this.current;
    if (this.depth > 0) {
      parent.members ??= {};
      parent.hasChild = true;
      this.endText(parent);
    }
    this.shape.enter(node);
    this.shape.open(this.push(), source, parent);
  }

  addText(text: string): void {
    const { current } = this;
    current.text = current.text === '' ? text : current.text + text;
  }

  /** Notes that the open element has CDATA or an entity reference. */
  noteLiteralText(): void {
    this.current.hasLiteralText = true;
  }

  /** Ends an element. Returns whether it is the outermost, whose value is then `result`. */
  end(): boolean {
    const child = this.current;
    const value = this.valueOf(child);
    this.shape.leave();
    const parent = this.values[--this.depth];
    this.current = parent;
    if (this.depth === 0) {
      this.result = value;
      this.log.forget(0);
      return true;
    }
    const members = parent.members as Members;
    if (parent.isMixed || parent.isOrdered) {
      parent.content ??= members[CONTENT_KEY] = [];
      parent.content.push(contentItem(child.key, value));
    } else this.group(parent, child, value);
    if (parent.isMixed || this.log.isPastLookAhead(parent.logStart)) this.log.forget(child.logStart);
    if (!parent.isMixed) this.log.add(members, parent.blank, child.key, value);
    return false;
  }

  private push(): OpenValue {
    const depth = ++this.depth;
    if (depth === this.values.length) this.values.push(new OpenValue());
    const value = this.values[depth];
    value.reset(this.current.keepsBlanks, this.log.end);
    this.current = value;
    return value;
  }

  private valueOf(open: OpenValue): unknown {
    const { members, text } = open;
    if (open.hasChild) {
      this.endText(open);
      if (open.blank !== '') this.log.add(members as Members, open.blank, undefined, undefined);
      const isLayout = open.blanks === 'none' || (open.blanks === 'line-break' && !open.hasLiteralText);
      if (!isLayout && !open.isMixed) this.makeMixed(open);
      return members;
    }
    if (open.isNil && isBlank(text)) return null;
    if (members === undefined) return this.textValue(open);
    if (text !== '') {
      open.refuseClash?.(this.shape.textKey);
      setOwn(members, this.shape.textKey, this.textValue(open));
    }
    return members;
  }

  private textValue({ text, conversion }: OpenValue): unknown {
    if (conversion === undefined) return detach(text);
    const value = conversion(detach(text));
    if (value === undefined) this.hasConvertedToUndefined = true;
    else if (Array.isArray(value)) this.convertedArrays = (this.convertedArrays ?? new WeakSet()).add(value);
    return value;
  }

  /** Deals with the text before a child, or after the last: it is content, or a blank that may be layout. */
  private endText(open: OpenValue): void {
    const { text } = open;
    if (text !== '' && (open.keepsBlanks || open.hasLiteralText || !(text === this.indentation || isBlank(text)))) {
      if (!open.isMixed) this.makeMixed(open);
      open.content?.push(detach(text));
      open.blank = '';
    } else {
      open.blank = text;
      if (text !== '' && open.blanks !== 'line-break') open.blanks = hasLineBreak(text) ? 'line-break' : 'spaces';
    }
    open.text = '';
  }

  private makeMixed(open: OpenValue): void {
    open.content = this.log.restore(open.members as Members, open.logStart);
    open.isMixed = open.keepsBlanks = true;
  }

  /** Puts a child's value under its key, beside those of its namesakes. */
  private group(parent: OpenValue, { key, isArrayItem }: OpenValue, value: unknown): void {
    if (parent.lastArray !== undefined && parent.lastKey === key) {
      parent.lastArray.push(value);
      return;
    }
    const members = parent.members as Members;
    const earlier = members[key];
    if ((earlier === undefined && !this.hasConvertedToUndefined) || !Object.hasOwn(members, key)) {
      setOwn(members, key, isArrayItem ? [value] : value);
      return;
    }
    parent.refuseClash?.(key);
    const group = Array.isArray(earlier) && !this.convertedArrays?.has(earlier) ? earlier : [earlier];
    group.push(value);
    if (group !== earlier) members[key] = group;
    parent.lastArray = group;
    parent.lastKey = key;
  }
}

function hasLineBreak(blank: string): boolean {
  return codeAt(blank, 0) === 0x0a || /[\n\r]/.test(blank);
}
