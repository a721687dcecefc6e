import { builtInType } from '../../datatypes/built-in-types.js';
import type { SimpleType } from '../../datatypes/simple-type.js';
import type { XMLElement } from '../../elements/xml-element.js';
import { quote, XMLError } from '../../errors/errors.js';
import { XMLNS_NAMESPACE, XSI_NAMESPACE } from '../../namespaces/bindings.js';
import { parseExpandedKey } from '../../object/keys.js';
import { isEmptyValue } from '../../object/omit-empty.js';
import { ATTRIBUTE_PREFIX, CONTENT_KEY, TEXT_KEY } from '../../object/options.js';
import {
  applyToJSON,
  FIRST_CIRCLE_SEARCH,
  itemsOf,
  type Markup,
  misplacedValue,
  refuseCircle,
  withBytesJoined,
  withGetters,
} from '../../object/value-kinds.js';
import { isName, isNCName } from '../../syntax/names.js';
import { isBytes, valueText } from '../../writer/values.js';
import type { SchemaModel, ValueConstraint } from '../model/components.js';
import type { PlainProof } from '../validate/plain-proof.js';
import { CallList, type Keys, keysTo } from './call-list.js';
import { type Child, Children, kindOrNil } from './children.js';
import { keysOf, refusedNull, unknownKey, wrongSort } from './key-faults.js';
import { AttributeMember, BoundName, ChildMember, type Mapping, mappingOf, NIL_KEY, TYPE_KEY } from './mapping.js';
import { typeNamed } from './type-key.js';
import { formOf, isList, type PendingText, plainText, type Spelling } from './value-forms.js';

type Members = Readonly<Record<string, unknown>>;

/** How the values of one call are recorded. */
export interface RecorderSettings {
  readonly omitEmpty: boolean;
  readonly timeZone: string | undefined;
  /** The number of faults after which it stops. */
  readonly maxErrors: number;
}

const hasOwnKey = Object.prototype.hasOwnProperty;
const XSI_TYPE = new BoundName({ namespaceURI: XSI_NAMESPACE, localName: 'type' });
const XSI_NIL = new BoundName({ namespaceURI: XSI_NAMESPACE, localName: 'nil' });
const LOCATION_KEYS = ['@xsi:schemaLocation', '@xsi:noNamespaceSchemaLocation'];
const NO_KEYS: Keys = [];

/**
 * Turns values into the calls that write them, in the schema's order. It judges only keys and the sorts of values: the
 * rest is for the validator. It keeps a stack of its own, so any depth will do.
 */
export class Recorder implements Spelling {
  readonly timeZone: string | undefined;
  misfitsLeft: number;
  private faultsLeft: number;
  private readonly omitsEmpty: boolean;
  private calls!: CallList;
  /** The elements that are open. Each leads to the sibling that comes after it. */
  private readonly open: Child[] = [];
  /** How many of them have their start among the calls. Under `omitEmpty`, the others wait for some content. */
  private started = 0;
  private isAtRoot = false;
  private nextSearch = FIRST_CIRCLE_SEARCH;

  constructor(
    private readonly model: SchemaModel,
    { omitEmpty, timeZone, maxErrors }: RecorderSettings,
  ) {
    this.omitsEmpty = omitEmpty;
    this.timeZone = timeZone;
    this.faultsLeft = this.misfitsLeft = maxErrors;
  }

  /** Whether it has met as many faults as are asked for. The last list of calls then breaks off. */
  get isDone(): boolean {
    return this.faultsLeft <= 0;
  }

  /** The calls for one element. The root of a document is never left out. */
  record(element: Child, isRoot: boolean, proof?: PlainProof): CallList {
    const { open } = this;
    const calls = new CallList(this.model, element.member, proof);
    this.calls = calls;
    try {
      this.isAtRoot = isRoot;
      let child = this.start(element);
      this.isAtRoot = false;
      if (isRoot) this.startWaiting();
      while (open.length > 0 && this.faultsLeft > 0) {
        if (child !== undefined) child = this.start(child);
        else {
          child = open.pop()?.next;
          if (this.started <= open.length) continue;
          this.started--;
          calls.end();
        }
      }
    } catch (error) {
      this.refuse(error, NO_KEYS);
      this.faultsLeft = 0;
    }
    return calls;
  }

  /** Records a child, or opens it. Returns what comes next: its sibling, or its first child. */
  private start(child: Child): Child | undefined {
    const { member, value, kind } = child;
    if (member?.name !== undefined && kind === 'members' && !(member.mapping.form?.type.hasQNames && isName(value))) {
      if (this.open.push(child) >= this.nextSearch) this.searchForCircle();
      return this.startObject(child, member, value as Members);
    }
    if (this.started < this.open.length) this.startWaiting();
    if (member?.name === undefined || (kind === 'markup' && isCalled(value as Markup, member.name)))
      this.content(child);
    else this.bareValue(child, member);
    return child.next;
  }

  /** Text among children, or markup that stands for itself. */
  private content({ member, value, kind, way }: Child): void {
    const keys = keysTo(member, way);
    try {
      if (kind === 'markup') this.calls.markup(value as Markup, keys);
      else if (member === undefined) this.calls.text(plainText(value, this), keys);
      else throw misplacedValue(value, member.key, 'Give an XMLElement, such as parseXML returns, or a template.');
    } catch (error) {
      this.refuse(error, keys);
    }
  }

  /** An element that is given as its text, its content or `null`. */
  private bareValue({ value, kind, way }: Child, member: ChildMember): void {
    const { calls } = this;
    const { mapping } = member;
    let text: PendingText | undefined;
    let fault: unknown;
    try {
      if (kind !== undefined && kind !== 'markup') text = this.textOf(member, mapping, value);
    } catch (error) {
      fault = wrongSort(error, mapping.form);
    }
    if (text !== undefined && mapping.fixedAttributes.length === 0) {
      calls.leaf(member, text, way);
      return;
    }
    calls.start(member, way);
    this.addFixed(mapping.fixedAttributes);
    if (text !== undefined) calls.text(text, NO_KEYS);
    else if (kind === 'markup') calls.markup(value as Markup, NO_KEYS);
    else if (kind === undefined && member.isNillable) calls.attribute(XSI_NIL, 'true', undefined);
    else if (kind !== undefined) this.refuse(fault, NO_KEYS);
    else this.refuse(refusedNull(member.key, member.isRequired || this.isAtRoot), NO_KEYS);
    calls.end();
  }

  /** Records the start tag and any text, and returns the first child. */
  private startObject(element: Child, member: ChildMember, object: Members): Child | undefined {
    const { omitsEmpty } = this;
    const typeName = object[TYPE_KEY];
    const isTyped = omitsEmpty ? !isEmptyValue(typeName) : typeName !== undefined && typeName !== null;
    const mapping = isTyped ? this.mappingNamed(element, typeName) : member.mapping;
    if (mapping === undefined) return undefined;
    const members = object.constructor === Object ? object : membersOfInstance(object, mapping);
    const children = new Children(omitsEmpty);
    let previous: ChildMember | undefined;
    let fixed = mapping.fixedAttributes;
    let text: unknown;
    let content: unknown;
    // An object without any key is the way to ask for an empty element.
    if (!omitsEmpty) this.startElement(element);
    else if (Object.keys(members).length === 0) this.startWaiting(element);
    // This form of the loop, the guess of `childByKey` and the test for a plain object together gain 4% on the row
    // `schema.stringify`.
    for (const key in members) {
      if (!hasOwnKey.call(members, key)) continue;
      const value = members[key];
      if (value === undefined) continue;
      const child = mapping.childByKey(key, previous);
      if (child !== undefined) {
        children.addAll(child, value);
        previous = child;
      } else if (key === TEXT_KEY && mapping.content !== 'elements') text = applyToJSON(value);
      else if (key === CONTENT_KEY && mapping.hasContent) content = value;
      else if (key.startsWith(ATTRIBUTE_PREFIX)) {
        const given = this.attribute(element, mapping, key, applyToJSON(value));
        if (given?.isFixed) fixed = fixed.filter((each) => each !== given);
      } else this.refuseKey(element, mapping, key);
    }
    if (this.started === this.open.length) this.endTag(mapping, fixed);
    if (text !== undefined && !(omitsEmpty && isEmptyText(text))) this.ownText(member, mapping, text);
    if (content !== undefined) this.addContent(children, mapping, member, content);
    return children.inOrder();
  }

  /** Records the start of each open element that has none yet. The tag of `current` is left open for attributes. */
  private startWaiting(current?: Child): void {
    const { open } = this;
    while (this.started < open.length) {
      const element = open[this.started];
      const { mapping } = element.member as ChildMember;
      this.startElement(element);
      // One that has waited has no attribute, and so no other type than the declared one.
      if (element !== current) this.endTag(mapping, mapping.fixedAttributes);
    }
  }

  private startElement({ member, way }: Child): void {
    this.started++;
    this.calls.start(member as ChildMember, way);
  }

  private endTag(mapping: Mapping, fixed: readonly AttributeMember[]): void {
    if (fixed.length > 0) this.addFixed(fixed);
    if (mapping.content === 'mixed') this.calls.mixed();
  }

  private addFixed(attributes: readonly AttributeMember[]): void {
    for (const { name, form, use, key } of attributes) {
      const { text, context } = use.valueConstraint as ValueConstraint;
      const value = form.type.hasQNames ? form.read(text, context, 'bigint') : text;
      this.calls.attribute(name, form.write(value, this), key);
    }
  }

  /** Searches at each doubling of the depth, so that the time stays linear. */
  private searchForCircle(): void {
    refuseCircle(this.open.map(({ value }) => value));
    this.nextSearch *= 2;
  }

  /** The mapping of the type that an object names. Without one, nothing can be said of its other keys. */
  private mappingNamed(element: Child, typeName: unknown): Mapping | undefined {
    try {
      return mappingOf(typeNamed(this.model, element.member?.declarations[0], typeName));
    } catch (error) {
      this.startWaiting(element);
      this.refuse(error, [TYPE_KEY], XSI_TYPE);
      return undefined;
    }
  }

  /** Records an attribute of `element`, unless it is to be left out. Returns its member, if the type declares it. */
  private attribute(element: Child, mapping: Mapping, key: string, value: unknown): AttributeMember | undefined {
    if (value === null || (this.omitsEmpty && isEmptyText(value))) return undefined;
    if (this.started < this.open.length) this.startWaiting(element);
    const found = (mapping.byKey.get(key) as AttributeMember | undefined) ?? this.otherAttribute(mapping, key);
    if (found === undefined) {
      this.refuseKey(element, mapping, key);
      return undefined;
    }
    const member = found instanceof AttributeMember ? found : undefined;
    const name = member?.name ?? (found as BoundName);
    try {
      this.calls.attribute(name, member ? member.form.write(value, this) : this.undeclared(mapping, name, value), key);
    } catch (error) {
      this.refuse(wrongSort(error, member?.form), [key], name);
    }
    return member;
  }

  /** The attribute that a key stands for which is no member's own. */
  private otherAttribute(mapping: Mapping, key: string): AttributeMember | BoundName | undefined {
    // Two keys can now stand for one attribute, which only the writer notices.
    this.calls.dropProof();
    if (key === TYPE_KEY) return XSI_TYPE;
    if (key === NIL_KEY) return XSI_NIL;
    if (LOCATION_KEYS.includes(key) && this.open.length === 1) {
      return new BoundName({ namespaceURI: XSI_NAMESPACE, localName: key.slice(key.indexOf(':') + 1) });
    }
    const name = parseExpandedKey(key.slice(ATTRIBUTE_PREFIX.length));
    if (!name || !isNCName(name.localName) || name.namespaceURI === XMLNS_NAMESPACE || key === '@{}xmlns') {
      return undefined;
    }
    const isOpen = mapping.takesAnyAttribute || name.namespaceURI === XSI_NAMESPACE;
    return mapping.attributes.get(name.namespaceURI, name.localName) ?? (isOpen ? new BoundName(name) : undefined);
  }

  /** The text of an attribute that the type does not declare. */
  private undeclared({ type }: Mapping, name: BoundName, value: unknown): PendingText {
    if (name === XSI_TYPE) return [{ namespaceURI: type.namespaceURI, localName: type.localName as string }];
    if (name === XSI_NIL) return valueText(value);
    const global = this.model.attributes.get(name.namespaceURI, name.localName);
    return formOf(global?.type ?? (builtInType('string') as SimpleType)).write(value, this);
  }

  private ownText(member: ChildMember, mapping: Mapping, given: unknown): void {
    const { form } = mapping;
    const takesPieces = isList(given) && form?.kind !== 'list' && form?.kind !== 'union';
    const pieces = takesPieces ? [...withBytesJoined(given)] : undefined;
    const value = pieces?.every(isBytes) ? (pieces[0] ?? new Uint8Array()) : given;
    this.startWaiting();
    try {
      if (value === null) throw refusedNull(`The ${TEXT_KEY} of ${member.key}`, false);
      this.calls.text(this.textOf(member, mapping, value));
    } catch (error) {
      this.refuse(wrongSort(error, form), [TEXT_KEY]);
    }
  }

  private textOf(member: ChildMember, { form, content }: Mapping, value: unknown): PendingText {
    if (content === 'elements') {
      const problem = `${member.key} holds no text, so it cannot be ${quote(value)}`;
      throw new XMLError('not-valid', problem, 'Give a plain object of its attributes and children.');
    }
    if (typeof value === 'string') return value;
    const text = form ? form.write(value, this) : plainText(value, this);
    // An empty list or no bytes would make an empty element, whose value is the default.
    return text.length === 0 && member.hasDefault ? ' ' : text;
  }

  private addContent(children: Children, mapping: Mapping, owner: ChildMember, content: unknown): void {
    const items = isList(content) ? itemsOf(content) : [applyToJSON(content)];
    const isLeftOut = (item: unknown): boolean => (this.omitsEmpty ? isEmptyValue(item) : item === undefined);
    const entries = items.map((item, index) => {
      if (isBytes(item)) return item;
      return isLeftOut(item) ? undefined : [item, isList(content) ? [CONTENT_KEY, index] : [CONTENT_KEY]];
    });
    children.startContent();
    for (const entry of withBytesJoined(entries)) {
      const [item, keys] = isBytes(entry) ? [entry, [CONTENT_KEY]] : (entry as [unknown, Keys]);
      const kind = kindOrNil(item);
      if (kind === 'members') this.addItem(children, mapping, owner, item as Members, keys);
      else if (kind === 'markup') children.add(undefined, item, kind, mapping.wildcard?.rank ?? 0, keys);
      else children.add(undefined, item, 'text', 0, keys);
    }
  }

  private addItem(children: Children, mapping: Mapping, owner: ChildMember, item: Members, keys: Keys): void {
    for (const [key, value] of Object.entries(withGetters(item, (name) => mapping.byKey.has(name)))) {
      if (value === undefined) continue;
      const member = mapping.byKey.get(key);
      if (member instanceof ChildMember) children.addAll(member, value, [...keys, key]);
      else if (!this.isDone) {
        const known = keysOf(mapping.children.values);
        this.refuse(unknownKey(this.model, mapping, `An item in ${owner.key}`, key, known), [...keys, key]);
      }
    }
  }

  private refuseKey(element: Child, mapping: Mapping, key: string): void {
    if (this.isDone) return;
    this.startWaiting(element);
    this.refuse(unknownKey(this.model, mapping, element.member?.key ?? '', key), [key]);
  }

  /** Records a fault of the innermost element. What a user's code has thrown is passed on. */
  private refuse(error: unknown, keys: Keys, attribute?: BoundName): void {
    if (!(error instanceof XMLError)) throw error;
    this.startWaiting();
    this.calls.fault({ error, keys, attribute });
    this.faultsLeft--;
  }
}

/** Whether `omitEmpty` leaves out the value of an attribute or of `#text`, which may be that of a list type. */
function isEmptyText(value: unknown): boolean {
  return isEmptyValue(value) || (Array.isArray(value) && value.length === 0);
}

/** Its own members, and the getters of its class that are keys: the compiler takes those for members too. */
function membersOfInstance(instance: Members, { byKey }: Mapping): Members {
  return withGetters(
    instance,
    (key) => byKey.has(key) || key.startsWith(ATTRIBUTE_PREFIX) || key === TEXT_KEY || key === CONTENT_KEY,
  );
}

/** Whether some markup is the element of this name itself, and not its content. */
function isCalled(markup: Markup, name: BoundName): boolean {
  const { namespaceURI, localName } = markup as Partial<XMLElement>;
  return localName === name.localName && namespaceURI === name.namespaceURI;
}
