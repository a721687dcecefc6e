import { XMLNS_NAMESPACE, XSI_NAMESPACE } from '../../namespaces/bindings.js';
import { parseExpandedKey } from '../../object/keys.js';
import { ATTRIBUTE_PREFIX, CONTENT_KEY, TEXT_KEY } from '../../object/options.js';
import { FIRST_CIRCLE_SEARCH, kindOf, type Markup, misplacedValue, refuseCircle } from '../../object/value-kinds.js';
import { quote, XMLError } from '../../syntax/errors.js';
import { isName, isNCName } from '../../syntax/names.js';
import type { XMLElement } from '../../tree/elements/xml-element.js';
import { valueText } from '../../writer/values.js';
import { builtInType } from '../datatypes/built-in-types.js';
import type { SimpleType } from '../datatypes/simple-type.js';
import type { SchemaModel } from '../model/components.js';
import { type Frame, pathOf } from '../validate/frame.js';
import { keysOf, unknownKey } from './key-faults.js';
import { AttributeMember, BoundName, ChildMember, NIL_KEY, type Shape, shapeOf, TYPE_KEY } from './shape.js';
import { Tape } from './tape.js';
import { formOf, type PendingText, requireName } from './value-forms.js';

type Members = Readonly<Record<string, unknown>>;

/** A child that waits for its turn. Without a member, it is text or markup. */
export interface Child {
  readonly member: ChildMember | undefined;
  readonly value: unknown;
  readonly rank: number;
}

const XSI_TYPE = /* @__PURE__ */ new BoundName({ namespaceURI: XSI_NAMESPACE, localName: 'type' });
const XSI_NIL = /* @__PURE__ */ new BoundName({ namespaceURI: XSI_NAMESPACE, localName: 'nil' });

/**
 * The calls that write an element inside `parent`, in the schema's order. It judges only keys and the sorts of values:
 * the rest is for the writer's validator.
 */
export function record(model: SchemaModel, element: Child, parent: Frame | undefined): Tape {
  const recorder = new Recorder(model);
  try {
    return recorder.record(element);
  } catch (error) {
    if (!(error instanceof XMLError) || error.path !== undefined) throw error;
    throw error.at({ path: [parent ? pathOf(parent) : '', ...recorder.openKeys].join('/') });
  }
}

/** Sorts children by rank, and leaves those of one rank in their order. */
export function inOrder(children: Child[]): Child[] {
  for (let at = 1; at < children.length; at++) {
    if (children[at].rank < children[at - 1].rank) return children.sort((a, b) => a.rank - b.rank);
  }
  return children;
}

/** It keeps a stack of its own, so any depth will do. */
class Recorder {
  private readonly tape: Tape;
  /** What is still to come, the next last. `undefined` is an end tag. */
  private readonly waiting: (Child | undefined)[] = [];
  /** The elements that are open, for the path of an error. */
  private readonly open: Child[] = [];
  /** The key of the attribute that is being recorded. */
  private attributeKey: string | undefined = undefined;
  private nextSearch = FIRST_CIRCLE_SEARCH;

  constructor(private readonly model: SchemaModel) {
    this.tape = new Tape(model);
  }

  /** The keys that lead to what is being recorded. */
  get openKeys(): string[] {
    const keys = this.open.map(({ member }) => member?.key ?? '');
    return this.attributeKey === undefined ? keys : [...keys, this.attributeKey];
  }

  record(element: Child): Tape {
    const { waiting, tape } = this;
    waiting.push(element);
    while (waiting.length > 0) {
      const child = waiting.pop();
      if (child === undefined) this.end();
      else if (child.member?.name) this.element(child, child.member, child.member.name);
      else if (typeof child.value === 'string') tape.text(child.value);
      else tape.markup(child.value as Markup);
    }
    return tape;
  }

  private element(child: Child, member: ChildMember, name: BoundName): void {
    const { tape, open } = this;
    const { value } = child;
    const { shape } = member;
    const kind = value === null ? undefined : kindOf(value);
    open.push(child);
    if (kind === 'members' && !(shape.form?.type.hasQNames && isName(value))) {
      this.object(member, name, value as Members);
      return;
    }
    if (kind === undefined) {
      tape.start(name);
      tape.attribute(XSI_NIL, 'true');
      tape.end();
    } else if (kind !== 'markup') tape.leaf(name, textOf(member, shape, value));
    else if (isCalled(value as Markup, name)) tape.markup(value as Markup);
    else {
      tape.start(name);
      tape.markup(value as Markup);
      tape.end();
    }
    open.pop();
  }

  private object(member: ChildMember, name: BoundName, members: Members): void {
    const { tape } = this;
    const keys = Object.keys(members);
    const typeName = keys.includes(TYPE_KEY) ? (members[TYPE_KEY] ?? undefined) : undefined;
    const shape = typeName === undefined ? member.shape : this.shapeNamed(typeName);
    const children: Child[] = [];
    let text: unknown;
    let content: unknown;
    tape.start(name);
    for (const key of keys) {
      const value = key === TYPE_KEY ? typeName : members[key];
      if (value === undefined) continue;
      const known = shape.byKey.get(key);
      if (known instanceof ChildMember) addChildren(children, known, value, true);
      else if (known instanceof AttributeMember || key.startsWith(ATTRIBUTE_PREFIX)) {
        if (value !== null) this.attribute(shape, key, known, value);
      } else if (key === TEXT_KEY && shape.content !== 'elements') text = value;
      else if (key === CONTENT_KEY && shape.hasContent) content = value;
      else throw unknownKey(this.model, shape, member.key, key);
    }
    if (shape.content === 'mixed') tape.mixed();
    if (text !== undefined) tape.text(textOf(member, shape, text));
    if (content !== undefined) this.addContent(children, shape, member, content);
    if (children.length === 0) this.end();
    else {
      this.waiting.push(undefined);
      inOrder(children);
      for (let at = children.length - 1; at >= 0; at--) this.waiting.push(children[at]);
      if (this.open.length < this.nextSearch) return;
      refuseCircle(this.open.map(({ value }) => value));
      this.nextSearch *= 2;
    }
  }

  private end(): void {
    this.tape.end();
    this.open.pop();
  }

  private shapeNamed(typeName: unknown): Shape {
    this.attributeKey = TYPE_KEY;
    const { namespaceURI, localName } = requireName(typeName);
    const type = this.model.types.get(namespaceURI, localName);
    if (type === undefined) {
      const problem = `The schema has no type ${quote(localName)} in the namespace ${quote(namespaceURI)}`;
      throw new XMLError('not-valid', problem, 'Name the declared type, or one that is derived from it.');
    }
    this.attributeKey = undefined;
    return shapeOf(type);
  }

  private attribute(shape: Shape, key: string, member: AttributeMember | undefined, value: unknown): void {
    const { tape } = this;
    this.attributeKey = key;
    if (member) tape.attribute(member.name, member.form.write(value));
    else if (key === TYPE_KEY) tape.attribute(XSI_TYPE, [requireName(value)]);
    else if (key === NIL_KEY) tape.attribute(XSI_NIL, valueText(value));
    else {
      const name = parseExpandedKey(key.slice(ATTRIBUTE_PREFIX.length));
      const use = name && shape.attributes.get(name.namespaceURI, name.localName);
      const isOpen = shape.takesAnyAttribute || name?.namespaceURI === XSI_NAMESPACE;
      const isDeclaration = name?.namespaceURI === XMLNS_NAMESPACE || key === '@{}xmlns';
      if (!name || !(use || isOpen) || isDeclaration || !isNCName(name.localName)) {
        this.attributeKey = undefined;
        throw unknownKey(this.model, shape, this.open.at(-1)?.member?.key ?? '', key);
      }
      const type = this.model.attributes.get(name.namespaceURI, name.localName)?.type ?? builtInType('string');
      tape.attribute(new BoundName(name), (use?.form ?? formOf(type as SimpleType)).write(value));
    }
    this.attributeKey = undefined;
  }

  /** The items keep their order: one that is out of place takes the rank of the one before it. */
  private addContent(children: Child[], shape: Shape, owner: ChildMember, content: unknown): void {
    const first = children.length;
    for (const item of content !== null && kindOf(content) === 'list' ? (content as Iterable<unknown>) : [content]) {
      if (item === undefined) continue;
      const kind = item === null ? 'text' : kindOf(item);
      if (kind === 'markup') children.push({ member: undefined, value: item, rank: shape.wildcard?.rank ?? 0 });
      else if (kind !== 'members') children.push({ member: undefined, value: valueText(item), rank: 0 });
      else {
        for (const [key, value] of Object.entries(item as Members)) {
          const member = shape.byKey.get(key);
          if (value === undefined) continue;
          if (member instanceof ChildMember) addChildren(children, member, value, false);
          else throw unknownKey(this.model, shape, `An item in ${owner.key}`, key, keysOf(shape.children.values));
        }
      }
    }
    for (let at = first + 1; at < children.length; at++) {
      const { rank } = children[at - 1];
      if (children[at].rank < rank) children[at] = { ...children[at], rank };
    }
  }
}

/** Adds the child that `value` is, or each of those in it. Under `isKeyed`, a member that repeats has an array. */
export function addChildren(children: Child[], member: ChildMember, value: unknown, isKeyed: boolean): void {
  if (typeof value !== 'object' || value === null || !isSeveral(member, value, isKeyed)) {
    addChild(children, member, value, 0);
    return;
  }
  let index = 0;
  for (const item of value as Iterable<unknown>) if (item !== undefined) addChild(children, member, item, index++);
}

function addChild(children: Child[], member: ChildMember, value: unknown, index: number): void {
  if (member.name === undefined && (value === null || kindOf(value) !== 'markup')) {
    throw misplacedValue(value, member.key, 'Give an XMLElement, such as parseXML returns, or a template.');
  }
  children.push({ member, value, rank: member.earlier.length === 0 ? member.rank : member.rankAt(index) });
}

/** An array can also be the one value of a list type. */
function isSeveral(member: ChildMember, value: object, isKeyed: boolean): boolean {
  if (kindOf(value) !== 'list') return false;
  if ((isKeyed && member.isArray) || member.name === undefined) return true;
  const { form } = member.shape;
  const takesList = form?.kind === 'list' || form?.members.some(({ kind }) => kind === 'list');
  return !takesList || (Array.isArray(value) && Array.isArray(value[0]));
}

function textOf(member: ChildMember, { form, content }: Shape, value: unknown): PendingText {
  if (content === 'elements') {
    const problem = `${member.key} holds no text, so it cannot be ${quote(value)}`;
    throw new XMLError('not-valid', problem, 'Give an object of its attributes and children.');
  }
  if (typeof value === 'string') return value;
  const text = form ? form.write(value) : valueText(value);
  // An empty list or no bytes would make an empty element, whose value is the default.
  return text.length === 0 && member.hasDefault ? ' ' : text;
}

/** Whether some markup is the element of this name itself, and not its content. */
function isCalled(markup: Markup, name: BoundName): boolean {
  const { namespaceURI, localName } = markup as Partial<XMLElement>;
  return localName === name.localName && namespaceURI === name.namespaceURI;
}
