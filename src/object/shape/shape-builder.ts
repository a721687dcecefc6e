import {
  type InternalCursor,
  joinText,
  type Lines,
  type ParsedName,
  type TagAttributes,
} from '../../contracts/internal-cursor.js';
import type { EventType } from '../../contracts/xml-reader.js';
import { setOwn } from '../../engine/records.js';
import { detach } from '../../engine/strings.js';
import { quote, XMLError } from '../../errors/errors.js';
import { isBlank } from '../../syntax/characters.js';
import { convert, saysNil } from '../conversions.js';
import type { ElementBuilder } from '../element-builder.js';
import { type CallerNames, isTypeAttribute } from '../keys.js';
import type { CompiledShape, Field, ObjectFields } from './compile-shape.js';

/** Stands for a key that has no value yet. A function in the shape may return `undefined`. */
const ABSENT = Symbol('absent');

/** An open element that a key takes. It is used again and again. */
class Taken {
  field!: Field;
  owner: Taken | undefined = undefined;
  depth = 0;
  /** `''` for the document. */
  name = '';
  namespaceURI = '';
  /** The values of its keys so far, by their index. */
  readonly values: unknown[] = [];
  text = '';
  /** Whether it is under an optional key, says that it is nil, and has had no content. */
  isNil = false;
  /** Whether it, or an earlier entry for the same element, has `#text` or may be nil. */
  wantsOwnText = false;
  /** What is wrong with the attributes of such an element, which counts only if content comes. */
  fault: unknown = undefined;
  lines!: Lines;
  position = 0;
}

/** Makes values that fit a shape, straight from a cursor's events. What no key takes is only passed over. */
export class ShapeBuilder implements ElementBuilder {
  result: unknown = undefined;
  /** The first `count` are open, the outermost first. Two keys can take one element, which then has two entries. */
  private readonly open: Taken[] = [];
  private count = 0;
  /** The depth of the cursor's element, and that of the last open entry. */
  private depth = 0;
  private takenDepth = 0;
  /** The open entries that take all the text in their elements. */
  private readonly texts: Taken[] = [];
  /**
   * The key of a string that has just started, and its text. Most end at the next event and then need no entry, which
   * gains 10% on the benchmark's `shape`, `records`.
   */
  private leaf: Field | undefined = undefined;
  private leafText = '';
  /** The root, as the message on a wrong one has it. */
  private root = 'missing';

  constructor(
    private readonly shape: CompiledShape,
    private readonly callerNames: CallerNames | undefined,
  ) {}

  /** Reads a document in memory to its end. */
  readDocument(cursor: InternalCursor): unknown {
    const document = this.push(this.shape.field, undefined);
    document.lines = cursor.lines;
    this.readOn(cursor);
    return this.valueOf(document);
  }

  start(cursor: InternalCursor): void {
    this.depth = 1;
    this.take(this.shape.field, undefined, cursor);
  }

  readOn(cursor: InternalCursor): boolean {
    for (let type = cursor.nextBuffered(); type !== undefined; type = cursor.nextBuffered()) {
      if (this.leaf !== undefined && this.endLeaf(this.leaf, type)) this.depth--;
      else if (type === 'startElement') {
        if (this.depth++ === this.takenDepth) this.offer(cursor);
        if (this.leaf !== undefined) {
          this.leafText = cursor.takeText(true);
          continue;
        }
      } else if (type === 'endElement') {
        if (this.depth-- === this.takenDepth && this.end()) return true;
      } else if (type === 'characters' || type === 'cdata' || type === 'entityReference') {
        if (this.wantsText) this.addText(cursor, cursor.contentText());
      }
      const text = cursor.takeText(this.wantsText);
      if (text !== '') this.addText(cursor, text);
    }
    return false;
  }

  /** Offers the element that starts to the keys of its parent. */
  private offer(cursor: InternalCursor): void {
    const { open, takenDepth } = this;
    const name = cursor.parsedName;
    for (let at = this.count - 1; at >= 0 && open[at].depth === takenDepth; at--) {
      const parent = open[at];
      const { object } = parent.field;
      parent.isNil = false;
      if (object === undefined) continue;
      if (takenDepth === 0) this.noteRoot(parent, cursor);
      const fields = object.elements.candidatesFor(name.localName);
      for (let index = 0; index < fields.length; index++) {
        const field = fields[index];
        if (field.localName !== name.localName || !this.takesElement(field, name, cursor.namespaceURI, parent))
          continue;
        if (this.canBeLeaf(field, parent, cursor)) {
          this.leaf = field;
          return;
        }
        this.take(field, parent, cursor);
      }
    }
  }

  private takesElement({ prefix, namespaceURI }: Field, name: ParsedName, uri: string, parent: Taken): boolean {
    if (namespaceURI !== undefined) return uri === namespaceURI;
    if (prefix !== '') return prefix === '*' || prefix === name.prefix;
    return uri === parent.namespaceURI || uri === '' || parent.depth === 0 || uri === this.shape.defaultURI;
  }

  /** Whether nothing can go wrong with a string, and no other key has a share in it. */
  private canBeLeaf(field: Field, parent: Taken, cursor: InternalCursor): boolean {
    if (field.type !== undefined || field.object !== undefined || this.shape.hasNamesakes) return false;
    if (this.texts.length > 0 || (field.isOptional && cursor.tag.usesNamespaces)) return false;
    return field.isArray || parent.values[field.index] === ABSENT;
  }

  /** Ends the leaf if `type` is its end tag, and otherwise gives it an entry after all. */
  private endLeaf(field: Field, type: EventType): boolean {
    const owner = this.open[this.count - 1];
    this.leaf = undefined;
    if (type === 'endElement') add(owner, field, detach(this.leafText), owner);
    else {
      const taken = this.push(field, owner);
      taken.text = this.leafText;
      this.texts.push(taken);
    }
    return type === 'endElement';
  }

  private noteRoot(document: Taken, cursor: InternalCursor): void {
    const { name, namespaceURI } = cursor;
    this.root = namespaceURI === '' ? quote(name) : `${quote(name)} in the namespace ${quote(namespaceURI)}`;
    document.lines = cursor.lines;
    document.position = cursor.position;
  }

  private take(field: Field, owner: Taken | undefined, cursor: InternalCursor): void {
    const taken = this.push(field, owner);
    const { object } = field;
    const { tag } = cursor;
    taken.name = cursor.name;
    // A string can fail only by coming twice, so mostly it needs no place.
    if (field.type !== undefined || object !== undefined || (!field.isArray && owner?.values[field.index] !== ABSENT)) {
      taken.lines = cursor.lines;
      taken.position = cursor.position;
    }
    if (field.isOptional && tag.usesNamespaces) {
      for (let at = 0; at < tag.count; at++) taken.isNil ||= saysNil(tag, at);
      taken.wantsOwnText ||= taken.isNil;
    }
    if (object === undefined) {
      this.texts.push(taken);
      return;
    }
    taken.namespaceURI = cursor.namespaceURI;
    if (tag.count === 0 || object.attributes.fields.length === 0) return;
    try {
      this.readAttributes(taken, object, cursor);
    } catch (error) {
      if (!taken.isNil) throw error;
      taken.fault = error;
    }
  }

  private push(field: Field, owner: Taken | undefined): Taken {
    if (this.count === this.open.length) this.open.push(new Taken());
    const wasWanted = this.count > 0 && this.takenDepth === this.depth && this.open[this.count - 1].wantsOwnText;
    const taken = this.open[this.count++];
    taken.wantsOwnText = wasWanted || field.object?.text !== undefined;
    taken.field = field;
    taken.owner = owner;
    taken.depth = this.takenDepth = this.depth;
    taken.text = '';
    taken.isNil = false;
    taken.fault = undefined;
    const { values } = taken;
    const length = field.object?.fields.length ?? 0;
    for (let index = 0; index < length; index++) values[index] = ABSENT;
    return taken;
  }

  private readAttributes(taken: Taken, { attributes }: ObjectFields, cursor: InternalCursor): void {
    const { tag } = cursor;
    for (let at = 0; at < tag.count; at++) {
      const name = tag.names[at];
      const fields = attributes.candidatesFor(name.localName);
      for (let index = 0; index < fields.length; index++) {
        const field = fields[index];
        if (field.localName !== name.localName || !takesAttribute(field, tag, at)) continue;
        let text = tag.values[at];
        if (this.callerNames && isTypeAttribute(tag, at)) {
          const type = this.callerNames.ofType(text, cursor, undefined);
          if (type && !type.needs) text = type.name;
        }
        if (!isNone(field, text)) add(taken, field, valueOfText(text, field, taken, name.name), taken);
      }
    }
  }

  /** Whether a key takes the text that comes here. An entity has to be known only there. */
  private get wantsText(): boolean {
    return this.texts.length > 0 || (this.depth === this.takenDepth && this.open[this.count - 1].wantsOwnText);
  }

  private addText(cursor: InternalCursor, text: string): void {
    const { open, texts, depth } = this;
    for (let at = 0; at < texts.length; at++) texts[at].text = joinText(cursor, texts[at].text, text);
    for (let at = this.count - 1; at >= 0 && open[at].wantsOwnText && open[at].depth === depth; at--) {
      const taken = open[at];
      if (taken.isNil && !isBlank(text)) taken.isNil = false;
      if (taken.field.object?.text !== undefined) taken.text = joinText(cursor, taken.text, text);
    }
  }

  /** Ends an element that was taken. Returns whether it is a match, whose value is then `result`. */
  private end(): boolean {
    const { open, takenDepth } = this;
    do {
      const taken = open[--this.count];
      const { field, owner } = taken;
      if (field.object === undefined) this.texts.pop();
      if (owner === undefined) {
        this.result = this.valueOf(taken);
        return true;
      }
      if (!taken.isNil && !isNone(field, taken.text)) add(owner, field, this.valueOf(taken), taken);
    } while (open[this.count - 1].depth === takenDepth);
    this.takenDepth--;
    return false;
  }

  private valueOf(taken: Taken): unknown {
    const { field, values, text } = taken;
    if (field.object === undefined) return valueOfText(text, field, taken, undefined);
    if (taken.fault !== undefined) throw taken.fault;
    const { fields, text: textField } = field.object;
    if (textField !== undefined && !(textField.isOptional && text === '') && !isNone(textField, text)) {
      values[textField.index] = valueOfText(text, textField, taken, undefined);
    }
    const members = {};
    for (let index = 0; index < fields.length; index++) {
      const { key, isOptional, isArray } = fields[index];
      if (values[index] !== ABSENT) setOwn(members, key, values[index]);
      else if (isOptional) continue;
      else if (isArray) setOwn(members, key, []);
      else throw this.missing(fields[index], taken);
    }
    return members;
  }

  private missing({ key }: Field, taken: Taken): XMLError {
    const isDocument = taken.depth === 0;
    const problem = isDocument
      ? `The shape has the key ${quote(key)}, but the root is ${this.root}`
      : `The element ${quote(taken.name)} has nothing for the key ${quote(key)}`;
    const advice = isDocument
      ? 'Check that this is the right document.'
      : 'If it may be missing, end the key in "?". If it is in another namespace, give the key a prefix or "*:".';
    return placed(new XMLError('not-found', problem, advice), taken);
  }
}

function takesAttribute({ prefix, namespaceURI }: Field, tag: TagAttributes, index: number): boolean {
  if (namespaceURI !== undefined) return tag.uriAt(index) === namespaceURI;
  const name = tag.names[index];
  return prefix === name.prefix || (prefix === '*' && name.declares === undefined);
}

/** Whether an optional key does without a text, since its type could make nothing of it. */
function isNone({ isOptional, type }: Field, text: string): boolean {
  return isOptional && type !== undefined && isBlank(text);
}

function valueOfText(text: string, { type }: Field, taken: Taken, attributeName: string | undefined): unknown {
  if (type === undefined) return detach(text);
  try {
    const owner = attributeName === undefined ? taken.name : `${taken.name}/@${attributeName}`;
    return convert(detach(text), type, owner, 'shape');
  } catch (error) {
    throw error instanceof XMLError ? placed(error, taken) : error;
  }
}

/** Gives `owner` a value that was found at the start tag of `place`. */
function add(owner: Taken, { key, index, isArray }: Field, value: unknown, place: Taken): void {
  const { values } = owner;
  const earlier = values[index];
  if (earlier === ABSENT) values[index] = isArray ? [value] : value;
  else if (isArray) (earlier as unknown[]).push(value);
  else {
    const where = owner.depth === 0 ? 'The input' : `The element ${quote(owner.name)}`;
    const problem = `${where} has more than one for the key ${quote(key)}`;
    throw placed(new XMLError('invalid-content', problem, 'If it may repeat, put its shape in [ ].'), place);
  }
}

function placed(error: XMLError, { lines, position }: Taken): XMLError {
  const { line, column } = lines.locate(position);
  return error.at({ line, column });
}
