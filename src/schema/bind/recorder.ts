import { builtInType } from '../../datatypes/built-in-types.js';
import type { SimpleType } from '../../datatypes/simple-type.js';
import type { XMLElement } from '../../elements/xml-element.js';
import { setOwn } from '../../engine/records.js';
import { quote, XMLError } from '../../errors/errors.js';
import { XMLNS_NAMESPACE, XSI_NAMESPACE } from '../../namespaces/bindings.js';
import { parseExpandedKey } from '../../object/keys.js';
import { ATTRIBUTE_PREFIX, CONTENT_KEY, TEXT_KEY } from '../../object/options.js';
import { FIRST_CIRCLE_SEARCH, kindOf, type Markup, refuseCircle } from '../../object/value-kinds.js';
import { isName, isNCName } from '../../syntax/names.js';
import { valueText } from '../../writer/values.js';
import type { SchemaModel } from '../model/components.js';
import { type Frame, pathOf } from '../validate/frame.js';
import type { PlainProof } from '../validate/plain-proof.js';
import { type Child, Children } from './children.js';
import { keysOf, missingKeys, unknownKey } from './key-faults.js';
import { type AttributeMember, BoundName, ChildMember, NIL_KEY, type Mapping, mappingOf, TYPE_KEY } from './mapping.js';
import { CallList } from './call-list.js';
import { formOf, type PendingText, requireName } from './value-forms.js';

type Members = Readonly<Record<string, unknown>>;

const hasOwnKey = Object.prototype.hasOwnProperty;
const XSI_TYPE = new BoundName({ namespaceURI: XSI_NAMESPACE, localName: 'type' });
const XSI_NIL = new BoundName({ namespaceURI: XSI_NAMESPACE, localName: 'nil' });

/**
 * The calls that write an element inside `parent`, in the schema's order. It judges only keys and the sorts of values:
 * the rest is for the writer's validator.
 */
export function record(model: SchemaModel, element: Child, parent: Frame | undefined, proof?: PlainProof): CallList {
  const recorder = new Recorder(model, new CallList(model, proof));
  try {
    return recorder.record(element);
  } catch (error) {
    if (!(error instanceof XMLError) || error.path !== undefined) throw error;
    throw error.at({ path: [parent ? pathOf(parent) : '', ...recorder.openKeys].join('/') });
  }
}

/** It keeps a stack of its own, so any depth will do. */
class Recorder {
  /** The elements that are open. Each leads to the sibling that comes after it. */
  private readonly open: Child[] = [];
  /** The key of the attribute that is being recorded. */
  private attributeKey: string | undefined = undefined;
  private nextSearch = FIRST_CIRCLE_SEARCH;

  /** The element with only text that is being recorded. */
  private leaf: ChildMember | undefined = undefined;

  constructor(
    private readonly model: SchemaModel,
    private readonly tape: CallList,
  ) {}

  /** The keys that lead to what is being recorded. */
  get openKeys(): string[] {
    const keys = this.open.map(({ member }) => member?.key ?? '');
    const last = this.attributeKey ?? this.leaf?.key;
    return last === undefined ? keys : [...keys, last];
  }

  record(element: Child): CallList {
    const { open, tape } = this;
    let child = this.start(element);
    while (open.length > 0) {
      if (child === undefined) {
        tape.end();
        child = open.pop()?.next;
      } else child = this.start(child);
    }
    return tape;
  }

  /** Records a child, or opens it. Returns what comes next: its sibling, or its first child. */
  private start(child: Child): Child | undefined {
    const { tape } = this;
    const { member, value, kind } = child;
    const name = member?.name;
    if (member === undefined || name === undefined) {
      if (typeof value === 'string') tape.text(value);
      else tape.markup(value as Markup);
      return child.next;
    }
    const { mapping } = member;
    if (kind === 'members' && !(mapping.form?.type.hasQNames && isName(value))) {
      if (this.open.push(child) >= this.nextSearch) this.searchForCircle();
      return this.startObject(member, name, value as Members);
    }
    if (kind === 'text' || kind === 'list' || kind === 'members') {
      this.leaf = member;
      tape.leaf(name, textOf(member, mapping, value));
      this.leaf = undefined;
    } else if (kind === 'markup' && isCalled(value as Markup, name)) tape.markup(value as Markup);
    else {
      tape.start(name);
      if (kind === 'markup') tape.markup(value as Markup);
      else tape.attribute(XSI_NIL, 'true');
      tape.end();
    }
    return child.next;
  }

  /** Records the start tag and any text, and returns the first child. */
  private startObject(member: ChildMember, name: BoundName, object: Members): Child | undefined {
    const { tape } = this;
    const typeName = object[TYPE_KEY] ?? undefined;
    const mapping = typeName === undefined ? member.mapping : this.mappingNamed(typeName);
    const members = object.constructor === Object ? object : withGetters(object, mapping);
    const children = new Children();
    let previous: ChildMember | undefined;
    let required = 0;
    let text: unknown;
    let content: unknown;
    tape.start(name);
    // With this form of the loop and of its test, the engine reads the values without a look-up.
    for (const key in members) {
      if (!hasOwnKey.call(members, key)) continue;
      const value = members[key];
      if (value === undefined) continue;
      const child = mapping.childByKey(key, previous);
      if (child !== undefined) {
        children.addAll(child, value, true);
        if (child.isRequired) required++;
        previous = child;
      } else if (key === TEXT_KEY && mapping.content !== 'elements') text = value;
      else if (key === CONTENT_KEY && mapping.hasContent) content = value;
      else if (!key.startsWith(ATTRIBUTE_PREFIX)) throw unknownKey(this.model, mapping, member.key, key);
      else if (value !== null) this.attribute(mapping, key, value);
    }
    if (required < mapping.required.length && content === undefined && !members[NIL_KEY]) {
      throw missingKeys(mapping, member.key, members);
    }
    if (mapping.content === 'mixed') tape.mixed();
    if (text !== undefined) tape.text(textOf(member, mapping, text));
    if (content !== undefined) this.addContent(children, mapping, member, content);
    return children.inOrder();
  }

  /** Searches at each doubling of the depth, so that the time stays linear. */
  private searchForCircle(): void {
    refuseCircle(this.open.map(({ value }) => value));
    this.nextSearch *= 2;
  }

  private mappingNamed(typeName: unknown): Mapping {
    this.attributeKey = TYPE_KEY;
    const { namespaceURI, localName } = requireName(typeName);
    const type = this.model.types.get(namespaceURI, localName);
    if (type === undefined) {
      const problem = `The schema has no type ${quote(localName)} in the namespace ${quote(namespaceURI)}`;
      throw new XMLError('not-valid', problem, 'Name the declared type, or one that is derived from it.');
    }
    this.attributeKey = undefined;
    return mappingOf(type);
  }

  private attribute(mapping: Mapping, key: string, value: unknown): void {
    const { tape } = this;
    const member = mapping.byKey.get(key) as AttributeMember | undefined;
    this.attributeKey = key;
    if (member) tape.attribute(member.name, member.form.write(value));
    else if (key === TYPE_KEY) tape.attribute(XSI_TYPE, [requireName(value)]);
    else if (key === NIL_KEY) tape.attribute(XSI_NIL, valueText(value));
    else {
      const name = parseExpandedKey(key.slice(ATTRIBUTE_PREFIX.length));
      const use = name && mapping.attributes.get(name.namespaceURI, name.localName);
      const isOpen = mapping.takesAnyAttribute || name?.namespaceURI === XSI_NAMESPACE;
      const isDeclaration = name?.namespaceURI === XMLNS_NAMESPACE || key === '@{}xmlns';
      if (!name || !(use || isOpen) || isDeclaration || !isNCName(name.localName)) {
        this.attributeKey = undefined;
        throw unknownKey(this.model, mapping, this.open.at(-1)?.member?.key ?? '', key);
      }
      const type = this.model.attributes.get(name.namespaceURI, name.localName)?.type ?? builtInType('string');
      tape.attribute(new BoundName(name), (use?.form ?? formOf(type as SimpleType)).write(value));
    }
    this.attributeKey = undefined;
  }

  private addContent(children: Children, mapping: Mapping, owner: ChildMember, content: unknown): void {
    children.startContent();
    for (const item of content !== null && kindOf(content) === 'list' ? (content as Iterable<unknown>) : [content]) {
      if (item === undefined) continue;
      const kind = item === null ? 'text' : kindOf(item);
      if (kind === 'markup') children.add(undefined, item, kind, mapping.wildcard?.rank ?? 0);
      else if (kind !== 'members') children.add(undefined, valueText(item), 'text', 0);
      else {
        for (const [key, value] of Object.entries(item as Members)) {
          if (value === undefined) continue;
          const member = mapping.byKey.get(key);
          if (member instanceof ChildMember) children.addAll(member, value, false);
          else throw unknownKey(this.model, mapping, `An item in ${owner.key}`, key, keysOf(mapping.children.values));
        }
      }
    }
  }
}

/** The members of an instance, and the getters of its class that are keys: the compiler takes those for members too. */
function withGetters(instance: Members, mapping: Mapping): Members {
  const members = { ...instance };
  let prototype = Object.getPrototypeOf(instance);
  for (
    ;
    prototype !== null && Object.getPrototypeOf(prototype) !== null;
    prototype = Object.getPrototypeOf(prototype)
  ) {
    for (const key of Object.getOwnPropertyNames(prototype)) {
      const isKey = mapping.byKey.has(key) || key.startsWith(ATTRIBUTE_PREFIX) || key === TEXT_KEY || key === CONTENT_KEY;
      if (isKey && !Object.hasOwn(members, key) && Object.getOwnPropertyDescriptor(prototype, key)?.get) {
        setOwn(members, key, instance[key]);
      }
    }
  }
  return members;
}

function textOf(member: ChildMember, { form, content }: Mapping, value: unknown): PendingText {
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
