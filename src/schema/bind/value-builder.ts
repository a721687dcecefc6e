import { type InternalCursor, joinText, type TagAttributes } from '../../contracts/internal-cursor.js';
import { resolveQName } from '../../datatypes/primitives.js';
import type { ValueContext } from '../../datatypes/simple-type.js';
import { collapse } from '../../datatypes/white-space.js';
import { TreeBuilder } from '../../elements/tree-builder.js';
import type { TreeElement } from '../../elements/tree-element.js';
import { detach } from '../../engine/strings.js';
import { type XMLConstraint, XMLError } from '../../errors/errors.js';
import { XSI_NAMESPACE } from '../../namespaces/bindings.js';
import { expandedKey } from '../../object/keys.js';
import { ATTRIBUTE_PREFIX, TEXT_KEY } from '../../object/options.js';
import type { SchemaType, ValueConstraint } from '../model/components.js';
import { isAnyType } from '../model/derivation.js';
import { allowsNamespace } from '../model/wildcards.js';
import { type Frame, pathOf } from '../validate/frame.js';
import { type ChildMember, mappingOf, NIL_KEY, TYPE_KEY } from './mapping.js';
import { OpenObject } from './open-object.js';
import type { TypedReading } from './typed-reading.js';
import { formOf, type ValueForm } from './value-forms.js';

/** In place of a value that `ignoreUnknown` or `onFault` leaves out. */
export const LEFT_OUT: unique symbol = Symbol('leftOut');

/** Makes typed values of elements that the validator has seen, from their tags and text in document order. */
export class ValueBuilder implements ValueContext {
  /** The value of the outermost element, once that has ended. */
  result: unknown = undefined;
  private current: OpenObject | undefined = undefined;
  /** What takes the content of an element that is no object. It returns whether the element has ended. */
  private readContent: (() => boolean) | undefined = undefined;

  /** `frames` knows what the validator has made of the cursor's start tag. */
  constructor(
    private readonly cursor: InternalCursor,
    private readonly reading: TypedReading,
    private readonly frames: Pick<TypedReading, 'startedFrame'>,
  ) {}

  uriOf(prefix: string): string | undefined {
    return this.cursor.getNamespaceURI(prefix) ?? (prefix === '' ? '' : undefined);
  }

  /** Starts the element at whose start tag the cursor stands. */
  start(): void {
    const parent = this.current;
    const frame = this.frames.startedFrame();
    const { type, declaration } = frame;
    if (type === undefined && !isSkipped(frame)) {
      // An element that `ignoreUnknown` passes over has no state.
      if (parent && frame.parentState) this.reportDropped(frame, `cannot come in ${parent.frame.name}`, 'unknown');
      this.leaveOut();
      return;
    }
    const member = parent?.memberFor(frame);
    if (this.reading.faults !== undefined && member !== undefined && parent?.isFull(member)) {
      this.reportDropped(frame, 'cannot come again here', 'count');
      this.leaveOut();
      return;
    }
    if (parent !== undefined && parent.text !== '') parent.endText();
    const declared = member ? member.name && member.mapping : type && mappingOf(declaration?.type ?? type);
    if (declared === undefined || declared.content === 'tree') this.startTree(member, frame);
    else {
      const mapping = type === declared.type ? declared : mappingOf(type as SchemaType);
      this.startObject(new OpenObject(parent, member, frame, mapping));
    }
  }

  /** Takes the events that the cursor has buffered. Returns whether the outermost element has ended. */
  readOn(): boolean {
    const { cursor } = this;
    for (;;) {
      if (this.readContent !== undefined) {
        if (!this.readContent()) return false;
        this.readContent = undefined;
      }
      const open = this.current;
      if (open === undefined) return true;
      if (open.frame.content === 'elements') cursor.skipIndentation();
      const type = cursor.nextBuffered();
      if (type === 'startElement') this.start();
      else if (type === 'endElement') this.end(open);
      else if (type === 'characters') open.text = joinText(cursor, open.text, cursor.text);
      else if (type === undefined) return false;
      else open.text = joinText(cursor, open.text, cursor.contentText());
    }
  }

  private leaveOut(): void {
    const { cursor } = this;
    let depth = 1;
    this.result = LEFT_OUT;
    this.readContent = () => {
      while (depth > 0) {
        const type = cursor.nextBuffered();
        if (type === undefined) return false;
        if (type === 'startElement') depth++;
        else if (type === 'endElement') depth--;
      }
      return true;
    };
  }

  /** After a first fault among siblings, the validator keeps silent about some more. Nothing is dropped in silence. */
  private reportDropped(child: Frame, problem: string, constraint: XMLConstraint): void {
    const { faults } = this.reading;
    if (faults === undefined || faults.misplaced.has(child) || (!child.type && faults.faulty.has(child))) return;
    const details = { path: pathOf(child.parent), constraint };
    faults.report(this.cursor.located(new XMLError('not-valid', `${child.name} ${problem}`, 'Remove it.', details)));
  }

  private startTree(member: ChildMember | undefined, frame: Frame): void {
    const builder = new TreeBuilder(this.cursor, undefined, this.reading.treeContext);
    this.readContent = () => {
      if (!builder.readOn()) return false;
      const { root } = builder;
      const fallback = this.reading.fillsDefaults && frame.content === 'mixed' ? defaultOf(frame)?.text : undefined;
      // What stands under a wildcard stays as the document has it.
      if (fallback && root.children.length === 0 && (!member || member.name)) root.children = [fallback];
      this.add(member, isNull(root, member, frame) ? null : root);
      return true;
    };
  }

  private startObject(open: OpenObject): void {
    const { cursor } = this;
    const { tag } = cursor;
    const { fillsDefaults } = this.reading;
    this.current = open;
    if (tag.count === 0 && !open.mapping.form?.canOverflow && !fillsDefaults) return;
    open.place = { lines: cursor.lines, position: cursor.position };
    for (let at = 0; at < tag.count; at++) if (tag.names[at].declares === undefined) this.readAttribute(open, tag, at);
    if (fillsDefaults && !isBareNil(open)) this.fillAttributes(open, tag);
  }

  private readAttribute(open: OpenObject, tag: TagAttributes, at: number): void {
    const { name, localName } = tag.names[at];
    const { frame, mapping } = open;
    const uri = tag.uriAt(at);
    const text = tag.values[at];
    const member = mapping.attributes.get(uri, localName);
    const global = member ? undefined : this.reading.model.attributes.get(uri, localName);
    if (member) this.setAttribute(open, member.key, this.read(open, member.form, text, this, name));
    else if (uri !== XSI_NAMESPACE || !global) {
      const wildcard = mapping.type.kind === 'complex' ? mapping.type.attributeWildcard : undefined;
      if (!wildcard || !allowsNamespace(wildcard, uri) || (wildcard.processContents === 'strict' && !global)) return;
      const isName = wildcard.processContents !== 'skip' && global?.type.hasQNames;
      const value = isName ? this.read(open, formOf(global.type), text, this, name) : detach(text);
      this.setAttribute(open, ATTRIBUTE_PREFIX + expandedKey(uri, localName), value);
    } else if (localName === 'type') open.setAttribute(TYPE_KEY, resolveQName(detach(collapse(text)), this));
    else if (localName === 'nil' && isNil(frame)) open.setAttribute(NIL_KEY, true);
  }

  private fillAttributes(open: OpenObject, tag: TagAttributes): void {
    const { attributes, type } = open.mapping;
    if (type.kind === 'simple' || type.defaultedAttributes.length === 0) return;
    const names = tag.names.slice(0, tag.count);
    const given = new Set(names.map(({ localName }, at) => attributes.get(tag.uriAt(at), localName)));
    for (const member of attributes.values) {
      const { key, name, form, use } = member;
      if (use.valueConstraint === undefined || use.isRequired || given.has(member)) continue;
      const { text, context } = use.valueConstraint;
      this.setAttribute(open, key, this.read(open, form, text, context, name.localName));
    }
  }

  private setAttribute(open: OpenObject, key: string, value: unknown): void {
    if (value !== LEFT_OUT) open.setAttribute(key, value);
  }

  private end(open: OpenObject): void {
    const { mapping, frame, members } = open;
    let value: unknown;
    if (frame.content === 'nil') value = isBareNil(open) ? null : (members ?? LEFT_OUT);
    else if (mapping.content !== 'text') {
      if (this.reading.fillsDefaults && open.content === undefined) open.text ||= defaultOf(frame)?.text ?? '';
      if (open.text !== '') open.endText();
      value = open.members ?? {};
    } else if (members === undefined && mapping.isBare) value = this.textValue(open);
    else {
      const object = members ?? {};
      const text = this.textValue(open);
      if (text !== LEFT_OUT) object[TEXT_KEY] = text;
      value = object;
    }
    this.current = open.parent;
    this.add(open.member, value);
  }

  private textValue(open: OpenObject): unknown {
    const { text } = open;
    const { form } = open.mapping;
    const fallback = defaultOf(open.frame);
    if (fallback !== undefined && text === '') {
      if (!this.reading.fillsDefaults) return '';
      return form ? this.read(open, form, fallback.text, fallback.context) : fallback.text;
    }
    if (form === undefined) return detach(text);
    const value = this.read(open, form, text, this);
    // To drop these blanks would leave an empty element, whose value is the default.
    return fallback !== undefined && value === '' ? detach(text) : value;
  }

  private read(open: OpenObject, form: ValueForm, text: string, context: ValueContext, attribute?: string): unknown {
    const { faults, integers } = this.reading;
    if (faults?.hasAny && faults.faulty.has(open.frame) && !form.isReadable(text, context)) return LEFT_OUT;
    try {
      return form.read(text, context, integers);
    } catch (error) {
      if (!(error instanceof XMLError) || !open.place) throw error;
      const { line, column } = open.place.lines.locate(open.place.position);
      const located = error.at({ path: pathOf(open.frame, attribute), line, column, constraint: 'type' });
      if (faults === undefined) throw located;
      faults.report(located);
      return LEFT_OUT;
    }
  }

  /** Gives the innermost open element a child, or ends the outermost. */
  private add(member: ChildMember | undefined, value: unknown): void {
    if (member === undefined) this.result = value;
    else if (value !== LEFT_OUT) (this.current as OpenObject).add(member, value);
  }
}

/** Whether an element has no type because a wildcard skips it or one around it, and not because of a fault. */
function isSkipped(frame: Frame): boolean {
  let outermost = frame;
  while (outermost.parent !== undefined && outermost.parent.type === undefined) outermost = outermost.parent;
  const term = outermost.parentState?.term;
  return term?.kind === 'wildcard' && term.processContents === 'skip';
}

function defaultOf({ declaration }: Frame): ValueConstraint | undefined {
  return declaration?.valueConstraint;
}

/** Whether an element is nil, and may be. */
function isNil({ content, declaration }: Frame): boolean {
  return content === 'nil' && declaration?.isNillable === true;
}

function isBareNil({ frame, members }: OpenObject): boolean {
  return isNil(frame) && Object.keys(members ?? {}).length === 1;
}

/** Whether an element of `anyType` is nil, and has no other attribute. */
function isNull(tree: TreeElement, member: ChildMember | undefined, frame: Frame): boolean {
  const isDeclaredHere = member ? member.name !== undefined : frame.type !== undefined && isAnyType(frame.type);
  return isDeclaredHere && isNil(frame) && Object.keys(tree.attributes).length === 1;
}
