import { joinText } from '../contracts/internal-cursor.js';
import { setOwn } from '../engine/records.js';
import { codeAt, detach } from '../engine/strings.js';
import { isBlank } from '../syntax/characters.js';
import { ChildLog, contentItem } from './child-log.js';
import type { ElementBuilder, NodeCursor } from './element-builder.js';
import type { ObjectMapping } from './mapping.js';
import { OpenValue } from './open-value.js';
import { CONTENT_KEY } from './options.js';
import { UndeclaredPrefixes } from './undeclared-prefixes.js';

type Members = Record<string, unknown>;

/** Makes values of elements, from a cursor's events. */
export class ObjectBuilder implements ElementBuilder {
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

  /** The depth of the roots, or of a match. */
  private outermost = 1;
  private readonly undeclared: UndeclaredPrefixes | undefined;
  readonly withLiteralText: WeakSet<object> | undefined;

  /** `recovering` is the reader, if it has the option `recover`. */
  constructor(
    private readonly mapping: ObjectMapping,
    recovering: NodeCursor | undefined,
    readsTrees: boolean,
  ) {
    this.undeclared = recovering && new UndeclaredPrefixes(recovering, mapping);
    this.withLiteralText = readsTrees ? new WeakSet() : undefined;
  }

  set keepsBlanks(keepsBlanks: boolean) {
    this.values[0].keepsBlanks = keepsBlanks;
  }

  readOn(cursor: NodeCursor): boolean {
    for (let type = cursor.nextBuffered(); type !== undefined; type = cursor.nextBuffered()) {
      if (type === 'startElement') this.start(cursor);
      else if (type === 'characters') this.addText(cursor, cursor.text);
      else if (type === 'endElement') {
        if (this.end()) return true;
      } else this.addOther(cursor);
      this.indentation = cursor.takeIndentation();
      if (this.indentation !== '') this.addText(cursor, this.indentation);
    }
    return false;
  }

  /** Starts the object that holds the root, as if that were its child. */
  startDocument(): void {
    this.push().members = {};
    this.outermost = 2;
  }

  /** Ends and returns the object that holds the root. */
  endDocument(): Members {
    const members = this.valueOf(this.current) as Members;
    this.log.release();
    return members;
  }

  start(cursor: NodeCursor): void {
    const parent = this.current;
    if (this.depth > 0) {
      parent.members ??= {};
      parent.hasChild = true;
      this.endText(parent);
    }
    const { mapping } = this;
    mapping.enter(mapping.needsTrees ? (cursor.node ?? cursor) : cursor);
    mapping.open(this.push(), cursor, parent);
    if (this.withLiteralText !== undefined || this.undeclared !== undefined) this.noteOrigin(cursor);
  }

  /** Notes what only the reading knows of the element that has started. */
  private noteOrigin(cursor: NodeCursor): void {
    if (cursor.node && this.withLiteralText?.has(cursor.node.identity as object)) this.current.hasLiteralText = true;
    this.undeclared?.note(cursor);
  }

  /** Takes an event that is no tag. */
  addOther(cursor: NodeCursor): void {
    const type = cursor.eventType;
    if (type === 'startDocument') this.mapping.restart();
    else if (type === 'characters' || type === 'cdata' || type === 'entityReference') {
      this.addText(cursor, cursor.contentText());
      if (type !== 'characters') this.current.hasLiteralText = true;
    }
  }

  private addText(cursor: NodeCursor, text: string): void {
    const { current } = this;
    current.text = current.text === '' ? text : joinText(cursor, current.text, text);
  }

  /** Ends an element. Returns whether it is the outermost, whose value is then `result`. */
  private end(): boolean {
    const child = this.current;
    if (this.depth === this.outermost) this.undeclared?.declareOn(child, this.depth > 1);
    const value = this.valueOf(child);
    this.mapping.leave();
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
      open.refuseClash?.(this.mapping.textKey);
      setOwn(members, this.mapping.textKey, this.textValue(open));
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
