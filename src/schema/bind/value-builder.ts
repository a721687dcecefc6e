import type { InternalCursor, TagAttributes } from '../../contracts/internal-cursor.js';
import { resolveQName } from '../../datatypes/primitives.js';
import type { ValueContext } from '../../datatypes/simple-type.js';
import { collapse } from '../../datatypes/white-space.js';
import { TreeBuilder } from '../../elements/tree-builder.js';
import type { TreeContext, TreeElement } from '../../elements/tree-element.js';
import { setOwn } from '../../engine/records.js';
import { detach } from '../../engine/strings.js';
import { XMLError } from '../../errors/errors.js';
import { XSI_NAMESPACE } from '../../namespaces/bindings.js';
import { contentItem } from '../../object/child-log.js';
import { expandedKey } from '../../object/keys.js';
import { ATTRIBUTE_PREFIX, CONTENT_KEY, TEXT_KEY } from '../../object/options.js';
import { eventsOf, tagOf } from '../../object/replay-tree.js';
import type { TagSource } from '../../object/shape.js';
import type { SchemaModel, SchemaType } from '../model/components.js';
import { isAnyType } from '../model/derivation.js';
import { type Frame, pathOf } from '../validate/frame.js';
import { type ChildMember, NIL_KEY, type Mapping, mappingOf, TYPE_KEY } from './mapping.js';
import { formOf, type IntegerForm, type ValueForm } from './value-forms.js';

type Members = Record<string, unknown>;

/** An element that has not ended yet. A new one for each costs less than to store new values in an old one. */
class OpenObject {
  /** Absent while it has no attribute and no child. */
  members: Members | undefined = undefined;
  content: unknown[] | undefined = undefined;
  /** The text since its last tag. */
  text = '';
  /** The member of its last child. */
  previous: ChildMember | undefined = undefined;
  /** The rank of its last child that can be in `#content`, or `INTERLEAVED`. */
  rank = 0;
  /** Where it starts, if it has a value that a number may be too small for. */
  place: Pick<TagSource, 'lines' | 'position'> | undefined = undefined;

  /** The outermost has no `parent`, and is no `member` of one. */
  constructor(
    readonly parent: OpenObject | undefined,
    readonly member: ChildMember | undefined,
    readonly frame: Frame,
    readonly mapping: Mapping,
  ) {}
}

/** Says that a wildcard's element has come out of the order in which keys are written. */
const INTERLEAVED = -1;

/** What a builder needs of its reading. */
export interface BuilderHost {
  readonly model: SchemaModel;
  readonly integers: IntegerForm;
  readonly treeContext: TreeContext;
  /** That of the cursor's element. */
  readonly frame: Frame | undefined;
}

/** Makes typed values of elements that the validator has passed, from their tags and text in document order. */
export class ValueBuilder implements ValueContext {
  /** The value of the outermost element, once that has ended. */
  result: unknown = undefined;
  private current: OpenObject | undefined = undefined;
  /** The element that is being read as a tree, and its frame. */
  private tree: TreeBuilder | undefined = undefined;
  private treeFrame!: Frame;
  /** Where prefixes are looked up: the cursor, or the element of a tree that is replayed. */
  private scope: Pick<InternalCursor, 'getNamespaceURI'>;

  constructor(
    private readonly cursor: InternalCursor,
    private readonly host: BuilderHost,
  ) {
    this.scope = cursor;
  }

  uriOf(prefix: string): string | undefined {
    return this.scope.getNamespaceURI(prefix) ?? (prefix === '' ? '' : undefined);
  }

  /** Starts the element at whose start tag the cursor stands. */
  start(): void {
    const { cursor } = this;
    const frame = this.host.frame as Frame;
    if (this.startObject(frame, cursor)) return;
    this.tree = new TreeBuilder(cursor, undefined, this.host.treeContext);
    this.treeFrame = frame;
  }

  /** Takes the events that the cursor has buffered. Returns whether the outermost element has ended. */
  readOn(): boolean {
    const { cursor } = this;
    for (;;) {
      if (this.tree !== undefined) {
        if (!this.tree.readOn()) return false;
        this.addTree(this.treeFrame, this.tree.root);
        this.tree = undefined;
      }
      const open = this.current;
      if (open === undefined) return true;
      if (open.frame.content === 'elements') cursor.skipIndentation();
      const type = cursor.nextBuffered();
      if (type === 'startElement') this.start();
      else if (type === 'endElement') this.end(open);
      else if (type === 'characters') open.text = open.text === '' ? cursor.text : open.text + cursor.text;
      else if (type === undefined) return false;
      else open.text += cursor.contentText();
    }
  }

  /** The value of an element that has been read as a tree. */
  replay(tree: TreeElement, frames: ReadonlyMap<TreeElement, Frame>): unknown {
    const elements: TreeElement[] = [];
    let opaque: TreeElement | undefined;
    for (const event of eventsOf(tree, (element) => element === opaque)) {
      if (typeof event === 'string') (this.current as OpenObject).text += event;
      else if (event === undefined) {
        this.scope = elements.pop() as TreeElement;
        this.end(this.current as OpenObject);
      } else {
        const frame = frames.get(event) as Frame;
        this.scope = event;
        if (this.startObject(frame, tagOf(event))) elements.push(event);
        else {
          opaque = event;
          this.addTree(frame, event);
        }
      }
    }
    this.scope = this.cursor;
    return this.result;
  }

  /** Returns false, and starts nothing, if the value of the element is a tree. */
  private startObject(frame: Frame, source: TagSource): boolean {
    const parent = this.current;
    const { type, declaration } = frame;
    let member: ChildMember | undefined;
    if (parent !== undefined) {
      if (parent.text !== '') endText(parent);
      member = memberOf(parent, frame);
      if (member.name === undefined) return false;
    } else if (type === undefined) return false;
    const declared = member === undefined ? mappingOf(declaration?.type ?? (type as SchemaType)) : member.mapping;
    if (declared.content === 'tree') return false;
    const open = new OpenObject(parent, member, frame, type === declared.type ? declared : mappingOf(type as SchemaType));
    this.current = open;
    const { tag } = source;
    if (tag.count > 0 || open.mapping.form?.canOverflow) {
      open.place = { lines: source.lines, position: source.position };
      this.readAttributes(open, tag);
    }
    return true;
  }

  private readAttributes(open: OpenObject, tag: TagAttributes): void {
    for (let at = 0; at < tag.count; at++) {
      const { name, localName, declares } = tag.names[at];
      if (declares !== undefined) continue;
      const uri = tag.uriAt(at);
      const text = tag.values[at];
      const member = open.mapping.attributes.get(uri, localName);
      const global = member ? undefined : this.host.model.attributes.get(uri, localName);
      if (member) this.setAttribute(open, member.key, this.read(open, member.form, text, name));
      else if (uri !== XSI_NAMESPACE || !global) {
        const { type } = open.mapping;
        const isChecked = type.kind === 'complex' && type.attributeWildcard?.processContents !== 'skip';
        const value = isChecked && global?.type.hasQNames ? this.read(open, formOf(global.type), text, name) : text;
        this.setAttribute(open, ATTRIBUTE_PREFIX + expandedKey(uri, localName), value === text ? detach(text) : value);
      } else if (localName === 'type') this.setAttribute(open, TYPE_KEY, resolveQName(detach(collapse(text)), this));
      else if (localName === 'nil' && open.frame.content === 'nil') this.setAttribute(open, NIL_KEY, true);
    }
  }

  private setAttribute(open: OpenObject, key: string, value: unknown): void {
    open.members ??= {};
    open.members[key] = value;
  }

  private end(open: OpenObject): void {
    const { mapping, frame, members } = open;
    let value: unknown;
    if (frame.content === 'nil') value = Object.keys(members as Members).length > 1 ? members : null;
    else if (mapping.content !== 'text') {
      if (open.text !== '') endText(open);
      value = open.members ?? {};
    } else if (members === undefined && mapping.isBare) value = this.textValue(open);
    else {
      const object = members ?? {};
      object[TEXT_KEY] = this.textValue(open);
      value = object;
    }
    this.current = open.parent;
    this.add(open.member, value);
  }

  private textValue(open: OpenObject): unknown {
    const { text } = open;
    const { form } = open.mapping;
    const hasDefault = open.frame.declaration?.valueConstraint !== undefined;
    if (form === undefined || (hasDefault && text === '')) return detach(text);
    const value = this.read(open, form, text, undefined);
    // To drop these blanks would leave an empty element, whose value is the default.
    return hasDefault && value === '' ? detach(text) : value;
  }

  private read(open: OpenObject, form: ValueForm, text: string, attributeName: string | undefined): unknown {
    try {
      return form.read(text, this, this.host.integers);
    } catch (error) {
      if (!(error instanceof XMLError) || !open.place) throw error;
      const { line, column } = open.place.lines.locate(open.place.position);
      throw error.at({ path: pathOf(open.frame, attributeName), line, column });
    }
  }

  private addTree(frame: Frame, tree: TreeElement): void {
    const member = this.current && memberOf(this.current, frame);
    const isDeclaredHere = member ? member.name !== undefined : frame.type !== undefined && isAnyType(frame.type);
    const isNull = isDeclaredHere && frame.content === 'nil' && Object.keys(tree.attributes).length === 1;
    this.add(member, isNull ? null : tree);
  }

  /** Gives the innermost open element a child, or ends the outermost. */
  private add(member: ChildMember | undefined, value: unknown): void {
    const parent = this.current;
    if (parent === undefined || member === undefined) {
      this.result = value;
      return;
    }
    if (member.place !== 'key' && addToContent(parent, member, value)) return;
    parent.members ??= {};
    const { members } = parent;
    const { key } = member;
    if (!member.isArray) setOwn(members, key, value);
    else {
      const earlier = members[key];
      // An inherited member such as `constructor` is no array.
      if (Array.isArray(earlier)) earlier.push(value);
      else setOwn(members, key, [value]);
    }
  }
}

function memberOf(parent: OpenObject, frame: Frame): ChildMember {
  if (frame.parentState?.term?.kind !== 'element') return parent.mapping.wildcard as ChildMember;
  parent.previous = parent.mapping.childByName(frame, parent.previous);
  return parent.previous;
}

/** Between children, text counts only in mixed content. */
function endText(open: OpenObject): void {
  if (open.mapping.content === 'mixed') contentOf(open).push(detach(open.text));
  open.text = '';
}

/** Returns false if the child belongs under its key. */
function addToContent(parent: OpenObject, member: ChildMember, value: unknown): boolean {
  if (member.rank < parent.rank && parent.mapping.content !== 'mixed') interleave(parent);
  if (parent.rank !== INTERLEAVED) {
    parent.rank = member.rank;
    if (member.place === 'either') return false;
  }
  contentOf(parent).push(itemOf(member, value));
  return true;
}

function contentOf(open: OpenObject): unknown[] {
  open.members ??= {};
  open.content ??= open.members[CONTENT_KEY] = [];
  return open.content;
}

function itemOf(member: ChildMember, value: unknown): unknown {
  return member.name === undefined ? value : contentItem(member.key, value);
}

/** Moves the children that had their keys beside a wildcard to `#content`. So far they have all come by rank. */
function interleave(open: OpenObject): void {
  const { mapping } = open;
  const wildcard = mapping.wildcard as ChildMember;
  const content = contentOf(open);
  const members = open.members as Members;
  const ranked = content.map((item) => {
    const { rank } = mapping.byKey.get(Object.keys(item as Members)[0]) as ChildMember;
    return { rank, item };
  });
  for (const member of [...mapping.children.values, wildcard]) {
    if (member.place !== 'either' || !Object.hasOwn(members, member.key)) continue;
    const values = member.isArray ? (members[member.key] as unknown[]) : [members[member.key]];
    for (const value of values) ranked.push({ rank: member.rank, item: itemOf(member, value) });
    delete members[member.key];
  }
  for (const [index, { item }] of ranked.sort((a, b) => a.rank - b.rank).entries()) content[index] = item;
  open.rank = INTERLEAVED;
}
